/** Questions that take many checks. Each works on a fork, and leaves the solver as it is. */

import { modelOf, type Results } from '../engines/results';
import { assertion } from '../engines/z3/calls';
import { checkQuery, solverCalls } from '../engines/z3/solver-calls';
import { Journal } from '../journal/journal';
import { Operation, type RunOptions, stoppedError } from '../lanes/operation';
import { Z3Error } from '../low-level/errors';
import { Z3_sort_kind } from '../low-level/generated/z3-types';
import type { Model } from '../models/model';
import type { Bool, Expr } from '../terms';
import { wrongType } from '../terms/guards/checks';
import type { Driver } from './driver';

/** Gives each of many operations what is left of one time limit. */
export function sharedLimit(options: RunOptions): () => RunOptions {
  const whole = new Operation(options);
  whole.end();
  return () => ({ timeout: whole.remaining(), signal: options.signal });
}

/** An enumeration that ended at `unknown` would look complete. */
export function requireAnswer<Name extends string>(results: Results<Name>): 'sat' | 'unsat' {
  if (results.answer !== 'unknown') return results.answer;
  if (results.stopped) throw stoppedError(results.stopped);
  throw new Z3Error(`The solver answered unknown: ${results.reason}`, { code: 'unknown' });
}

/** The model's names for such values mean nothing to the next check, so they cannot be blocked. */
function requireBlockable<Name extends string>(term: Expr<Name>): void {
  if (term.sort.mentions(Z3_sort_kind.Z3_UNINTERPRETED_SORT))
    throw wrongType('a term whose sort involves no uninterpreted sort', term);
}

export async function* solutions<Name extends string>(
  start: () => Driver<Name>,
  terms: readonly Expr<Name>[],
  limit: () => RunOptions,
): AsyncGenerator<Model<Name>, void, undefined> {
  terms.forEach(requireBlockable);
  const fork = start();
  try {
    for (;;) {
      const results = await fork.run(checkQuery([], false), limit());
      if (requireAnswer(results) === 'unsat') return;
      const model = modelOf(results);
      const another = fork.core.ctx.Or(terms.map((term) => term.neq(model.literalOf(term))));
      fork.add(assertion(solverCalls, [another]));
      yield model;
    }
  } finally {
    fork.release();
  }
}

/** The assumptions that an `unsat` rests on. Solvers made from tactics give no core, or one in other terms. */
export function coreAmong<Name extends string>(results: Results<Name>, candidates: Bool<Name>[]): Bool<Name>[] {
  const core = new Set(Array.from(results.get('unsat_core', 'vector') ?? [], ({ ptr }) => ptr));
  const members = candidates.filter(({ ptr }) => core.delete(ptr));
  return members.length > 0 && core.size === 0 ? members : candidates;
}

/** Makes a fork's labels ordinary constants, and returns them: Z3 always assumes the labels that it tracks. */
export function untrack<Name extends string>(fork: Driver<Name>): Bool<Name>[] {
  const labels: Bool<Name>[] = [];
  const changes = fork.state.journal.changes().map((change) => {
    const [formula, label] = change.asts as Bool<Name>[];
    if (change.kind !== 'track' || !formula || !label) return change;
    labels.push(label);
    return assertion(solverCalls, [label.implies(formula)]);
  });
  fork.state = { ...fork.state, journal: Journal.of(changes) };
  return labels;
}

/** Asks a fork which of its suspects can hold together. These are the assumptions and its labels, each once. */
export class Suspects<in out Name extends string> {
  readonly all: Bool<Name>[];

  constructor(
    private readonly fork: Driver<Name>,
    assumptions: readonly Bool<Name>[],
    private readonly limit: () => RunOptions,
  ) {
    this.all = [...new Map([...assumptions, ...untrack(fork)].map((each) => [each.ptr, each])).values()];
  }

  /** Some of the candidates that cannot hold together, or null if all can. */
  async conflictAmong(candidates: Bool<Name>[]): Promise<Bool<Name>[] | null> {
    const results = await this.fork.run(checkQuery(candidates, false), this.limit());
    return requireAnswer(results) === 'sat' ? null : coreAmong(results, candidates);
  }

  /** Drops one member of a core at a time, and keeps it only if the rest is satisfiable. */
  async minimalConflictAmong(candidates: Bool<Name>[]): Promise<Bool<Name>[] | null> {
    let core = await this.conflictAmong(candidates);
    for (const member of core ?? []) {
      if (core?.includes(member)) core = (await this.conflictAmong(core.filter((other) => other !== member))) ?? core;
    }
    return core;
  }
}

export async function minimalCore<Name extends string>(
  fork: Driver<Name>,
  assumptions: readonly Bool<Name>[],
  limit: () => RunOptions,
): Promise<Bool<Name>[] | null> {
  try {
    const suspects = new Suspects(fork, assumptions, limit);
    return await suspects.minimalConflictAmong(suspects.all);
  } finally {
    fork.release();
  }
}
