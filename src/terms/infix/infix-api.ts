import { Api } from '../core/api';
import type { AnyExpr, SortToExprMap } from '../core/types';
import type { Arith, Bool, Expr, FuncDecl } from '../index';
import { infix } from './modules';

/** How `toInfix` lays out a term. */
export interface InfixOptions {
  /** The longest line, 80 by default. Only a single name or literal can exceed it. */
  width?: number;
}

/** The term that an interpolated value brings in, if any: a list its items, and a function its result. */
type Contribution<Value, Name extends string> = Value extends readonly (infer Item)[]
  ? Contribution<Item, Name>
  : Value extends { readonly __typename: 'FuncDecl' }
    ? Value extends FuncDecl<Name, infer _Domain, infer Range>
      ? Exclude<SortToExprMap<Range, Name>, Bool<Name>>
      : never
    : Value extends (...args: never[]) => unknown
      ? Expr<Name>
      : Value extends AnyExpr<Name>
        ? Exclude<Value, Bool<Name>>
        : never;

/** The members of a union that all others can stand for. */
type Widest<Term, All = Term> = Term extends unknown ? ([All] extends [Term] ? Term : never) : never;

/** A literal's class gives way to that of its sort. */
type ClassOf<Term, Name extends string> = Term extends Expr<Name> ? SortToExprMap<Term['sort'], Name> : never;

type Shared<Term, Name extends string> = [Term] extends [never]
  ? Expr<Name>
  : [Term] extends [Arith<Name, infer Value>]
    ? Arith<Name, Value>
    : [Widest<Term>] extends [never]
      ? Expr<Name>
      : Widest<Term>;

/** What `term` gives for these interpolated values. */
export type TemplateTerm<Values extends readonly unknown[], Name extends string = 'main'> = Shared<
  ClassOf<Contribution<Values[number], Name>, Name>,
  Name
>;

/** Tags that build terms from JavaScript's operators. */
export class InfixApi<in out Name extends string> extends Api<Name> {
  /**
   * A formula, written with JavaScript's operators. Interpolated values are data, and are never parsed.
   *
   * @example
   * solver.add(formula`0 <= ${x} + 2 * ${y} < 10 && !${done}`);
   */
  formula(template: TemplateStringsArray, ...values: unknown[]): Bool<Name> {
    return infix().templateOf(template).build(this.core, values, this.core.boolSort) as Bool<Name>;
  }

  /**
   * A term of any sort, written with JavaScript's operators. TypeScript cannot see the text, so the type is the one
   * that the interpolated terms share, Bools aside, and otherwise `Expr`. A type argument overrides that.
   *
   * @example
   * const square = term`${x} * ${x} + 1`;
   * const price = term<Arith>`${prices}[${item}]`;
   */
  term<Values extends readonly unknown[]>(
    template: TemplateStringsArray,
    ...values: Values
  ): TemplateTerm<Values, Name>;
  term<Term extends Expr<Name>>(template: TemplateStringsArray, ...values: unknown[]): Term;
  term(template: TemplateStringsArray, ...values: unknown[]): unknown {
    return infix().templateOf(template).build(this.core, values);
  }
}
