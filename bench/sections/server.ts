/** What matters in a server: cores, requests, processes and cancels. */
import { plot } from '../chart';
import { column, eachRound, native, node, z3 } from '../harness';
import { duration, printTable, ratios, spread } from '../report';

export function parallel(): void {
  const samples = eachRound(() => node('parallel.ts', native));
  printTable(
    ['two checks in one context', 'result'],
    [
      ['speed over running them in turn', spread(column(samples, 'speedup'))],
      ['cores kept busy', spread(column(samples, 'cores'), '')],
      ['longest gap of a 5 ms timer that builds terms', spread(column(samples, 'stall'), ' ms')],
    ],
  );
}

export function http(): void {
  const samples = eachRound(() => [native, 'z3-solver'].map((name) => node('http.ts', name)));
  const of = (who: number, key: string): number[] => samples.map((pair) => pair[who]?.[key] ?? Number.NaN);
  const both = (key: string, unit: string): string[] =>
    [0, 1].map((who) => spread(of(who, key).filter(Number.isFinite), unit));
  const gain = ratios(of(0, 'rate'), of(1, 'rate'));
  plot('HTTP example, requests a second', gain);
  printTable(
    ['the HTTP example', 'z3-native', 'z3-solver', 'ratio'],
    [
      ['requests a second', ...both('rate', ''), spread(gain)],
      ['event-loop delay, p99', ...both('delay', ' ms'), ''],
    ],
  );
}

export function pool(): void {
  const samples = eachRound(() => node('pool.ts', native, z3.executable));
  const of = (key: string): number[] => column(samples, key);
  const overheads = samples.map(({ pooled = 0, inProcess = 0 }) => (pooled - inProcess) / 1000);
  printTable(
    ['a pool', 'result'],
    [
      [
        'a tiny script in a pool; in this process; by spawning z3',
        ['pooled', 'inProcess', 'spawned'].map((key) => duration(of(key))).join('; '),
      ],
      ["a job's overhead", spread(overheads, ' ms')],
      ['tiny scripts a second, over spawning z3 for each', spread(ratios(of('spawned'), of('tiny1')))],
      ['two workers over one, tiny scripts', spread(ratios(of('tiny1'), of('tiny2')))],
      [`two workers over one, scripts of ${duration(of('search1'))}`, spread(ratios(of('search1'), of('search2')))],
    ],
  );
}

export function cancel(): void {
  const samples = eachRound(() => node('cancel.ts', native));
  const labels = { before: 'before the job starts', queued: 'while it is queued', during: 'while it runs' };
  printTable(
    ['a timeout, signal or interrupt', 'longest wait for the check to end'],
    Object.entries(labels).map(([key, label]) => [label, spread(column(samples, key), ' ms')]),
  );
}
