/** Programs of many small calls, against the same in Z3Py. */
import { join } from 'node:path';
import { pythonPackage } from '../../scripts/lib/python';
import { z3Version } from '../../scripts/lib/z3-release';
import { eachRound, figures, native } from '../harness';
import { duration, printTable, ratios, spread } from '../report';

interface Run {
  result: string;
  micros: number;
  cpu: number;
}

const labels = { cores: 'enumeration of minimal cores', executor: 'symbolic executor' };
const forms = { sync: '`checkSync`, `simplifySync`', async: 'awaited' };

function runsOf(name: string): Record<'python' | keyof typeof forms, Run> {
  const path = join(__dirname, '..', 'programs', name);
  const ours = (form: string) => figures(process.execPath, ['--require', 'tsx/cjs', `${path}.ts`, native, form]);
  const python = figures('python3', ['-B', `${path}.py`], { PYTHONPATH: pythonPackage('z3-solver', z3Version) });
  const runs = { python, sync: ours('sync'), async: ours('async') } as unknown as ReturnType<typeof runsOf>;
  const results = new Set(Object.values(runs).map(({ result }) => result));
  if (results.size > 1) throw new Error(`${name}: the results differ: ${[...results].join('; ')}`);
  return runs;
}

export function programs(): void {
  printTable(
    ['program', 'calls', 'z3-native', 'Z3Py', 'time relative to Z3Py', 'CPU time relative to Z3Py'],
    Object.entries(labels).flatMap(([name, label]) => {
      const samples = eachRound(() => runsOf(name));
      const of = (who: string, key: 'micros' | 'cpu'): number[] => samples.map((runs) => runs[who as 'python'][key]);
      return Object.entries(forms).map(([form, calls]) => [
        label,
        calls,
        duration(of(form, 'micros')),
        duration(of('python', 'micros')),
        ...(['micros', 'cpu'] as const).map((key) => spread(ratios(of(form, key), of('python', key)))),
      ]);
    }),
  );
}
