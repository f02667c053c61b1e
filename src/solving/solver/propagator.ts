/** Callbacks from a solver into JavaScript. They run on the JavaScript thread while the solver waits. */

import type { Change } from '../../journal/journal';
import { requireSynchronous } from '../../lanes/callbacks';
import type { Lane } from '../../lanes/lane';
import { Z3Error } from '../../low-level/errors';
import {
  type Z3_ast,
  Z3_lbool,
  Z3_param_kind,
  type Z3_solver,
  type Z3_solver_callback,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Bool, Core } from '../../terms';
import { type Expr, requireTerm } from '../../terms/core/expr';
import { buildParams, kindOf } from '../../terms/core/params';
import { requireArray, requireInteger } from '../../terms/guards/checks';

/**
 * A theory of your own, which Z3 consults during the search. All methods are optional and must be
 * synchronous. Keep its state undoable: `pop` must take back all since the matching `push`.
 */
export interface Propagator<in out Name extends string = 'main'> {
  /** The search opens a level. One is opened before any other call. */
  push?(): void;
  /** The search closes levels. All are closed when the solver starts afresh. */
  pop?(levels: number): void;
  /** A watched Bool or bit-vector term has got a value. */
  fixed?(term: Expr<Name>, value: Expr<Name>, search: Search<Name>): void;
  /** Two watched terms have become equal. */
  eq?(a: Expr<Name>, b: Expr<Name>, search: Search<Name>): void;
  /** Two watched terms have become different. */
  diseq?(a: Expr<Name>, b: Expr<Name>, search: Search<Name>): void;
  /** Z3 is about to answer `sat`, unless this call objects. */
  final?(search: Search<Name>): void;
  /** Z3 has met an application of a `Function.propagated`, and watches it. */
  created?(term: Expr<Name>, search: Search<Name>): void;
  /** Z3 is about to guess a bit of a watched term; `search.nextSplit` overrules it. */
  decide?(term: Expr<Name>, bit: number, phase: boolean, search: Search<Name>): void;
}

/** What a propagator can tell the search. It is valid during one callback. */
export class Search<in out Name extends string = 'main'> {
  /** @internal */
  constructor(
    /** @internal */ private readonly core: Core<Name>,
    /** @internal */ private readonly lane: Lane,
    /** @internal */ public handle: Z3_solver_callback | undefined,
  ) {}

  /** `consequence` follows from the current values of the `fixed` terms and from the `equal` pairs. */
  propagate(
    consequence: Bool<Name> | boolean,
    fixed: readonly Expr<Name>[] = [],
    equal: readonly [Expr<Name>, Expr<Name>][] = [],
  ): boolean {
    const pairs = requireArray(equal, 'pairs of terms');
    const groups = [
      [this.core.boolSort.coerce(consequence)],
      requireArray(fixed, 'terms'),
      pairs.map(([a]) => a),
      pairs.map(([, b]) => b),
    ];
    const [[conclusion] = [], values = [], left = [], right = []] = groups.map((terms) => this.copies(terms));
    return Z3.solver_propagate_consequence(this.lane.context, this.live(), values, left, right, conclusion as Z3_ast);
  }

  /** The current values of the `fixed` terms and the `equal` pairs cannot all hold. */
  conflict(fixed: readonly Expr<Name>[], equal: readonly [Expr<Name>, Expr<Name>][] = []): void {
    this.propagate(false, fixed, equal);
  }

  /** Watches one more term. */
  watch(term: Expr<Name>): void {
    Z3.solver_propagate_register_cb(this.lane.context, this.live(), this.copies([term])[0] as Z3_ast);
  }

  /** Chooses the next guess. Returns false if that bit already has a value. */
  nextSplit(term: Expr<Name>, bit = 0, phase?: boolean): boolean {
    const value = phase === undefined ? Z3_lbool.Z3_L_UNDEF : phase ? Z3_lbool.Z3_L_TRUE : Z3_lbool.Z3_L_FALSE;
    return Z3.solver_next_split(
      this.lane.context,
      this.live(),
      this.copies([term])[0] as Z3_ast,
      requireInteger(bit, 'the bit'),
      value,
    );
  }

  /** @internal */
  private live(): Z3_solver_callback {
    if (this.handle === undefined) throw new TypeError('A Search is valid only during the callback that received it');
    return this.handle;
  }

  /** @internal */
  private copies(terms: readonly Expr<Name>[]): readonly Z3_ast[] {
    this.live();
    return this.lane.import(terms.map((term) => requireTerm(this.core, term).ptr));
  }
}

/** Gives a propagator one replica's events. The addon holds callbacks strongly, so they hold this weakly. */
class Relay<in out Name extends string> {
  private replica: Z3_solver | undefined;
  private depth = 0;

  constructor(
    private readonly core: Core<Name>,
    readonly propagator: Propagator<Name>,
  ) {}

  /** A new replica repeats every event, so the propagator first forgets those of the last. */
  enter(replica: Z3_solver, isNew: boolean): void {
    if (replica === this.replica && !isNew) return;
    if (!isNew) throw new Z3Error('A propagator cannot follow two searches at once', { code: 'busy' });
    this.replica = replica;
    if (this.depth > 0) this.pop(this.depth);
    this.push();
  }

  push(): void {
    requireSynchronous(this.propagator.push?.());
    this.depth++;
  }

  pop(levels: number): void {
    this.depth -= levels;
    requireSynchronous(this.propagator.pop?.(levels));
  }

  deliver(
    lane: Lane,
    handle: Z3_solver_callback,
    asts: Z3_ast[],
    call: (terms: [Expr<Name>, Expr<Name>], search: Search<Name>) => unknown,
  ): void {
    const search = new Search(this.core, lane, handle);
    try {
      requireSynchronous(
        call(asts.map((ast) => this.core.term(lane.export(Z3.translate, ast))) as [Expr<Name>, Expr<Name>], search),
      );
    } finally {
      search.handle = undefined;
    }
  }
}

function register<Name extends string>(
  weak: WeakRef<Relay<Name>>,
  { z3, lane, context, object }: Parameters<Change<Name>['apply']>[0],
): void {
  const weakLane = new WeakRef(lane);
  let isNew = true;
  const relay = (): Relay<Name> => {
    const alive = weak.deref() as Relay<Name>;
    alive.enter(object, isNew);
    isNew = false;
    return alive;
  };
  type Event = (propagator: Propagator<Name>, terms: [Expr<Name>, Expr<Name>], search: Search<Name>) => unknown;
  const send = (handle: Z3_solver_callback, asts: Z3_ast[], event: Event): void => {
    const alive = relay();
    alive.deliver(weakLane.deref() as Lane, handle, asts, (terms, search) => event(alive.propagator, terms, search));
  };
  const has = (name: keyof Propagator): boolean => weak.deref()?.propagator[name] !== undefined;
  z3.solver_propagate_init(
    context,
    object,
    () => relay().push(),
    (_, levels) => relay().pop(levels),
  );
  // Always registered: Z3 needs `created` for propagated functions, and tracks values only with `fixed`.
  z3.solver_propagate_created(context, object, (cb, t) =>
    send(cb, [t], (p, [term], search) => p.created?.(term, search)),
  );
  z3.solver_propagate_fixed(context, object, (cb, t, v) =>
    send(cb, [t, v], (p, terms, search) => p.fixed?.(...terms, search)),
  );
  if (has('eq'))
    z3.solver_propagate_eq(context, object, (cb, s, t) =>
      send(cb, [s, t], (p, terms, search) => p.eq?.(...terms, search)),
    );
  if (has('diseq'))
    z3.solver_propagate_diseq(context, object, (cb, s, t) =>
      send(cb, [s, t], (p, terms, search) => p.diseq?.(...terms, search)),
    );
  if (has('final'))
    z3.solver_propagate_final(context, object, (cb) => send(cb, [], (p, _, search) => p.final?.(search)));
  if (has('decide')) {
    z3.solver_propagate_decide(context, object, (cb, t, bit, phase) =>
      send(cb, [t], (p, [term], search) => p.decide?.(term, bit, phase, search)),
    );
  }
}

/** When its SMT core gives up, Z3's default solver would ask its tactics. */
const coreAlone = { name: 'ignore_solver1', value: true, isDouble: false };

/** @internal */
export function propagatorSetting<Name extends string>(
  core: Core<Name>,
  propagator: Propagator<Name>,
  watched: readonly Expr<Name>[],
): Change<Name> {
  const relay = new Relay(core, propagator);
  let newest: Z3_solver | undefined;
  return {
    kind: 'propagator',
    asts: watched,
    hasLeft: (object) => object !== newest,
    apply(target, copies) {
      const { z3, context, object } = target;
      newest = object;
      if (kindOf(context, Z3.solver_get_param_descrs(context, object), coreAlone.name) === Z3_param_kind.Z3_PK_BOOL)
        z3.solver_set_params(context, object, buildParams(context, [coreAlone]));
      register(new WeakRef(relay), target);
      for (const copy of copies) z3.solver_propagate_register(context, object, copy);
    },
  };
}
