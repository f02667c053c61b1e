import { type Answering, type Engine, type Query, questionOf } from '../../engines/engine';
import { type BackendName, descriptorOf, type LibraryName, minimizes } from '../../engines/registry/descriptors';
import { ranked } from '../../engines/registry/ranking';
import { isAvailable, theoriesOf } from '../../engines/registry/registry';
import { Problems } from '../../engines/sessions/problems';
import { TranslatingEngine } from '../../engines/sessions/translating-engine';
import { verify } from '../../engines/z3/verification';
import { hasCallbacks, type Snapshot } from '../../journal/snapshot';
import { lanesOf } from '../../lanes/lanes';
import type { Operation } from '../../lanes/operation';
import { listed } from '../../lanes/progress';
import { addon, type Handle } from '../../low-level/addon';
import { usableCores } from '../../low-level/cores';
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_solver } from '../../low-level/generated/z3-types';
import type { Ast, Core } from '../../terms';
import type { BackendChoice } from '../backend-choice';
import type { Backends } from '../driver';
import { FirstTry } from './first-try';
import { race } from './race';

/** Milliseconds that the likeliest winner runs alone. Most checks end sooner, and then cost the others nothing. */
const HEAD_START = 20;

/** How each member of a race goes about one problem. */
export interface Attempts<in out Name extends string> {
  readonly hasObjectives?: boolean;
  askZ3(operation: Operation): Answering<Name>;
  /** The engine's models have been verified, if that is wanted. */
  ask(name: LibraryName, engine: Pick<Engine<Name>, 'answer'>, operation: Operation): Answering<Name>;
}

/** Answers one solver's checks with the backends chosen for it. */
export class Portfolio<in out Name extends string, H extends Handle = Z3_solver> implements Backends<Name, H> {
  readonly problems: Problems<Name>;
  private readonly others = new Map<LibraryName, Engine<Name>>();
  private readonly firstTry: FirstTry<Name>;
  private lastWinner: BackendName | undefined;

  constructor(
    protected readonly core: Core<Name>,
    protected readonly z3: Engine<Name, H>,
    readonly choice: BackendChoice,
  ) {
    this.problems = new Problems(core);
    this.firstTry = new FirstTry(core);
  }

  answer(state: Snapshot<Name, H>, query: Query<Name, H>, operation: Operation): Answering<Name> {
    const [plain, check] = [state, query] as unknown as [Snapshot<Name>, Query<Name>];
    return this.contend(plain, query.asts, operation, {
      askZ3: (part) => this.z3.answer(state, query, part),
      ask: (_, engine, part) => engine.answer(plain, check, part),
    });
  }

  engineOf(name: LibraryName): Engine<Name> {
    const [descriptor, { problems }, options] = [descriptorOf(name), this, this.choice.options[name] ?? {}];
    const engine =
      this.others.get(name) ?? descriptor.load().engine({ descriptor, theories: theoriesOf(name), problems, options });
    this.others.set(name, engine);
    return engine;
  }

  fork(z3: Engine<Name, H>): Portfolio<Name, H> {
    return Object.assign(new Portfolio(this.core, z3, this.choice), { lastWinner: this.lastWinner });
  }

  release(): void {
    for (const engine of this.others.values()) engine.release();
    this.problems.forget();
  }

  /** `terms` are all that the check has beside its assertions. */
  protected *contend(
    state: Snapshot<Name>,
    terms: readonly Ast<Name>[],
    operation: Operation,
    { hasObjectives = false, askZ3, ask }: Attempts<Name>,
  ): Answering<Name> {
    const [lanes, isAuto] = [lanesOf(this.core), this.choice.members === 'auto'];
    yield* lanes.untilHomeIsIdle(operation);
    if (operation.stopped) return undefined;
    if (isAuto && (hasCallbacks(state) || lanes.setup.proofs)) return yield* askZ3(operation);
    if (isAuto && !this.lastWinner) {
      const early = yield* this.firstTry.run(state.journal, terms, operation, askZ3);
      if (early || operation.stopped) return early;
    }
    const results = yield* race(this.candidates(state, terms, hasObjectives), operation, {
      hasRoom: () => !isAuto || addon.executingJobs() < usableCores(),
      width: isAuto ? usableCores() : Infinity,
      headStart: isAuto || this.lastWinner ? HEAD_START : 0,
      showsBest: (name) => hasObjectives && (name === 'z3' || minimizes(name)),
      attempt: (name, part) =>
        name === 'z3'
          ? askZ3(part)
          : listed(name, part, ask(name, { answer: (...check) => this.verified(name, ...check) }, part)),
    });
    if (results && results.answer !== 'unknown' && !operation.blocks) this.lastWinner = results.backend;
    return results;
  }

  /** The last winner has the solver's state, so it goes first. */
  private *candidates(
    state: Snapshot<Name>,
    terms: readonly Ast<Name>[],
    hasObjectives: boolean,
  ): Generator<BackendName> {
    const { members } = this.choice;
    const all = members === 'auto' ? ranked(this.problems.of(state, terms).theories, hasObjectives) : members;
    // Z3 may have won what a descent had left to it, without being a member.
    const first = members === 'auto' || members.some((name) => name === this.lastWinner) ? this.lastWinner : undefined;
    if (first) yield first;
    for (const name of all) if (name !== first) yield name;
  }

  private *verified(
    name: LibraryName,
    state: Snapshot<Name>,
    query: Query<Name>,
    operation: Operation,
  ): Answering<Name> {
    const { members, verify: isWanted } = this.choice;
    const engine = this.engineOf(name);
    yield* lanesOf(this.core).untilHomeIsIdle(operation);
    if (members === 'auto' && engine.fit && !operation.stopped) {
      // With a goal, its first model may give it the bounds that it lacks.
      const fit = yield* engine.fit(state, query, operation);
      if (!(fit === 'well' || (fit === 'poorly' && query.goal)) || !isAvailable(name))
        throw new UnsupportedError(`${descriptorOf(name).title} does not suit this problem`);
    }
    if (operation.stopped) return undefined;
    // The others take only terms that are quick to evaluate.
    const theories = engine instanceof TranslatingEngine ? this.problems.of(state, query.asts).theories : 0;
    const results = yield* engine.answer(state, query, operation);
    // A model that cannot be read is not thereby wrong, so the answer stands unless another engine can be asked.
    if (results?.answer === 'sat' && isWanted)
      yield* verify(
        this.core,
        results,
        questionOf(state, query),
        theories,
        operation,
        members !== 'auto' && members.length === 1,
      );
    // A model that nobody has checked is no answer.
    if (results && isWanted && operation.stopped) results.setStopped(operation.stopped);
    return results;
  }
}
