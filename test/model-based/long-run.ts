/** The model-based test for as long as asked, past failures. docs/development.md lists its variables. */
import { randomInt } from 'node:crypto';
import { describeFailure, runCampaign } from './running/campaign';

const { SEED, ONLY, MINUTES, PROGRAMS, JOBS = 2, REPORTS = 3, SHRINK_SECONDS = 30 } = process.env;
const first = Number(SEED ?? randomInt(1e6, 2e9));
const started = Date.now();
let deadline = started + Number(MINUTES ?? (PROGRAMS ? Infinity : 1)) * 60_000;

// A run that is asked to end still prints its totals.
process.once('SIGTERM', () => {
  deadline = 0;
});

function* seeds() {
  for (let i = 0; i < Number(PROGRAMS ?? Infinity) && Date.now() < deadline; i++) yield first + i;
}

async function main() {
  if (!ONLY) console.log(`Starting at seed ${first}\n`);
  const { totals, failed } = await runCampaign({
    seeds: ONLY ? ONLY.split(',').map(Number).values() : seeds(),
    jobs: Number(JOBS),
    reportsPerKind: Number(REPORTS),
    shrinkingMs: Number(SHRINK_SECONDS) * 1000,
    report: (failure) => console.log(describeFailure(failure)),
  });
  const row = (count: number, text: string) => console.log(`${`${count}`.padStart(9)}  ${text}`);
  for (const what of Object.keys(totals).sort()) row(totals[what], what);
  const seconds = Math.round((Date.now() - started) / 1000);
  console.log(`\n${[...failed.values()].flat().length} of ${totals.programs} programs failed, in ${seconds} s`);
  for (const [kind, list] of failed) row(list.length, `${kind}: seeds ${list.slice(0, 8).join(' ')}`);
  process.exitCode = failed.size > 0 ? 1 : 0;
}

void main();
