/** Z3 refuses to define a recursive function twice in a context, so a text that comes again reuses the first. */
import { Z3_decl_kind, Z3_lbool } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import { times } from '../terms/checks';
import type { Core } from '../terms/core';
import type { FuncDecl } from '../terms/func-decl';

const listed = new WeakMap<object, Map<string, unknown>>();

/** The C API has no list of them, but every model has them all. */
function listDefined<Name extends string>(core: Core<Name>): Map<string, FuncDecl<Name>> {
  const { ptr } = core;
  const solver = Z3.mk_simple_solver(ptr);
  if (Z3.solver_checkSync(ptr, solver) !== Z3_lbool.Z3_L_TRUE) return new Map();
  const model = Z3.solver_get_model(ptr, solver);
  const handles = [
    ...times(Z3.model_get_num_consts(ptr, model), (i) => Z3.model_get_const_decl(ptr, model, i)),
    ...times(Z3.model_get_num_funcs(ptr, model), (i) => Z3.model_get_func_decl(ptr, model, i)),
  ];
  const decls = handles.map((handle) => core.funcDecl(handle));
  return new Map(
    decls.filter((decl) => decl.kind() === Z3_decl_kind.Z3_OP_RECURSIVE).map((decl) => [`${decl.name()}`, decl]),
  );
}

/** The recursive functions of these names, if they all have their definitions. */
export function definedRecursive<Name extends string>(core: Core<Name>, names: string[]): FuncDecl<Name>[] | undefined {
  if (!names.every((name) => listed.get(core)?.has(name))) listed.set(core, listDefined(core));
  const found = names.map((name) => listed.get(core)?.get(name) as FuncDecl<Name> | undefined);
  return found.every((decl) => decl !== undefined) ? found : undefined;
}

/** Names the functions of one command. `content` must determine their definitions. */
export function nameRecursive<Name extends string>(
  core: Core<Name>,
  wanted: string[],
  content: string,
): { names: string[]; existing?: FuncDecl<Name>[] } {
  const { definitions } = core;
  const isKnown = wanted.some((name) => definitions.known('function', name, content) !== undefined);
  const names = wanted.map((name) => definitions.nameFor('function', name, content));
  const existing = isKnown ? definedRecursive(core, names) : undefined;
  if (!isKnown || existing) return { names, existing };
  return { names: wanted.map((name) => definitions.nameAnew('function', name, content)) };
}
