/** The types by which the theories and the layers above speak of terms. */
export type { Arith } from './arithmetic/arith';
export type { Context } from './context';
export type { Ast } from './core/ast';
export type { Core } from './core/core';
export type { Expr } from './core/expr';
export type { Sort } from './core/sort';
export type { DeclParameter, FuncDecl } from './functions/func-decl';
export type { Bool } from './logic/bool';
