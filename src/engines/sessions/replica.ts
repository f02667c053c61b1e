import { PUSH } from '../../journal/journal';
import { Replica } from '../../journal/replica';
import { lanesOf } from '../../lanes/lanes';
import { addon, type Handle } from '../../low-level/addon';
import type { Z3_model } from '../../low-level/generated/z3-types';
import type { Recorder } from '../../low-level/jobs';
import { Held, isAlive } from '../../low-level/lifetime';
import { Statistics } from '../../models/statistics';
import type { Expr } from '../../terms';
import { AstVector } from '../../terms/core/collections';
import type { NativeTask } from '../descriptor';
import type { LibraryName } from '../registry/descriptors';
import { Results } from '../results';
import { Theory } from '../theories';
import type { Universe } from '../translation/elements';
import type { Graph } from '../translation/graph';
import { isDifferenceLogic } from '../translation/logics';
import type { Node } from '../translation/nodes';
import { modelOf, Subjects } from './model';
import { nodesOf, type Problem } from './problems';
import type { BackendOptions, Profile, Session, Supplement } from './session';

/** These bound the memory of solvers that nobody releases, without waiting for garbage collection. */
const MAX_IDLE = 16;
const IDLE_LIFE = 30_000;

/** Least recently used first. */
const idle = new Set<{ idleSince: number; isClosable(): boolean; close(): void }>();
let trimTimer: NodeJS.Timeout | undefined;

function trim(): void {
  for (const each of idle)
    if ((idle.size > MAX_IDLE || performance.now() - each.idleSince >= IDLE_LIFE) && each.isClosable()) each.close();
  if (trimTimer || idle.size === 0) return;
  trimTimer = setTimeout(() => {
    trimTimer = undefined;
    trim();
  }, IDLE_LIFE).unref();
}

/** A solver's state in an engine other than Z3. */
export class SessionReplica<in out Name extends string> extends Replica<Name> {
  closed = false;
  idleSince = 0;
  private profile: Profile | undefined;
  private subjects = new Subjects();
  private hasAssumed = false;
  private supplement: Supplement | undefined;
  private results: Results<Name> | undefined;
  private isWhole = true;

  constructor(
    private readonly name: LibraryName,
    readonly session: Session,
    private readonly graph: Graph<Name>,
    private readonly options: BackendOptions,
  ) {
    super();
    this.rest();
  }

  /** A job that was cancelled may take a while to notice. */
  canTake({ graph, theories }: Problem<Name>): boolean {
    return !this.closed && graph === this.graph && !addon.isBusy(this.session.context) && this.session.suits(theories);
  }

  /** Translates what is new, and returns what records the check. It throws if the backend cannot express it. */
  prepare(problem: Problem<Name>, universe: Universe): Recorder<Results<Name>> {
    const { session, graph } = this;
    const nodes = problem.assumptions.map(({ ast }) => graph.nodeOf(ast));
    const assumed = new Map(nodes.map((node, i) => [session.termOf(node), problem.assumptions[i] as Expr<Name>]));
    const tell = this.catchUp(problem, universe);
    return () => {
      tell();
      const read = session.check([...assumed.keys()]);
      const started = performance.now();
      idle.delete(this);
      return (outcome) => {
        const results = this.emptyResults();
        if (outcome.stopped) {
          results.setStopped(outcome.stopped);
          return results;
        }
        const { answer, reason = '', core = [] } = read(outcome);
        const seconds = (performance.now() - started) / 1000;
        this.isTainted = answer === 'unknown';
        this.results = Object.assign(results, { answer, reason });
        const members = (): Expr<Name>[] => core.map((term) => assumed.get(term) as Expr<Name>);
        if (answer === 'unsat') results.defer('unsat_core', () => AstVector.of(graph.core, members()));
        if (answer === 'sat') results.defer('model', () => this.model(nodes, problem, results));
        results.defer('statistics', () => Statistics.of(graph.core, [...session.statistics(), ['time', seconds]]));
        return results;
      };
    };
  }

  /** Returns what records the steps that bring the solver up to the journal. */
  catchUp(problem: Problem<Name>, universe: Universe, task?: NativeTask): () => void {
    const { state, assumptions, theories } = problem;
    const { session, graph, profile: old } = this;
    this.results?.bringHome();
    const assumes = assumptions.length > 0;
    const fits = old?.incremental && !(theories & ~old.theories) && (old.assumes || !assumes) && !session.isOutgrown();
    const needsSupplement = session.needsSupplement(theories);
    const path =
      fits && !session.isFragile(old.theories) && !needsSupplement && !this.supplement ? this.pathTo(state) : undefined;
    const changes = (path?.changes ?? state.journal.changes()).map((change) => {
      const nodes = nodesOf(graph, change);
      return { isPush: change.kind === PUSH, nodes, terms: nodes.map((node) => session.termOf(node)) };
    });
    const formulas = (): Node[] => [
      ...changes.flatMap(({ nodes }) => nodes),
      ...assumptions.map(({ ast }) => graph.nodeOf(ast)),
    ];
    const supplement = needsSupplement ? session.supplementOf(formulas(), theories, universe) : undefined;
    if (supplement)
      changes.push({
        isPush: false,
        nodes: [...supplement.facts],
        terms: supplement.facts.map((fact) => session.termOf(fact)),
      });
    if (path && session.isOutgrown()) return this.catchUp(problem, universe, task);
    const incremental =
      (this.reached && !this.isTainted) || state.journal.scopes > 0 || assumes || (old?.incremental ?? false);
    this.setOut(state);
    this.supplement = supplement;
    if (!path) {
      // Theories add up, or a solver that alternates between two would be made anew each time.
      const all = theories | ((old?.theories ?? 0) & ~(Theory.nonlinear | Theory.quantifiers));
      this.profile = {
        theories: supplement?.facts.reduce((sum, fact) => sum | fact.theories, all) ?? all,
        incremental,
        assumes: assumes || (old?.assumes ?? false),
        // The solvers for differences answer once.
        isDifference: !incremental && isDifferenceLogic(all, formulas),
        options: this.options,
        task,
      };
      session.restart(this.profile);
      [this.subjects, this.hasAssumed] = [new Subjects(), false];
    }
    return () => {
      this.subjects.pop((path?.pops ?? 0) + Number(this.hasAssumed));
      this.hasAssumed = false;
      if (path && path.pops > 0) session.pop(path.pops);
      let pending: Handle[] = [];
      const flush = (): void => {
        if (pending.length > 0) session.assert(pending);
        pending = [];
      };
      for (const { isPush, nodes, terms } of changes) {
        if (isPush) {
          flush();
          session.push();
          this.subjects.push();
        }
        this.subjects.add(nodes);
        for (const term of terms) pending.push(term);
      }
      flush();
    };
  }

  /** Whether the answer in a roomy universe leaves the smaller ones to be tried. */
  overlooksUniverses({ answer }: Results<Name>): boolean {
    return answer === 'unsat' && (this.supplement?.samples.some(({ mayLackSpare }) => mayLackSpare) ?? false);
  }

  /** The results in a universe of named elements, or `unknown` if their model has others. */
  confirmed(results: Results<Name>): Results<Name> {
    if (results.answer !== 'sat' || (results.get('model', 'model') && this.isWhole)) return results;
    results.release();
    this.results = undefined;
    const doubt = { answer: 'unknown', reason: 'incomplete: arrays over an uninterpreted sort that must be finite' };
    return Object.assign(this.emptyResults(), doubt);
  }

  /** To be called when its job has ended, however that went. */
  rest(): void {
    if (this.closed) return;
    this.idleSince = performance.now();
    idle.delete(this);
    idle.add(this);
    trim();
  }

  /** Closing brings its results home, where a low-level call may be running. */
  isClosable(): boolean {
    const { ptr } = this.graph.core;
    return !isAlive(ptr) || !addon.isBusy(ptr);
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    idle.delete(this);
    this.results?.bringHome();
    this.session.close();
  }

  private emptyResults(): Results<Name> {
    return new Results(this.graph.core, lanesOf(this.graph.core).home, this.name);
  }

  private model(assumptions: readonly Node[], problem: Problem<Name>, results: Results<Name>): Held<Z3_model> {
    this.subjects.push();
    this.subjects.add(assumptions);
    this.hasAssumed = true;
    const { model, checkable, isWhole } = modelOf(
      this.graph.core,
      this.session,
      this.subjects,
      problem.theories,
      this.supplement?.samples ?? [],
    );
    [results.checkable, this.isWhole] = [checkable, isWhole];
    return new Held(model);
  }
}
