/** Keys that two sorts or terms share exactly if they are the same, in one context or in two. Prints can mislead. */
import {
  type Z3_app,
  type Z3_ast,
  Z3_ast_kind,
  Z3_decl_kind,
  type Z3_func_decl,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { keyOf, sortKey } from '../../low-level/sort-shapes';
import { Z3, z3IsAtLeast } from '../../low-level/z3';
import type { Core, DeclParameter, FuncDecl, Sort } from '../index';
import { boundSorts, hintsOf, visitUpwards } from './subterms';

const sortKeys = new WeakMap<object, string>();

/** Whether it is a sort constructor's or a datatype's instance, whose parameters the C API does not show. */
export function isInstance<Name extends string>({ core, ptr }: Sort<Name>): boolean {
  const [kind, name] = [Z3.get_sort_kind(core.ptr, ptr), Z3.get_sort_name(core.ptr, ptr)];
  if (kind === Z3_sort_kind.Z3_UNINTERPRETED_SORT)
    return (core.definitions.sorts.get(core.nameOf(name)) ?? Z3.mk_uninterpreted_sort(core.ptr, name)) !== ptr;
  if (kind !== Z3_sort_kind.Z3_DATATYPE_SORT) return false;
  // Earlier releases cannot name a datatype, but they print no other sort's name in parentheses.
  return z3IsAtLeast(4, 16)
    ? Z3.mk_datatype_sort(core.ptr, name, []) !== ptr
    : Z3.sort_to_string(core.ptr, ptr)[0] === '(';
}

/** Whether declaring its name and sorts gives this function. It does not give a Skolem constant. */
export function isPlain<Name extends string>(decl: FuncDecl<Name>): boolean {
  const { core, ptr } = decl;
  const domain = decl.domainSorts().map((sort) => sort.ptr);
  return Z3.mk_func_decl(core.ptr, Z3.get_decl_name(core.ptr, ptr), domain, decl.range().ptr) === ptr;
}

const uniqueKey = <Name extends string>({ definitions }: Core<Name>, handle: Z3_ast): string =>
  sortKey('other', `${definitions.token}`, [definitions.numberOf(handle)]);

/** A datatype goes by its name, which has one definition in a context. */
export function keyOfSort<Name extends string>(sort: Sort<Name>): string {
  if (!sortKeys.has(sort)) sortKeys.set(sort, newSortKey(sort));
  return sortKeys.get(sort) as string;
}

function newSortKey<Name extends string>(sort: Sort<Name>): string {
  const { core, ptr } = sort;
  if (isInstance(sort)) return uniqueKey(core, ptr);
  const [kind, name] = [Z3.get_sort_kind(core.ptr, ptr), core.nameOf(Z3.get_sort_name(core.ptr, ptr))];
  switch (kind) {
    case Z3_sort_kind.Z3_UNINTERPRETED_SORT:
      return sortKey('declared', name);
    case Z3_sort_kind.Z3_DATATYPE_SORT:
      return sortKey('datatype', name);
    case Z3_sort_kind.Z3_TYPE_VAR:
      return sortKey('other', name);
    case Z3_sort_kind.Z3_FINITE_DOMAIN_SORT:
      return sortKey('other', name, [`${Z3.get_finite_domain_sort_size(core.ptr, ptr)}`]);
    case Z3_sort_kind.Z3_RELATION_SORT:
      return uniqueKey(core, ptr);
  }
  const parts = sort.components();
  // Without parts, a built-in sort prints as nothing but its name and its numbers.
  if (parts.length === 0 || Z3.is_string_sort(core.ptr, ptr)) return sortKey('built in', sort.sexpr());
  return sortKey('built in', kind === Z3_sort_kind.Z3_RE_SORT ? 'RegEx' : name, parts.map(keyOfSort));
}

/** A function's sorts and body, but for the recursive functions that it calls. Those are listed in order. */
export interface Template {
  readonly shape: string;
  readonly callees: Z3_func_decl[];
}

/** `standIns` count as recursive functions. Names of bound variables play no part. */
export function templateOf<Name extends string>(
  decl: FuncDecl<Name>,
  body: Z3_ast,
  standIns: ReadonlySet<Z3_func_decl> = new Set(),
): Template {
  const { core } = decl;
  const { ptr, ctx } = core;
  const callees: Z3_func_decl[] = [];
  const declKeys = new Map<Z3_func_decl, string>();
  const sortsOf = (f: FuncDecl<Name>): string[] => [...f.domainSorts(), f.range()].map(keyOfSort);

  function parameterKey(parameter: DeclParameter<Name>): unknown {
    if (typeof parameter !== 'object') return parameter;
    if (ctx.isFuncDecl(parameter)) return declKey(parameter.ptr);
    if (ctx.isSort(parameter)) return keyOfSort(parameter);
    if (Z3.is_string(ptr, parameter.ptr)) return Z3.get_string(ptr, parameter.ptr);
    if (Z3.get_sort_kind(ptr, parameter.sort.ptr) !== Z3_sort_kind.Z3_FLOATING_POINT_SORT)
      return uniqueKey(core, parameter.ptr);
    return Z3.get_numeral_string(ptr, core.evaluate(Z3.mk_fpa_to_ieee_bv(ptr, parameter.ptr)));
  }

  function newDeclKey(f: FuncDecl<Name>): string {
    const kind = f.kind();
    if (kind === Z3_decl_kind.Z3_OP_RECURSIVE || standIns.has(f.ptr)) return keyOf(callees.push(f.ptr));
    if (kind === Z3_decl_kind.Z3_OP_UNINTERPRETED && !isPlain(f)) return uniqueKey(core, f.ptr);
    // A test has two forms in Z3, and each reads back as the second.
    if (kind === Z3_decl_kind.Z3_OP_DT_RECOGNISER || kind === Z3_decl_kind.Z3_OP_DT_IS)
      return keyOf('is', parameterKey(f.parameter(0)));
    return keyOf(kind, f.name(), sortsOf(f), f.params().map(parameterKey));
  }

  function declKey(handle: Z3_func_decl): string {
    if (!declKeys.has(handle)) declKeys.set(handle, newDeclKey(core.funcDecl(handle)));
    return declKeys.get(handle) as string;
  }

  function headOf(term: Z3_ast): unknown {
    const kind = Z3.get_ast_kind(ptr, term);
    if (kind === Z3_ast_kind.Z3_VAR_AST) return Z3.get_index_value(ptr, term);
    if (kind !== Z3_ast_kind.Z3_QUANTIFIER_AST) return declKey(Z3.get_app_decl(ptr, term as unknown as Z3_app));
    const sorts = boundSorts(ptr, term).map((sort) => keyOfSort(core.sort(sort)));
    const patterns = hintsOf(ptr, term)[0].map(({ length }) => length);
    return [Z3.is_lambda(ptr, term), Z3.is_quantifier_forall(ptr, term), sorts, patterns];
  }

  // Text has no negative or fractional literals, so these read back as the operations that give them.
  const literals = new Set<Z3_ast>();
  const [key] = visitUpwards<string>(ptr, [body], (term, parts, subterms) => {
    const isLiteral = (part: Z3_ast): boolean => literals.has(part) || Z3.is_numeral_ast(ptr, part);
    const mayFold = subterms.length > 0 && Z3.is_app(ptr, term) && subterms.every(isLiteral);
    const kind = mayFold && Z3.get_decl_kind(ptr, Z3.get_app_decl(ptr, term as unknown as Z3_app));
    const value = (kind === Z3_decl_kind.Z3_OP_UMINUS || kind === Z3_decl_kind.Z3_OP_DIV) && core.evaluate(term);
    if (!value || !Z3.is_numeral_ast(ptr, value)) return keyOf(headOf(term), parts);
    literals.add(term);
    return keyOf(headOf(value), []);
  });
  return { shape: keyOf(sortsOf(decl), key), callees };
}
