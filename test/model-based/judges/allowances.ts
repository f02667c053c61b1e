/** Where the package may refuse, or answer `unknown`. Everywhere else either is a fault. */
import { featuresOf, operators, operatorsIn } from '../language/operators';
import type { Feature } from '../language/sorts';
import { symbols } from '../language/symbols';
import type { Term } from '../language/terms';
import type { Problem } from '../problem';
import type { World } from '../world';

/** From docs/backends.md: each entry is a combination that the engine lacks. */
const lacks: Record<string, Feature[][]> = {
  z3: [],
  yices: [
    ['recursion'],
    ['floats'],
    ['datatypes'],
    ['strings'],
    ['quantifiers'],
    ...(['arrays', 'bits', 'cardinality', 'records', 'uninterpreted'] as const).map((other): Feature[] => [
      'nonlinear',
      other,
    ]),
  ],
  mathsat: [['recursion'], ['records'], ['datatypes'], ['strings'], ['quantifiers']],
  cvc5: [['recursion']],
  bitwuzla: [
    ['recursion'],
    ['arithmetic'],
    ['uninterpreted'],
    ['enumerations'],
    ['records'],
    ['datatypes'],
    ['strings'],
  ],
  cpsat: (
    [
      'recursion',
      'reals',
      'bits',
      'floats',
      'arrays',
      'uninterpreted',
      'records',
      'datatypes',
      'strings',
      'quantifiers',
    ] as const
  ).map((feature) => [feature]),
};

export const lacksAny = (engine: string, features: Set<Feature>) =>
  lacks[engine].some((combination) => combination.every((feature) => features.has(feature)));

export function enginesOf({ kind: { backend = 'z3' } }: Pick<Problem, 'kind'>): string[] {
  return backend === 'auto' ? Object.keys(lacks) : [backend].flat();
}

/** Whether no engine of the solver has to take its problem with these further terms. */
export function mayRefuse(problem: Problem, terms: Term[] = []): boolean {
  const features = featuresOf([...problem.terms(), ...terms]);
  if (problem.hasPropagator && !enginesOf(problem).includes('z3')) return true;
  return enginesOf(problem).every((engine) => lacksAny(engine, features));
}

/** A propagator needs Z3's SMT core, which a solver at home cannot change to. */
export function mayRefusePropagator(problem: Problem): boolean {
  const { logic, tactics } = problem.kind;
  return !enginesOf(problem).includes('z3') || (problem.isHome && (logic ?? tactics) !== undefined);
}

/** Whether the terms are in a fragment for which solvers have no complete procedure. */
export function isUndecidable(terms: Term[]): boolean {
  const features = featuresOf(terms);
  return (['quantifiers', 'nonlinear', 'divisionByZero', 'recursion', 'strings'] as const).some((feature) =>
    features.has(feature),
  );
}

/** CP-SAT proves nothing of an integer without bounds. The command `bound` gives them to constants, in this form. */
export function mayLackBounds(problem: Problem, terms: Term[] = []): boolean {
  if (!enginesOf(problem).includes('cpsat') || enginesOf(problem).includes('z3')) return false;
  const asserted = problem.entries('asserted').map(({ formula }) => formula);
  const isCompared = (constant: string, op: string, side: number) =>
    asserted.some(({ op: own, args }) => own === op && args[side].op === constant && args[1 - side].op === 'Int.val');
  return [...operatorsIn([...problem.terms(), ...terms])].some(
    (op) =>
      op === 'IntArray.select' ||
      (op in symbols && operators[op].range === 'Int' && !(isCompared(op, 'Int.le', 1) && isCompared(op, 'Int.lt', 0))),
  );
}

/** The options of an operation on the terms: a search that need not end gets a time limit. */
export const limitFor = (terms: Term[]) => (isUndecidable(terms) ? '{ timeout: 500 }' : '{}');

export const REFUSED = Symbol('refused');

/** Does the work, and gives `REFUSED` if that throws an error with one of the codes. */
export async function unlessRefused<T>(world: World, codes: (string | false)[], work: () => T | Promise<T>) {
  try {
    return await work();
  } catch (error) {
    const { code } = error as { code?: string };
    if (code === undefined || !codes.includes(code)) throw error;
    if (code === 'timeout') world.observed = undefined;
    world.count(`allowed: error ${code}`);
    return REFUSED;
  }
}

/** The codes of the errors with which a question of many checks may end. */
export function codesFor(problem: Problem, terms: Term[] = []) {
  const isHard = isUndecidable([...problem.terms(), ...terms]);
  return [
    mayRefuse(problem, terms) && 'unsupported',
    (isHard || mayLackBounds(problem, terms)) && 'unknown',
    isHard && 'timeout',
  ];
}
