/** All that a context from `init` does as z3-solver does, and otherwise than one from `createContext`. */
import { Z3_param_kind } from '../low-level/generated/z3-types';
import { FuncEntry, FuncInterp } from '../models/func-interp';
import { Model } from '../models/model';
import { ScopedSolver } from '../solving/common/scoped-solver';
import { SolverBase } from '../solving/common/solver-base';
import { type ContextOptions, createContext } from '../solving/context';
import { Fixedpoint } from '../solving/horn/fixedpoint';
import { Optimize } from '../solving/optimize/optimize';
import { ParserContext } from '../solving/parsing-api';
import { Solver } from '../solving/solver/solver';
import { Goal } from '../solving/tactics/goal';
import { ApplyResult } from '../solving/tactics/tactic';
import { TacticApi } from '../solving/tactics/tactic-api';
import { Arith, ArithSort, IntNum, RatNum } from '../terms/arithmetic/arith';
import { IntCreation } from '../terms/arithmetic/arith-api';
import { RCFNum } from '../terms/arithmetic/rcf';
import { SMTArraySort, SMTSet } from '../terms/arrays/array';
import { ArrayApi, SMTSetCreation } from '../terms/arrays/array-api';
import { BitVec, BitVecSort } from '../terms/bit-vectors/bitvec';
import { BitVecApi, BitVecCreation } from '../terms/bit-vectors/bitvec-api';
import type { Context } from '../terms/context';
import { AstVector } from '../terms/core/collections';
import { ConstantCreation } from '../terms/core/constants';
import { Core } from '../terms/core/core';
import { Expr } from '../terms/core/expr';
import { kindOf, ParamDescrs, Params } from '../terms/core/params';
import { DatatypeSort } from '../terms/datatypes/datatype';
import { FPNum, FPSort } from '../terms/floats/float';
import { FPCreation } from '../terms/floats/float-api';
import { FuncDecl } from '../terms/functions/func-decl';
import { FunctionApi } from '../terms/functions/function-api';
import { BoolCreation } from '../terms/logic/bool';
import { LogicApi } from '../terms/logic/logic-api';
import { quantifiedClasses } from '../terms/logic/quantifier';
import { TermApi } from '../terms/logic/term-api';
import { Re } from '../terms/strings/regex';
import { Seq } from '../terms/strings/sequence';
import { lenientCores, loosen, loosened, replace } from './adapting';
import {
  asIs,
  count,
  counts,
  flag,
  integer,
  iterable,
  numeral,
  parameterValue,
  symbolName,
  unsigned,
  upperBound,
} from './loosenings';
import { adaptPowers } from './powers';

function adaptLiterals(): void {
  loosen(ArithSort, ['largeLiteral'], numeral);
  replace(ArithSort, ['spellsFraction'], (_, [text], strict) => strict(text) && typeof integer(text) !== 'bigint');
  replace(BitVecSort, ['largeLiteral'], (sort, [given], strict) => {
    const value = integer(given);
    return strict(typeof value === 'bigint' ? BigInt.asUintN(sort.size(), value) : value);
  });
  loosen(FPSort, ['literal'], (given) => {
    const value = numeral(given);
    const isSpecial = typeof value === 'string' && /^([+-]?Infinity|NaN|0[box][\da-f]+)$/i.test(value);
    return isSpecial || typeof value === 'boolean' ? Number(value) : value;
  });
  replace(FPSort, ['convert'], (sort, [term], strict) =>
    term instanceof IntNum || term instanceof RatNum ? sort.literal(term) : strict(term),
  );
  replace(FPNum, ['value'], (float) => float.asNumber());
  loosen(BoolCreation, ['val'], flag);
  loosen(Core, ['checkedName'], symbolName);
  // A sort or width that the creation implies anyway, as in `Int.const('x', 32)`, changes no formula.
  replace(ConstantCreation, ['const', 'consts'], (_, [names], strict) => strict(names));
  replace(IntCreation, ['val'], (_, [value], strict) => strict(value));
}

function adaptOperators(): void {
  adaptPowers();
  replace(Arith, ['mod'], (dividend, [divisor, ...rest], strict) => {
    if (dividend.sort.isInt) return strict(divisor, ...rest);
    const { ToInt, isInt } = dividend.ctx;
    const whole = isInt(divisor) || Number.isSafeInteger(divisor) ? divisor : ToInt(divisor as Arith<string>);
    return ToInt(dividend).mod(...([whole, ...rest] as [number]));
  });
  replace(LogicApi, ['Iff'], ({ core }, args, strict) =>
    args.length === 2 ? core.ctx.Eq(...(args as [number, number])) : strict(...args),
  );
}

/** z3-solver answers by the class of its wrapper, which depends on how the term was made. */
function adaptPredicates(): void {
  const sets = new WeakSet<object>();
  const noteSets = (_: unknown, args: unknown[], strict: (...args: unknown[]) => unknown): unknown => {
    const made = strict(...args);
    for (const set of [made].flat()) sets.add(set as object);
    return made;
  };
  replace(SMTSetCreation, ['const', 'consts', 'empty'], noteSets);
  replace(SMTSet, ['union', 'intersect', 'diff', 'add', 'del', 'complement'], noteSets);
  replace(ArrayApi, ['FullSet'], noteSets);
  replace(
    ArrayApi,
    ['isArray'],
    ({ core }, [value], strict) => strict(value) && !sets.has(value as object) && !core.ctx.isQuantifier(value),
  );
  replace(Seq, ['isString'], ({ sort }) => sort.isString());
  replace(BitVecSort, ['subsort'], (sort, [other], strict) =>
    other instanceof BitVecSort ? sort.size() < other.size() : strict(other),
  );
  replace(Expr, ['params'], (term) => {
    const all = term.decl().params();
    return all.filter((parameter) => !(parameter instanceof Expr && parameter.eqIdentity(term)));
  });
}

function adaptCountsAndFlags(): void {
  loosen(Expr, ['arg'], count);
  loosen(FuncDecl, ['domain'], count);
  loosen(FunctionApi, ['Var'], count);
  const orders = ['mkPartialOrder', 'mkLinearOrder', 'mkPiecewiseLinearOrder', 'mkTreeOrder'] as const;
  loosen(FunctionApi, orders, asIs, (index) => count(index ?? 0));
  loosen(ConstantCreation, ['vector'], asIs, count);
  replace(TermApi, ['substitute'], (_, [term, ...pairs], strict) => strict(term, ...pairs.map(iterable)));
  loosen(TermApi, ['ForAll', 'Exists'], asIs, asIs, count);
  for (const type of quantifiedClasses) loosen(type, ['var_name', 'var_sort', 'pattern', 'no_pattern'], count);
  loosen(LogicApi, ['PbEq', 'PbGe'], iterable, counts, count);
  loosen(LogicApi, ['PbLe'], iterable, counts, upperBound);
  loosen(LogicApi, ['AtLeast'], iterable, count);
  loosen(LogicApi, ['AtMost'], iterable, upperBound);
  loosen(RatNum, ['asDecimal'], count);
  loosen(RCFNum, ['power', 'toDecimal'], count);
  loosen(RCFNum, ['toString'], flag);
  loosen(BitVecCreation, ['sort'], count);
  loosen(BitVecApi, ['Int2BV'], asIs, count);
  loosen(BitVec, ['extract'], count, count);
  loosen(BitVec, ['signExt', 'zeroExt', 'repeat'], count);
  loosen(BitVec, ['rotateLeft', 'rotateRight'], integer);
  loosen(BitVec, ['addNoOverflow', 'subNoUnderflow', 'mulNoOverflow'], asIs, flag);
  loosen(BitVecApi, ['BV2Int'], asIs, flag);
  loosen(FPCreation, ['sort'], count, count);
  loosen(Re, ['power'], count);
  loosen(Re, ['loop'], count, (high) => (high === Infinity || high === null ? 0 : count(high)));
  loosen(SMTArraySort, ['domain_n'], count);
  loosen(SMTSetCreation, ['val'], iterable);
  loosen(DatatypeSort, ['constructorDecl', 'recognizer'], count);
  loosen(DatatypeSort, ['accessor'], count, count);
  loosen(AstVector, ['get'], count, count);
  loosen(AstVector, ['set', 'resize'], count);
  loosen(Model, ['eval'], asIs, flag);
  loosen(Model, ['getSort'], count);
  loosen(FuncInterp, ['entry'], count);
  loosen(FuncEntry, ['argValue'], count);
  loosen(ParamDescrs, ['getName'], count);
  loosen(Goal, ['get'], count);
  loosen(ApplyResult, ['getSubgoal'], count);
  loosen(TacticApi, ['Repeat', 'TryFor'], asIs, (limit) => unsigned(upperBound(limit)));
  loosen(Solver, ['pop'], count);
  loosen(Optimize, ['getLower', 'getUpper', 'getLowerAsVector', 'getUpperAsVector'], count);
  loosen(Optimize, ['addSoft'], asIs, numeral);
  loosen(Fixedpoint, ['getCoverDelta', 'addCover'], count);
}

function adaptSolving(): void {
  replace(SolverBase, ['set'], (solver, [key, value], strict) => {
    if (typeof key !== 'string') return strict(key, value);
    if (value === undefined || value === null) return undefined;
    const loose = parameterValue(key, value);
    const isKept =
      loose === value || kindOf(solver.core.ptr, solver.paramDescrs().ptr, key) === Z3_param_kind.Z3_PK_DOUBLE;
    return strict(key, isKept ? value : loose);
  });
  replace(Params, ['set'], (_, [key, value], strict) =>
    value === undefined || value === null ? undefined : strict(key, parameterValue(key, value)),
  );
  loosen(TacticApi, ['With'], asIs, (params) =>
    typeof params === 'object' && params !== null && !(params instanceof Params)
      ? Object.fromEntries(Object.entries(params).map(([key, value]) => [key, parameterValue(key, value)]))
      : params,
  );
  // The objectives of a text are read, and then passed over.
  replace(Solver, ['dialect'], () => 'optimize');
  replace(ParserContext, ['dialect'], () => 'optimize');
  replace(Optimize, ['pop'], (optimize, [given = 1], strict) => {
    const scopes = count(given);
    return strict(typeof scopes === 'number' ? Math.min(scopes, optimize.numScopes()) : scopes);
  });
  loosen(ScopedSolver, ['toSmtlib2'], (status) => (status === 'sat' || status === 'unsat' ? status : undefined));
}

let isAdapted = false;

/** A context that takes what z3-solver takes. */
export function createLenientContext<Name extends string>(name: Name, options?: ContextOptions): Context<Name> {
  if (!isAdapted) {
    isAdapted = true;
    for (const adapt of [adaptLiterals, adaptOperators, adaptPredicates, adaptCountsAndFlags, adaptSolving]) adapt();
  }
  const context = createContext(typeof name === 'number' ? (`${name}` as Name) : name, options ?? undefined);
  const { RCFNum: exactly } = context;
  const loosely = (...args: unknown[]): unknown => exactly(...(loosened(args, [numeral]) as [string]));
  lenientCores.add(context.core);
  return Object.assign(context, { RCFNum: Object.assign(loosely, exactly) });
}
