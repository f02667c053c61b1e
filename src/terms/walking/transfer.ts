/** Copies terms between Z3 contexts. */

import { addon } from '../../low-level/addon';
import type { Z3_app, Z3_ast, Z3_ast_vector, Z3_context } from '../../low-level/generated/z3-types';
import { cleanUpSoon, discard } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { times } from '../guards/checks';

/** A temporary vector of the handles. */
export const handlesOf = (asts: readonly { readonly ast: Z3_ast }[]): Z3_ast[] => asts.map(({ ast }) => ast);

export function vectorOf(context: Z3_context, handles: readonly Z3_ast[]): Z3_ast_vector {
  const vector = Z3.mk_ast_vector(context);
  for (const handle of handles) Z3.ast_vector_push(context, vector, handle);
  cleanUpSoon();
  return vector;
}

export function itemsOf(context: Z3_context, vector: Z3_ast_vector): Z3_ast[] {
  return times(Z3.ast_vector_size(context, vector), (i) => Z3.ast_vector_get(context, vector, i));
}

export function argumentsOf(context: Z3_context, application: Z3_ast): Z3_ast[] {
  const app = application as unknown as Z3_app;
  return times(Z3.get_app_num_args(context, app), (i) => Z3.get_app_arg(context, app, i));
}

/** Translates in one batch, so that shared subterms are copied once. */
export function transfer(from: Z3_context, handles: readonly Z3_ast[], to: Z3_context): readonly Z3_ast[] {
  if (from === to || handles.length === 0) return handles;
  if (handles.length === 1) return handles.map((handle) => Z3.translate(from, handle, to));
  const source = vectorOf(from, handles);
  const target = Z3.ast_vector_translate(from, source, to);
  const copies = itemsOf(to, target);
  discard(source);
  discard(target);
  return copies;
}

/**
 * Call before translating `from` to `to`, unless `from` is known to have all of `to`'s definitions.
 *
 * Translation overwrites the target's note of whether it has recursive functions with the source's,
 * and without that note Z3 simplifies them unsoundly. This brings the source up to date first.
 */
export function shareDefinitions(from: Z3_context, to: Z3_context): void {
  if (from !== to && addon.definitions(to) > 0) Z3.translate(to, Z3.mk_true(to), from);
}
