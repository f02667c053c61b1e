/**
 * The one uninterpreted sort that a name stands for in a context.
 *
 * Z3 tells such sorts by their name and by how many the context had declared before. So a sort that
 * is translated differs from the one that the target declares, unless the target takes it for its own.
 */
import type { Z3_sort } from '../../low-level/generated/z3-types';
import { hold } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { Core } from '../core/core';

/** The sort that Z3 itself, and so its parser, makes for the name. */
export function nativeSort<Name extends string>(core: Core<Name>, name: string | number): Z3_sort {
  return Z3.mk_uninterpreted_sort(core.ptr, core.symbol(name));
}

export function declareSort<Name extends string>(core: Core<Name>, name: string | number): Z3_sort {
  const { sorts } = core.definitions;
  if (!sorts.has(name)) sorts.set(name, hold(nativeSort(core, name)));
  return sorts.get(name) as Z3_sort;
}

/** Whether translation would give the target a second sort of this name. The hash depends on that count. */
export function sortClashes<Name extends string, Target extends string>(
  source: Core<Name>,
  target: Core<Target>,
  name: string | number,
): boolean {
  const [ours, theirs] = [source.definitions.sorts.get(name), target.definitions.sorts.get(name)];
  return !!ours && !!theirs && Z3.get_ast_hash(source.ptr, ours) !== Z3.get_ast_hash(target.ptr, theirs);
}
