/** Models in plain terms on the backend 'cpsat', against the same written by hand for OR-Tools' Python. */
import { join } from 'node:path';
import { pythonPackage } from '../../scripts/lib/python';
import { descriptor } from '../../src/engines/cpsat/descriptor';
import { workersFor } from '../../src/engines/cpsat/workers';
import { usableCores } from '../../src/low-level/cores';
import { column, eachRound, figures, native } from '../harness';
import { duration, printTable, ratios, spread } from '../report';

const labels = { jobShop: 'job shop, 10 by 10', assignment: 'assignment, 40 by 40', roster: 'roster, 20 by 28 by 3' };
const path = join(__dirname, '..', 'programs', 'modelled');

export function ortools(): void {
  const env = { PYTHONPATH: pythonPackage('ortools', descriptor.version) };
  printTable(
    ['model', 'z3-native', "OR-Tools' Python", 'time relative to it'],
    Object.entries(labels).map(([name, label]) => {
      const samples = eachRound(() => {
        const ours = figures(process.execPath, ['--require', 'tsx/cjs', `${path}.ts`, native, name]);
        const theirs = figures('python3', ['-B', `${path}.py`, name, `${workersFor(usableCores())}`], env);
        if (ours.optimum !== theirs.optimum) throw new Error(`${name}: ${ours.optimum} is not ${theirs.optimum}`);
        return { ours: ours.micros, theirs: theirs.micros };
      });
      const [ours, theirs] = [column(samples, 'ours'), column(samples, 'theirs')];
      return [label, duration(ours), duration(theirs), spread(ratios(ours, theirs))];
    }),
  );
}
