/** A power of Ints is a Real in z3-solver and an Int in a strict context. A lenient one takes it for both. */
import { Z3_decl_kind as Op } from '../low-level/generated/z3-types';
import type { Expr } from '../terms';
import { RatNum } from '../terms/arithmetic/arith';

const operators = new Set([
  ...[Op.Z3_OP_ADD, Op.Z3_OP_SUB, Op.Z3_OP_UMINUS, Op.Z3_OP_MUL, Op.Z3_OP_DIV],
  ...[Op.Z3_OP_POWER, Op.Z3_OP_ABS, Op.Z3_OP_ITE],
]);

/** Whether a Real would be an Int if powers of Ints were. A quotient without a power is a Real on purpose. */
export function isMadeOfInts<Name extends string>(real: Expr<Name>): boolean {
  const { ctx, realSort } = real.core;
  const parts = new Map([[real.ptr, real]]);
  const used = new Set<Op>();
  for (const part of parts.values()) {
    if (part instanceof RatNum ? part.value().denominator === 1n : ctx.isToReal(part)) continue;
    const kind = ctx.isApp(part) ? part.decl().kind() : undefined;
    if (kind === undefined || !operators.has(kind)) return false;
    used.add(kind);
    for (const child of part.children()) if (child.sort === realSort) parts.set(child.ptr, child);
  }
  return used.has(Op.Z3_OP_POWER) || !used.has(Op.Z3_OP_DIV);
}
