import { type Answering, type Engine, type Query, questionOf } from '../engines/engine';
import { type BackendName, descriptorOf, type LibraryName } from '../engines/registry/descriptors';
import { ranked } from '../engines/registry/ranking';
import { theoriesOf } from '../engines/registry/registry';
import { Problems } from '../engines/sessions/problems';
import { TranslatingEngine } from '../engines/sessions/translating-engine';
import { verify } from '../engines/z3/verification';
import { hasCallbacks, type Snapshot } from '../journal/snapshot';
import { lanesOf } from '../lanes/lanes';
import type { Operation } from '../lanes/operation';
import { addon } from '../low-level/addon';
import { usableCores } from '../low-level/cores';
import type { Core } from '../terms';
import type { BackendChoice } from './backend-choice';
import type { Backends } from './driver';
import { race } from './race';

/** Milliseconds that the likeliest winner runs alone. Most checks end sooner, and then cost the others nothing. */
const HEAD_START = 20;

/** Answers one solver's checks with the backends chosen for it. */
export class Portfolio<in out Name extends string> implements Backends<Name> {
  readonly problems: Problems<Name>;
  private readonly others = new Map<LibraryName, Engine<Name>>();
  private lastWinner: BackendName | undefined;

  constructor(
    private readonly core: Core<Name>,
    private readonly z3: Engine<Name>,
    readonly choice: BackendChoice,
  ) {
    this.problems = new Problems(core);
  }

  *answer(state: Snapshot<Name>, query: Query<Name>, operation: Operation): Answering<Name> {
    yield* lanesOf(this.core).untilHomeIsIdle(operation);
    if (operation.stopped) return undefined;
    const isAuto = this.choice.members === 'auto';
    const results = yield* race(this.candidates(state, query), operation, {
      hasRoom: () => !isAuto || addon.executingJobs() < usableCores(),
      width: isAuto ? usableCores() : Infinity,
      headStart: isAuto || this.lastWinner ? HEAD_START : 0,
      attempt: (name, part) =>
        name === 'z3' ? this.z3.answer(state, query, part) : this.verified(name, state, query, part),
    });
    if (results && results.answer !== 'unknown' && !operation.blocks) this.lastWinner = results.backend;
    return results;
  }

  engineOf(name: LibraryName): Engine<Name> {
    const [descriptor, { problems }, options] = [descriptorOf(name), this, this.choice.options[name] ?? {}];
    const engine =
      this.others.get(name) ?? descriptor.load().engine({ descriptor, theories: theoriesOf(name), problems, options });
    this.others.set(name, engine);
    return engine;
  }

  fork(z3: Engine<Name>): Portfolio<Name> {
    return Object.assign(new Portfolio(this.core, z3, this.choice), { lastWinner: this.lastWinner });
  }

  release(): void {
    for (const engine of this.others.values()) engine.release();
    this.problems.forget();
  }

  /** The last winner has the solver's state, so it goes first. */
  private *candidates(state: Snapshot<Name>, query: Query<Name>): Generator<BackendName> {
    const { lastWinner, choice } = this;
    if (choice.members === 'auto' && hasCallbacks(state)) return yield 'z3';
    const members = choice.members === 'auto' ? ranked(this.problems.of(state, query.asts).theories) : choice.members;
    if (lastWinner) yield lastWinner;
    for (const name of members) if (name !== lastWinner) yield name;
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
