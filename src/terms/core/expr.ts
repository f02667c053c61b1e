import { type Z3_app, type Z3_ast, Z3_ast_kind } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { description, requireIndex, times, wrongType } from '../guards/checks';
import { type Numeric, notANumber, numericValue, toPrimitive } from '../guards/primitives';
import type { Bool, Context, Core, FuncDecl, Sort } from '../index';
import type { InfixOptions } from '../infix/infix-api';
import { Ast } from './ast';
import type { Given, Operand, Sized, Tagged, Width } from './mixing';
import { translateAst } from './translate';
import type { AnyExpr, AnySort, CoercibleToExpr, Translated } from './types';

/** A term. Its class follows from its sort. */
export class Expr<
  in out Name extends string = 'main',
  out S extends Sort<Name> = AnySort<Name>,
  out Ptr = Z3_ast,
> extends Ast<Name, Ptr> {
  declare readonly __typename:
    | 'Expr'
    | 'Bool'
    | 'NonLambdaQuantifier'
    | 'Arith'
    | 'IntNum'
    | 'RatNum'
    | 'AlgebraicNum'
    | 'BitVec'
    | 'BitVecNum'
    | 'FP'
    | 'FPNum'
    | 'FPRM'
    | 'Seq'
    | 'Re'
    | 'Char'
    | 'Array'
    | 'Lambda'
    | 'DatatypeExpr'
    | 'FiniteSet';
  /** Lets TypeScript tell a term of unknown sort from the others; it does not exist at run time. */
  declare readonly __tags?: Width<S['__typename']>;
  /** The term's sort. */
  readonly sort: S;

  /** @internal */
  constructor(sort: S, handle: Z3_ast) {
    super(sort.core, handle as Ptr);
    this.sort = sort;
  }

  /** The equation `this = other`. */
  eq<
    Other extends CoercibleToExpr<Name>,
    Left extends string = never,
    Right extends string = never,
    Bits extends number = number,
  >(this: Tagged<Name, Left> & Sized<Bits>, other: Operand<Name, Other, Right, Left> & Sized<Given<Bits>>): Bool<Name>;
  /** @internal */
  eq(other: CoercibleToExpr<Name>): Bool<Name>;
  eq(other: unknown): Bool<Name> {
    const sort = sharedSort(this.sort, other);
    return this.core.bool(Z3.mk_eq(this.core.ptr, sort.coerce(this).ptr, sort.coerce(other).ptr));
  }

  /** The formula `this ≠ other`. */
  neq<
    Other extends CoercibleToExpr<Name>,
    Left extends string = never,
    Right extends string = never,
    Bits extends number = number,
  >(this: Tagged<Name, Left> & Sized<Bits>, other: Operand<Name, Other, Right, Left> & Sized<Given<Bits>>): Bool<Name>;
  /** @internal */
  neq(other: CoercibleToExpr<Name>): Bool<Name>;
  neq(other: unknown): Bool<Name> {
    const sort = sharedSort(this.sort, other);
    return this.core.bool(Z3.mk_distinct(this.core.ptr, sort.coerce(this).ptr, sort.coerce(other).ptr));
  }

  /** The function that this term applies. */
  decl(): FuncDecl<Name> {
    return this.core.funcDecl(Z3.get_app_decl(this.core.ptr, this.app()));
  }

  /** The name of the function, or constant, that this term applies. */
  name(): string | number {
    return this.decl().name();
  }

  /** The indices of the function that this term applies, such as those of `extract`. */
  params(): ReturnType<FuncDecl<Name>['params']> {
    return this.decl().params();
  }

  /** How many arguments the application has. */
  numArgs(): number {
    return Z3.get_app_num_args(this.core.ptr, this.app());
  }

  /** One argument of the application. */
  arg(i: number): AnyExpr<Name> {
    return this.core.term(Z3.get_app_arg(this.core.ptr, this.app(), requireIndex(i, this.numArgs())));
  }

  /** The direct subterms. */
  children(): AnyExpr<Name>[] {
    if (Z3.get_ast_kind(this.core.ptr, this.ast) === Z3_ast_kind.Z3_VAR_AST) return [];
    return times(this.numArgs(), (i) => this.arg(i));
  }

  /** Whether it has no bound variable and no quantifier. */
  isGround(): boolean {
    return Z3.is_ground(this.core.ptr, this.ast);
  }

  /** The same application, or quantifier, with other children. */
  update(...children: CoercibleToExpr<Name>[]): AnyExpr<Name> {
    const current = this.children();
    if (children.length !== current.length) {
      throw new RangeError(`Expected ${current.length} children, got ${children.length}`);
    }
    const handles = current.map((child, i) => child.sort.coerce(children[i]).ptr);
    return this.core.term(Z3.update_term(this.core.ptr, this.ast, handles));
  }

  /** The same term in another context. */
  translate<Target extends string>(target: Context<Target>): Translated<S, Target> {
    return translateAst(this, target, (core, handle) => core.term<Translated<S, Target>>(handle));
  }

  /** The term in the syntax of the `formula` tag, such as `x + 2 * y <= 10`. It is for people; `sexpr` is for solvers. */
  toInfix(options: InfixOptions = {}): string {
    return this.core.wrappers.printInfix(this as Expr<Name>, options);
  }

  /** @internal */
  app(): Z3_app {
    if (!Z3.is_app(this.core.ptr, this.ast)) throw wrongType('an application, not a variable or quantifier', this);
    return this.ptr as Z3_app;
  }

  /** @internal */
  [description](): string {
    return `a term of sort ${Z3.sort_to_string(this.core.ptr, this.sort.ptr)}`;
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string | Numeric {
    return toPrimitive(this, hint);
  }

  /** @internal */
  [numericValue](): Numeric {
    throw notANumber(this, 'use eq or neq');
  }
}

/**
 * The sort in which `sort` and `other` meet: a literal takes the sort beside it, and Bool widens
 * to Int and Int to Real. Every operator goes through here, so all coerce alike.
 * @internal
 */
export function sharedSort<Name extends string>(sort: Sort<Name>, other: unknown): Sort<Name> {
  const { boolSort, intSort, realSort } = sort.core;
  if (other instanceof Expr) {
    if (other.sort === sort) return sort;
    const widens =
      other.sort === realSort ? sort === intSort || sort === boolSort : other.sort === intSort && sort === boolSort;
    return widens ? other.sort : sort;
  }
  if (sort === boolSort && typeof other !== 'boolean') {
    return typeof other === 'string' ? sort : sharedSort(intSort, other);
  }
  return sort.widensToReal(other) ? realSort : sort;
}

/** @internal */
export function requireTerm<Name extends string, Term>(core: Core<Name>, term: Term): Term {
  return core.require(term, Expr, 'a term');
}
