import { type Z3_context, type Z3_sort, Z3_sort_kind } from '../low-level/generated/z3-types';
import { isFiniteSetSort, Z3 } from '../low-level/z3';
import { AggregateApi } from './arithmetic/aggregate-api';
import { AlgebraicNum, ArithSort, IntNum, RatNum } from './arithmetic/arith';
import { ArithApi } from './arithmetic/arith-api';
import { RCFNum, RcfApi } from './arithmetic/rcf';
import { SMTArraySort, SMTSet } from './arrays/array';
import { ArrayApi } from './arrays/array-api';
import { FiniteSet, FiniteSetApi, FiniteSetSort } from './arrays/finite-set';
import { BitVecNum, BitVecSort } from './bit-vectors/bitvec';
import { BitVecApi } from './bit-vectors/bitvec-api';
import { Core, type Wrappers } from './core/core';
import { Resource } from './core/resource';
import { Sort } from './core/sort';
import { DatatypeExpr, DatatypeSort } from './datatypes/datatype';
import { Datatype, DatatypeApi } from './datatypes/datatype-api';
import { FiniteDomainApi, FiniteDomainSort } from './datatypes/finite-domain';
import { FPNum, FPSort } from './floats/float';
import { FloatApi } from './floats/float-api';
import { FPRM, FPRMSort } from './floats/rounding';
import { FuncDecl } from './functions/func-decl';
import { FunctionApi } from './functions/function-api';
import { guardCreation, guardMethods } from './guards/operands';
import { InfixApi } from './infix/infix-api';
import { printInfix } from './infix/modules';
import { Bool, BoolSort } from './logic/bool';
import { LogicApi } from './logic/logic-api';
import { Pattern } from './logic/quantifier';
import { StructureApi } from './logic/structure-api';
import { TermApi } from './logic/term-api';
import { Char, CharSort } from './strings/char';
import { Re, ReSort } from './strings/regex';
import { RegexApi } from './strings/regex-api';
import { Seq, SeqSort } from './strings/sequence';
import { SequenceApi } from './strings/sequence-api';

/**
 * Makes terms and solves them. Its members can be destructured.
 *
 * `Name` brands every term, so that mixing contexts of different names does not compile.
 * One context can serve a whole server: its solvers run in parallel.
 */
export interface Context<in out Name extends string = 'main'>
  extends ArithApi<Name>,
    AggregateApi<Name>,
    ArrayApi<Name>,
    BitVecApi<Name>,
    DatatypeApi<Name>,
    FiniteDomainApi<Name>,
    FiniteSetApi<Name>,
    FloatApi<Name>,
    FunctionApi<Name>,
    InfixApi<Name>,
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
  ...[FunctionApi, LogicApi, RcfApi, RegexApi, SequenceApi, StructureApi, TermApi, AggregateApi, InfixApi],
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
  printInfix,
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
