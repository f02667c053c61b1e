/** How time and memory grow with the work. */
import { column, eachRound, native, node } from '../harness';
import { topics } from '../operations';
import { duration, median, printTable, ratios, round, spread } from '../report';

export function scaling(): void {
  const sizes = { terms: 100_000, incremental: 500, translation: 100_000 };
  printTable(
    ['workload', 'sizes', 'time', 'growth in time', 'memory', 'growth in memory'],
    Object.entries(sizes).map(([workload, size]) => {
      const samples = [size, 10 * size].map((each) => eachRound(() => node('scaling.ts', native, workload, `${each}`)));
      const [time, memory] = ['micros', 'megabytes'].map((key) => samples.map((sample) => column(sample, key)));
      const factor = ([small = [], large = []]: number[][] = []): string => spread(ratios(large, small));
      const megabytes = memory?.map((values) => `${round(median(values))} MB`);
      return [
        workload,
        `${size}, ${10 * size}`,
        `${time?.map(duration).join(', ')}`,
        factor(time),
        `${megabytes?.join(', ')}`,
        factor(memory),
      ];
    }),
  );
}

/** Each public operation at one size and at ten times that, by CPU time. Linear growth is 10x. */
export function growth(): void {
  printTable(
    ['topic', 'operation', 'sizes', 'CPU time', 'growth', 'why it is above 10x'],
    Object.entries(topics).flatMap(([topic, operations]) => {
      const samples = eachRound(() => node<Record<string, number[]>>('operations.ts', native, topic));
      return Object.entries(operations).map(([name, [size, , excuse = '']]) => {
        const [small = [], large = []] = [0, 1].map((i) => samples.map((sample) => sample[name]?.[i] ?? Number.NaN));
        const time = `${duration(small)}, ${duration(large)}`;
        return [topic, name, `${size}, ${10 * size}`, time, spread(ratios(large, small)), excuse];
      });
    }),
  );
}

export function soak(): void {
  const runs = { '100,000 on one context': ['shared', '100000'], '5,000 with a context each': ['each', '5000'] };
  printTable(
    ['requests', 'peak RSS in each tenth, MB', 'time'],
    Object.entries(runs).map(([label, args]) => {
      const { peaks = [], seconds = 0 } = node<{ peaks: number[]; seconds: number }>('soak.ts', native, ...args);
      return [label, peaks.join(' '), `${round(seconds)} s`];
    }),
  );
}

export function deterministic(): void {
  const samples = eachRound(() => [false, true].map((flag) => node('deterministic.ts', native, `${flag}`)));
  const labels = {
    newSolver: 'new solver, tiny check, release',
    incremental: 'push, check, pop',
    megabytes: 'memory of each live solver',
  };
  printTable(
    ['work', 'default context', 'deterministic context', 'ratio'],
    Object.entries(labels).map(([key, label]) => {
      const [plain = [], strict = []] = [0, 1].map((i) =>
        column(
          samples.map((pair) => pair[i] ?? {}),
          key,
        ),
      );
      const show = (values: number[]): string =>
        key === 'megabytes' ? `${round(median(values))} MB` : duration(values);
      return [label, show(plain), show(strict), spread(ratios(strict, plain))];
    }),
  );
}
