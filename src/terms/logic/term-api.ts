import type {
  Z3_app,
  Z3_ast,
  Z3_ast_map,
  Z3_ast_vector,
  Z3_pattern,
  Z3_sort,
} from '../../low-level/generated/z3-types';
import { Z3_decl_kind } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { SMTArray, SMTArraySort } from '../arrays/array';
import { Api, constructorFor } from '../core/api';
import { toTerm } from '../core/coercion';
import { AstMap, type AstMapCtor, AstVector, type AstVectorCtor, wrapAst } from '../core/collections';
import { type Expr, requireTerm } from '../core/expr';
import type { AnyAst, ArrayIndexType, CoercibleToExpr, NonEmptySortArray, SortToExprMap } from '../core/types';
import { type FuncDecl, requireFunction } from '../functions/func-decl';
import { requireArray, requireFirst, requireInteger, requireOptionsObject, wrongType } from '../guards/checks';
import type { Core, Sort } from '../index';
import type { Bool, BoolSort } from './bool';
import { Pattern, type Quantifier } from './quantifier';

/** Hints for instantiating a quantifier. They never change its meaning. */
export interface QuantifierOptions<in out Name extends string = 'main'> {
  /** How reluctant Z3 is to instantiate it; 1 by default. */
  weight?: number;
  /** Instantiate it only for terms that match one of these. */
  patterns?: readonly (Pattern<Name> | Expr<Name>)[];
  /** Terms that Z3 must not choose as patterns. */
  noPatterns?: readonly Expr<Name>[];
  /** Its name in statistics and traces. */
  qid?: string;
  /** The name for its Skolem functions. */
  skid?: string;
}

/** The sort of each term. */
export type SortsOf<Name extends string, Terms extends Expr<Name>[]> = Extract<
  { [Key in keyof Terms]: Terms[Key]['sort'] },
  NonEmptySortArray<Name>
>;

/** @internal */
export function unknownsOf<Name extends string>(core: Core<Name>, terms: readonly unknown[]): Z3_app[] {
  return requireArray(terms as Expr<Name>[], 'constants').map((term) => {
    const isUnknown =
      core.ctx.isConst(requireTerm(core, term)) && term.decl().kind() === Z3_decl_kind.Z3_OP_UNINTERPRETED;
    if (!isUnknown) throw wrongType('an unknown constant, such as Int.const(name)', term);
    return term.app();
  });
}

function boundVariables<Name extends string>(core: Core<Name>, terms: readonly unknown[]): Z3_app[] {
  const variables = unknownsOf(core, terms);
  requireFirst(variables, 'variable to bind');
  return variables;
}

function firstOf(pair: readonly unknown[], what: string): unknown {
  if (requireArray(pair, what).length > 2) throw wrongType(`an array of ${what}`, pair);
  return pair[0];
}

function patternOf<Name extends string>(core: Core<Name>, terms: readonly Expr<Name>[]): Z3_pattern {
  requireFirst(terms, 'term');
  return Z3.mk_pattern(
    core.ptr,
    terms.map((term) => requireTerm(core, term).ptr),
  );
}

/** @internal */
export function quantify<Name extends string, Result>(
  core: Core<Name>,
  universal: boolean,
  variables: readonly unknown[],
  body: unknown,
  options: number | QuantifierOptions<Name> = {},
): Result {
  if (typeof options !== 'number') requireOptionsObject(options ?? {});
  const {
    weight = 1,
    patterns = [],
    noPatterns = [],
    qid,
    skid,
  } = typeof options === 'number' ? { weight: options } : (options ?? {});
  const name = (id?: string) => (id === undefined ? null : core.symbol(id));
  return core.term(
    Z3.mk_quantifier_const_ex(
      core.ptr,
      universal,
      requireInteger(weight, 'the weight'),
      name(qid),
      name(skid),
      boundVariables(core, variables),
      patterns.map((pattern) => (pattern instanceof Pattern ? core.own(pattern).ptr : patternOf(core, [pattern]))),
      noPatterns.map((term) => requireTerm(core, term).ptr),
      core.boolSort.coerce(body).ptr,
    ),
  );
}

/** Binding, substitution and containers: what works on terms of every sort. */
export class TermApi<in out Name extends string> extends Api<Name> {
  /** Makes a vector. */
  readonly AstVector = constructorFor(AstVector, (handle?: Z3_ast_vector) => {
    if (handle !== undefined) Z3.ast_vector_size(this.core.ptr, handle);
    return new AstVector(this.core, handle ?? Z3.mk_ast_vector(this.core.ptr));
  }) as AstVectorCtor<Name>;

  /** Makes a map. */
  readonly AstMap = constructorFor(AstMap, (handle?: Z3_ast_map) => {
    if (handle !== undefined) Z3.ast_map_size(this.core.ptr, handle);
    return new AstMap(this.core, handle ?? Z3.mk_ast_map(this.core.ptr));
  }) as AstMapCtor<Name>;

  /** The term, sort or declaration behind a low-level handle of this context. */
  wrap<Item extends AnyAst<Name> = Expr<Name>>(handle: Z3_ast | Z3_sort): Item {
    return wrapAst(this.core, handle);
  }

  /** `body` holds for all values of the constants. A number is a weight. */
  ForAll<QVarSorts extends NonEmptySortArray<Name>>(
    variables: ArrayIndexType<Name, QVarSorts> | readonly Expr<Name>[],
    body: Bool<Name> | boolean,
    options?: number | QuantifierOptions<Name>,
  ): Quantifier<Name, QVarSorts, BoolSort<Name>> & Bool<Name> {
    return quantify(this.core, true, variables, body, options);
  }

  /** `body` holds for some values of the constants. A number is a weight. */
  Exists<QVarSorts extends NonEmptySortArray<Name>>(
    variables: ArrayIndexType<Name, QVarSorts> | readonly Expr<Name>[],
    body: Bool<Name> | boolean,
    options?: number | QuantifierOptions<Name>,
  ): Quantifier<Name, QVarSorts, BoolSort<Name>> & Bool<Name> {
    return quantify(this.core, false, variables, body, options);
  }

  /** The array that maps the constants to `body`. */
  Lambda<Variables extends [Expr<Name>, ...Expr<Name>[]], Body extends Expr<Name>>(
    variables: Variables & (number extends Variables['length'] ? never : unknown),
    body: Body,
  ): Quantifier<Name, SortsOf<Name, Variables>, SMTArraySort<Name, SortsOf<Name, Variables>, Body['sort']>> &
    SMTArray<Name, SortsOf<Name, Variables>, Body['sort']>;
  Lambda<DomainSort extends NonEmptySortArray<Name>, RangeSort extends Sort<Name>>(
    variables: ArrayIndexType<Name, DomainSort>,
    body: SortToExprMap<RangeSort, Name>,
  ): Quantifier<Name, DomainSort, SMTArraySort<Name, DomainSort, RangeSort>> & SMTArray<Name, DomainSort, RangeSort>;
  Lambda(variables: readonly unknown[], body: unknown): unknown {
    const { core } = this;
    return core.term(Z3.mk_lambda_const(core.ptr, boundVariables(core, variables), toTerm(core, body).ptr));
  }

  /** A pattern of several terms, which must all match. */
  MultiPattern(...terms: Expr<Name>[]): Pattern<Name> {
    return new Pattern(this.core, patternOf(this.core, terms));
  }

  /** Replaces subterms, all at once. */
  substitute<Term extends Expr<Name>>(term: Term, ...pairs: (readonly [Expr<Name>, CoercibleToExpr<Name>])[]): Term {
    const { core } = this;
    const from = pairs.map((pair) => requireTerm(core, firstOf(pair, 'two terms') as Expr<Name>).ptr);
    const to = pairs.map(([old, replacement]) => old.sort.coerce(replacement).ptr);
    return core.term(Z3.substitute(core.ptr, requireTerm(core, term).ptr, from, to));
  }

  /** Replaces the free variable `Var(i)` by the i-th replacement. */
  substituteVars<Term extends Expr<Name>>(term: Term, ...replacements: Expr<Name>[]): Term {
    const { core } = this;
    const handles = replacements.map((replacement) => requireTerm(core, replacement).ptr);
    return core.term(Z3.substitute_vars(core.ptr, requireTerm(core, term).ptr, handles));
  }

  /** Replaces functions by bodies, in which `Var(i)` is the i-th argument. */
  substituteFuns<Term extends Expr<Name>>(term: Term, ...pairs: (readonly [FuncDecl<Name>, Expr<Name>])[]): Term {
    const { core } = this;
    const from = pairs.map(
      (pair) => requireFunction(core, firstOf(pair, 'a function and a term') as FuncDecl<Name>).ptr,
    );
    const to = pairs.map(([decl, body]) => decl.range().coerce(body).ptr);
    return core.term(Z3.substitute_funs(core.ptr, requireTerm(core, term).ptr, from, to));
  }

  /** Whether it is a vector. */
  isAstVector(value: unknown): value is AstVector<Name, AnyAst<Name>> {
    return this.core.is(value, AstVector);
  }
}
