/** Finds out whether a model gives an array or function as a finite table, in whichever form Z3 chose. */
import { Z3_decl_kind } from '../low-level/generated/z3-types';
import type { Expr, Sort } from '../terms';
import type { SMTArray } from '../terms/arrays/array';
import { FuncDecl } from '../terms/functions/func-decl';
import { FuncInterp } from './func-interp';
import type { Model } from './model';

export interface Table<in out Name extends string> {
  /** All the arguments at which the value may differ from `otherwise`. */
  keys: Expr<Name>[][];
  otherwise: Expr<Name>;
}

/** The table, or the definition's text if there is none. */
export function tableOf<Name extends string>(
  model: Model<Name>,
  subject: FuncDecl<Name> | Expr<Name>,
  domain: Sort<Name>[],
): Table<Name> | string {
  const { ctx } = model;
  const keys: Expr<Name>[][] = [];
  let rest = subject;
  for (; ctx.isStore(rest); rest = (rest as Expr<Name>).arg(0)) keys.push((rest as Expr<Name>).children().slice(1, -1));
  keys.reverse();
  if (ctx.isAsArray(rest)) rest = ctx.Array.toFunc(rest as SMTArray<Name>);
  let table: Table<Name> | undefined;
  if (rest instanceof FuncDecl) {
    const interpretation = model.getInterp(rest);
    if (!(interpretation instanceof FuncInterp)) return rest.sexpr();
    for (const [args] of interpretation.rows()) keys.push(args);
    table = tableOfBody(interpretation.elseValue(), domain, (index) => index);
    if (!table) return `${interpretation}`;
  } else if (ctx.isConstArray(rest)) {
    table = { keys: [], otherwise: rest.arg(0) };
  } else if (ctx.isAppOf(rest, Z3_decl_kind.Z3_OP_ARRAY_MAP)) {
    table = tableOfMap(model, rest as Expr<Name>, domain);
  } else if (ctx.isQuantifier(rest)) {
    table = tableOfBody(rest.body(), domain, (index) => domain.length - 1 - index);
  }
  return table ? { keys: [...table.keys, ...keys], otherwise: table.otherwise } : subject.sexpr();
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
    return { keys, otherwise: ctx.substituteVars(body, ...domain.map(() => boolSort.literal(false))) };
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
  const keys: Expr<Name>[][] = [];
  const tests: [Expr<Name>, boolean][] = [];
  const pending = new Map([[body.ptr, body]]);
  for (const term of pending.values()) {
    if (term.isGround()) continue;
    const key = keyOf(term);
    if (key) {
      keys.push(key);
      tests.push([term, false]);
    } else if (ctx.isApp(term)) {
      for (const child of term.children()) pending.set(child.ptr, child);
    } else {
      return undefined;
    }
  }
  return { keys, otherwise: ctx.substitute(body, ...tests) };
}
