/** Terms as scripts of their own. */
import { type Z3_ast, Z3_ast_kind, type Z3_func_decl, type Z3_sort } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Core } from '../terms/core/core';
import type { Expr } from '../terms/core/expr';
import { sortsOf } from '../terms/definitions/recursive';
import { Reader } from './reading/reader';
import { ScriptWriter } from './writing/writer';

/** For each term, the assertion that it equals itself. */
export function scriptOfTerms<Name extends string>(core: Core<Name>, terms: readonly Expr<Name>[]): string {
  const write = ([text]: string[]): string => `(assert (let ((term ${text})) (= term term)))`;
  const lines = terms.map((term) => ({ terms: [term], write }));
  return new ScriptWriter(core, lines).write([]);
}

/** Copies terms, sorts and functions by their names, where Z3's translation would confuse them with the target's. */
export function copyByText<Name extends string, Target extends string>(
  source: Core<Name>,
  handles: readonly Z3_ast[],
  target: Core<Target>,
): Z3_ast[] {
  const { ptr } = source;
  const kinds = handles.map((handle) => Z3.get_ast_kind(ptr, handle));
  const anyOf = (sort: Z3_sort): Z3_ast => Z3.mk_const(ptr, source.symbol('any'), sort);
  const samples = handles.map((handle, i) => {
    if (kinds[i] === Z3_ast_kind.Z3_SORT_AST) return anyOf(handle as Z3_sort);
    if (kinds[i] !== Z3_ast_kind.Z3_FUNC_DECL_AST) return handle;
    const decl = handle as Z3_func_decl;
    return Z3.mk_app(ptr, decl, sortsOf<Name>(source.funcDecl(decl))[0].map(anyOf));
  });
  const text = scriptOfTerms(
    source,
    samples.map((sample) => source.term(sample)),
  );
  return new Reader(target).read({ text }, 'solver', false).statements.map(({ term }, i) => {
    const copy = term.arg(0);
    if (kinds[i] === Z3_ast_kind.Z3_SORT_AST) return copy.sort.ptr;
    return kinds[i] === Z3_ast_kind.Z3_FUNC_DECL_AST ? copy.decl().ptr : copy.ptr;
  });
}
