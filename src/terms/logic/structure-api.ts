import { Z3_ast_kind, Z3_decl_kind } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { Api } from '../core/api';
import { Ast } from '../core/ast';
import { Expr } from '../core/expr';
import { Sort } from '../core/sort';
import { FuncDecl } from '../functions/func-decl';
import { wrongType } from '../guards/checks';
import { Pattern, type Quantifier } from './quantifier';

/** Tests of what a term is made of. */
export class StructureApi<in out Name extends string> extends Api<Name> {
  /** Whether it is a term, sort or declaration. */
  isAst(value: unknown): value is Ast<Name> {
    return this.core.is(value, Ast);
  }

  /** Whether it is a sort. */
  isSort(value: unknown): value is Sort<Name> {
    return this.core.is(value, Sort);
  }

  /** Whether it is a function declaration. */
  isFuncDecl(value: unknown): value is FuncDecl<Name> {
    return this.core.is(value, FuncDecl);
  }

  /** Whether it is a term. */
  isExpr(value: unknown): value is Expr<Name> {
    return this.core.is(value, Expr);
  }

  /** Whether it is a quantifier's pattern. */
  isPattern(value: unknown): value is Pattern<Name> {
    return this.core.is(value, Pattern);
  }

  /** Whether it is a term other than a bound variable or quantifier. */
  isApp(value: unknown): boolean {
    return this.isExpr(value) && Z3.is_app(this.core.ptr, value.ptr);
  }

  /** Whether it is an application without arguments: an unknown or a literal. */
  isConst(value: unknown): boolean {
    return this.isApp(value) && (value as Expr<Name>).numArgs() === 0;
  }

  /** Whether it is a bound variable. */
  isVar(value: unknown): boolean {
    return this.isExpr(value) && Z3.get_ast_kind(this.core.ptr, value.ptr) === Z3_ast_kind.Z3_VAR_AST;
  }

  /** Whether it is a `ForAll`, `Exists` or `Lambda`. */
  isQuantifier(value: unknown): value is Quantifier<Name> {
    return this.isExpr(value) && Z3.get_ast_kind(this.core.ptr, value.ptr) === Z3_ast_kind.Z3_QUANTIFIER_AST;
  }

  /** Whether it applies the given built-in operator. */
  isAppOf(value: unknown, kind: Z3_decl_kind): boolean {
    return this.isApp(value) && (value as Expr<Name>).decl().kind() === kind;
  }

  /** Whether both are the same structure. */
  eqIdentity(a: Ast<Name>, b: Ast<Name>): boolean {
    return this.core.require(a, Ast, 'a term, sort or declaration').eqIdentity(b);
  }

  /** The de Bruijn index of a bound variable. */
  getVarIndex(variable: Expr<Name>): number {
    if (!this.isVar(variable)) throw wrongType('a bound variable', variable);
    return Z3.get_index_value(this.core.ptr, variable.ptr);
  }

  /** Whether it is the literal `true`. */
  isTrue(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_TRUE);
  }

  /** Whether it is the literal `false`. */
  isFalse(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_FALSE);
  }

  /** Whether it is a conjunction. */
  isAnd(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_AND);
  }

  /** Whether it is a disjunction. */
  isOr(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_OR);
  }

  /** Whether it is an implication. */
  isImplies(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_IMPLIES);
  }

  /** Whether it is a negation. */
  isNot(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_NOT);
  }

  /** Whether it is an equation. */
  isEq(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_EQ);
  }

  /** Whether it is a `Distinct`. */
  isDistinct(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_DISTINCT);
  }

  /** Whether it is an `If`. */
  isIf(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_ITE);
  }

  /** Whether it is a sum. */
  isAdd(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_ADD);
  }

  /** Whether it is a difference. */
  isSub(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_SUB);
  }

  /** Whether it is a product. */
  isMul(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_MUL);
  }

  /** Whether it is a division of Reals. */
  isDiv(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_DIV);
  }

  /** Whether it is a division of Ints. */
  isIntDiv(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_IDIV);
  }

  /** Whether it is a `mod`. */
  isMod(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_MOD);
  }

  /** Whether it is a `≤`. */
  isLE(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_LE);
  }

  /** Whether it is a `<`. */
  isLT(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_LT);
  }

  /** Whether it is a `≥`. */
  isGE(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_GE);
  }

  /** Whether it is a `>`. */
  isGT(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_GT);
  }

  /** Whether it is a `ToReal`. */
  isToReal(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_TO_REAL);
  }

  /** Whether it is a `ToInt`. */
  isToInt(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_TO_INT);
  }

  /** Whether it is an `IsInt`. */
  isIsInt(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_IS_INT);
  }

  /** Whether it is a `select`. */
  isSelect(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_SELECT);
  }

  /** Whether it is a `store`. */
  isStore(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_STORE);
  }

  /** Whether it is a constant array. */
  isConstArray(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_CONST_ARRAY);
  }

  /** Whether it is an `Array.map`. */
  isMap(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_ARRAY_MAP);
  }

  /** Whether it is an array's `default`. */
  isDefault(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_ARRAY_DEFAULT);
  }

  /** Whether it is a function used as an array. */
  isAsArray(value: unknown): boolean {
    return this.isAppOf(value, Z3_decl_kind.Z3_OP_AS_ARRAY);
  }
}
