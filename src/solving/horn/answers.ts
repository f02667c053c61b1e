/** Reads Spacer's answers. */

import type { Results, Undecided } from '../../engines/results';
import { UnsupportedError } from '../../low-level/errors';
import { Z3_decl_kind } from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Bool, Expr, FuncDecl } from '../../terms';
import { SMTArray } from '../../terms/arrays/array';
import type { CoercibleToExpr } from '../../terms/core/types';
import { times } from '../../terms/guards/checks';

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
      /** No bad state can be derived. */
      status: 'safe';
      /** A formula that holds of all that the rules derive for the relation, and rules the bad states out. */
      invariant(relation: FuncDecl<Name>, ...args: CoercibleToExpr<Name>[]): Bool<Name>;
    }
  | {
      /** A bad state can be derived. */
      status: 'unsafe';
      /** Derived facts, each after those that it follows from. */
      trace: TraceStep<Name>[];
    }
  | Undecided;

/** The user's relations. */
type Registered = ReadonlySet<number | undefined>;

/** What `xform.instantiate_arrays` appends to the name of a relation. */
const INSTANTIATED = '!inst';

/**
 * That transformation describes each array by some of its cells, perhaps followed by the array,
 * and appends the cells' indices. Returns those arguments, and the indices among them.
 */
function instantiatedArguments<Name extends string>(
  head: Expr<Name>,
  args: Expr<Name>[],
): [values: Expr<Name>[], indices: Expr<Name>[]] {
  const { ctx } = head;
  const sorts = head.children().map(({ sort }) => sort);
  for (let copies = 1; copies <= Math.max(1, sorts.length); copies++) {
    for (const keepsArrays of [false, true]) {
      const indices: Expr<Name>[] = [];
      const cellOf = (array: SMTArray<Name>): Expr<Name> => {
        const place = array.sort.indices().map((sort) => ctx.FreshConst(sort, 'index'));
        indices.push(...place);
        return array.select(...(place as [never]));
      };
      const described = args.flatMap((arg) =>
        arg instanceof SMTArray ? [...times(copies, () => cellOf(arg)), ...(keepsArrays ? [arg] : [])] : [arg],
      );
      const values = [...described, ...indices];
      if (values.length === sorts.length && values.every(({ sort }, i) => sort === sorts[i])) return [values, indices];
    }
  }
  throw new UnsupportedError(`Cannot state the invariant of ${head.name()} in terms of the original relation`);
}

/** The answer is a conjunction of definitions: `forall xs. relation(xs) = body`. */
function invariantIn<Name extends string>(
  answer: Expr<Name>,
  registered: Registered,
  relation: FuncDecl<Name>,
  args: CoercibleToExpr<Name>[],
): Bool<Name> {
  const { ctx } = answer;
  const given = relation.call(...args).children();
  for (const definition of ctx.isAnd(answer) ? answer.children() : [answer]) {
    const equation: Expr<Name> = ctx.isQuantifier(definition) ? definition.body() : definition;
    const negated = ctx.isNot(equation);
    const [head = equation, body = ctx.Bool.val(!negated)] = ctx.isEq(equation) || negated ? equation.children() : [];
    if (!ctx.isApp(head)) continue;
    const isInstantiated = !registered.has(head.decl().ptr) && head.name() === `${relation.name()}${INSTANTIATED}`;
    if (!isInstantiated && head.decl().ptr !== relation.ptr) continue;
    const [actual, indices] = isInstantiated ? instantiatedArguments(head, given) : [given, []];
    const values: Expr<Name>[] = [];
    for (const [i, variable] of head.children().entries()) values[ctx.getVarIndex(variable)] = actual[i] as Expr<Name>;
    const invariant = ctx.substituteVars(body, ...values) as Bool<Name>;
    return indices.length > 0 ? ctx.ForAll(indices, invariant) : invariant;
  }
  // Spacer leaves out a relation on which the bad states do not depend.
  return ctx.Bool.val(true);
}

/**
 * Whether the trace runs through an abstraction of the rules, where the rules may have none.
 * @internal
 */
export function isAbstract<Name extends string>(result: HornResult<Name>): boolean {
  return result.status === 'unsafe' && result.trace.some(({ relation }) => `${relation.name()}`.endsWith(INSTANTIATED));
}

/** Z3 makes up a relation for the query. It differs from one that is declared with the same name and sorts. */
function isDeclared<Name extends string>(decl: FuncDecl<Name>): boolean {
  const { ptr } = decl.core;
  const domain = decl.domainSorts().map((sort) => sort.ptr);
  return Z3.mk_func_decl(ptr, Z3.get_decl_name(ptr, decl.ptr), domain, decl.range().ptr) === decl.ptr;
}

/**
 * The conclusions of a resolution proof, premises first.
 * @internal
 */
export function traceOf<Name extends string>(proof: Expr<Name>): TraceStep<Name>[] {
  const { ctx } = proof;
  const empty = new ctx.Model();
  const trace: TraceStep<Name>[] = [];
  const seen = new Set<number>();
  for (const pending: [Expr<Name>, boolean][] = [[proof, false]]; pending.length > 0; ) {
    const [step, expanded] = pending.pop() as [Expr<Name>, boolean];
    const premises = step.children();
    const fact = premises.pop() as Bool<Name>;
    if (!expanded) {
      if (seen.size === seen.add(step.ptr).size) continue;
      pending.push([step, true]);
      for (const premise of premises.reverse()) pending.push([premise, false]);
    } else if (
      ctx.isAppOf(fact, Z3_decl_kind.Z3_OP_UNINTERPRETED) &&
      isDeclared(fact.decl()) &&
      trace.at(-1)?.fact.ptr !== fact.ptr
    ) {
      trace.push({ relation: fact.decl(), values: empty.value(fact.children()), fact });
    }
  }
  return trace;
}

/** @internal */
export function hornResult<Name extends string>(results: Results<Name>, registered: Registered): HornResult<Name> {
  const answer = results.answer === 'unknown' ? undefined : results.get('answer', 'term');
  if (!answer) return { status: 'unknown', reason: results.reason };
  if (results.answer === 'sat') return { status: 'unsafe', trace: traceOf(answer) };
  return { status: 'safe', invariant: (relation, ...args) => invariantIn(answer, registered, relation, args) };
}
