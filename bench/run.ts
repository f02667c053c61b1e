// npm run bench -- [FOLDER...] [--only SECTION,...] [--rounds N] [--package PATH] [--chart FILE]
// The section everyday also takes [--cap SECONDS] [--set known|held-out].
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { z3Version } from '../scripts/lib/z3-release';
import { drawChart } from './chart';
import { flags, ROUNDS } from './harness';
import { everyday } from './sections/everyday';
import { auto, files } from './sections/files';
import { deterministic, growth, scaling, soak } from './sections/growth';
import { micro, tags } from './sections/micro';
import { ortools } from './sections/or-tools';
import { programs } from './sections/programs';
import { cancel, http, parallel, pool } from './sections/server';

const usual: Record<string, () => void> = {
  micro,
  tags,
  programs,
  parallel,
  http,
  pool,
  files,
  auto,
  everyday,
  ortools,
};
const sections: Record<string, () => void> = { ...usual, cancel, growth, scaling, soak, deterministic };

console.log(`Z3 ${z3Version}, Node ${process.version}, ${cpus().length} cores of ${cpus()[0]?.model}`);
console.log(
  `Medians of ${flags.rounds ?? ROUNDS} rounds, or ${flags.rounds ?? 1} for everyday problems; in brackets, the least and greatest ratio.\n`,
);
for (const name of flags.only?.split(',') ?? Object.keys(usual)) {
  const section = sections[name];
  if (!section) throw new Error(`--only takes ${Object.keys(sections).join(', ')}`);
  section();
}
if (flags.chart) writeFileSync(flags.chart, drawChart());
