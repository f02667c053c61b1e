/** What every backend has: its own copies of terms, and a solver that is told and asked through the steps of a job. */
import type { Handle } from '../low-level/addon';
import { UnsupportedError } from '../low-level/errors';
import type { Z3_ast } from '../low-level/generated/z3-types';
import type { Reader } from '../low-level/jobs';
import { discard, hold } from '../low-level/lifetime';
import { Z3 } from '../low-level/z3';
import type { Builder } from './builder';
import { expansions } from './expansions';
import { balanced, type Node, type Type, type Unknown } from './nodes';
import { Theory } from './theories';
import type { Values } from './values';

/** A backend's own options, by the names that its manual gives. */
export type BackendOptions = Readonly<Record<string, string | number | boolean>>;

/** What a solver is made for. Most are faster when they know. */
export interface Profile {
  readonly theories: number;
  readonly incremental: boolean;
  readonly assumes: boolean;
  readonly options: BackendOptions;
}

export interface Verdict<Term> {
  readonly answer: 'sat' | 'unsat' | 'unknown';
  readonly reason?: string;
  /** After `unsat`: assumptions that are enough for it. */
  readonly core?: readonly Term[];
}

/** A backend's value, as a Z3 term. It may be asked for more than once. */
export type Reading = (values: Values) => Z3_ast;

/** Long chains of these are joined at once: solvers flatten them, and would copy each link. */
const associative = new Set(['+', 'bvadd', 'and', 'or']);

export abstract class Session<Term extends Handle = Handle, Sort extends Handle = Handle> {
  private readonly terms = new Map<Node, Term>();
  private readonly sorts = new Map<Type, Sort>();
  private readonly declared = new Map<Unknown, Term>();
  private solverHandle: Handle | undefined;

  private readonly applications = new Map<Unknown, { args: readonly Node[]; result: Node }[]>();
  protected readonly isNonlinear: boolean;

  /**
   * `context` owns all of the session's objects, and is busy during its jobs. `theories` is given by
   * a backend whose nonlinear solver is unreliable with functions, which are then spelled out.
   */
  constructor(
    readonly title: string,
    readonly context: Handle,
    protected readonly build: Builder,
    private readonly theories?: number,
  ) {
    this.isNonlinear = ((theories ?? 0) & Theory.nonlinear) !== 0;
  }

  /** Undefined if the backend has no such sort. */
  protected abstract makeSort(type: Type): Sort | undefined;
  protected abstract declare(unknown: Unknown): Term;
  /** Undefined if the backend has no such operator. */
  protected abstract apply(node: Node, args: Term[]): Term | undefined;
  protected abstract makeSolver(profile: Profile): Handle;

  /** Steps of the job being recorded. */
  abstract push(): void;
  abstract pop(count: number): void;
  abstract assert(formulas: Term[]): void;
  abstract check(assumptions: Term[]): Reader<Verdict<Term>>;

  /** After `sat`. */
  abstract valuesOf(terms: readonly Term[], types: readonly Type[]): Reading[];
  abstract statistics(): [key: string, value: number][];
  /** Stops its job, and frees everything when that has ended. */
  abstract close(): void;

  /** Whether the terms that it has made serve a problem of these theories. */
  suits(theories: number): boolean {
    return this.theories === undefined || ((this.theories ^ theories) & Theory.nonlinear) === 0;
  }

  /** Whether its solver must be made again before it can take the terms translated since. */
  isOutgrown(): boolean {
    return false;
  }

  /** All the elements of an uninterpreted sort, which quantifiers range over. */
  universeOf(_type: Type): Reading[] {
    return [];
  }

  /** Whether, with these theories, every check needs a new solver and every model a check by Z3. */
  isFragile(_theories: number): boolean {
    return false;
  }

  /** Replaces the solver with an empty one. Terms stay. */
  restart(profile: Profile): void {
    if (this.solverHandle !== undefined) discard(this.solverHandle, true);
    this.solverHandle = undefined;
    this.solverHandle = hold(this.makeSolver(profile));
  }

  protected solver<Solver extends Handle>(): Solver {
    return this.solverHandle as Solver;
  }

  refuse(what: string): never {
    throw new UnsupportedError(`${this.title} cannot express ${what}`);
  }

  sortOf(type: Type): Sort {
    const known = this.sorts.get(type);
    if (known !== undefined) return known;
    const sort =
      this.makeSort(type) ?? this.refuse(`the sort ${Z3.sort_to_string(this.build.types.context, type.sort)}`);
    this.sorts.set(type, hold(sort));
    return sort;
  }

  symbolOf(unknown: Unknown): Term {
    const symbol = this.declared.get(unknown) ?? hold(this.declare(unknown));
    this.declared.set(unknown, symbol);
    return symbol;
  }

  /** No recursion, and each node once. */
  termOf(root: Node): Term {
    const { terms } = this;
    const pending: (Node | [node: Node, operands: readonly Node[], isExpanded: boolean])[] = [root];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (!Array.isArray(next)) {
        if (terms.has(next)) continue;
        const operands = this.operandsOf(next);
        pending.push([next, operands, false]);
        for (let i = operands.length; i-- > 0; ) pending.push(operands[i] as Node);
        continue;
      }
      const [node, operands, isExpanded] = next;
      const args = operands.map((operand) => terms.get(operand) as Term);
      const isSpelledOut = this.isNonlinear && node.unknown !== undefined && args.length > 0;
      const term = isExpanded ? args[0] : isSpelledOut ? undefined : this.apply(node, args);
      if (term !== undefined) {
        terms.set(node, hold(term));
        continue;
      }
      const expansion = isSpelledOut ? this.byCases(node) : this.expand(node);
      pending.push([node, [expansion], true], expansion);
    }
    return terms.get(root) as Term;
  }

  private expand(node: Node): Node {
    const expand = Object.hasOwn(expansions, node.op) ? expansions[node.op] : undefined;
    return expand?.(this.build, node.arg(0), node.arg(1), node) ?? this.refuse(`the operator ${node.op}`);
  }

  /** An application is an earlier one with equal arguments, or else a new constant. */
  private byCases({ unknown, args, type }: Node): Node {
    const { build } = this;
    const earlier = this.applications.get(unknown as Unknown) ?? [];
    const own = build.apply(build.unknown('', [], type), []);
    this.applications.set(unknown as Unknown, [...earlier, { args, result: own }]);
    return earlier.reduceRight((rest, other) => {
      const equal = other.args.map((argument, i) => build.test('=', argument, args[i] as Node));
      return build.ite(
        balanced(equal, (a, b) => build.test('and', a, b)),
        other.result,
        rest,
      );
    }, own);
  }

  private operandsOf(node: Node): readonly Node[] {
    if (!associative.has(node.op)) return node.args;
    const operands: Node[] = [];
    for (const pending = node.args.toReversed(); pending.length > 0; ) {
      const next = pending.pop() as Node;
      if (next.op !== node.op || next.uses > 1 || this.terms.has(next)) operands.push(next);
      else for (let i = next.args.length; i-- > 0; ) pending.push(next.arg(i));
    }
    return operands;
  }
}
