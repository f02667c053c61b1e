/** All the reasons why a problem has no solution, and all the ways out. Both need only checks under assumptions. */

import { modelOf } from '../engines/results';
import { assertion } from '../engines/z3/calls';
import { checkQuery, defaultSolver, solverCalls } from '../engines/z3/solver-calls';
import { Journal } from '../journal/journal';
import type { RunOptions } from '../lanes/operation';
import type { Bool } from '../terms';
import type { Driver } from './driver';
import { requireAnswer, Suspects } from './enumeration';

/** The sets of suspects of which nothing is known yet. Z3 finds them, with a Boolean for each suspect. */
class Unexplored<in out Name extends string> {
  private readonly map: Driver<Name>;
  private readonly members: Map<Bool<Name>, { readonly flag: Bool<Name>; readonly conflicts: Bool<Name>[][] }>;

  constructor(
    fork: Driver<Name>,
    suspects: readonly Bool<Name>[],
    private readonly limit: () => RunOptions,
  ) {
    // A fork, so that an interrupt reaches it too.
    this.map = fork.fork({ strategy: defaultSolver, settings: [], journal: new Journal() });
    this.map.backends?.release();
    this.map.backends = undefined;
    const flags = fork.core.ctx.Bool.vector('suspect', suspects.length);
    this.members = new Map(suspects.map((suspect, i) => [suspect, { flag: flags[i] as Bool<Name>, conflicts: [] }]));
  }

  /** One of them, so large that any further member would complete a known conflict. */
  async largest(): Promise<Bool<Name>[] | undefined> {
    const results = await this.map.run(checkQuery([], false), this.limit());
    if (requireAnswer(results) === 'unsat') return undefined;
    const [model, all] = [modelOf(results), [...this.members.keys()]];
    const chosen = new Set(all.filter((suspect) => model.value(this.flagOf(suspect))));
    for (const [suspect, { conflicts }] of this.members) {
      const completes = (conflict: Bool<Name>[]): boolean =>
        conflict.every((member) => member === suspect || chosen.has(member));
      if (!chosen.has(suspect) && !conflicts.some(completes)) chosen.add(suspect);
    }
    return all.filter((suspect) => chosen.has(suspect));
  }

  dropSupersetsOf(conflict: Bool<Name>[]): void {
    for (const member of conflict) this.members.get(member)?.conflicts.push(conflict);
    this.requireOneOf(conflict.map((member) => this.flagOf(member).not()));
  }

  dropSubsetsOf(consistent: readonly Bool<Name>[]): void {
    this.requireOneOf(without([...this.members.keys()], consistent).map((other) => this.flagOf(other)));
  }

  release(): void {
    this.map.release();
  }

  private flagOf(suspect: Bool<Name>): Bool<Name> {
    return this.members.get(suspect)?.flag as Bool<Name>;
  }

  private requireOneOf(literals: Bool<Name>[]): void {
    this.map.add(assertion(solverCalls, [this.map.core.ctx.Or(literals)]));
  }
}

function without<Item>(items: readonly Item[], others: readonly Item[]): Item[] {
  const dropped = new Set(others);
  return items.filter((item) => !dropped.has(item));
}

/** The MARCO method: a large unexplored set either has a new conflict in it, or shows that its subsets have none. */
export async function* conflicts<Name extends string>(
  start: () => Driver<Name>,
  assumptions: readonly Bool<Name>[],
  limit: () => RunOptions,
): AsyncGenerator<Bool<Name>[], void, undefined> {
  const fork = start();
  const suspects = new Suspects(fork, assumptions, limit);
  const unexplored = new Unexplored(fork, suspects.all, limit);
  try {
    for (let seed: Bool<Name>[] | undefined = suspects.all; seed; seed = await unexplored.largest()) {
      const conflict = await suspects.minimalConflictAmong(seed);
      if (conflict) {
        unexplored.dropSupersetsOf(conflict);
        yield [...conflict];
      } else {
        unexplored.dropSubsetsOf(seed);
      }
    }
  } finally {
    unexplored.release();
    fork.release();
  }
}

/** Sets aside a member of each conflict until the rest can hold, then takes back all that fit. */
async function minimalCorrection<Name extends string>(suspects: Suspects<Name>): Promise<Bool<Name>[]> {
  let kept = suspects.all;
  for (let core = await suspects.conflictAmong(kept); core?.length; core = await suspects.conflictAmong(kept))
    kept = without(kept, core.slice(-1));
  for (const suspect of without(suspects.all, kept))
    if (!(await suspects.conflictAmong([...kept, suspect]))) kept = [...kept, suspect];
  return without(suspects.all, kept);
}

/** After each correction one of its members has to hold, which rules out it and its supersets, and no other. */
export async function* corrections<Name extends string>(
  start: () => Driver<Name>,
  assumptions: readonly Bool<Name>[],
  limit: () => RunOptions,
): AsyncGenerator<Bool<Name>[], void, undefined> {
  const fork = start();
  try {
    const suspects = new Suspects(fork, assumptions, limit);
    while (!(await suspects.conflictAmong([]))) {
      const correction = await minimalCorrection(suspects);
      fork.add(assertion(solverCalls, [fork.core.ctx.Or(correction)]));
      yield correction;
    }
  } finally {
    fork.release();
  }
}
