/** Has Z3 check a model from another engine against the assertions. */
import type { BackendName } from '../engines/registry/registry';
import type { Findings } from '../engines/results';
import type { Problem } from '../engines/sessions/translating-engine';
import { Feature, Theory } from '../engines/theories';
import { formulasOf } from '../journal/journal';
import type { Operation } from '../lanes/operation';
import { Z3Error } from '../low-level/errors';
import { type Z3_ast, Z3_lbool, type Z3_model, type Z3_solver } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import type { Core } from '../terms/core/core';
import type { Bool } from '../terms/logic/bool';
import type { Query } from './driver';

/** Z3's steps for what evaluation leaves open, which usually are quantifiers. They take a tenth of a second or so. */
const MAX_STEPS = 200_000;

/** Milliseconds for each part of Z3 that counts no steps. */
const MAX_TIME = 2000;

/** Evaluating these can take long, so it runs in a lane, where it can be stopped. */
const COSTLY = Theory.quantifiers | Theory.strings | Theory.nonlinear;

/** A model, and what it must satisfy. */
export interface Claim<Name extends string> {
  readonly backend: BackendName;
  readonly model: Z3_model;
  readonly problem: Problem<Name>;
  /** Quantified formulas are passed over, as the model lacks some of what they depend on. */
  readonly hasGaps: boolean;
}

/** Puts a query to Z3. Each step of a verification is given the findings of the last. */
type Steps<Name extends string> = Generator<() => Promise<Findings<Name>> | Findings<Name>, void, Findings<Name>>;

function conjunctionOf<Name extends string>({ ptr }: Core<Name>, { problem, hasGaps }: Claim<Name>): Z3_ast {
  const asserted = formulasOf({ journal: problem.journal, assumptions: [] });
  const formulas = [...problem.assumptions, ...asserted].map(({ ast }) => ast);
  return Z3.mk_and(
    ptr,
    hasGaps ? formulas.filter((formula) => Z3.is_app(ptr, formula) && Z3.is_ground(ptr, formula)) : formulas,
  );
}

function evaluation<Name extends string>(formula: Bool<Name>, model: Z3_model): Query<Name, Z3_solver> {
  return {
    asts: [formula],
    record({ z3, lane, context }, [copy]) {
      const own = lane.isHome ? model : Z3.model_translate(formula.core.ptr, model, context);
      const value = z3.model_eval(context, own, copy as Z3_ast, true);
      return (outcome, findings) => findings.add('value', 'term', outcome.at(value));
    },
  };
}

/** Throws only if Z3 shows that the model is wrong. */
function* steps<Name extends string>(
  core: Core<Name>,
  claim: Claim<Name>,
  operation: Operation,
  isSync: boolean,
): Steps<Name> {
  const refute = (): never => {
    throw new Z3Error(`Z3 finds that the model from ${claim.backend} does not satisfy the assertions`, {
      code: 'internal',
    });
  };
  const isSettled = (value: Z3_ast): boolean => {
    const truth = Z3.get_bool_value(core.ptr, value);
    return truth === Z3_lbool.Z3_L_FALSE ? refute() : truth === Z3_lbool.Z3_L_TRUE;
  };
  const isCostly = (claim.problem.theories & COSTLY) !== 0;
  const formula = conjunctionOf(core, claim);
  const value = isCostly ? formula : (Z3.model_eval(core.ptr, claim.model, formula, true) ?? Z3.mk_true(core.ptr));
  if (isSettled(value)) return;
  const solver = new core.ctx.Solver();
  const ask = (query: Query<Name, Z3_solver>) => () => {
    const limit = { timeout: Math.min(MAX_TIME, operation.remaining()) };
    return isSync ? solver.engine.runSync(query, limit) : solver.engine.run(query, limit);
  };
  try {
    operation.onStop(() => solver.interrupt());
    let rest: Bool<Name> | undefined = core.term<Bool<Name>>(value);
    if (isCostly) rest = (yield ask(evaluation(rest, claim.model))).get('value', 'term') as Bool<Name> | undefined;
    if (!rest || isSettled(rest.ptr) || operation.stopped) return;
    // Z3's solver misjudges constant arrays and maps over finite index sorts, so it is asked only for the sake of a quantifier.
    const { theories } = claim.problem;
    if (theories & Feature.mappedArrays || (theories & Theory.arrays && !(theories & Theory.quantifiers))) return;
    solver.set('rlimit', MAX_STEPS);
    solver.add(rest);
    if ((yield ask(solver.question([])[0])).answer === 'unsat') refute();
  } finally {
    solver.release();
  }
}

export async function verify<Name extends string>(
  core: Core<Name>,
  claim: Claim<Name>,
  operation: Operation,
): Promise<void> {
  const run = steps(core, claim, operation, false);
  try {
    for (let step = run.next(); !step.done; ) step = run.next(await step.value());
  } finally {
    run.return();
  }
}

export function verifySync<Name extends string>(core: Core<Name>, claim: Claim<Name>, operation: Operation): void {
  const run = steps(core, claim, operation, true);
  try {
    for (let step = run.next(); !step.done; ) step = run.next(step.value() as Findings<Name>);
  } finally {
    run.return();
  }
}
