import type { Counts } from '../world';
import { type Failure, runProgram } from './program';
import { Runner } from './runner';

export interface Plan {
  seeds: Iterator<number> & Iterable<number>;
  /** How many programs run at once, each in its own process. */
  jobs: number;
  /** How many failures of one kind are shrunk and reported. Later ones are only counted. */
  reportsPerKind: number;
  shrinkingMs: number;
  report(failure: Failure): void;
}

/** Runs the program of each seed. It gives what was compared, and the seeds that failed by the kind of fault. */
export async function runCampaign({ seeds, jobs, reportsPerKind, shrinkingMs, report }: Plan) {
  const totals: Counts = { programs: 0 };
  const failed = new Map<string, number[]>();
  const work = async (runner: Runner) => {
    for (const seed of seeds) {
      let isReported = false;
      const { counts, failure } = await runProgram(runner, seed, (kind) => {
        failed.set(kind, [...(failed.get(kind) ?? []), seed]);
        isReported = (failed.get(kind) as number[]).length <= reportsPerKind;
        return isReported ? shrinkingMs : 0;
      });
      totals.programs++;
      for (const [what, count] of Object.entries(counts)) totals[what] = (totals[what] ?? 0) + count;
      if (failure && isReported) report(failure);
    }
  };
  const runners = Array.from({ length: jobs }, () => new Runner());
  try {
    await Promise.all(runners.map(work));
  } finally {
    for (const runner of runners) runner.close();
  }
  return { totals, failed };
}

export const describeFailure = ({ seed, report }: Failure) => `// ONLY=${seed} npm run test:model\n${report}\n`;
