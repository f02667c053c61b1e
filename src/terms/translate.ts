import { UnsupportedError } from '../low-level/errors';
import type { Z3_ast } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import { type Ast, coreOf } from './ast';
import type { Context } from './context';
import type { Core } from './core';
import { shareDefinitions } from './transfer';

/** Prepares a copy from one `Context` to another, and returns the target's core. */
export function translationTarget<Name extends string, Target extends string>(
  source: Core<Name>,
  target: Context<Target>,
): Core<Target> {
  const core = coreOf(target);
  if (core.ptr === source.ptr) return core;
  const clash = core.definitions.merge(source.definitions);
  if (clash !== undefined) {
    throw new UnsupportedError(`Cannot translate: both contexts define '${clash}', and not in the same way`);
  }
  shareDefinitions(source.ptr, core.ptr);
  return core;
}

export function translateAst<Name extends string, Target extends string, Copy>(
  ast: Ast<Name>,
  target: Context<Target>,
  wrap: (core: Core<Target>, handle: Z3_ast) => Copy,
): Copy {
  const core = translationTarget(ast.core, target);
  return wrap(core, core.ptr === ast.core.ptr ? ast.ast : Z3.translate(ast.core.ptr, ast.ast, core.ptr));
}
