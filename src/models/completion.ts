/**
 * Values for the datatypes that a model leaves free. Z3 would pick a constructor by the number of the sort, which
 * depends on when garbage was collected.
 */
import {
  type Z3_ast,
  Z3_decl_kind,
  type Z3_func_decl,
  type Z3_model,
  Z3_sort_kind,
} from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Core, Expr, FuncDecl, Sort } from '../terms';
import { DatatypeSort } from '../terms/datatypes/datatype';
import { Signature } from '../terms/definitions/signature';

const isArray = <Name extends string>({ core, ptr }: Sort<Name>): boolean =>
  Z3.get_sort_kind(core.ptr, ptr) === Z3_sort_kind.Z3_ARRAY_SORT;

/** What a value of the sort is filled with: for an array, that is its elements. */
function contentOf<Name extends string>(sort: Sort<Name>): Sort<Name> {
  let content = sort;
  while (isArray(content)) content = content.parts().at(-1) as Sort<Name>;
  return content;
}

/** The first of its constructors that give a value of the least depth. */
function shallowestConstructors<Name extends string>(sort: Sort<Name>): Map<Sort<Name>, FuncDecl<Name>> {
  const found = new Map<Sort<Name>, FuncDecl<Name>>();
  const hasValue = (field: Sort<Name>): boolean => !(field instanceof DatatypeSort) || found.has(field);
  const datatypes = [...sort.reachable()].filter((each) => each instanceof DatatypeSort) as DatatypeSort<Name>[];
  for (let size = -1; size < found.size; ) {
    size = found.size;
    const level = datatypes
      .filter((each) => !found.has(each))
      .map((each) => ({
        each,
        first: each.constructors().find(({ make }) => make.domainSorts().map(contentOf).every(hasValue)),
      }));
    for (const { each, first } of level) if (first) found.set(each, first.make);
  }
  return found;
}

function simplestValue<Name extends string>(sort: Sort<Name>): Expr<Name> {
  const { core } = sort;
  const [constructors, values] = [shallowestConstructors(sort), new Map<Sort<Name>, Expr<Name>>()];
  const build = (part: Sort<Name>): Expr<Name> => {
    const make = constructors.get(part);
    if (make) return make.call(...make.domainSorts().map(valueFor));
    const any = Z3.model_eval(core.ptr, Z3.mk_model(core.ptr), core.ctx.Const('any', part).ptr, true) as Z3_ast;
    // Z3's value for an array is a constant one, which no function builds for several indices.
    return core.term(
      isArray(part) ? Z3.update_term(core.ptr, any, [valueFor(part.parts().at(-1) as Sort<Name>).ptr]) : any,
    );
  };
  const valueFor = (part: Sort<Name>): Expr<Name> => {
    if (!values.has(part)) values.set(part, build(part));
    return values.get(part) as Expr<Name>;
  };
  return valueFor(sort);
}

/** False if its values are not datatypes, nor arrays of them, so that Z3's choice will do. */
function choose<Name extends string>(model: Z3_model, decl: FuncDecl<Name>): boolean {
  if (!(contentOf(decl.range()) instanceof DatatypeSort)) return false;
  const define = decl.arity() === 0 ? Z3.add_const_interp : Z3.add_func_interp;
  define(decl.core.ptr, model, decl.ptr, simplestValue(decl.range()).ptr);
  return true;
}

/** Gives values to the unknowns of a term that Z3 must not choose for. */
export function completeDatatypes<Name extends string>(core: Core<Name>, model: Z3_model, term: Z3_ast): void {
  for (const decl of new Signature(core, [term]).functions) {
    const isFree = decl.kind() === Z3_decl_kind.Z3_OP_UNINTERPRETED && !Z3.model_has_interp(core.ptr, model, decl.ptr);
    if (isFree) choose(model, decl);
  }
}

/**
 * Contexts whose models must also list the same unknowns in every run. Z3's first choice, before it is replaced, could
 * take the other branch of an `ite` and add the unknowns there. Choosing beforehand costs a walk of each term.
 */
export const choosesBeforehand = new WeakSet<object>();

/** `model_eval`. Z3 adds to the model what it has chosen, also for a field of the wrong constructor. */
export function evaluate<Name extends string>(
  core: Core<Name>,
  model: Z3_model,
  term: Z3_ast,
  complete: boolean,
): Z3_ast {
  const { ptr } = core;
  if (complete && choosesBeforehand.has(core) && core.definitions.datatypes.contents.size > 0)
    completeDatatypes(core, model, term);
  for (;;) {
    let [constants, functions] = [Z3.model_get_num_consts(ptr, model), Z3.model_get_num_funcs(ptr, model)];
    const value = Z3.model_eval(ptr, model, term, complete) ?? term;
    const added: Z3_func_decl[] = [];
    while (constants < Z3.model_get_num_consts(ptr, model))
      added.push(Z3.model_get_const_decl(ptr, model, constants++));
    while (functions < Z3.model_get_num_funcs(ptr, model)) added.push(Z3.model_get_func_decl(ptr, model, functions++));
    if (added.filter((decl) => choose(model, core.funcDecl<FuncDecl<Name>>(decl))).length === 0) return value;
    // The evaluator forgets what it has computed only when the mode of completion changes.
    Z3.model_eval(ptr, model, Z3.mk_true(ptr), true);
  }
}
