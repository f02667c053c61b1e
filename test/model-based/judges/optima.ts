/** Judges optima with plain checks: the value can be reached, and nothing better can. */
import { sortOf } from '../language/operators';
import { WIDTH } from '../language/sorts';
import { all, apply, keyOf, literal, some, type Term } from '../language/terms';
import type { Problem } from '../problem';
import { Fault, type World } from '../world';
import { isUndecidable } from './allowances';
import { judgeModel, type ModelAt } from './models';

/** An objective, or a group of soft constraints. */
export interface Aim {
  term: Term;
  maximizes: boolean;
  isSigned: boolean;
  /** The variables that have held it since it was made. */
  handles: string[];
  group?: string;
}

/** Further than any bounded objective of such small problems gets. */
const FAR = 100_000;

export function aimsOf(problem: Problem): Aim[] {
  const aims: Aim[] = [];
  for (const entry of problem.entries('objective', 'soft')) {
    const handles = entry.handle ? [entry.handle] : [];
    if (entry.is === 'objective') {
      aims.push({ ...entry, handles });
      continue;
    }
    const cost = apply('Real.if', entry.formula, literal('Real', 0), literal('Real', entry.weight));
    const aim = aims.find(({ group }) => group === entry.group);
    if (aim) Object.assign(aim, { term: apply('Real.add', aim.term, cost), handles: [...aim.handles, ...handles] });
    else aims.push({ term: cost, maximizes: false, isSigned: false, handles, group: entry.group });
  }
  return aims;
}

export function optimumOf(aim: Aim, value: unknown): Term {
  const sort = sortOf(aim.term);
  if (sort !== 'Bits') return literal(sort, value);
  if (value !== (aim.isSigned ? BigInt.asIntN : BigInt.asUintN)(WIDTH, value as bigint))
    throw new Fault('optimum out of range', `${value}`);
  return literal(sort, BigInt.asUintN(WIDTH, value as bigint));
}

function beats({ term, maximizes, isSigned }: Aim, value: Term): Term {
  const less = sortOf(term) === 'Bits' ? `Bits.${isSigned ? 's' : 'u'}lt` : `${sortOf(term)}.lt`;
  return maximizes ? apply(less, value, term) : apply(less, term, value);
}

const equals = ({ term }: Aim, value: Term) => apply(`${sortOf(term)}.eq`, term, value);
const reaches = (aim: Aim, value: Term) => some([beats(aim, value), equals(aim, value)]);
const improvesOn = (aims: Aim[], point: Term[]) => some(aims.map((aim, i) => beats(aim, point[i])));
const farOut = ({ term, maximizes }: Aim) => literal(sortOf(term), maximizes ? FAR : -FAR);

/** Z3 promises optima for linear problems without quantifiers. */
export const hasOptima = (problem: Problem, assumptions: Term[] = []) =>
  !isUndecidable([...problem.terms(), ...assumptions]);

/** `readings` is what the model says. */
export function judgeOptima(world: World, problem: Problem, facts: Term[], readings: Term[]) {
  if (!hasOptima(problem, facts)) return;
  const { script } = world;
  const aims = aimsOf(problem);
  const settled = [...facts];
  for (const [index, aim] of aims.entries()) {
    const bound = script.run(`${problem.variable}.objective(${index}).value()`);
    for (const handle of aim.handles) {
      const kept = script.run(`${handle}.value()`);
      if (describe(kept) !== describe(bound)) throw new Fault('kept handle differs');
      problem.lastValues.set(handle, describe(kept));
      world.count('kept handles');
    }
    if (bound.infinity !== 0) {
      world.require('sat', [...settled, beats(aim, farOut(aim))], 'unbounded optima', 'wrongly unbounded');
    } else if (bound.epsilon !== 0) {
      const value = optimumOf(aim, bound.value);
      const near = apply('Real.add', value, literal('Real', `${aim.maximizes ? -1 : 1}/${FAR}`));
      world.require('unsat', [...settled, reaches(aim, value)], 'open optima', 'optimum can be beaten');
      world.require('sat', [...settled, beats(aim, near)], 'open optima', 'optimum out of reach');
    } else {
      const value = optimumOf(aim, bound.value);
      world.require('unsat', [...settled, beats(aim, value)], `optima (${problem.priority})`, 'optimum can be beaten');
      const witness = problem.priority === 'box' && aims.length > 1 ? [] : readings;
      world.require('sat', [...settled, ...witness, equals(aim, value)], 'optima reached', 'optimum is not reached');
      if (problem.priority !== 'box') settled.push(equals(aim, value));
      if (aim.group !== undefined && witness === readings) judgeCosts(world, aim, bound.value);
      continue;
    }
    // No model has such a value, so nothing says what the later objectives are optimal among.
    if (problem.priority !== 'box') break;
  }
  judgePoppedHandles(world, problem, aims);
}

const describe = ({ value, infinity, epsilon }: any) => `${value} ${infinity} ${epsilon}`;

function judgeCosts(world: World, { handles }: Aim, optimum: unknown) {
  for (const handle of handles)
    if (world.script.run(`String(${handle}.cost())`) !== `${optimum}`) throw new Fault('cost differs from optimum');
}

/** The handle of a popped objective throws or keeps its value. It never takes that of another. */
function judgePoppedHandles(world: World, problem: Problem, aims: Aim[]) {
  for (const [handle, last] of problem.lastValues) {
    if (aims.some(({ handles }) => handles.includes(handle)) || handle.startsWith('group')) continue;
    let bound: unknown;
    try {
      bound = world.script.run(`${handle}.value()`);
    } catch {}
    if (bound && describe(bound) !== last) throw new Fault('popped handle has another value');
    problem.lastValues.delete(handle);
    world.count('popped handles');
  }
}

/** Whether the trade-offs between the aims are finitely many, and all reached. */
export function hasFiniteFront(world: World, problem: Problem, assumptions: Term[] = []): boolean {
  const open = aimsOf(problem).filter(({ term, group }) => group === undefined && sortOf(term) !== 'Bits');
  if (!hasOptima(problem, assumptions) || open.some(({ term }) => sortOf(term) === 'Real')) return false;
  const escapes = some(open.map((aim) => beats(aim, farOut(aim))));
  return open.length === 0 || world.reference.check([...problem.facts(assumptions), escapes]) === 'unsat';
}

/** Requires that a model is a best trade-off, and none of the earlier ones. */
export async function judgePoint(
  world: World,
  problem: Problem,
  model: ModelAt,
  facts: Term[],
  point: Term[],
  earlier: Term[][],
) {
  const aims = aimsOf(problem);
  const readings = await judgeModel(world, model, facts, problem.terms());
  const isThere = aims.map((aim, i) => equals(aim, point[i]));
  world.require('sat', [...facts, ...readings, ...isThere], 'optima reached', 'point is not that of its model');
  const dominates = all([...aims.map((aim, i) => reaches(aim, point[i])), improvesOn(aims, point)]);
  world.require('unsat', [...facts, dominates], 'Pareto points', 'dominated point');
  if (earlier.some((other) => keyOf(other) === keyOf(point))) throw new Fault('repeated point');
}

export function judgeWholeFront(world: World, problem: Problem, facts: Term[], points: Term[][]) {
  const beyond = points.map((point) => improvesOn(aimsOf(problem), point));
  world.require('unsat', [...facts, ...beyond], 'Pareto fronts', 'front ends early');
}

/** Under `pareto`, checks step through the front. As in Z3, that takes two objectives. */
export const isWalking = (problem: Problem) => problem.priority === 'pareto' && aimsOf(problem).length > 1;

export async function judgeStep(world: World, problem: Problem, assumptions: Term[], answer: 'sat' | 'unsat') {
  const question = keyOf([problem.version, assumptions]);
  const facts = problem.facts(assumptions);
  const points = problem.walk?.question === question ? problem.walk.points : [];
  if (answer === 'unsat') {
    if (points !== 'unknown') judgeWholeFront(world, problem, facts, points);
    // Nothing says whether the next check starts again.
    problem.walk = { question, points: 'unknown' };
    return;
  }
  const point = aimsOf(problem).map((aim, index) =>
    optimumOf(aim, world.script.run(`${problem.variable}.objective(${index}).value()`).value),
  );
  const model = { code: `${problem.variable}.model()`, spelling: problem.spelling };
  await judgePoint(world, problem, model, facts, point, points === 'unknown' ? [] : points);
  problem.walk = { question, points: points === 'unknown' ? points : [...points, point] };
}
