import type { Session } from '../engines/sessions/session';
import { assertion } from '../engines/z3/calls';
import { solverCalls } from '../engines/z3/solver-calls';
import type { RunOptions } from '../lanes/operation';
import type { Handle } from '../low-level/addon';
import type { Bool } from '../terms';
import { portfolioOf } from './backend-choice';
import type { Driver } from './driver';
import { solutions } from './enumeration';
import { natively } from './native-tasks';

/** How to enumerate. */
export interface AllSatOptions extends RunOptions {
  /** Stops after this many assignments. */
  limit?: number;
}

/** Adds every way to fill in the atoms that an assignment leaves free. */
function complete(truths: (boolean | undefined)[], twins: number[], rows: Map<string, boolean[]>, limit: number): void {
  const free = [...new Set(twins.filter((_, i) => truths[i] === undefined))];
  const chosen = new Map(free.map((twin) => [twin, false]));
  while (rows.size < limit) {
    const row = twins.map((twin, i) => chosen.get(twin) ?? (truths[i] as boolean));
    rows.set(row.map(Number).join(''), row);
    // The choices count up in binary.
    const carry = free.findLastIndex((twin) => !chosen.get(twin));
    if (carry < 0) return;
    for (const [i, twin] of free.slice(carry).entries()) chosen.set(twin, i === 0);
  }
}

/** A model gives a quantified formula no value, so a constant stands for it. */
function evaluable<Name extends string>(fork: Driver<Name>, atom: Bool<Name>): Bool<Name> {
  if (atom.isGround()) return atom;
  const name = fork.core.ctx.Bool.fresh('atom');
  fork.add(assertion(solverCalls, [name.eq(atom)]));
  return name;
}

/** @internal */
export async function allSat<Name extends string>(
  fork: Driver<Name>,
  atoms: readonly Bool<Name>[],
  limit: number,
  limits: () => RunOptions,
): Promise<boolean[][]> {
  const rows = new Map<string, boolean[]>();
  const record = (session: Session, terms: Handle[]): (() => boolean) => {
    session.allSat?.(terms, (truths) => {
      complete(truths, terms, rows, limit);
      return rows.size < limit;
    });
    return () => true;
  };
  try {
    // A solver's own enumeration has no models to verify.
    const isNative = atoms.length > 0 && portfolioOf(fork)?.choice.verify === false;
    if (limit === 0 || (isNative && (await natively('allSat', fork, atoms, limits(), record))))
      return [...rows.values()];
    const [found, terms] = [[] as boolean[][], atoms.map((atom) => evaluable(fork, atom))];
    for await (const model of solutions(() => fork, terms, limits)) if (found.push(model.value(terms)) === limit) break;
    return found;
  } finally {
    fork.release();
  }
}
