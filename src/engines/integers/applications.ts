import {
  Z3_decl_kind as Op,
  type Z3_app,
  type Z3_ast,
  type Z3_context,
  type Z3_func_decl,
  Z3_parameter_kind,
  type Z3_sort,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { keep } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { times } from '../../terms/guards/checks';
import { argumentsOf } from '../../terms/walking/transfer';
import { type Domain, exact, refuse, UNBOUNDED } from './program';
export interface Application {
  readonly op: Op;
  readonly decl: Z3_func_decl;
  readonly args: readonly Z3_ast[];
  readonly sort: Z3_sort;
  readonly isBoolean: boolean;
  readonly isReal: boolean;
  /** The numerator of a numeral, or the position of a member of an enumeration. */
  readonly value: number | undefined;
  /** Of a numeral. */
  readonly denominator: number;
}

/** A circuit for more would hold up the event loop. */
const MAX_TERMS = 200_000;

/** Z3's terms and sorts as far as a program needs them, each asked for once. */
export class Applications {
  private readonly known = new Map<Z3_ast, Application>();
  private readonly decls = new Map<Z3_func_decl, Omit<Application, 'args'>>();
  private readonly members = new Map<Z3_sort, readonly Z3_func_decl[] | undefined>();
  /** A handle that ended could come back as another term's. */
  private readonly keepers = new Set<object>();

  constructor(
    readonly context: Z3_context,
    readonly isForPropagators = false,
  ) {}

  get size(): number {
    return this.known.size;
  }

  of(term: Z3_ast): Application {
    let found = this.known.get(term);
    if (found) return found;
    if (this.known.size > MAX_TERMS && !this.isForPropagators) refuse('so many terms');
    if (!Z3.is_app(this.context, term)) refuse('quantifiers');
    const decl = Z3.get_app_decl(this.context, term as unknown as Z3_app);
    found = { ...(this.decls.get(decl) ?? this.describe(decl, term)), args: argumentsOf(this.context, term) };
    this.keepers.add(keep(term));
    for (const part of found.args) this.keepers.add(keep(part));
    this.known.set(term, found);
    return found;
  }

  refuse(term: Z3_ast): never {
    return refuse(
      `the operator ${Z3.get_symbol_string(this.context, Z3.get_decl_name(this.context, this.of(term).decl))}`,
    );
  }

  domainOf(sort: Z3_sort): Domain {
    const kind = Z3.get_sort_kind(this.context, sort);
    if (kind === Z3_sort_kind.Z3_INT_SORT) return UNBOUNDED;
    const size = kind === Z3_sort_kind.Z3_BOOL_SORT ? 2 : this.membersOf(sort)?.length;
    return size ? { low: 0, high: size - 1 } : refuse(`the sort ${Z3.sort_to_string(this.context, sort)}`);
  }

  /** The term for a value of `domainOf`. */
  termOf(sort: Z3_sort, value: number): Z3_ast {
    const { context } = this;
    const member = this.membersOf(sort)?.[value];
    if (member) return Z3.mk_app(context, member, []);
    if (Z3.get_sort_kind(context, sort) === Z3_sort_kind.Z3_INT_SORT) return Z3.mk_numeral(context, `${value}`, sort);
    return value ? Z3.mk_true(context) : Z3.mk_false(context);
  }

  parametersOf(decl: Z3_func_decl): number[] {
    const { context } = this;
    return times(Z3.get_decl_num_parameters(context, decl), (i) =>
      Z3.get_decl_parameter_kind(context, decl, i) === Z3_parameter_kind.Z3_PARAMETER_INT
        ? Z3.get_decl_int_parameter(context, decl, i)
        : exact(Number(Z3.get_decl_rational_parameter(context, decl, i))),
    );
  }

  positionTestedBy(recognizer: Z3_func_decl): number {
    const member = Z3.get_decl_func_decl_parameter(this.context, recognizer, 0);
    return this.membersOf(Z3.get_range(this.context, member))?.indexOf(member) ?? refuse('datatypes with fields');
  }

  private membersOf(sort: Z3_sort): readonly Z3_func_decl[] | undefined {
    const { context, members } = this;
    if (members.has(sort)) return members.get(sort);
    const count =
      Z3.get_sort_kind(context, sort) === Z3_sort_kind.Z3_DATATYPE_SORT
        ? Z3.get_datatype_sort_num_constructors(context, sort)
        : 0;
    const found = times(count, (i) => Z3.get_datatype_sort_constructor(context, sort, i));
    for (const handle of [sort, ...found]) this.keepers.add(keep(handle));
    return members
      .set(sort, count > 0 && found.every((each) => Z3.get_arity(context, each) === 0) ? found : undefined)
      .get(sort);
  }

  private describe(decl: Z3_func_decl, term: Z3_ast): Omit<Application, 'args'> {
    const { context } = this;
    const [op, sort] = [Z3.get_decl_kind(context, decl), Z3.get_range(context, decl)];
    const kind = Z3.get_sort_kind(context, sort);
    // Such a constant is an element of a model, or the like.
    if (op === Op.Z3_OP_UNINTERPRETED && Z3.get_decl_num_parameters(context, decl) > 0) refuse("Z3's own symbols");
    const isReal = kind === Z3_sort_kind.Z3_REAL_SORT;
    // An array is read only where something is selected from it, and a real only where it is made of integers.
    if (kind !== Z3_sort_kind.Z3_ARRAY_SORT && !(isReal && this.isForPropagators)) this.domainOf(sort);
    const position = op === Op.Z3_OP_DT_CONSTRUCTOR ? this.membersOf(sort)?.indexOf(decl) : undefined;
    const parts = op === Op.Z3_OP_ANUM ? Z3.get_numeral_string(context, term).split('/') : [];
    const [value = position, denominator = 1] = parts.map((part) => exact(Number(part)));
    const found = { op, decl, sort, isBoolean: kind === Z3_sort_kind.Z3_BOOL_SORT, isReal, value, denominator };
    this.keepers.add(keep(decl)).add(keep(sort));
    this.decls.set(decl, found);
    return found;
  }
}
