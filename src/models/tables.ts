/** Finds out whether a model gives an array or function as a finite table, in whichever form Z3 chose. */
import { type Z3_ast, Z3_decl_kind } from '../low-level/generated/z3-types';
import type { Expr, Sort } from '../terms';
import type { SMTArray } from '../terms/arrays/array';
import { FuncDecl } from '../terms/functions/func-decl';
import { FuncInterp } from './func-interp';
import type { Model } from './model';

/** One of a table's keys, and the term that gives its value, if that is known without evaluating. */
type Row<Name extends string> = [key: Expr<Name>[], value: Expr<Name> | undefined];

export interface Table<in out Name extends string> {
  /** All the arguments at which the value may differ from `otherwise`. */
  keys: Expr<Name>[][];
  /** Of two with equal keys, the first counts. */
  rows: Row<Name>[];
  otherwise: Expr<Name>;
}

/** The table, or the definition's text if there is none. */
export function tableOf<Name extends string>(
  model: Model<Name>,
  subject: FuncDecl<Name> | Expr<Name>,
  domain: Sort<Name>[],
): Table<Name> | string {
  const { ctx } = model;
  const rows: Row<Name>[] = [];
  let rest = subject;
  while (ctx.isStore(rest)) {
    const [array, ...key] = (rest as Expr<Name>).children();
    rows.push([key, key.pop()]);
    rest = array as Expr<Name>;
  }
  const keys = rows.map(([key]) => key).reverse();
  if (ctx.isAsArray(rest)) rest = ctx.Array.toFunc(rest as SMTArray<Name>);
  let table: Table<Name> | undefined;
  if (rest instanceof FuncDecl) {
    const interpretation = model.getInterp(rest);
    if (!(interpretation instanceof FuncInterp)) return rest.sexpr();
    for (const [args] of interpretation.rows()) {
      keys.push(args);
      rows.push([args, undefined]);
    }
    table = tableOfBody(interpretation.elseValue(), domain, (index) => index);
    if (!table) return `${interpretation}`;
  } else if (ctx.isConstArray(rest)) {
    table = { keys: [], rows: [], otherwise: rest.arg(0) };
  } else if (ctx.isAppOf(rest, Z3_decl_kind.Z3_OP_ARRAY_MAP)) {
    table = tableOfMap(model, rest as Expr<Name>, domain);
  } else if (ctx.isQuantifier(rest)) {
    table = tableOfBody(rest.body(), domain, (index) => domain.length - 1 - index);
  }
  if (!table) return subject.sexpr();
  return { keys: [...table.keys, ...keys], rows: [...rows, ...table.rows], otherwise: table.otherwise };
}

/** Set operations, too, arrive as a function mapped over arrays. */
function tableOfMap<Name extends string>(
  model: Model<Name>,
  map: Expr<Name>,
  domain: Sort<Name>[],
): Table<Name> | undefined {
  const tables = map.children().map((array) => tableOf(model, array, domain));
  if (!tables.every((table) => typeof table !== 'string')) return undefined;
  const mapped = map.params()[0] as FuncDecl<Name>;
  return {
    keys: tables.flatMap(({ keys }) => keys),
    rows: [],
    otherwise: mapped.call(...tables.map(({ otherwise }) => otherwise)),
  };
}

/** A body is a table if it looks at its arguments only by comparing all of them with values. */
function tableOfBody<Name extends string>(
  body: Expr<Name>,
  domain: Sort<Name>[],
  position: (index: number) => number,
): Table<Name> | undefined {
  const { ctx, boolSort } = body.core;
  if (domain.every((sort) => sort === boolSort)) {
    const keys = domain.reduce<Expr<Name>[][]>(
      (rows) => rows.flatMap((row) => [false, true].map((bit) => [...row, boolSort.literal(bit)])),
      [[]],
    );
    return { keys, rows: [], otherwise: ctx.substituteVars(body, ...domain.map(() => boolSort.literal(false))) };
  }
  const comparison = (test: Expr<Name>): [number, Expr<Name>] | undefined => {
    const sides = ctx.isEq(test) ? test.children() : [];
    const variable = sides.find(ctx.isVar);
    const value = sides.find((side) => side.isGround());
    return variable && value && [position(ctx.getVarIndex(variable)), value];
  };
  const keyOf = (test: Expr<Name>): Expr<Name>[] | undefined => {
    const parts = (domain.length > 1 && ctx.isAppOf(test, Z3_decl_kind.Z3_OP_AND) ? test.children() : [test]).map(
      comparison,
    );
    const key = domain.flatMap((_, i) => parts.find((part) => part?.[0] === i)?.[1] ?? []);
    return parts.length === domain.length && key.length === domain.length ? key : undefined;
  };
  const keys = new Map<Z3_ast, Expr<Name>[]>();
  const tests: [Expr<Name>, boolean][] = [];
  const pending = new Map([[body.ptr, body]]);
  for (const term of pending.values()) {
    if (term.isGround()) continue;
    const key = keyOf(term);
    if (key) {
      keys.set(term.ptr, key);
      tests.push([term, false]);
    } else if (ctx.isApp(term)) {
      for (const child of term.children()) pending.set(child.ptr, child);
    } else {
      return undefined;
    }
  }
  return { keys: [...keys.values()], rows: rowsOfBody(body, keys), otherwise: ctx.substitute(body, ...tests) };
}

/** Reads the forms that Z3 gives large tables: a chain of `ite`, an `or` of tests, and an `and` of their negations. */
function rowsOfBody<Name extends string>(body: Expr<Name>, keys: ReadonlyMap<Z3_ast, Expr<Name>[]>): Row<Name>[] {
  const { ctx } = body;
  const rows: Row<Name>[] = [];
  let rest = body;
  while (ctx.isIf(rest)) {
    const [test, value, next] = rest.children() as [Expr<Name>, Expr<Name>, Expr<Name>];
    const key = keys.get(test.ptr);
    if (!key) return rows;
    rows.push([key, value.isGround() ? value : undefined]);
    rest = next;
  }
  const isAny = ctx.isOr(rest);
  for (const part of isAny || ctx.isAnd(rest) ? rest.children() : []) {
    const test = isAny ? part : ctx.isNot(part) ? part.arg(0) : undefined;
    const key = test && keys.get(test.ptr);
    if (key) rows.push([key, ctx.Bool.val(isAny)]);
  }
  return rows;
}
