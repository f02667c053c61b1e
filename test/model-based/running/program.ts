/** The program of a seed: drawing it, running it, and shrinking it if it fails. */
import fc from 'fast-check';
import { seeded } from '../../support/random';
import { commands } from '../commands';
import { kindsFor } from '../commands/solvers';
import { randomNames } from '../language/names';
import { Vocabulary } from '../language/vocabulary';
import type { Counts, Setting } from '../world';
import type { Runner } from './runner';
import type { Reply, Request, Step } from './worker';

const MOST_STEPS = 28;

export interface Failure {
  seed: number;
  kind: string;
  /** The program as JavaScript, and what went wrong at its end. */
  report: string;
}

type Send = (request: Request) => Promise<Reply>;

/** The model is in the worker with the package, so it is the worker that passes over a step that does not apply. */
class RemoteCommand implements fc.AsyncCommand<object, Send> {
  constructor(private readonly step: Step) {}

  check() {
    return true;
  }

  async run(_: object, send: Send) {
    await send({ step: this.step });
  }

  toString() {
    return this.step.name;
  }
}

/** The seed first picks a vocabulary, some kinds of solver and some commands. Few features at a time meet often. */
function arbitrariesFor(seed: number) {
  const random = seeded(seed);
  const vocabulary = new Vocabulary(random);
  const kinds = kindsFor(vocabulary, random);
  const sources = { vocabulary, kinds: fc.constantFrom(...kinds) };
  const classes = kinds.map(({ make }) => (make === 'Optimize' ? make : 'Solver'));
  const steps = Object.entries(commands)
    .filter(([, { isBasic, on }]) => (!on || classes.includes(on)) && (isBasic || random.below(4) === 0))
    .map(([name, { weight, isBasic, input }]) => ({
      weight: weight * (isBasic ? 2 : 4),
      arbitrary: fc.record({ name: fc.constant(name), target: fc.nat(3), input: fc.record(input(sources)) }),
    }));
  const options = random.pick([{}, {}, {}, {}, { threads: 1 }, { threads: 2 }, { deterministic: true }]);
  return {
    setting: fc.record<Setting>({
      names: randomNames,
      first: sources.kinds,
      options: fc.constant(options),
      isLenient: fc.constant('threads' in options),
    }),
    program: fc.commands([fc.oneof(...steps).map((step) => new RemoteCommand(step))], {
      maxCommands: MOST_STEPS,
      size: 'max',
    }),
    seed: random.below(2 ** 31),
  };
}

/** `shrinkingTime` gives the milliseconds that a fault of some kind is worth. */
export async function runProgram(
  runner: Runner,
  seed: number,
  shrinkingTime: (kind: string) => number,
): Promise<{ counts: Counts; failure?: Failure }> {
  const drawn = arbitrariesFor(seed);
  let counts: Counts = {};
  let failure: Failure | undefined;
  let deadline = Infinity;
  const property = fc.asyncProperty(drawn.program, drawn.setting, async (program, setting) => {
    if (Date.now() >= deadline) return true;
    let fault: Reply['fault'];
    const send: Send = async (request) => {
      const reply = await runner.send(request);
      fault = reply.fault;
      if (fault) throw fault;
      return reply;
    };
    try {
      await send({ start: setting });
      await fc.asyncModelRun(() => ({ model: {}, real: send }), program);
      const finished = await send({ finish: true });
      if (!failure) counts = finished.counts ?? {};
    } catch (error) {
      if (error !== fault) throw error;
    }
    // Shrinking keeps to the kind of fault that it started from.
    if (!fault || (failure && fault.kind !== failure.kind)) return true;
    if (!failure) deadline = Date.now() + shrinkingTime(fault.kind);
    const explanation = `${fault.kind}\n${fault.detail}`.trim().replace(/^/gm, '// ');
    failure = { seed, kind: fault.kind, report: `${runner.script()}\n${explanation}` };
    return false;
  });
  const outcome = await fc.check(property, { seed: drawn.seed, numRuns: 1, unbiased: true });
  if (outcome.failed && !failure) throw outcome.errorInstance;
  return { counts, failure };
}
