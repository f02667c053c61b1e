/** The process in which programs run, one step for each message. A crash here costs the test one program. */
import { commands } from '../commands';
import { checkAll } from '../commands/checks';
import { makeProblem } from '../commands/solvers';
import { Reference } from '../sides/reference';
import { type Counts, Fault, type Setting, World } from '../world';

export interface Step {
  name: string;
  /** Which of the solvers that the command applies to it works on, counted from the newest. */
  target: number;
  input: unknown;
}

export type Request = { start: Setting } | { step: Step } | { finish: true };
export interface Reply {
  fault?: { kind: string; detail: string };
  counts?: Counts;
}

/** A context is dear to make, but keeps all terms that were ever built in it. */
const RUNS_PER_REFERENCE = 100;

const [, , scriptPath] = process.argv;
let reference = new Reference();
let runs = 0;
let world: World | undefined;
let steps: Step[] = [];

function start(setting: Setting): World {
  const ended = world;
  world = undefined;
  ended?.release();
  if (++runs % RUNS_PER_REFERENCE === 0) {
    reference.release();
    reference = new Reference();
  }
  world = new World(setting, reference, scriptPath);
  world.problems.push(makeProblem(world, setting.first, world.context('main')));
  return world;
}

async function take(world: World, { name, target, input }: Step) {
  const { on, applies, run } = commands[name];
  const candidates = world.problems.filter(
    (problem) => (!on || (on === 'Optimize') === problem.isOptimize) && (applies?.(problem, world) ?? true),
  );
  const problem = candidates.at(-1 - (target % candidates.length));
  if (candidates.length === 0 || !problem) return;
  world.suspect = ` in ${name}`;
  await run(world, problem, input);
  world.count(`command ${name}`);
}

/** Ends with a check of every solver. In a deterministic context, a second run must then give the same models. */
async function finish(first: World): Promise<Counts> {
  first.suspect = '';
  await checkAll(first);
  if (!first.setting.options.deterministic || !first.observed?.length) return first.counts;
  const second = start(first.setting);
  for (const step of steps) if (step.name !== 'collect') await take(second, step);
  await checkAll(second);
  if (!second.observed) return first.counts;
  if (`${first.observed}` !== `${second.observed}`) throw new Fault('a second run has other models');
  first.count('repeated runs');
  return first.counts;
}

async function serve(request: Request): Promise<Reply> {
  if ('finish' in request) return { counts: await finish(world as World) };
  if ('start' in request) {
    steps = [];
    start(request.start);
  } else {
    steps.push(request.step);
    await take(world as World, request.step);
  }
  return {};
}

function faultOf(error: Error): Reply {
  world?.script.flush();
  if (error instanceof Fault) return { fault: { kind: `${error.kind}${world?.suspect ?? ''}`, detail: error.message } };
  const gist = `${error}`
    .split('\n')[0]
    .replace(/'.*'|".*"|\(.*|\b\d+/g, '…')
    .slice(0, 70);
  return { fault: { kind: gist, detail: `${error?.stack}`.split('\n').slice(0, 6).join('\n') } };
}

process.on('message', async (request: Request) => process.send?.(await serve(request).catch(faultOf)));
process.on('disconnect', () => process.exit());
