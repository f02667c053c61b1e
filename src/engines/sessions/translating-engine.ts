import { hasCallbacks, type Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import { UnsupportedError } from '../../low-level/errors';
import type { LibraryDescriptor } from '../descriptor';
import type { Answering, Engine, Query } from '../engine';
import type { LibraryName } from '../registry/descriptors';
import type { Results } from '../results';
import type { Universe } from '../translation/elements';
import { firstUseOf, type Problem, type Problems } from './problems';
import { SessionReplica } from './replica';
import type { BackendOptions } from './session';

/** A solver other than Z3, which gets Z3's terms by translation. */
export class TranslatingEngine<in out Name extends string> implements Engine<Name> {
  private replica: SessionReplica<Name> | undefined;

  constructor(
    private readonly descriptor: LibraryDescriptor<LibraryName>,
    /** Those that the loaded build has. */
    private readonly theories: number,
    private readonly problems: Problems<Name>,
    private readonly options: BackendOptions,
  ) {}

  *answer(state: Snapshot<Name>, query: Query<Name>, operation: Operation): Answering<Name> {
    const problem = this.problems.of(state, query.asts);
    const replica = this.replicaFor(problem);
    const { core } = this.problems;
    const ask = (universe: Universe): Task<Results<Name>> =>
      operation.job(replica.session.context, replica.prepare(problem, universe), { abandons: true });
    try {
      const results = yield* ask('roomy');
      if (!replica.overlooksUniverses(results)) return results;
      results.release();
      yield* lanesOf(core).untilHomeIsIdle(operation);
      const named = operation.stopped ? undefined : yield* ask('named');
      yield* lanesOf(core).untilHomeIsIdle(operation);
      return named && !operation.stopped ? replica.confirmed(named) : undefined;
    } finally {
      replica.rest();
    }
  }

  /** Throws if the solver cannot take the problem. The caller lets it `rest` afterwards. */
  replicaFor(problem: Problem<Name>): SessionReplica<Name> {
    const { name, title, session } = this.descriptor;
    const { state, graph, theories } = problem;
    if (hasCallbacks(state)) throw new UnsupportedError(`${title} cannot run propagators or other callbacks`);
    if (theories & ~this.theories)
      throw new UnsupportedError(`${title} cannot express ${firstUseOf(theories & ~this.theories, problem)}`);
    if (this.replica?.canTake(problem)) return this.replica;
    this.release();
    this.replica = new SessionReplica(name, new (session())(graph.build, theories), graph, this.options);
    return this.replica;
  }

  release(): void {
    this.replica?.close();
    this.replica = undefined;
  }
}
