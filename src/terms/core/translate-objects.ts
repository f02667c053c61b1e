/** Copies models and goals from one `Context` to another. */
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_ast, Z3_context, Z3_func_decl, Z3_goal, Z3_model } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { declsIn, isRecursive } from '../definitions/recursive';
import { times } from '../guards/checks';
import type { Context, Core } from '../index';
import { vectorOf } from '../walking/transfer';
import { translateObject } from './translate';

/** The value where no row applies, and the rows: the arguments, then the value. */
function interpretationOf(context: Z3_context, model: Z3_model, decl: Z3_func_decl): [Z3_ast | null, Z3_ast[][]] {
  const arity = Z3.get_arity(context, decl);
  const table = arity > 0 && Z3.model_get_func_interp(context, model, decl);
  if (!table) return [Z3.model_get_const_interp(context, model, decl), []];
  const rows = times(Z3.func_interp_get_num_entries(context, table), (i) => {
    const row = Z3.func_interp_get_entry(context, table, i);
    return [...times(arity, (k) => Z3.func_entry_get_arg(context, row, k)), Z3.func_entry_get_value(context, row)];
  });
  return [Z3.func_interp_get_else(context, table), rows];
}

function contentsOf(context: Z3_context, model: Z3_model): Z3_ast[] {
  const sorts = times(Z3.model_get_num_sorts(context, model), (i) => Z3.model_get_sort(context, model, i));
  const parts = declsIn(context, model).flatMap((decl) => [decl, ...interpretationOf(context, model, decl).flat(2)]);
  return [...sorts, ...parts.filter((part) => part !== null)];
}

/** Gives `target` in the model `to` the value that `decl` has in `from`. Both have the same sorts. */
export function copyInterpretation(
  context: Z3_context,
  from: Z3_model,
  decl: Z3_func_decl,
  to: Z3_model,
  target = decl,
): void {
  const [otherwise, rows] = interpretationOf(context, from, decl);
  if (!otherwise) return;
  if (Z3.get_arity(context, decl) === 0) {
    Z3.add_const_interp(context, to, target, otherwise);
    return;
  }
  const table = Z3.add_func_interp(context, to, target, otherwise);
  for (const row of rows)
    Z3.func_interp_add_entry(context, table, vectorOf(context, row.slice(0, -1)), row.at(-1) as Z3_ast);
}

function withoutDefinitions(context: Z3_context, model: Z3_model): Z3_model {
  const copy = Z3.mk_model(context);
  for (const decl of declsIn(context, model))
    if (!isRecursive(context, decl)) copyInterpretation(context, model, decl, copy);
  return copy;
}

export function translateModel<Name extends string, Target extends string>(
  source: Core<Name>,
  model: Z3_model,
  target: Context<Target>,
): [Core<Target>, Z3_model] {
  const { ptr } = source;
  const copy = (original: Z3_model): [Core<Target>, Z3_model] =>
    translateObject(source, original, target, Z3.model_translate, () => contentsOf(ptr, original));
  try {
    return copy(model);
  } catch (error) {
    // Z3 lists all of a context's recursive functions in each model. A model that is rebuilt has no universes.
    if (!(error instanceof UnsupportedError) || Z3.model_get_num_sorts(ptr, model) > 0) throw error;
    return copy(withoutDefinitions(ptr, model));
  }
}

export function translateGoal<Name extends string, Target extends string>(
  source: Core<Name>,
  goal: Z3_goal,
  target: Context<Target>,
): [Core<Target>, Z3_goal] {
  const { ptr } = source;
  // What tactics have taken out of a goal is still in it, unseen.
  const contents = (): Z3_ast[] | undefined =>
    Z3.goal_depth(ptr, goal) > 0 ? undefined : times(Z3.goal_size(ptr, goal), (i) => Z3.goal_formula(ptr, goal, i));
  return translateObject(source, goal, target, Z3.goal_translate, contents);
}
