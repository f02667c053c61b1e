/** Small operations, against z3-solver, Z3Py and C. */
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../../scripts/lib/project';
import { pythonPackage } from '../../scripts/lib/python';
import { z3Version } from '../../scripts/lib/z3-release';
import { plot } from '../chart';
import { column, eachRound, figures, native, node, scratch, workload, z3 } from '../harness';
import { duration, printTable, ratios, spread } from '../report';

const labels = {
  load: 'load to first answer',
  getter: 'low-level getter',
  lowTerm: 'low-level new term',
  highTerm: 'high-level new term',
  newSolver: 'new solver, tiny check, read model',
  incremental: 'push, check, read model, pop',
  incrementalSync: 'the same with `checkSync`',
  values: 'read one of 10,000 model values',
};

export function micro(): void {
  const [baseline, emptyAddon] = [join(scratch, 'baseline'), join(scratch, 'empty.node')];
  symlinkSync(z3.library, join(scratch, `libz3.so.${z3Version.split('.').slice(0, 2).join('.')}`));
  run('cc', ['-O2', '-I', z3.headers, workload('baseline.c'), z3.library, '-o', baseline]);
  const headers = 'node_modules/node-api-headers/include';
  run('cc', ['-O2', '-shared', '-fPIC', '-I', headers, workload('empty-call.c'), '-o', emptyAddon]);
  const contestant = (name: string) => ({ ...node('load.cjs', name), ...node('micro.ts', name, emptyAddon) });
  const samples = eachRound(() => ({
    ours: contestant(native),
    wasm: contestant('z3-solver'),
    c: figures(baseline, [], { LD_LIBRARY_PATH: scratch }),
    python: figures('python3', [workload('terms.py')], { PYTHONPATH: pythonPackage('z3-solver', z3Version) }),
  }));
  const of = (who: keyof (typeof samples)[0], key: string): number[] =>
    column(
      samples.map((sample) => sample[who]),
      key,
    );
  printTable(
    ['work', 'z3-native', 'z3-solver', 'C', 'times faster than z3-solver', 'time relative to C'],
    Object.entries(labels).map(([key, label]) => {
      const [ours, wasm, c] = [of('ours', key), of('wasm', key), of('c', key)];
      plot(label, ratios(wasm, ours));
      const times = [ours, wasm.filter(Number.isFinite), c].map(duration);
      return [label, ...times, spread(ratios(wasm, ours)), spread(ratios(ours, c))];
    }),
  );
  const [empty, bare, python] = [of('ours', 'emptyCall'), of('ours', 'bareCall'), of('python', 'highTerm')];
  printTable(
    ['comparison', 'its time', 'ratio'],
    [
      ['getter, relative to an empty Node-API call', duration(empty), spread(ratios(of('ours', 'getter'), empty))],
      [
        'getter, relative to a call that only passes two numbers in and one out',
        duration(bare),
        spread(ratios(of('ours', 'getter'), bare)),
      ],
      ['high-level new term, times faster than Z3Py', duration(python), spread(ratios(python, of('ours', 'highTerm')))],
    ],
  );
}

/** The tags `formula` and `term`, against the method calls that they stand for. */
export function tags(): void {
  const samples = eachRound(() => node<Record<string, number[]>>('tags.ts', native));
  const rows = Object.keys(samples[0] ?? {}).map((shape) => {
    const [tag = [], methods = []] = [0, 1].map((way) => samples.map((each) => each[shape]?.[way] ?? Number.NaN));
    return [shape, duration(tag), duration(methods), spread(ratios(tag, methods))];
  });
  printTable(['term', 'tag', 'methods', 'ratio'], rows);
}
