/** Random programs on the public API, held to one plain Z3 context. docs/development.md says how it works. */
import { expect, test } from 'vitest';
import { commands } from './commands';
import { describeFailure, runCampaign } from './running/campaign';

const PROGRAMS = 700;

/** The least that a run must have compared, for each hundred programs. */
const least: Record<string, number> = {
  'sat answers': 150,
  'unsat answers': 80,
  models: 160,
  cores: 60,
  'answers by z3': 70,
  'answers by yices': 12,
  'answers by mathsat': 12,
  'answers by cvc5': 12,
  'answers by bitwuzla': 8,
  'answers by cpsat': 5,
  'quantified formulas in models': 7,
  'optima (lex)': 7,
  'optima (box)': 2,
  'Pareto points': 2,
  'Pareto fronts': 3,
  'kept handles': 9,
  'max-sat optima': 5,
  'minimal cores': 3,
  'whole enumerations': 12,
  'sets of cubes': 3,
  consequences: 2,
  interpolants: 0.5,
  'converted models': 5,
  'concurrent tactics': 2,
  'concurrent checks': 10,
  'queued checks': 4,
  exports: 16,
  'scripts read': 6,
  'serialized terms': 8,
  'DIMACS texts': 2,
  translations: 15,
  stops: 8,
  'overlapping scripts': 1,
  'stopped scripts': 1,
  collections: 2,
  'repeated runs': 2,
};

/** The most that may have gone without a comparison, for each hundred programs. */
const most: Record<string, number> = {
  'allowed: unknown': 5,
  'allowed: error unsupported': 100,
  'allowed: error exception': 5,
  'undecided by the reference': 10,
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
  for (const [what, rate] of Object.entries(most))
    expect.soft(totals[what] ?? 0, what).toBeLessThanOrEqual((rate * PROGRAMS) / 100);
  for (const name of Object.keys(commands)) expect.soft(totals[`command ${name}`] ?? 0, name).toBeGreaterThan(0);
});
