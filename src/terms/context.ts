import { type Z3_context, type Z3_sort, Z3_sort_kind } from '../low-level/generated/z3-types';
import { isFiniteSetSort, Z3 } from '../low-level/z3';
import { AlgebraicNum, ArithSort, IntNum, RatNum } from './arith';
import { ArithApi } from './arith-api';
import { SMTArraySort, SMTSet } from './array';
import { ArrayApi } from './array-api';
import { BitVecNum, BitVecSort } from './bitvec';
import { BitVecApi } from './bitvec-api';
import { Bool, BoolSort } from './bool';
import { Char, CharSort } from './char';
import { Core, type Wrappers } from './core';
import { DatatypeExpr, DatatypeSort } from './datatype';
import { Datatype, DatatypeApi } from './datatype-api';
import { FiniteDomainApi, FiniteDomainSort } from './finite-domain';
import { FiniteSet, FiniteSetApi, FiniteSetSort } from './finite-set';
import { FPNum, FPSort } from './float';
import { FloatApi } from './float-api';
import { FuncDecl } from './func-decl';
import { FunctionApi } from './function-api';
import { LogicApi } from './logic-api';
import { guardCreation, guardMethods } from './operands';
import { Pattern } from './quantifier';
import { RCFNum, RcfApi } from './rcf';
import { Re, ReSort } from './regex';
import { RegexApi } from './regex-api';
import { Resource } from './resource';
import { FPRM, FPRMSort } from './rounding';
import { Seq, SeqSort } from './sequence';
import { SequenceApi } from './sequence-api';
import { Sort } from './sort';
import { StructureApi } from './structure-api';
import { TermApi } from './term-api';

/**
 * Makes terms and solves them. Its members can be destructured.
 *
 * `Name` brands every term, so that mixing contexts of different names does not compile.
 * One context can serve a whole server: its solvers run in parallel.
 */
export interface Context<in out Name extends string = 'main'>
  extends ArithApi<Name>,
    ArrayApi<Name>,
    BitVecApi<Name>,
    DatatypeApi<Name>,
    FiniteDomainApi<Name>,
    FiniteSetApi<Name>,
    FloatApi<Name>,
    FunctionApi<Name>,
    LogicApi<Name>,
    RcfApi<Name>,
    RegexApi<Name>,
    SequenceApi<Name>,
    StructureApi<Name>,
    TermApi<Name> {
  /** The name that it was created with. */
  readonly name: Name;
  /** The Z3 context in which its terms live, for the low-level API. */
  readonly ptr: Z3_context;
}

const theories = [
  ...[ArithApi, ArrayApi, BitVecApi, DatatypeApi, FiniteDomainApi, FiniteSetApi, FloatApi],
  ...[FunctionApi, LogicApi, RcfApi, RegexApi, SequenceApi, StructureApi, TermApi],
];

type SortClass = new <Name extends string>(core: Core<Name>, handle: Z3_sort) => Sort<Name>;

const sortClasses: Partial<Record<Z3_sort_kind, SortClass>> = {
  [Z3_sort_kind.Z3_BOOL_SORT]: BoolSort,
  [Z3_sort_kind.Z3_INT_SORT]: ArithSort,
  [Z3_sort_kind.Z3_REAL_SORT]: ArithSort,
  [Z3_sort_kind.Z3_BV_SORT]: BitVecSort,
  [Z3_sort_kind.Z3_ARRAY_SORT]: SMTArraySort,
  [Z3_sort_kind.Z3_DATATYPE_SORT]: DatatypeSort,
  [Z3_sort_kind.Z3_FINITE_DOMAIN_SORT]: FiniteDomainSort,
  [Z3_sort_kind.Z3_FLOATING_POINT_SORT]: FPSort,
  [Z3_sort_kind.Z3_ROUNDING_MODE_SORT]: FPRMSort,
  [Z3_sort_kind.Z3_SEQ_SORT]: SeqSort,
  [Z3_sort_kind.Z3_RE_SORT]: ReSort,
  [Z3_sort_kind.Z3_CHAR_SORT]: CharSort,
};

/** With those that they extend, all that has operators. */
const operatorClasses = [
  ...[AlgebraicNum, BitVecNum, Bool, Char, DatatypeExpr, FiniteSet, FPNum, FPRM, IntNum, RatNum, Re, Seq, SMTSet],
  ...[...Object.values(sortClasses), FiniteSetSort, Datatype, FuncDecl, Pattern],
];
for (const type of operatorClasses) guardMethods(type, 'term');
// What RCFNum inherits, it shares with solvers and models.
guardMethods(Resource, 'object');
guardMethods(RCFNum, 'term');

const wrappers: Wrappers = {
  sort(core, handle) {
    const known = sortClasses[Z3.get_sort_kind(core.ptr, handle)];
    const type: SortClass = known ?? (isFiniteSetSort(core.ptr, handle) ? FiniteSetSort : Sort);
    return new type(core, handle);
  },
  funcDecl: (core, handle) => new FuncDecl(core, handle),
};

/**
 * A context that can build terms. The solving layer adds the rest of its members.
 * @internal
 */
export function createCore<Name extends string>(name: Name, ptr: Z3_context): Core<Name> {
  const core = new Core(name, ptr, wrappers);
  Object.defineProperty(core.ctx, 'core', { value: core });
  Object.assign(core.ctx, { name, ptr }, ...theories.map((Theory) => new Theory(core)));
  const { Datatype, RCFNum } = core.ctx;
  Object.assign(core.ctx, { Datatype: guardCreation(Datatype, 'Datatype'), RCFNum: guardCreation(RCFNum, 'RCFNum') });
  return core;
}
