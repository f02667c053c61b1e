import { hasCallbacks, type Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import type { Task } from '../../lanes/task';
import { UnsupportedError } from '../../low-level/errors';
import type { BackendCode, EngineSetup } from '../descriptor';
import type { Answering, Engine, Query } from '../engine';
import type { Results } from '../results';
import type { Builder } from '../translation/builder';
import type { Universe } from '../translation/elements';
import { firstUseOf, type Problem } from './problems';
import { SessionReplica } from './replica';
import type { Session } from './session';

type SessionClass = (new (build: Builder, theories: number) => Session) & Pick<BackendCode, 'describe'>;

export const translating = (SessionClass: SessionClass): BackendCode => ({
  describe: () => SessionClass.describe(),
  engine: (setup) => new TranslatingEngine(SessionClass, setup),
});

/** A solver other than Z3, which gets Z3's terms by translation. */
export class TranslatingEngine<in out Name extends string> implements Engine<Name> {
  private replica: SessionReplica<Name> | undefined;

  constructor(
    private readonly SessionClass: SessionClass,
    private readonly setup: EngineSetup<Name>,
  ) {}

  *answer(state: Snapshot<Name>, query: Query<Name>, operation: Operation): Answering<Name> {
    const problem = this.setup.problems.of(state, query.asts);
    const replica = this.replicaFor(problem);
    const { core } = this.setup.problems;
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
    const { descriptor, theories: able, options } = this.setup;
    const { name, title } = descriptor;
    const { state, graph, theories } = problem;
    if (hasCallbacks(state)) throw new UnsupportedError(`${title} cannot run propagators or other callbacks`);
    if (theories & ~able)
      throw new UnsupportedError(`${title} cannot express ${firstUseOf(theories & ~able, problem)}`);
    if (this.replica?.canTake(problem)) return this.replica;
    this.release();
    this.replica = new SessionReplica(name, new this.SessionClass(graph.build, theories), graph, options);
    return this.replica;
  }

  release(): void {
    this.replica?.close();
    this.replica = undefined;
  }
}
