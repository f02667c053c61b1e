import { type Z3_context, type Z3_sort, Z3_sort_kind } from '../low-level/generated/z3-types';
import { isFiniteSetSort, Z3 } from '../low-level/z3';
import { ArithSort } from './arith';
import { ArithApi } from './arith-api';
import { SMTArraySort } from './array';
import { ArrayApi } from './array-api';
import { BitVecSort } from './bitvec';
import { BitVecApi } from './bitvec-api';
import { BoolSort } from './bool';
import { CharSort } from './char';
import { Core, type Wrappers } from './core';
import { DatatypeSort } from './datatype';
import { DatatypeApi } from './datatype-api';
import { FiniteDomainApi, FiniteDomainSort } from './finite-domain';
import { FiniteSetApi, FiniteSetSort } from './finite-set';
import { FPSort } from './float';
import { FloatApi } from './float-api';
import { FuncDecl } from './func-decl';
import { FunctionApi } from './function-api';
import { LogicApi } from './logic-api';
import { RcfApi } from './rcf';
import { ReSort } from './regex';
import { RegexApi } from './regex-api';
import { FPRMSort } from './rounding';
import { SeqSort } from './sequence';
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
  return core;
}
