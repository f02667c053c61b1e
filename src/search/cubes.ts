/** Splits a search. */

import type { Results } from '../engines/results';
import { cubeQuery } from '../engines/z3/solver-calls';
import { formulasOf, type Journal } from '../journal/journal';
import { type RunOptions, stoppedError } from '../lanes/operation';
import { Z3_decl_kind, type Z3_func_decl } from '../low-level/generated/z3-types';
import type { Bool, Expr } from '../terms';
import { Signature } from '../terms/definitions/signature';
import { handlesOf } from '../terms/walking/transfer';
import type { Driver } from './driver';

const innerOperators = [
  Z3_decl_kind.Z3_OP_FPA_BVWRAP,
  Z3_decl_kind.Z3_OP_FPA_BV2RM,
  Z3_decl_kind.Z3_OP_BIT2BOOL,
  Z3_decl_kind.Z3_OP_INTERNAL,
];

/**
 * The cube that Z3 found, without its literals on symbols and operators that the problem does not have: they mean
 * nothing to another solver, and some make it hang. A cube with fewer literals still covers its solutions.
 */
export function cubeIn<Name extends string>(results: Results<Name>, journal: Journal<Name>): Bool<Name>[] {
  const literals = [...(results.get('cube', 'vector') ?? [])] as Bool<Name>[];
  const core = literals[0]?.core;
  if (!core) return literals;
  const symbolsOf = (formulas: readonly Bool<Name>[]): Z3_func_decl[] => {
    const { functions, operators } = new Signature(core, handlesOf(formulas));
    return [...functions, ...operators]
      .filter((decl) => decl.kind() === Z3_decl_kind.Z3_OP_UNINTERPRETED || innerOperators.includes(decl.kind()))
      .map(({ ptr }) => ptr);
  };
  const known = new Set(symbolsOf(formulasOf({ journal, assumptions: [] })));
  return literals.filter((literal) => symbolsOf([literal]).every((symbol) => known.has(symbol)));
}

export async function* cubes<Name extends string>(
  start: () => Driver<Name>,
  variables: readonly Expr<Name>[],
  limit: () => RunOptions,
): AsyncGenerator<Bool<Name>[], void, undefined> {
  const fork = start();
  const { ctx } = fork.core;
  try {
    for (let remaining = variables; ; ) {
      const results = await fork.run(cubeQuery(remaining, 0xffffffff), limit());
      if (results.stopped) throw stoppedError(results.stopped);
      const cube = cubeIn(results, fork.state.journal);
      remaining = [...(results.get('cube variables', 'vector') ?? [])];
      if (cube.some(ctx.isFalse)) return;
      yield cube;
      if (cube.every(ctx.isTrue)) return;
    }
  } finally {
    fork.release();
  }
}
