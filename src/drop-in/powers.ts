/** A power of Ints is a Real in z3-solver and an Int in a strict context. A lenient one takes it for both. */
import { Z3_decl_kind as Op, type Z3_ast, type Z3_context, Z3_sort_kind } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import { Model } from '../models/model';
import { AggregateApi } from '../terms/arithmetic/aggregate-api';
import { Arith, ArithSort, RatNum } from '../terms/arithmetic/arith';
import { SMTArray } from '../terms/arrays/array';
import { ArrayApi } from '../terms/arrays/array-api';
import { FiniteSet } from '../terms/arrays/finite-set';
import { Ast } from '../terms/core/ast';
import { Expr } from '../terms/core/expr';
import { Sort } from '../terms/core/sort';
import { times } from '../terms/guards/checks';
import { LogicApi } from '../terms/logic/logic-api';
import { Seq } from '../terms/strings/sequence';
import { Rational } from '../terms/values/rational';
import { boundSorts, visitUpwards } from '../terms/walking/subterms';
import { lenientCores, replace } from './adapting';

type Term = Expr<string>;

/** Those that have made a power of Ints, or been given one by `translate`. */
const coresWithPowers = new WeakSet<object>();

const convertingCores = { has: (core: object): boolean => lenientCores.has(core) || coresWithPowers.has(core) };

/** Makes a collection again from `parts`, whose Reals have become Ints. Indices stay as they were in `old`. */
type Remake = (context: Z3_context, parts: [Z3_ast, Z3_ast, Z3_ast], old: Z3_ast[], sort: Sort<string>) => Z3_ast;

const remakes: Partial<Record<Op, Remake>> = {
  [Op.Z3_OP_ITE]: (context, parts) => Z3.mk_ite(context, ...parts),
  [Op.Z3_OP_CONST_ARRAY]: (context, [value], _, { ptr }) =>
    Z3.mk_const_array(context, Z3.get_array_sort_domain(context, ptr), value),
  [Op.Z3_OP_STORE]: (context, parts, old) => Z3.mk_store_n(context, parts[0], old.slice(1, -1), parts.at(-1) as Z3_ast),
  [Op.Z3_OP_SELECT]: (context, [array], old) => Z3.mk_select_n(context, array, old.slice(1)),
  [Op.Z3_OP_SEQ_UNIT]: (context, [item]) => Z3.mk_seq_unit(context, item),
  [Op.Z3_OP_SEQ_CONCAT]: (context, parts) => Z3.mk_seq_concat(context, parts),
  [Op.Z3_OP_SEQ_AT]: (context, [items, index]) => Z3.mk_seq_at(context, items, index),
  [Op.Z3_OP_SEQ_NTH]: (context, [items, index]) => Z3.mk_seq_nth(context, items, index),
  [Op.Z3_OP_SEQ_EXTRACT]: (context, parts) => Z3.mk_seq_extract(context, ...parts),
  [Op.Z3_OP_SEQ_REPLACE]: (context, parts) => Z3.mk_seq_replace(context, ...parts),
  [Op.Z3_OP_SEQ_REPLACE_ALL]: (context, parts) => Z3.mk_seq_replace_all(context, ...parts),
  [Op.Z3_OP_FINITE_SET_SINGLETON]: (context, [member]) => Z3.mk_finite_set_singleton(context, member),
  [Op.Z3_OP_FINITE_SET_UNION]: (context, [a, b]) => Z3.mk_finite_set_union(context, a, b),
  [Op.Z3_OP_FINITE_SET_INTERSECT]: (context, [a, b]) => Z3.mk_finite_set_intersect(context, a, b),
  [Op.Z3_OP_FINITE_SET_DIFFERENCE]: (context, [a, b]) => Z3.mk_finite_set_difference(context, a, b),
  [Op.Z3_OP_FINITE_SET_MAP]: (context, [f], [, set]) => Z3.mk_finite_set_map(context, f, set as Z3_ast),
};

const arithmetic = new Set([
  ...[Op.Z3_OP_ADD, Op.Z3_OP_SUB, Op.Z3_OP_UMINUS, Op.Z3_OP_MUL, Op.Z3_OP_DIV],
  ...[Op.Z3_OP_POWER, Op.Z3_OP_ABS],
]);

/** The sort of a collection's innermost elements. */
function elementsOf(sort: Sort<string>): Sort<string> {
  const inner = sort.components().at(-1);
  return inner ? elementsOf(inner) : sort;
}

const holdsReals = ({ sort, core }: Term): boolean =>
  sort.mentions(Z3_sort_kind.Z3_REAL_SORT) && elementsOf(sort) === core.realSort;

/**
 * Whether a Real, or a collection of them, would be of Ints if powers of Ints were.
 * A quotient without a power is a Real on purpose.
 */
function isMadeOfInts(real: Term, needsPower: boolean): boolean {
  const { ctx } = real.core;
  const parts = new Map([[real.ptr, real]]);
  let [hasPower, hasQuotient] = [false, false];
  for (const part of parts.values()) {
    if (part instanceof RatNum ? part.value().denominator === 1n : ctx.isToReal(part)) continue;
    if (!ctx.isQuantifier(part as unknown)) {
      const kind = ctx.isApp(part) ? part.decl().kind() : undefined;
      if (kind === undefined || !(arithmetic.has(kind) || kind in remakes)) return false;
      hasPower ||= kind === Op.Z3_OP_POWER && ctx.isToReal(part.arg(0));
      hasQuotient ||= kind === Op.Z3_OP_DIV;
    }
    for (const child of part.children()) if (holdsReals(child)) parts.set(child.ptr, child);
  }
  return hasPower || !(needsPower || hasQuotient);
}

/** The same number or collection, with its Reals rounded down to Ints. */
function roundedDown(real: Term): Term {
  const { core } = real;
  const { ptr, ctx, realSort } = core;
  if (real instanceof Arith) return ctx.ToInt(real);
  const [result] = visitUpwards<Z3_ast>(ptr, [real.ptr], (handle, parts, old) => {
    const term = core.term<Term>(handle);
    if (term.sort === realSort) return Z3.mk_real2int(ptr, handle);
    if (!holdsReals(term)) return handle;
    if (Z3.is_lambda(ptr, handle)) {
      const sorts = boundSorts(ptr, handle);
      const names = times(sorts.length, (i) => Z3.get_quantifier_bound_name(ptr, handle, i));
      return Z3.mk_lambda(ptr, sorts, names, parts[0] as Z3_ast);
    }
    // What lies under a Real is visited too. It may be of any kind, and is not used.
    if (!Z3.is_app(ptr, handle) || !arePartsRemade(term, parts, old)) return handle;
    return remakes[term.decl().kind()]?.(ptr, parts as Parameters<Remake>[1], old, term.sort) ?? handle;
  });
  return core.term(result as Z3_ast);
}

/** Whether each part that holds Reals has been made again. */
function arePartsRemade({ core }: Term, parts: Z3_ast[], old: Z3_ast[]): boolean {
  return old.every((part, i) => part !== parts[i] || !holdsReals(core.term(part)));
}

function convert(sort: Sort<string>, [given]: unknown[], strict: (term: unknown) => unknown): unknown {
  const [term, { core }] = [given as Term, sort];
  const mayFit = elementsOf(sort) === core.intSort && holdsReals(term) && isMadeOfInts(term, !lenientCores.has(core));
  const rounded = mayFit ? roundedDown(term) : undefined;
  return rounded?.sort === sort ? rounded : strict(term);
}

/** Operands that must share a sort. A collection of Ints decides it, in whichever place it stands. */
function unified(operands: unknown[]): unknown[] {
  const isCollection = (value: unknown): value is Term =>
    value instanceof SMTArray || value instanceof Seq || value instanceof FiniteSet;
  const ofInts = operands
    .flat()
    .filter(isCollection)
    .find(({ sort, core }) => elementsOf(sort) === core.intSort);
  if (!ofInts) return operands;
  const narrowed = (value: unknown): unknown =>
    isCollection(value) && holdsReals(value) ? ofInts.sort.coerce(value) : value;
  const allNarrowed = (list: unknown[]): unknown[] =>
    list.some((value) => narrowed(value) !== value) ? list.map(narrowed) : list;
  return operands.map((operand) => (Array.isArray(operand) ? allNarrowed(operand) : narrowed(operand)));
}

function unifyWithReceiver<Self extends Term>(type: { readonly prototype: Self }, names: (keyof Self)[]): void {
  for (const name of names) {
    const method = (self: Self, args: unknown[], strict: (...args: unknown[]) => unknown): unknown => {
      const [receiver] = unified([self, ...args]) as [Self];
      return receiver === self ? strict(...args) : (receiver[name] as typeof strict)(...args);
    };
    replace(type, [name as never], method, coresWithPowers);
  }
}

/** What `model.value` gave for `subject`, with a bigint for each whole power of Ints. */
function withWholePowers(subject: unknown, value: unknown): unknown {
  if (subject instanceof Ast) {
    const isWhole = subject instanceof Arith && value instanceof Rational && value.denominator === 1n;
    return isWhole && isMadeOfInts(subject, true) ? value.numerator : value;
  }
  const values = value as Record<string, unknown>;
  for (const [key, item] of Object.entries(subject as object)) values[key] = withWholePowers(item, values[key]);
  return values;
}

export function adaptPowers(): void {
  replace(Arith, ['pow'], (base, args, strict) => {
    if (!base.sort.isInt) return strict(...args);
    coresWithPowers.add(base.core);
    return base.ctx.ToReal(base).pow(...(args as [number]));
  });
  for (const type of [Sort, ArithSort]) replace<Sort<string>>(type, ['convert'], convert, convertingCores);

  const unifying = (_: unknown, args: unknown[], strict: (...args: unknown[]) => unknown) => strict(...unified(args));
  replace(LogicApi, ['If', 'Eq', 'Distinct'], unifying, coresWithPowers);
  replace(AggregateApi, ['Element'], unifying, coresWithPowers);
  replace(ArrayApi, ['Ext'], unifying, coresWithPowers);
  unifyWithReceiver(SMTArray, ['eq', 'neq']);
  unifyWithReceiver(FiniteSet, ['eq', 'neq', 'union', 'intersect', 'diff', 'subsetOf']);
  unifyWithReceiver(Seq, ['eq', 'neq', 'concat', 'contains', 'prefixOf', 'suffixOf']);
  unifyWithReceiver(Seq, ['indexOf', 'lastIndexOf', 'replace', 'replaceAll']);

  replace(Model, ['value'], (_, args, strict) => withWholePowers(args[0], strict(...args)), coresWithPowers);
  replace(
    Expr,
    ['translate'],
    (_, args, strict) => {
      const copy = strict(...args) as Term;
      if (holdsReals(copy) && isMadeOfInts(copy, true)) coresWithPowers.add(copy.core);
      return copy;
    },
    coresWithPowers,
  );
}
