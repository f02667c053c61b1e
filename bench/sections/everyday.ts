/** Problems as people write them, against the z3 executable on the same formulas. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { sets } from '../everyday';
import { eachRound, flags, native, node, scratch, z3 } from '../harness';
import { geometricMean, median, printTable, round } from '../report';

interface Outcome {
  seconds: number;
  /** One for each check that ended. */
  answers: string[];
  optimum?: string;
}

const cap = Number(flags.cap);

/** Seconds added to both sides, so that start-up does not decide the ratio of a tiny problem. */
const ALLOWANCE = 0.1;

const isDecided = (answer?: string): boolean => answer === 'sat' || answer === 'unsat';

function runExecutable(file: string): Outcome {
  const start = performance.now();
  const { stdout } = spawnSync(z3.executable, [file], { encoding: 'utf8', timeout: cap * 1000, killSignal: 'SIGKILL' });
  const seconds = (performance.now() - start) / 1000;
  const answer = /^(?:sat|unsat|unknown)$/gm;
  if (/^\(error (?!.*model is not available)/m.test(stdout)) throw new Error(`The z3 executable says: ${stdout}`);
  const optimum = stdout.startsWith('sat') ? stdout.replace(answer, '').trim() : '';
  return { seconds, answers: stdout.match(answer) ?? [], optimum };
}

/** Whoever leaves a check undecided is charged the cap. */
function compare(set: string, name: string): { ours: number; theirs: number; answer: string } {
  const file = join(scratch, 'everyday.smt2');
  const ours = node<Outcome>('everyday.ts', native, set, name, `${cap}`, file) as Outcome;
  const theirs = runExecutable(file);
  const differ = (a = '', b = ''): boolean => a !== '' && b !== '' && a.replace(/\s/g, '') !== b.replace(/\s/g, '');
  const [decided, others] = [ours, theirs].map(({ answers }) => answers.map((each) => (isDecided(each) ? each : '')));
  if (decided?.some((each, i) => differ(each, others?.[i])) || differ(ours.optimum, theirs.optimum))
    throw new Error(`${name}: ours is ${JSON.stringify(ours)}, and the executable's ${JSON.stringify(theirs)}`);
  const charged = ({ seconds, answers }: Outcome): number =>
    answers.filter(isDecided).length === ours.answers.length ? Math.min(seconds, cap) : cap;
  return {
    ours: charged(ours),
    theirs: charged(theirs),
    answer: ours.optimum ?? [...new Set(ours.answers)].join(', '),
  };
}

export function everyday(): void {
  if (!(cap > 0)) throw new Error('--cap takes a number of seconds');
  for (const set of flags.set?.split(',') ?? Object.keys(sets)) {
    const problems = sets[set];
    if (!problems) throw new Error(`--set takes ${Object.keys(sets).join(', ')}`);
    const results = Object.keys(problems).map((name) => {
      const samples = eachRound(() => compare(set, name), 1);
      const [ours, theirs] = [median(samples.map(({ ours }) => ours)), median(samples.map(({ theirs }) => theirs))];
      return { name, answer: `${samples[0]?.answer}`, ours, theirs, ratio: (theirs + ALLOWANCE) / (ours + ALLOWANCE) };
    });
    const time = (seconds: number): string => (seconds === cap ? `over ${cap} s` : `${round(seconds)} s`);
    const ratios = results.map(({ ratio }) => ratio);
    printTable(
      [`problem (${set})`, 'answer', 'z3-native', 'z3 executable', 'times faster'],
      [
        ...results.map(({ name, answer, ours, theirs, ratio }) => [
          name,
          answer,
          time(ours),
          time(theirs),
          round(ratio),
        ]),
        ['geometric mean', '', '', '', round(geometricMean(ratios))],
        ['worst', '', '', '', round(Math.min(...ratios))],
      ],
    );
  }
}
