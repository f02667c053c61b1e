/** Applies operators to operands. An operand is a term, or a plain value that still waits for the sort beside it. */
import { ArithSort } from '../../arithmetic/arith';
import { SMTArray } from '../../arrays/array';
import { FiniteSet } from '../../arrays/finite-set';
import { BitVec, mask } from '../../bit-vectors/bitvec';
import { Ast } from '../../core/ast';
import { toTerm, unify } from '../../core/coercion';
import { Expr, sharedSort } from '../../core/expr';
import { FPSort } from '../../floats/float';
import { FuncDecl } from '../../functions/func-decl';
import { describe, wrongType } from '../../guards/checks';
import type { Core, Sort } from '../../index';
import { Seq } from '../../strings/sequence';
import { calculate, isNumber, NEGATIVE_ZERO, negate, WideInteger } from './numbers';
import { meaningFor, type Operator } from './operators';

type Term = Expr<string>;

/** `condition ? a : b` between plain values. */
class Choice {
  constructor(
    readonly condition: Term,
    readonly branches: readonly [unknown, unknown],
  ) {}
}

/**
 * Returns an interpolated value after checking it.
 * @internal
 */
export function admit(core: Core<string>, value: unknown): unknown {
  if (value instanceof Ast) return core.own(value);
  const isData = typeof value === 'boolean' || typeof value === 'string' || isNumber(value);
  if (isData || Array.isArray(value) || typeof value === 'function') return value;
  throw wrongType('a term, number, bigint, boolean, string, array or function', value);
}

/** An operand as the methods take it. Int, Real and Bool convert by themselves, so they force no sort on it. */
function settle(core: Core<string>, operand: unknown, beside?: Sort<string>): unknown {
  if (operand instanceof WideInteger) return operand.value;
  if (operand === NEGATIVE_ZERO && beside instanceof FPSort) return -0;
  if (!(operand instanceof Choice)) return operand;
  const sort = beside instanceof ArithSort || beside === core.boolSort ? undefined : beside;
  const [a, b] = operand.branches.map((branch) => settle(core, branch, sort));
  return core.ctx.If(operand.condition as never, (sort ? sort.coerce(a) : a) as Term, b as Term);
}

/** @internal */
export function termOf(core: Core<string>, operand: unknown): Term {
  return operand instanceof Expr ? operand : toTerm(core, settle(core, operand));
}

/** An operand of a bitwise operator beside `bits`, on either side of it. */
function masked(bits: BitVec<number, string>, operand: unknown): unknown {
  if (!(operand instanceof Choice)) return mask(bits, operand instanceof WideInteger ? operand.value : operand);
  return new Choice(operand.condition, [masked(bits, operand.branches[0]), masked(bits, operand.branches[1])]);
}

function settleBeside(core: Core<string>, operator: Operator, operand: unknown, term: Term): unknown {
  return settle(core, operator.takesMasks && term instanceof BitVec ? masked(term, operand) : operand, term.sort);
}

function apply(core: Core<string>, symbol: string, operator: Operator, term: Term, other?: unknown): Term {
  const meaning = meaningFor(operator, term);
  if (meaning) return meaning(term as never, other as never);
  // A formula counts as 0 or 1, as it does in Sum.
  if (term.sort === core.boolSort && operator.arith)
    return apply(core, symbol, operator, sharedSort(core.intSort, other).coerce(term), other);
  throw new TypeError(`There is no ${symbol} for ${describe(term)}`);
}

/** @internal */
export function binary(core: Core<string>, symbol: string, operator: Operator, left: unknown, right: unknown): unknown {
  if (left instanceof Expr) return apply(core, symbol, operator, left, settleBeside(core, operator, right, left));
  if (right instanceof Expr) {
    const plain = settleBeside(core, operator, left, right);
    // Only arithmetic and equality count a formula as 0 or 1.
    const sort = operator.arith || operator.any ? sharedSort(right.sort, plain) : right.sort;
    return apply(core, symbol, operator, sort.coerce(plain), right);
  }
  const result = isNumber(left) && isNumber(right) ? calculate(symbol, left, right) : undefined;
  if (result !== undefined) return result;
  const [a, b] = unify(core, [settle(core, left), settle(core, right)]);
  return apply(core, symbol, operator, a as Term, b);
}

/** @internal */
export function unary(core: Core<string>, symbol: string, operator: Operator, operand: unknown): unknown {
  if (operand instanceof Expr || !isNumber(operand) || symbol === '!')
    return apply(core, symbol, operator, termOf(core, operand));
  const result = symbol === '~' ? calculate('^', -1, operand) : symbol === '-' ? negate(operand) : operand;
  if (result === undefined) throw wrongType(`an integer for ${symbol}`, operand);
  return result;
}

/** @internal */
export function conditional(core: Core<string>, test: unknown, a: unknown, b: unknown): unknown {
  const condition = core.boolSort.coerce(settle(core, test));
  const sort = a instanceof Expr ? a.sort : b instanceof Expr ? b.sort : undefined;
  if (!sort) return new Choice(condition, [a, b]);
  return core.ctx.If(condition as never, settle(core, a, sort) as Term, settle(core, b, sort) as Term);
}

/** @internal */
export function subscript(core: Core<string>, subject: unknown, indices: readonly unknown[]): unknown {
  if (subject instanceof SMTArray) {
    const sorts = subject.sort.indices();
    return subject.select(...(indices.map((index, i) => settle(core, index, sorts[i])) as [never]));
  }
  if (indices.length !== 1) throw new RangeError(`Expected one index, got ${indices.length}`);
  if (subject instanceof FiniteSet) return subject.contains(settle(core, indices[0], subject.sort.elemSort()) as never);
  const index = settle(core, indices[0]);
  if (Array.isArray(subject)) {
    const isItem = (typeof index === 'number' || typeof index === 'bigint') && Object.hasOwn(subject, `${index}`);
    return isItem ? admit(core, subject[Number(index)]) : core.ctx.Element(subject, index as never);
  }
  const term = termOf(core, subject);
  if (!(term instanceof Seq)) throw new TypeError(`There is no [] for ${describe(term)}`);
  return term.sort.isString() ? term.at(index as never) : term.nth(index as never);
}

/** @internal */
export function call(core: Core<string>, callee: unknown, args: readonly unknown[]): unknown {
  if (callee instanceof FuncDecl) {
    const sorts = callee.domainSorts().map((sort) => (sort.isGeneric() ? undefined : sort));
    return callee.call(...(args.map((arg, i) => settle(core, arg, sorts[i])) as never[]));
  }
  if (typeof callee !== 'function') throw wrongType('a function to call', settle(core, callee));
  return admit(core, callee(...args.map((arg) => settle(core, arg))));
}
