import { type Z3_decl_kind, type Z3_func_decl, Z3_parameter_kind } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Ast } from '../core/ast';
import { toTerm } from '../core/coercion';
import type { MayApply, MayApplyTags } from '../core/mixing';
import { translateAst } from '../core/translate';
import type { CoercibleToArrayIndexType, CoercibleToExpr, SortToExprMap } from '../core/types';
import { description, requireIndex, times } from '../guards/checks';
import { type Numeric, notANumber, numericValue, toPrimitive } from '../guards/primitives';
import type { Context, Core, Expr, Sort } from '../index';

/** An index of a function, such as the bounds of `extract`. */
export type DeclParameter<Name extends string> = number | string | Sort<Name> | Expr<Name> | FuncDecl<Name>;

/** A function, built in or declared. */
export class FuncDecl<
  in out Name extends string = 'main',
  out DomainSort extends Sort<Name>[] = Sort<Name>[],
  out RangeSort extends Sort<Name> = Sort<Name>,
> extends Ast<Name, Z3_func_decl> {
  declare readonly __typename: 'FuncDecl';
  /** @internal */
  knownDomain: Sort<Name>[] | undefined = undefined;

  /** The function's name. */
  name(): string | number {
    return this.core.nameOf(Z3.get_decl_name(this.core.ptr, this.ptr));
  }

  /** How many arguments it takes. */
  arity(): number {
    return Z3.get_arity(this.core.ptr, this.ptr);
  }

  /** The sort of one argument. */
  domain<Index extends number>(i: Index): DomainSort[Index] {
    return this.domainSorts()[requireIndex(i, this.arity())] as DomainSort[Index];
  }

  /** The sort of the result. */
  range(): RangeSort {
    return this.core.sort(Z3.get_range(this.core.ptr, this.ptr));
  }

  /** Which built-in operator it is, or `Z3_OP_UNINTERPRETED`. */
  kind(): Z3_decl_kind {
    return Z3.get_decl_kind(this.core.ptr, this.ptr);
  }

  /** Its indices. */
  params(): DeclParameter<Name>[] {
    return times(Z3.get_decl_num_parameters(this.core.ptr, this.ptr), (i) => this.parameter(i));
  }

  /** Applies the function. Literals take the sorts of its domain. */
  call(...args: CoercibleToArrayIndexType<Name, DomainSort>): SortToExprMap<RangeSort, Name>;
  call<Tags extends unknown[]>(...args: MayApplyTags<Name, Tags, DomainSort>): SortToExprMap<RangeSort, Name>;
  call<Args extends CoercibleToExpr<Name>[]>(
    ...args: Args & MayApply<Args, DomainSort>
  ): SortToExprMap<RangeSort, Name>;
  call(...args: unknown[]): unknown {
    const { core } = this;
    const domain = this.domainSorts();
    const handles = args.map((arg, i) => {
      // Associative operators take more arguments than their arity; Z3 refuses any other surplus.
      const sort = domain[i] ?? domain.at(-1);
      return (sort && !sort.isGeneric() ? sort.coerce(arg) : toTerm(core, arg)).ptr;
    });
    if (args.length < domain.length)
      throw new RangeError(`${this.name()} takes ${domain.length} arguments, got ${args.length}`);
    return core.term(Z3.mk_app(core.ptr, this.ptr, handles));
  }

  /** The same function in another context. */
  translate<Target extends string>(target: Context<Target>): FuncDecl<Target> {
    return translateAst(this, target, (core, handle) => core.funcDecl(handle as Z3_func_decl));
  }

  /** @internal */
  domainSorts(): Sort<Name>[] {
    const { core, ptr } = this;
    this.knownDomain ??= times(this.arity(), (i) => core.sort(Z3.get_domain(core.ptr, ptr, i)));
    return this.knownDomain;
  }

  /** @internal */
  parameter(i: number): DeclParameter<Name> {
    const { core, ptr } = this;
    switch (Z3.get_decl_parameter_kind(core.ptr, ptr, i)) {
      case Z3_parameter_kind.Z3_PARAMETER_INT:
        return Z3.get_decl_int_parameter(core.ptr, ptr, i);
      case Z3_parameter_kind.Z3_PARAMETER_DOUBLE:
        return Z3.get_decl_double_parameter(core.ptr, ptr, i);
      case Z3_parameter_kind.Z3_PARAMETER_RATIONAL:
        return Z3.get_decl_rational_parameter(core.ptr, ptr, i);
      case Z3_parameter_kind.Z3_PARAMETER_SYMBOL:
        return core.nameOf(Z3.get_decl_symbol_parameter(core.ptr, ptr, i));
      case Z3_parameter_kind.Z3_PARAMETER_SORT:
        return core.sort(Z3.get_decl_sort_parameter(core.ptr, ptr, i));
      case Z3_parameter_kind.Z3_PARAMETER_FUNC_DECL:
        return core.funcDecl(Z3.get_decl_func_decl_parameter(core.ptr, ptr, i));
      case Z3_parameter_kind.Z3_PARAMETER_AST:
        return core.term(Z3.get_decl_ast_parameter(core.ptr, ptr, i));
      default:
        // The value inside a string, float or algebraic literal, which Z3 shows only as that literal.
        return core.term(Z3.mk_app(core.ptr, ptr, []));
    }
  }

  /** @internal */
  [description](): string {
    return `the function ${this.name()}`;
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string | Numeric {
    return toPrimitive(this, hint);
  }

  /** @internal */
  [numericValue](): Numeric {
    throw notANumber(this, 'use call to make a term of it');
  }
}

/** @internal */
export function requireFunction<Name extends string, Decl>(core: Core<Name>, decl: Decl): Decl {
  return core.require(decl, FuncDecl, 'a function declaration');
}
