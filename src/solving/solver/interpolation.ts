/** Craig interpolants: from MathSAT's proofs, or on any other backend from Z3's projections of its models. */

import { declOf, Subjects } from '../../engines/sessions/model';
import { ARITHMETIC, Theory } from '../../engines/theories';
import { Graph } from '../../engines/translation/graph';
import { Values } from '../../engines/translation/values';
import { checkQuery } from '../../engines/z3/solver-calls';
import { type RunOptions, requireOptions } from '../../lanes/operation';
import { Z3Error } from '../../low-level/errors';
import { Z3_decl_kind, type Z3_func_decl } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { type BackendSettings, backendSettings } from '../../search/backend-choice';
import type { Driver } from '../../search/driver';
import { requireAnswer, sharedLimit } from '../../search/enumeration';
import { natively } from '../../search/native-tasks';
import type { Bool, Core, Expr, FuncDecl, Sort } from '../../terms';
import { visitUpwards } from '../../terms/walking/subterms';
import { handlesOf } from '../../terms/walking/transfer';
import type { Solver } from './solver';

/** How to interpolate. `backend` is `'auto'` by default. */
export interface InterpolationOptions extends RunOptions, BackendSettings {}

/** Models that are projected before the unknowns are quantified instead. Outside linear arithmetic, Z3 takes one for each value. */
const MAX_CASES = { arithmetic: 5000, arrays: 32, other: 256 };

/** Children first. */
function applicationsIn<Name extends string>(formulas: readonly Expr<Name>[]): Expr<Name>[] {
  const [{ core }, terms] = [formulas[0] as Expr<Name>, [] as Expr<Name>[]];
  visitUpwards(core.ptr, handlesOf(formulas), (term) => terms.push(core.term(term)));
  return terms.filter((term) => core.ctx.isAppOf(term, Z3_decl_kind.Z3_OP_UNINTERPRETED));
}

const unknownsIn = <Name extends string>(formulas: readonly Expr<Name>[]): Map<number, FuncDecl<Name>> =>
  new Map(applicationsIn(formulas).map((term) => [term.decl().ptr, term.decl()]));

const isWithin = <Name extends string>(formula: Bool<Name>, unknowns: ReadonlyMap<number, unknown>): boolean =>
  [...unknownsIn([formula]).keys()].every((decl) => unknowns.has(decl));

/** A formula, and the constants in it that stand for what the rest does not have. */
interface Side<Name extends string> {
  readonly formula: Bool<Name>;
  readonly own: Expr<Name>[];
}

/** A function of its own becomes a constant for each application, or an array if it is applied to bound variables. */
function sideOf<Name extends string>(premise: Bool<Name>, shared: ReadonlyMap<number, unknown>): Side<Name> {
  const { ctx, core } = premise;
  const constant = (sort: Sort<Name>): Expr<Name> =>
    core.term(Z3.mk_const(core.ptr, core.freshSymbol('own'), sort.ptr));
  const applications = new Map<number, Expr<Name>[]>();
  for (const term of applicationsIn([premise])) {
    const { ptr } = term.decl();
    if (!shared.has(ptr)) applications.set(ptr, [...(applications.get(ptr) ?? []), term]);
  }
  const own: Expr<Name>[] = [];
  const renamed: Expr<Name>[] = [];
  const congruences: Bool<Name>[] = [];
  const tabled: FuncDecl<Name>[] = [];
  for (const terms of applications.values()) {
    if (!terms.every((term) => term.isGround())) {
      tabled.push((terms[0] as Expr<Name>).decl());
      continue;
    }
    for (const [i, term] of terms.entries()) {
      renamed.push(term);
      own.push(constant(term.sort));
      for (const other of terms.slice(0, i)) {
        const isAlike = ctx.And(term.children().map((argument, k) => ctx.Distinct(argument, other.arg(k)).not()));
        congruences.push(isAlike.implies(ctx.Distinct(term, other).not()));
      }
    }
  }
  let formula = Z3.substitute(core.ptr, ctx.And(premise, congruences).ptr, handlesOf(renamed), handlesOf(own));
  for (const decl of tabled) {
    const domain = decl.domainSorts().map(({ ptr }) => ptr);
    const array = constant(core.sort(Z3.mk_array_sort_n(core.ptr, domain, decl.range().ptr)));
    const element = Z3.mk_select_n(
      core.ptr,
      array.ptr,
      domain.map((sort, i) => Z3.mk_bound(core.ptr, i, sort)),
    );
    formula = Z3.substitute_funs(core.ptr, formula, [decl.ptr], [element]);
    own.push(array);
  }
  return { formula: core.term(formula), own };
}

async function isSatisfiable<Name extends string>(solver: Solver<Name>, limit: () => RunOptions): Promise<boolean> {
  return requireAnswer(await solver.driver.run(checkQuery([], false), limit())) === 'sat';
}

function nativeInterpolants<Name extends string>(
  fork: Driver<Name>,
  parts: readonly Bool<Name>[],
  options: RunOptions,
): Promise<Bool<Name>[] | undefined> {
  const { core } = fork;
  return natively('interpolants', fork, parts, options, (session, terms, nodes) => {
    const read = session.interpolants?.(terms);
    return (outcome) => {
      const [subjects, values] = [new Subjects(), Values.of(core)];
      subjects.add(nodes);
      const known = new Map<string, Z3_func_decl>();
      for (const { unknown } of subjects.nodes)
        if (unknown?.subject !== undefined && !known.has(unknown.alias))
          known.set(unknown.alias, declOf(values, unknown.subject));
      return read?.(outcome)?.map((text) => core.term(values.fold(values.parse(text, known))));
    };
  });
}

/** Falls back if the engines or Z3 cannot do it. A stop is an error. */
async function attempt<Result>(
  work: () => Promise<Result | undefined>,
  fallBack?: () => Promise<Result | undefined>,
): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    const isStop = error instanceof Z3Error && (error.code === 'timeout' || error.code === 'canceled');
    if (isStop || !(error instanceof Z3Error || error instanceof RangeError)) throw error;
    return fallBack?.();
  }
}

/** The formula with its own unknowns eliminated, one model at a time. */
async function project<Name extends string>(
  solver: Solver<Name>,
  { formula, own }: Side<Name>,
  shared: ReadonlyMap<number, unknown>,
  limit: () => RunOptions,
): Promise<Bool<Name> | undefined> {
  const { ctx, core } = solver;
  const { theories } = new Graph(core).nodeOf(formula.ptr);
  const most = MAX_CASES[theories & Theory.arrays ? 'arrays' : theories & ~ARITHMETIC ? 'other' : 'arithmetic'];
  const cases: Bool<Name>[] = [];
  solver.reset();
  solver.add(formula);
  while (await isSatisfiable(solver, limit)) {
    const found = solver.model().project(own, formula);
    if (cases.push(found) > most || !isWithin(found, shared)) return undefined;
    solver.add(found.not());
  }
  return ctx.Or(cases);
}

/** Whether each follows from the one before and its part, and has only unknowns of both sides. */
async function areInterpolants<Name extends string>(
  solver: Solver<Name>,
  sequence: readonly Bool<Name>[],
  parts: readonly Bool<Name>[],
  limit: () => RunOptions,
): Promise<boolean> {
  for (const [i, part] of parts.entries()) {
    const next = sequence[i];
    if (next && ![parts.slice(0, i + 1), parts.slice(i + 1)].every((side) => isWithin(next, unknownsIn(side))))
      return false;
    solver.reset();
    solver.add(sequence[i - 1] ?? true, part, next?.not() ?? true);
    if (await isSatisfiable(solver, limit)) return false;
  }
  return true;
}

/** The strongest ones: each says of the shared unknowns just what its parts do. `eliminate` removes the others. */
async function strongest<Name extends string>(
  parts: readonly Bool<Name>[],
  eliminate: (side: Side<Name>, shared: ReadonlyMap<number, unknown>) => Promise<Bool<Name> | undefined>,
): Promise<Bool<Name>[] | undefined> {
  const sequence: Bool<Name>[] = [];
  for (const [i, part] of parts.slice(0, -1).entries()) {
    const [premise, shared] = [sequence.at(-1)?.and(part) ?? part, unknownsIn(parts.slice(i + 1))];
    const found = isWithin(premise, shared) ? premise : await eliminate(sideOf(premise, shared), shared);
    if (!found) return undefined;
    sequence.push(found);
  }
  return sequence;
}

/** @internal */
export async function interpolants<Name extends string>(
  core: Core<Name>,
  parts: readonly Bool<Name>[],
  options: InterpolationOptions,
): Promise<Bool<Name>[] | null> {
  const {
    timeout,
    signal,
    backend = 'auto',
    backendOptions,
    verify,
  } = requireOptions(options, ['timeout', 'signal', ...backendSettings]);
  const { ctx } = core;
  const limit = sharedLimit({ timeout, signal });
  const native = new ctx.Solver({ backend, backendOptions });
  const [chosen, z3] = [new ctx.Solver({ backend, backendOptions, verify }), new ctx.Solver({ backend: 'z3' })];
  const checked = async (solver: Solver<Name>, found: Bool<Name>[] | undefined): Promise<Bool<Name>[] | undefined> =>
    found && (await areInterpolants(solver, found, parts, limit)) ? found : undefined;
  const fromProof = async (): Promise<Bool<Name>[] | undefined> =>
    checked(chosen, await nativeInterpolants(native.driver, parts, limit()));
  /** The strongest, or else the weakest: the negations of the strongest from the other end. */
  const fromModels = async (solver: Solver<Name>): Promise<Bool<Name>[] | undefined> => {
    const along = (order: readonly Bool<Name>[]) =>
      strongest(order, (side, shared) => project(solver, side, shared, limit));
    return (
      (await checked(solver, await along(parts))) ??
      checked(solver, (await along(parts.toReversed()))?.map((formula) => formula.not()).reverse())
    );
  };
  const quantified = async (): Promise<Bool<Name>[]> =>
    (await strongest(parts, async ({ own, formula }) => ctx.Exists(own as [Expr<Name>], formula))) as Bool<Name>[];
  try {
    chosen.add(parts);
    if (await isSatisfiable(chosen, limit)) return null;
    // A projection has operators of Z3's choosing, which the engines may lack.
    const onZ3 = () => attempt(() => fromModels(z3));
    // And for arrays it has many constant ones, which they compare slowly.
    const hasArrays = new Graph(core).nodeOf(ctx.And(parts).ptr).theories & Theory.arrays;
    const projected = () => (hasArrays ? onZ3() : attempt(() => fromModels(chosen), onZ3));
    return (await attempt(fromProof)) ?? (await projected()) ?? (await quantified());
  } finally {
    for (const solver of [native, chosen, z3]) solver.release();
  }
}
