/** Craig interpolants: from MathSAT's proofs, or on any other backend from Z3's projections of its models. */
import { interpolantsOf } from '../backends/mathsat/interpolants';
import { UnsupportedError } from '../low-level/errors';
import { Z3_decl_kind } from '../low-level/generated/z3-types';
import type { Bool } from '../terms/bool';
import type { Core } from '../terms/core';
import type { Expr } from '../terms/expr';
import type { FuncDecl } from '../terms/func-decl';
import { type BackendSettings, backendSettings } from './backend-choice';
import { requireAnswer, sharedLimit } from './enumeration';
import { onMathsat } from './native-tasks';
import { type RunOptions, requireOptions } from './operation';
import type { Solver } from './solver';

/** How to interpolate. `backend` is `'auto'` by default. */
export interface InterpolationOptions extends RunOptions, BackendSettings {}

function unknownsIn<Name extends string>(formulas: readonly Expr<Name>[]): Map<number, FuncDecl<Name>> {
  const unknowns = new Map<number, FuncDecl<Name>>();
  const terms = new Map(formulas.map((formula) => [formula.ptr, formula]));
  for (const term of terms.values()) {
    const { ctx } = term;
    if (ctx.isAppOf(term, Z3_decl_kind.Z3_OP_UNINTERPRETED)) unknowns.set(term.decl().ptr, term.decl());
    for (const child of ctx.isQuantifier(term) ? [term.body()] : ctx.isApp(term) ? term.children() : [])
      terms.set(child.ptr, child);
  }
  return unknowns;
}

async function isSatisfiable<Name extends string>(solver: Solver<Name>, limit: () => RunOptions): Promise<boolean> {
  return requireAnswer(await solver.engine.run(...solver.question([limit()]))) === 'sat';
}

/** The strongest one: `premise` with its own unknowns eliminated, one model at a time. */
async function project<Name extends string>(
  solver: Solver<Name>,
  premise: Bool<Name>,
  rest: readonly Bool<Name>[],
  limit: () => RunOptions,
): Promise<Bool<Name>> {
  const shared = unknownsIn(rest);
  const own = [...unknownsIn([premise]).values()].filter(({ ptr }) => !shared.has(ptr));
  if (own.length === 0) return premise;
  const func = own.find((decl) => decl.arity() > 0);
  if (func)
    throw new UnsupportedError(
      `Only MathSAT can interpolate where one side has a function of its own, as with ${func.name()}`,
    );
  const cases: Bool<Name>[] = [];
  solver.reset();
  solver.add(premise);
  while (await isSatisfiable(solver, limit)) {
    const found = solver.model().project(
      own.map((decl) => decl.call()),
      premise,
    );
    if ([...unknownsIn([found]).keys()].some((decl) => !shared.has(decl)))
      throw new UnsupportedError('Z3 cannot eliminate the unknowns of this interpolant; try MathSAT');
    cases.push(found);
    solver.add(found.not());
  }
  return solver.ctx.Or(cases);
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
  const limit = sharedLimit({ timeout, signal });
  const mathsat = { ...backendOptions?.mathsat, interpolation: true };
  const native = new core.ctx.Solver({ backend, backendOptions: { ...backendOptions, mathsat } });
  const solver = new core.ctx.Solver({ backend, backendOptions, verify });
  try {
    const found = await onMathsat(native.engine, parts, limit(), (session, terms, nodes) =>
      interpolantsOf(core, session, terms, nodes),
    );
    if (found !== undefined) return found;
    solver.add(parts);
    if (await isSatisfiable(solver, limit)) return null;
    const sequence: Bool<Name>[] = [];
    for (const [i, part] of parts.slice(0, -1).entries())
      sequence.push(await project(solver, sequence.at(-1)?.and(part) ?? part, parts.slice(i + 1), limit));
    return sequence;
  } finally {
    native.release();
    solver.release();
  }
}
