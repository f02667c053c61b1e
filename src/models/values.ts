/** Turns the terms that a model gives into plain JavaScript values. */

import { UnsupportedError } from '../low-level/errors';
import { type Z3_ast, Z3_decl_kind, Z3_sort_kind } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Core, Sort } from '../terms';
import { AlgebraicNum, ArithSort, IntNum, RatNum } from '../terms/arithmetic/arith';
import { SMTArray } from '../terms/arrays/array';
import { FiniteSet } from '../terms/arrays/finite-set';
import { BitVecNum, BitVecSort } from '../terms/bit-vectors/bitvec';
import { Expr } from '../terms/core/expr';
import { DatatypeExpr, DatatypeSort, namesOf } from '../terms/datatypes/datatype';
import { FPNum, FPSort } from '../terms/floats/float';
import { FPRM } from '../terms/floats/rounding';
import { FuncDecl } from '../terms/functions/func-decl';
import { wrongType } from '../terms/guards/checks';
import { Char, fromCodePoints } from '../terms/strings/char';
import { Re } from '../terms/strings/regex';
import { Seq, SeqSort } from '../terms/strings/sequence';
import { toRational } from '../terms/values/rational';
import { type DatatypeValue, Mapping, SetValue } from '../terms/values/values';
import { canonical } from './json';
import type { Model } from './model';
import { tableOf } from './tables';

/** A range in a finite set is spelled out, so it must fit in memory. */
const MAX_SET_SIZE = 10_000_000n;

export class Decoder<in out Name extends string> {
  private readonly core: Core<Name>;

  constructor(private readonly model: Model<Name>) {
    this.core = model.core;
  }

  anything(subject: unknown): unknown {
    if (subject instanceof Expr) return this.term(this.core.own(subject));
    if (subject instanceof FuncDecl) return this.function(this.core.own(subject));
    if (Array.isArray(subject)) return subject.map((item) => this.anything(item));
    const isRecord =
      typeof subject === 'object' && subject !== null && !('core' in subject) && !(Symbol.iterator in subject);
    if (!isRecord) throw wrongType('a term or function, or an array or record of them', subject);
    return Object.fromEntries(Object.entries(subject).map(([key, item]) => [key, this.anything(item)]));
  }

  private term(term: Expr<Name>): unknown {
    const { core } = this;
    const isInteger = term.sort === core.intSort || term.sort instanceof BitVecSort;
    // The commonest values need no wrapper, and most no evaluation.
    if (isInteger || term.sort === core.boolSort) {
      const small = Z3.model_get_small_value(core.ptr, this.model.ptr, term.ptr);
      if (!Number.isNaN(small)) return isInteger ? BigInt(small) : small === 1;
    }
    const handle = this.model.evaluate(term.ptr, true);
    if (isInteger && Z3.is_numeral_ast(core.ptr, handle)) return BigInt(Z3.get_numeral_string(core.ptr, handle));
    return this.settled(term.sort.wrap(this.model.reduce(handle))).value;
  }

  literalOf(term: Expr<Name>): Expr<Name> {
    const evaluated = term.sort.wrap(this.model.reduce(this.model.evaluate(term.ptr, true)));
    try {
      return this.settled(evaluated).literal;
    } catch (error) {
      // Some values have a term, but no plain form.
      if (error instanceof UnsupportedError || error instanceof RangeError) return evaluated;
      throw error;
    }
  }

  private settled(evaluated: Expr<Name>): { literal: Expr<Name>; value: unknown } {
    try {
      return { literal: evaluated, value: this.literal(evaluated) };
    } catch (error) {
      const literal = error instanceof UnsupportedError && this.model.read().settle(this.model, evaluated);
      if (!literal) throw error;
      return { literal, value: this.literal(literal) };
    }
  }

  private literal(value: Expr<Name>): unknown {
    const { ctx, boolSort } = this.core;
    if (ctx.isAppOf(value, Z3_decl_kind.Z3_OP_FINITE_SET_IN))
      return this.members(value.arg(1))
        .map(canonical)
        .includes(canonical(this.literal(value.arg(0))));
    if (value.sort === boolSort) return ctx.isTrue(value) || (ctx.isFalse(value) ? false : unreadable(value));
    if (value instanceof IntNum || value instanceof BitVecNum || value instanceof AlgebraicNum) return value.value();
    if (value instanceof RatNum) return toRational(value.asString());
    if (value instanceof FPNum) return value.exactValue();
    if (value instanceof FPRM) return value.mode() ?? unreadable(value);
    if (value instanceof Seq) return this.sequence(value);
    if (value instanceof Char && ctx.isAppOf(value, Z3_decl_kind.Z3_OP_CHAR_CONST))
      return fromCodePoints(value.params() as number[]);
    if (value instanceof SMTArray) return this.array(value);
    if (value instanceof FiniteSet) return new Set(this.members(value));
    if (value instanceof DatatypeExpr) return this.datatype(value);
    if (value instanceof Re) return value.sexpr();
    if (Z3.is_numeral_ast(this.core.ptr, value.ptr)) return BigInt(Z3.get_numeral_string(this.core.ptr, value.ptr));
    const isElement = value.sort.mentions(Z3_sort_kind.Z3_UNINTERPRETED_SORT) && ctx.isConst(value);
    return isElement ? this.model.read().nameOf(value) : unreadable(value);
  }

  /** The leaves of a tree of one associative operator, left to right. */
  private leaves(root: Expr<Name>, operator: Z3_decl_kind): Expr<Name>[] {
    const leaves: Expr<Name>[] = [];
    for (const pending = [root]; pending.length > 0; ) {
      const term = pending.pop() as Expr<Name>;
      if (!this.core.ctx.isAppOf(term, operator)) leaves.push(term);
      else for (const child of term.children().reverse()) pending.push(child);
    }
    return leaves;
  }

  private sequence(value: Seq<Name>): string | unknown[] {
    const { ctx } = this.core;
    if (value.isText()) return value.asString();
    const elements = this.leaves(value, Z3_decl_kind.Z3_OP_SEQ_CONCAT).flatMap((part) => {
      if (ctx.isAppOf(part, Z3_decl_kind.Z3_OP_SEQ_UNIT)) return [this.literal(part.arg(0))];
      if (ctx.isAppOf(part, Z3_decl_kind.Z3_OP_SEQ_EMPTY)) return [];
      return [(part as Seq<Name>).isText() ? (part as Seq<Name>).asString() : unreadable(part)];
    });
    return value.sort.isString() ? elements.join('') : elements;
  }

  private members(value: Expr<Name>): unknown[] {
    const { ctx } = this.core;
    const members = this.leaves(value, Z3_decl_kind.Z3_OP_FINITE_SET_UNION).flatMap((part) => {
      if (ctx.isAppOf(part, Z3_decl_kind.Z3_OP_FINITE_SET_SINGLETON)) return [this.literal(part.arg(0))];
      if (ctx.isAppOf(part, Z3_decl_kind.Z3_OP_FINITE_SET_EMPTY)) return [];
      if (!ctx.isAppOf(part, Z3_decl_kind.Z3_OP_FINITE_SET_RANGE)) return this.derivedMembers(part as FiniteSet<Name>);
      const [low, high] = part.children().map((bound) => this.literal(bound)) as [bigint, bigint];
      if (high - low >= MAX_SET_SIZE) throw new RangeError(`The set ${part} has too many members to list: use eval()`);
      return Array.from({ length: Number(high - low + 1n) }, (_, i) => low + BigInt(i));
    });
    return [...new Map(members.map((member) => [canonical(member), member])).values()];
  }

  /** Z3's evaluator leaves maps, filters, intersections and differences as they are. */
  private derivedMembers(set: FiniteSet<Name>): unknown[] {
    const isDifference = this.core.ctx.isAppOf(set, Z3_decl_kind.Z3_OP_FINITE_SET_DIFFERENCE);
    if (this.core.ctx.isApp(set) && set.name() === 'set.unique') {
      throw new UnsupportedError('Z3 has chosen only the size of this set, not its members: use eval()');
    }
    const isMap = this.core.ctx.isAppOf(set, Z3_decl_kind.Z3_OP_FINITE_SET_MAP);
    if (isMap || this.core.ctx.isAppOf(set, Z3_decl_kind.Z3_OP_FINITE_SET_FILTER)) {
      const [mapping, members] = [this.literal(set.arg(0)) as Mapping, this.members(set.arg(1))];
      return isMap ? members.map((member) => mapping.get(member)) : members.filter((member) => mapping.get(member));
    }
    if (!isDifference && !this.core.ctx.isAppOf(set, Z3_decl_kind.Z3_OP_FINITE_SET_INTERSECT)) unreadable(set);
    const [first = [], ...others] = set.children().map((child) => this.members(child));
    const tests = others.map((members) => new Set(members.map(canonical)));
    return first.filter((member) => tests.every((test) => test.has(canonical(member)) !== isDifference));
  }

  /** Children first and without recursion: a list may be very long. */
  private datatype(root: Expr<Name>): unknown {
    const done = new Map<Z3_ast, unknown>();
    for (const pending = [root]; pending.length > 0; ) {
      const term = pending.at(-1) as Expr<Name>;
      const sort = term.sort as DatatypeSort<Name>;
      // By name: an instance of a polymorphic constructor is a declaration of its own.
      const name = this.core.ctx.isAppOf(term, Z3_decl_kind.Z3_OP_DT_CONSTRUCTOR) ? term.name() : unreadable(term);
      const { constructors, isEnumeration } = namesOf(sort);
      const made = constructors.get(name) ?? unreadable(term);
      const children = term.children();
      const missing = children.filter((child) => child instanceof DatatypeExpr && !done.has(child.ptr));
      pending.push(...missing);
      if (missing.length > 0) continue;
      const values = children.map((child) => (done.has(child.ptr) ? done.get(child.ptr) : this.literal(child)));
      const tag = `${made.make.name()}`;
      const fields = Object.fromEntries(made.fields.map((field, i) => [field.name(), values[i]]));
      done.set((pending.pop() as Expr<Name>).ptr, sort.isTuple ? values : isEnumeration ? tag : { tag, fields });
    }
    return done.get(root.ptr);
  }

  private function(decl: FuncDecl<Name>): unknown {
    if (decl.arity() === 0) return this.term(decl.call());
    const domain = decl.domainSorts();
    const apply = (args: Expr<Name>[]): Expr<Name> => decl.call(...args);
    // Evaluating any application makes the model settle on an interpretation, if it had none.
    if (decl.kind() === Z3_decl_kind.Z3_OP_UNINTERPRETED && !this.model.has(decl)) {
      const scratch = new this.core.ctx.Model();
      this.model.evaluate(apply(domain.map((sort) => scratch.eval(this.core.ctx.Const('any', sort), true))).ptr, true);
    }
    return this.mapping(decl, domain, decl.range(), apply);
  }

  /** A sort's own `coerce` cannot know the names that this model gives the elements of uninterpreted sorts. */
  private termFor(value: unknown, sort: Sort<Name>): Expr<Name> {
    if (value instanceof Expr || !sort.mentions(Z3_sort_kind.Z3_UNINTERPRETED_SORT)) return sort.coerce(value);
    const parts = (values: unknown[], sorts: (i: number) => Sort<Name> | undefined): Expr<Name>[] =>
      values.map((part, i) => this.termFor(part, sorts(i) ?? sort.refuse(value)));
    if (sort instanceof SeqSort && Array.isArray(value)) return sort.coerce(parts(value, () => sort.components()[0]));
    if (!(sort instanceof DatatypeSort))
      return this.model.read().elementNamed(this.model, value, sort) ?? sort.refuse(value);
    const { tag = value, fields = {} } = (value ?? {}) as Partial<DatatypeValue>;
    const isTuple = sort.isTuple && Array.isArray(value);
    const made = (isTuple ? sort.constructors()[0] : namesOf(sort).constructors.get(tag)) ?? sort.refuse(value);
    const given = isTuple ? value : made.fields.map((field) => fields[field.name()]);
    return made.make.call(...parts(given, (i) => made.make.domainSorts()[i]));
  }

  private array(value: SMTArray<Name>): Mapping {
    return this.mapping(value, value.sort.indices(), value.range(), (args) => value.select(...(args as [never])));
  }

  private mapping(
    subject: FuncDecl<Name> | Expr<Name>,
    domain: Sort<Name>[],
    range: Sort<Name>,
    apply: (args: Expr<Name>[]) => Expr<Name>,
  ): Mapping {
    const Kind = (domain.length === 1 && range === this.core.boolSort ? SetValue : Mapping) as typeof Mapping;
    const parts = (key: unknown): unknown[] => (domain.length === 1 ? [key] : (key as unknown[]));
    const table = tableOf(this.model, subject, domain);
    if (typeof table === 'string') {
      return new Kind(
        [],
        undefined,
        (key) => this.term(apply(domain.map((sort, i) => this.termFor(parts(key)[i], sort)))),
        table,
      );
    }
    const otherwise = this.term(table.otherwise);
    const usual = canonical(otherwise);
    const keys = new Map(table.keys.map((args) => [args, args.map((arg) => this.term(arg))]));
    // Evaluating at one key takes as long as the table is. But equal arrays or sets can look different as keys.
    const stated = domain.some(lacksNormalForm) ? [] : table.rows;
    const known = new Map(stated.toReversed().map(([args, value]) => [canonical(keys.get(args)), value]));
    const rows = new Map<string, [unknown, unknown]>();
    for (const [args, key] of keys) {
      const text = canonical(key);
      const value = this.term(known.get(text) ?? apply(args));
      if (canonical(value) !== usual) rows.set(text, [key.length === 1 ? key[0] : key, value]);
    }
    const normalized = (key: unknown): unknown[] =>
      domain.map((sort, i) => {
        const isNumeric = sort instanceof ArithSort || sort instanceof BitVecSort || sort instanceof FPSort;
        return isNumeric ? this.literal(sort.coerce(parts(key)[i])) : parts(key)[i];
      });
    return new Kind(
      [...rows.values()],
      otherwise,
      (key) => (rows.get(canonical(normalized(key))) ?? [key, otherwise])[1],
    );
  }
}

function lacksNormalForm<Name extends string>(sort: Sort<Name>): boolean {
  const { Z3_ARRAY_SORT, Z3_RE_SORT, Z3_UNKNOWN_SORT } = Z3_sort_kind;
  return [Z3_ARRAY_SORT, Z3_RE_SORT, Z3_UNKNOWN_SORT].some((kind) => sort.mentions(kind));
}

function unreadable<Name extends string>(term: Expr<Name>): never {
  throw new UnsupportedError(`The model does not reduce this to a value: ${term.sexpr().slice(0, 200)}`);
}
