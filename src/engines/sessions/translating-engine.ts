import { hasCallbacks, type Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_solver } from '../../low-level/generated/z3-types';
import { type LibraryName, releases } from '../../low-level/releases';
import { Z3 } from '../../low-level/z3';
import type { Engine, Query } from '../engine';
import { requireTheories } from '../registry/registry';
import type { Results } from '../results';
import type { Universe } from '../translation/elements';
import { nodesOf, type Problem, type Problems } from './problems';
import { SessionReplica } from './replica';
import type { BackendOptions } from './session';

/** A solver other than Z3, which gets Z3's terms by translation. */
export class TranslatingEngine<in out Name extends string> implements Engine<Name, Z3_solver> {
  private replica: SessionReplica<Name> | undefined;

  constructor(
    private readonly name: LibraryName,
    private readonly problems: Problems<Name>,
    private readonly options: BackendOptions,
  ) {}

  *answer(
    state: Snapshot<Name, Z3_solver>,
    query: Query<Name, Z3_solver>,
    operation: Operation,
  ): Task<Results<Name> | undefined> {
    const problem = this.problems.of(state, query.asts);
    const replica = this.replicaFor(problem);
    try {
      const results = yield* this.ask(replica, problem, 'roomy', operation);
      if (!results || !replica.overlooksUniverses(results)) return results;
      results.release();
      const named = yield* this.ask(replica, problem, 'named', operation);
      return named && replica.confirmed(named);
    } finally {
      replica.rest();
    }
  }

  /** Throws if the solver cannot take the problem. The caller lets it `rest` afterwards. */
  replicaFor(problem: Problem<Name>): SessionReplica<Name> {
    const { name } = this;
    const { state, graph, assumptions, theories } = problem;
    if (hasCallbacks(state))
      throw new UnsupportedError(`${releases[name].title} cannot run propagators or other callbacks`);
    requireTheories(
      name,
      theories,
      () =>
        [...state.journal.changes(), { kind: 'assert', asts: assumptions }].flatMap((change) => nodesOf(graph, change)),
      ({ type }) => Z3.sort_to_string(graph.core.ptr, type.sort),
    );
    if (this.replica?.canTake(problem)) return this.replica;
    this.release();
    this.replica = new SessionReplica(name, graph, this.options, theories);
    return this.replica;
  }

  release(): void {
    this.replica?.close();
    this.replica = undefined;
  }

  private *ask(
    replica: SessionReplica<Name>,
    problem: Problem<Name>,
    universe: Universe,
    operation: Operation,
  ): Task<Results<Name> | undefined> {
    const results = yield* operation.job(replica.session.context, replica.prepare(problem, universe), {
      abandons: true,
    });
    // What comes next reads terms at home.
    if (results.answer === 'sat' || replica.overlooksUniverses(results))
      yield* lanesOf(this.problems.core).untilHomeIsIdle(operation);
    if (results.stopped || !operation.stopped) return results;
    results.release();
    return undefined;
  }
}
