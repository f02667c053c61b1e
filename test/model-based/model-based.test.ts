/** Random programs on the public API, held to one plain Z3 context. docs/development.md says how it works. */
import { expect, test } from 'vitest';
import { commands } from './commands';
import { describeFailure, runCampaign } from './running/campaign';

const PROGRAMS = 2000;

/** The least that a run must have compared, for each hundred programs: about half of what runs do. */
const least: Record<string, number> = {
  'sat answers': 100,
  'unsat answers': 40,
  models: 100,
  cores: 30,
};

test('random programs do what the reference does', async () => {
  const first = Number(process.env.SEED ?? 1);
  const reports: string[] = [];
  function* seeds() {
    // A few failures say enough, and each takes time to shrink.
    for (let i = 0; i < PROGRAMS && reports.length < 3; i++) yield first + i;
  }
  const { totals } = await runCampaign({
    seeds: seeds(),
    jobs: 2,
    reportsPerKind: 1,
    shrinkingMs: 20_000,
    report: (failure) => reports.push(describeFailure(failure)),
  });
  if (reports.length > 0) expect.fail(`\n${reports.join('\n')}`);

  for (const [what, rate] of Object.entries(least))
    expect.soft(totals[what] ?? 0, what).toBeGreaterThanOrEqual((rate * PROGRAMS) / 100);
  for (const name of Object.keys(commands)) expect.soft(totals[`command ${name}`] ?? 0, name).toBeGreaterThan(0);
});
