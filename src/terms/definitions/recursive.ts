/** Declares and defines recursive functions. Their bodies are kept, since the C API does not give them back whole. */
import { Z3Error } from '../../low-level/errors';
import {
  type Z3_ast,
  type Z3_context,
  Z3_decl_kind,
  type Z3_func_decl,
  type Z3_model,
  type Z3_sort,
} from '../../low-level/generated/z3-types';
import { discard, hold } from '../../low-level/lifetime';
import { keyOf } from '../../low-level/sort-shapes';
import { Z3 } from '../../low-level/z3';
import { times } from '../guards/checks';
import type { Core, FuncDecl } from '../index';
import { type Template, templateOf } from '../walking/identity';
import { transfer } from '../walking/transfer';
import type { Definitions, RecursiveFunction } from './definitions';
import { Replacement } from './replacement';
import { Signature } from './signature';

export type Sorts = readonly [domain: Z3_sort[], range: Z3_sort];

export function sortsOf<Name extends string>(decl: FuncDecl<Name>): Sorts {
  return [decl.domainSorts().map(({ ptr }) => ptr), decl.range().ptr];
}

/** False if Z3 has such a function that is not on record, as each `define-fun` leaves one behind. */
function tryToDeclare<Name extends string>(core: Core<Name>, name: string, sorts: Sorts): boolean {
  try {
    core.definitions.recursive.set(name, { decl: hold(Z3.mk_rec_func_decl(core.ptr, core.symbol(name), ...sorts)) });
    return true;
  } catch (error) {
    if (error instanceof Z3Error && error.message.includes('already defined')) return false;
    throw error;
  }
}

/** A name that is taken gets a suffix. */
export function declareRecursive<Name extends string>(core: Core<Name>, wanted: string, sorts: Sorts): Z3_func_decl {
  const { functions, recursive, token } = core.definitions;
  let name = wanted;
  while (functions.contents.has(name) || !tryToDeclare(core, name, sorts)) name = functions.suffixed(wanted);
  functions.contents.set(name, `declared in ${token}`);
  return (recursive.get(name) as RecursiveFunction).decl;
}

export function recordOf<Name extends string>(decl: FuncDecl<Name>): RecursiveFunction | undefined {
  const record = decl.core.definitions.recursive.get(`${decl.name()}`);
  return record?.decl === decl.ptr ? record : undefined;
}

/** In the body, the last parameter is variable 0. */
export function giveBody<Name extends string>(decl: FuncDecl<Name>, body: Z3_ast): void {
  const { core } = decl;
  const parameters = decl.domainSorts().map(({ ptr }) => Z3.mk_const(core.ptr, core.freshSymbol('parameter'), ptr));
  const closed = parameters.length > 0 ? Z3.substitute_vars(core.ptr, body, parameters.toReversed()) : body;
  Z3.add_rec_def(core.ptr, decl.ptr, parameters, closed);
  const record = recordOf(decl);
  if (record) record.body = hold(body);
  const { unknownsInBodies } = core.definitions;
  for (const unknown of new Signature(core, [body], false).functions) {
    if (unknownsInBodies.has(unknown.ptr) || unknown.kind() === Z3_decl_kind.Z3_OP_RECURSIVE) continue;
    const operands = sortsOf(unknown)[0].map((sort) => Z3.mk_const(core.ptr, core.freshSymbol('operand'), sort));
    const term = Z3.mk_app(core.ptr, unknown.ptr, operands);
    unknownsInBodies.set(unknown.ptr, hold(Z3.mk_eq(core.ptr, term, term)));
  }
}

/**
 * Call this on a new lane, before anything is copied to it.
 *
 * Z3's copy of a recursive function is at random taken for a macro, and Z3 then eliminates the unknowns
 * in its body as if nothing depended on them. A function that is defined in the lane itself keeps them.
 */
export function keepUnknownsInBodies(home: Z3_context, { unknownsInBodies }: Definitions, lane: Z3_context): void {
  if (unknownsInBodies.size === 0) return;
  const [bool, name] = [Z3.mk_bool_sort(lane), Z3.mk_string_symbol(lane, 'unknowns in definitions')];
  const keeper = Z3.mk_rec_func_decl(lane, name, [bool], bool);
  const body = Z3.mk_and(lane, transfer(home, [...unknownsInBodies.values()], lane));
  Z3.add_rec_def(lane, keeper, [Z3.mk_const(lane, name, bool)], body);
}

function contentOf<Name extends string>(
  core: Core<Name>,
  { shape, callees }: Template,
  standIns?: ReadonlyMap<Z3_func_decl, string | undefined>,
): string {
  return keyOf(
    shape,
    callees.map((callee) => standIns?.get(callee) ?? core.nameOf(Z3.get_decl_name(core.ptr, callee))),
  );
}

export function defineRecursive<Name extends string>(decl: FuncDecl<Name>, body: Z3_ast): void {
  const { core } = decl;
  giveBody(decl, body);
  if (recordOf(decl))
    core.definitions.functions.contents.set(`${decl.name()}`, contentOf(core, templateOf(decl, body)));
}

/** A definition in which an uninterpreted function stands for the one being defined. */
export interface Equation<Name extends string> {
  readonly name: string;
  readonly standIn: FuncDecl<Name>;
  readonly body: Z3_ast;
}

/** The functions that the equations define: those that the context has already, or new ones. */
export function functionsFor<Name extends string>(core: Core<Name>, equations: Equation<Name>[]): Z3_func_decl[] {
  const { functions, recursive } = core.definitions;
  const standIns = new Set(equations.map(({ standIn }) => standIn.ptr));
  const templates = equations.map(({ standIn, body }) => templateOf(standIn, body, standIns));
  const names = functions.place(
    equations.map(({ name }) => name),
    (candidates) => {
      const named = new Map(equations.map(({ standIn }, i) => [standIn.ptr, candidates[i]]));
      return templates.map((template) => contentOf(core, template, named));
    },
    { claim: (name, i) => tryToDeclare(core, name, sortsOf((equations[i] as Equation<Name>).standIn)) },
  );
  const records = names.map((name) => recursive.get(name) as RecursiveFunction);
  const replacement = new Replacement(core);
  for (const [i, { decl }] of records.entries())
    replacement.setFunction((equations[i] as Equation<Name>).standIn.ptr, decl);
  for (const [i, { decl, body }] of records.entries())
    if (!body) giveBody(core.funcDecl(decl), replacement.term((equations[i] as Equation<Name>).body));
  return records.map(({ decl }) => decl);
}

/** The C API has no list of recursive functions, but every model has them all. */
export function modelOfDefinitions(context: Z3_context): Z3_model {
  const solver = Z3.mk_simple_solver(context);
  Z3.solver_checkSync(context, solver);
  const model = Z3.solver_get_model(context, solver);
  discard(solver);
  return model;
}

export function declsIn(context: Z3_context, model: Z3_model): Z3_func_decl[] {
  return [
    ...times(Z3.model_get_num_consts(context, model), (i) => Z3.model_get_const_decl(context, model, i)),
    ...times(Z3.model_get_num_funcs(context, model), (i) => Z3.model_get_func_decl(context, model, i)),
  ];
}

export function isRecursive(context: Z3_context, decl: Z3_func_decl): boolean {
  return Z3.get_decl_kind(context, decl) === Z3_decl_kind.Z3_OP_RECURSIVE;
}

/** The last parameter is variable 0. A function that was made at the low level is looked up in a model. */
export function bodyOf<Name extends string>(decl: FuncDecl<Name>): Z3_ast | undefined {
  const record = recordOf(decl);
  if (record) return record.body;
  const { ptr } = decl.core;
  const model = modelOfDefinitions(ptr);
  if (decl.arity() === 0) return Z3.model_get_const_interp(ptr, model, decl.ptr) ?? undefined;
  const table = Z3.model_get_func_interp(ptr, model, decl.ptr);
  const otherwise = table && Z3.func_interp_get_else(ptr, table);
  if (!table || !otherwise) return undefined;
  const parameters = decl.domainSorts().map((sort, i, { length }) => Z3.mk_bound(ptr, length - 1 - i, sort.ptr));
  // Z3 moves the cases that compare the parameters with values into rows.
  return times(Z3.func_interp_get_num_entries(ptr, table), (i) => Z3.func_interp_get_entry(ptr, table, i)).reduceRight(
    (rest, row) => {
      const tests = parameters.map((parameter, i) => Z3.mk_eq(ptr, parameter, Z3.func_entry_get_arg(ptr, row, i)));
      return Z3.mk_ite(ptr, Z3.mk_and(ptr, tests), Z3.func_entry_get_value(ptr, row), rest);
    },
    Z3.substitute_vars(ptr, otherwise, parameters),
  );
}
