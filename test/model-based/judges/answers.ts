/** Judges the answer of a check, and the model, core or optima that come with it. */
import { keyOf, type Term } from '../language/terms';
import type { Problem } from '../problem';
import type { Answer } from '../sides/reference';
import { Fault, type World } from '../world';
import { enginesOf, isUndecidable, mayLackBounds } from './allowances';
import { judgeModel } from './models';
import { isWalking, judgeOptima, judgeStep } from './optima';

/** Whether the package should be asked at all: what the reference cannot decide would only use up its time limit. */
export function isWorthAsking(world: World, terms: Term[], facts: Term[]): boolean {
  if (!isUndecidable(terms) || world.reference.check(facts) !== 'unknown') return true;
  world.count('undecided by the reference');
  return false;
}

/** Compares an answer alone. */
export function compareAnswer(world: World, answer: Answer, facts: Term[], terms = facts, problem?: Problem) {
  if (answer !== 'unknown') return world.require(answer, facts, `${answer} answers`, `wrong ${answer}`);
  const isExcused = isUndecidable(terms) || (problem && mayLackBounds(problem, terms));
  // Z3 itself gives up on some problems of decidable fragments, such as equal constant arrays.
  if (!isExcused && world.reference.check(facts) !== 'unknown') throw new Fault('needless unknown');
  world.observed = undefined;
  world.count('allowed: unknown');
}

/** The candidates that the package's terms in `code` stand for. */
export function membersOf(world: World, { spelling }: Problem, code: string, candidates: Term[]): Term[] {
  const positions: number[] = world.script.run(
    `[...${code}].map((member) => [${spelling.list(candidates)}].findIndex((each) => each.eqIdentity(member)))`,
  );
  if (positions.includes(-1))
    throw new Fault('foreign member', `${world.script.run(`[...${code}].join(', ')`)} has a term that was not given`);
  return positions.map((position) => candidates[position]);
}

export async function judgeCheck(world: World, problem: Problem, assumptions: Term[], answer: Answer) {
  const { variable, spelling } = problem;
  const facts = problem.facts(assumptions);
  world.suspect = ` on ${problem.description}`;
  const reason = answer === 'unknown' ? world.script.run(`${variable}.reasonUnknown()`) : '';
  // A solver at home stays the one for its logic, even if that lacks an operator.
  if (problem.isHome && problem.kind.logic && reason.startsWith('(sat.giveup')) return world.count('allowed: unknown');
  if (isWalking(problem) && answer !== 'unknown') return judgeStep(world, problem, assumptions, answer);
  compareAnswer(world, answer, facts, [...problem.terms(), ...assumptions], problem);
  if (answer === 'unknown') return;
  world.count(`answers by ${world.script.run(`${variable}.answeredBy()`)}`);
  if (answer === 'unsat') {
    const core = membersOf(world, problem, `${variable}.unsatCore()`, [...problem.assumed(), ...assumptions]);
    return world.require('unsat', [...problem.background(), ...core], 'cores', 'satisfiable core');
  }
  const readings = await judgeModel(world, { code: `${variable}.model()`, spelling }, facts, problem.terms());
  if (enginesOf(problem).join() === 'z3') world.observed?.push(keyOf(readings));
  if (problem.isOptimize) judgeOptima(world, problem, facts, readings);
}
