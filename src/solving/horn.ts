/** Reads Spacer's answers. */
import { Z3_decl_kind } from '../low-level/generated/z3-types';
import type { Bool } from '../terms/bool';
import type { Expr } from '../terms/expr';
import type { FuncDecl } from '../terms/func-decl';
import type { CoercibleToExpr } from '../terms/types';
import type { Findings } from './findings';

/** One fact on the way to a bad state. */
export interface TraceStep<in out Name extends string = 'main'> {
  /** The relation that holds. */
  relation: FuncDecl<Name>;
  /** What it holds of, as JavaScript values. */
  values: unknown[];
  /** The same as a term. */
  fact: Bool<Name>;
}

/** The answer of `Fixedpoint.verify`. */
export type HornResult<Name extends string = 'main'> =
  | {
      status: 'safe';
      /** A formula that holds of all that the rules derive for the relation, and rules the bad states out. */
      invariant(relation: FuncDecl<Name>, ...args: CoercibleToExpr<Name>[]): Bool<Name>;
    }
  | {
      status: 'unsafe';
      /** Derived facts, each after those that it follows from. */
      trace: TraceStep<Name>[];
    }
  | { status: 'unknown'; reason: string };

/** The answer is a conjunction of definitions: `forall xs. relation(xs) = body`. */
function invariantIn<Name extends string>(
  answer: Expr<Name>,
  relation: FuncDecl<Name>,
  args: CoercibleToExpr<Name>[],
): Bool<Name> {
  const { ctx } = answer;
  const wanted = relation.call(...args);
  for (const definition of ctx.isAnd(answer) ? answer.children() : [answer]) {
    const equation: Expr<Name> = ctx.isQuantifier(definition) ? definition.body() : definition;
    const negated = ctx.isNot(equation);
    const [head = equation, body = ctx.Bool.val(!negated)] = ctx.isEq(equation) || negated ? equation.children() : [];
    if (!ctx.isApp(head) || head.decl().ptr !== relation.ptr) continue;
    const values: Expr<Name>[] = [];
    for (const [i, variable] of head.children().entries()) values[ctx.getVarIndex(variable)] = wanted.arg(i);
    return ctx.substituteVars(body, ...values) as Bool<Name>;
  }
  // Spacer leaves out a relation on which the bad states do not depend.
  return ctx.Bool.val(true);
}

/** The conclusions of a resolution proof, premises first. */
function traceOf<Name extends string>(proof: Expr<Name>): TraceStep<Name>[] {
  const { ctx } = proof;
  const empty = new ctx.Model();
  const trace: TraceStep<Name>[] = [];
  const seen = new Set([proof.ptr]);
  for (const pending: [Expr<Name>, boolean][] = [[proof, false]]; pending.length > 0; ) {
    const [step, expanded] = pending.pop() as [Expr<Name>, boolean];
    const premises = step.children();
    const fact = premises.pop() as Bool<Name>;
    if (!expanded) {
      pending.push([step, true]);
      for (const premise of premises.reverse())
        if (seen.size < seen.add(premise.ptr).size) pending.push([premise, false]);
    } else if (
      ctx.isAppOf(fact, Z3_decl_kind.Z3_OP_UNINTERPRETED) &&
      !/^query!\d+$/.test(`${fact.name()}`) &&
      trace.at(-1)?.fact.ptr !== fact.ptr
    ) {
      trace.push({ relation: fact.decl(), values: empty.value(fact.children()), fact });
    }
  }
  return trace;
}

/** @internal */
export function hornResult<Name extends string>(findings: Findings<Name>): HornResult<Name> {
  const answer = findings.answer === 'unknown' ? undefined : findings.get('answer', 'term');
  if (!answer) return { status: 'unknown', reason: findings.reason };
  if (findings.answer === 'sat') return { status: 'unsafe', trace: traceOf(answer) };
  return { status: 'safe', invariant: (relation, ...args) => invariantIn(answer, relation, args) };
}
