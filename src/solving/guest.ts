import type { Graph } from '../backends/graph';
import { modelOf, Subjects } from '../backends/model';
import type { Node } from '../backends/nodes';
import { type BackendName, openSession } from '../backends/registry';
import type { BackendOptions, Profile, Session } from '../backends/session';
import { Theory } from '../backends/theories';
import { addon, type Handle } from '../low-level/addon';
import { Z3Error } from '../low-level/errors';
import type { Z3_solver } from '../low-level/generated/z3-types';
import type { Recorder } from '../low-level/jobs';
import { Held } from '../low-level/lifetime';
import type { LibraryName } from '../low-level/releases';
import type { Ast } from '../terms/ast';
import type { Bool } from '../terms/bool';
import { AstVector } from '../terms/collections';
import type { Expr } from '../terms/expr';
import { Findings } from './findings';
import { type Change, type Journal, PUSH } from './journal';
import type { Lane } from './lane';
import { Model } from './model';
import { Statistics } from './statistics';

/** One check, as a backend needs it. */
export interface Problem<in out Name extends string> {
  readonly journal: Journal<Name, Z3_solver>;
  /** The labels of tracked assertions too. */
  readonly assumptions: readonly Ast<Name>[];
  readonly theories: number;
}

/** These bound the memory of solvers that nobody releases, without waiting for garbage collection. */
const MAX_IDLE = 16;
const IDLE_LIFE = 30_000;

/** Least recently used first. */
const idle = new Set<{ idleSince: number; close(): void }>();
let trimTimer: NodeJS.Timeout | undefined;

function trim(): void {
  for (const guest of idle) if (idle.size > MAX_IDLE || performance.now() - guest.idleSince >= IDLE_LIFE) guest.close();
  if (trimTimer || idle.size === 0) return;
  trimTimer = setTimeout(() => {
    trimTimer = undefined;
    trim();
  }, IDLE_LIFE).unref();
}

/** The formulas that a change asserts. */
export function formulasOf<Name extends string>(graph: Graph<Name>, { kind, asts }: Change<Name, Z3_solver>): Node[] {
  if (kind !== 'assert' && kind !== 'track') return [];
  const nodes = asts.map(({ ast }) => graph.nodeOf(ast));
  return kind === 'assert' ? nodes : [graph.build.test('or', nodes[0] as Node, graph.build.not(nodes[1] as Node))];
}

/** The error for a backend's model that Z3 finds wrong. */
export function refutation(backend: BackendName): Z3Error {
  return new Z3Error(`Z3 finds that the model from ${backend} does not satisfy the assertions`, { code: 'internal' });
}

/** Has Z3 evaluate the problem in the model. Returns what that leaves open, as quantifiers do. */
export function requireSatisfied<Name extends string>(
  model: Model<Name>,
  { journal, assumptions }: Problem<Name>,
  backend: BackendName,
): Bool<Name>[] {
  const { ctx } = model;
  const asserted = journal.changes().flatMap(({ kind, asts }) => (kind === 'assert' || kind === 'track' ? asts : []));
  const value = model.eval(ctx.And([...asserted, ...assumptions] as Bool<Name>[]), true);
  if (ctx.isFalse(value)) throw refutation(backend);
  return ctx.isTrue(value) ? [] : [value];
}

/** A solver's state in an engine other than Z3. Like a replica, it is a cache of the journal. */
export class Guest<in out Name extends string> {
  readonly session: Session;
  closed = false;
  idleSince = 0;
  private profile: Profile | undefined;
  /** What its solver has been told. Undefined after a check without a definite answer, which may have lost assertions. */
  private journal: Journal<Name, Z3_solver> | undefined;
  private subjects = new Subjects();
  private hasAssumed = false;
  private findings: Findings<Name> | undefined;

  constructor(
    readonly name: LibraryName,
    private readonly graph: Graph<Name>,
    private readonly home: Lane,
    private readonly options: BackendOptions,
    theories: number,
  ) {
    this.session = openSession(name, graph.build, theories);
    this.rest();
  }

  /** A job that was cancelled may take a while to notice. */
  canTake({ theories }: Problem<Name>): boolean {
    return !this.closed && !addon.isBusy(this.session.context) && this.session.suits(theories);
  }

  /** Translates what is new, and returns what records the check. It throws if the backend cannot express it. */
  prepare(problem: Problem<Name>): Recorder<Findings<Name>> {
    const { session, graph } = this;
    const tell = this.catchUp(problem);
    const nodes = problem.assumptions.map(({ ast }) => graph.nodeOf(ast));
    const assumed = new Map(nodes.map((node, i) => [session.termOf(node), problem.assumptions[i] as Expr<Name>]));
    if (session.isOutgrown()) return this.prepare(problem);
    return () => {
      tell();
      const read = session.check([...assumed.keys()]);
      const started = performance.now();
      idle.delete(this);
      return (outcome) => {
        const findings = new Findings(graph.core, this.home, this.name);
        if (outcome.stopped) {
          findings.setStopped(outcome.stopped);
          return findings;
        }
        const { answer, reason = '', core = [] } = read(outcome);
        const seconds = (performance.now() - started) / 1000;
        if (answer !== 'unknown') this.journal = problem.journal;
        this.findings = Object.assign(findings, { answer, reason });
        const members = (): Expr<Name>[] => core.map((term) => assumed.get(term) as Expr<Name>);
        if (answer === 'unsat') findings.defer('unsat_core', () => AstVector.of(graph.core, members()));
        if (answer === 'sat') findings.defer('model', () => this.model(nodes, problem));
        findings.defer('statistics', () => Statistics.of(graph.core, [...session.statistics(), ['time', seconds]]));
        return findings;
      };
    };
  }

  /** Returns what records the steps that bring the solver up to the journal. */
  catchUp({ journal, assumptions, theories }: Problem<Name>): () => void {
    const { session, graph, profile: old } = this;
    this.findings?.bringHome();
    const assumes = assumptions.length > 0;
    const fits = old?.incremental && !(theories & ~old.theories) && (old.assumes || !assumes) && !session.isOutgrown();
    const path = fits && !session.isFragile(old.theories) ? this.journal?.pathTo(journal) : undefined;
    const changes = (path?.changes ?? journal.changes()).map((change) => {
      const nodes = formulasOf(graph, change);
      return { isPush: change.kind === PUSH, nodes, terms: nodes.map((node) => session.termOf(node)) };
    });
    const wasAsked = this.journal !== undefined;
    this.journal = undefined;
    if (!path) {
      // Theories add up, or a solver that alternates between two would be made anew each time.
      this.profile = {
        theories: theories | ((old?.theories ?? 0) & ~(Theory.nonlinear | Theory.quantifiers)),
        incremental: wasAsked || journal.scopes > 0 || assumes || (old?.incremental ?? false),
        assumes: assumes || (old?.assumes ?? false),
        options: this.options,
      };
      session.restart(this.profile);
      [this.subjects, this.hasAssumed] = [new Subjects(), false];
    }
    return () => {
      this.subjects.pop((path?.pops ?? 0) + Number(this.hasAssumed));
      this.hasAssumed = false;
      if (path && path.pops > 0) session.pop(path.pops);
      let formulas: Handle[] = [];
      const flush = (): void => {
        if (formulas.length > 0) session.assert(formulas);
        formulas = [];
      };
      for (const { isPush, nodes, terms } of changes) {
        if (isPush) {
          flush();
          session.push();
          this.subjects.push();
        }
        this.subjects.add(nodes);
        for (const term of terms) formulas.push(term);
      }
      flush();
    };
  }

  /** To be called when its job has ended, however that went. */
  rest(): void {
    if (this.closed) return;
    this.idleSince = performance.now();
    idle.delete(this);
    idle.add(this);
    trim();
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    idle.delete(this);
    this.findings?.bringHome();
    this.session.close();
  }

  private model(assumptions: readonly Node[], problem: Problem<Name>): Held<ReturnType<typeof modelOf>> {
    this.subjects.push();
    this.subjects.add(assumptions);
    this.hasAssumed = true;
    const { core } = this.graph;
    const model = modelOf(core, this.session, this.subjects, problem.theories);
    if (this.session.isFragile(problem.theories)) requireSatisfied(new Model(core, model), problem, this.name);
    return new Held(model);
  }
}
