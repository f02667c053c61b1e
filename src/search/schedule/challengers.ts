/** The strategies that may beat Z3's default, and the problems on which each is worth a try. */

import type { Encoded } from '../../engines/encodings/engine';
import type { Survey } from '../../engines/encodings/survey';
import type { Engine } from '../../engines/engine';
import { LaneEngine } from '../../engines/z3/lane-engine';
import { solverForLogic } from '../../engines/z3/solver-calls';
import { Digest } from '../../journal/digest';
import { handlesIn } from '../../journal/journal';
import { lanesOf } from '../../lanes/lanes';
import type { Handle } from '../../low-level/addon';
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_optimize, Z3_solver } from '../../low-level/generated/z3-types';
import type { Model } from '../../models/model';
import type { Core } from '../../terms';
import { outOfRange } from '../../terms/guards/checks';
import type { Odds } from './odds';
import { descending, showingBest } from './optimizing';
import { Made, type Shape, shapeOf } from './shape';

export type ChallengerName = 'finite-domain' | 'linear' | 'bit-blast' | 'descent';

export type StrategyName = 'auto' | 'default' | ChallengerName;

/** `own` is the challenger that only this kind of solver has. */
export function requireStrategy({ strategy = 'auto' }: { strategy?: StrategyName }, own: ChallengerName): StrategyName {
  const names = ['auto', 'default', 'finite-domain', 'linear', own];
  if (!names.includes(strategy)) throw outOfRange(`a strategy: ${names.join(', ')}`, strategy);
  return strategy;
}

export interface Challenger<in out Name extends string, H extends Handle> {
  readonly name: ChallengerName;
  /** Undefined if it is not worth a place in the contest. There is no survey of a problem that cannot be encoded. */
  odds(survey: Survey<Name, H> | undefined): Pick<Odds, 'weight' | 'isOutsider'> | undefined;
  /** Without a contest, it is the strategy that was asked for. */
  open(contest?: Findings<Name, H>): Engine<Name, H>;
}

/** What is known of a check when its contest starts. Encodings are kept here from one run to the next. */
export interface Findings<in out Name extends string, H extends Handle> {
  /** The best model so far. */
  readonly known?: Model<Name>;
  readonly circuit: Encoded<Name, H>;
  readonly linear: Encoded<Name, H>;
}

/** One check of a Solver or an Optimize. */
export interface Occasion<in out Name extends string> {
  readonly core: Core<Name>;
  readonly shape: Shape;
  /** It has scopes, labels or assumptions. */
  readonly isIncremental: boolean;
}

export type Challengers<Name extends string, H extends Handle> = (occasion: Occasion<Name>) => Challenger<Name, H>[];

export const encodings = (): typeof import('../../engines/encodings') => require('../../engines/encodings');

function encoded<Name extends string, H extends Handle>(
  core: Core<Name>,
  form: 'circuit' | 'linear',
  optimizes: boolean,
): Challenger<Name, H>['open'] {
  return (contest) => {
    const { EncodingEngine, [`${form}Form` as const]: own } = encodings();
    return new EncodingEngine(core, own, contest?.[form] ?? {}, contest !== undefined, optimizes);
  };
}

/** Z3 takes the bounds of integers from the assertions, and neither names them in a core nor takes them back. */
const canBlast = (of: number, isIncremental: boolean): boolean =>
  !(of & (Made.other | Made.tables | (isIncremental ? Made.integers : 0)));

/** Z3's own solver for finite domains, which gives up on what it cannot turn into bits. */
function bitBlaster<Name extends string>(core: Core<Name>, isContest: boolean): Engine<Name> {
  const z3 = new LaneEngine<Name>(core, isContest);
  const madeOf = new Digest<Name, number>(0, (of, changes) => of | shapeOf(core.ptr, handlesIn(changes)).of);
  return {
    *answer(state, query, operation) {
      yield* lanesOf(core).untilHomeIsIdle(operation);
      if (operation.stopped) return undefined;
      const of = madeOf.of(state.journal) | shapeOf(core.ptr, handlesIn([query])).of;
      if (!canBlast(of, isIncremental(state, query)))
        throw new UnsupportedError('This problem cannot be turned into bits');
      return yield* z3.answer({ ...state, strategy: solverForLogic(core.ptr, 'QF_FD') }, query, operation);
    },
    release: () => z3.release(),
  };
}

export const isIncremental = (
  { journal }: { journal: { scopes: number; hasLabels: boolean } },
  { asts }: { asts: readonly unknown[] },
): boolean => journal.scopes > 0 || journal.hasLabels || asts.length > 0;

/** What a step of Z3's simplex costs, on integers from 0 to 1. */
const SIMPLEX = 0.15;

/** Beyond so many prices, fractions bound a cost better than unsat cores do. */
const MANY_PRICES = 8;

const suitsSimplex = <Name extends string, H extends Handle>(
  survey: Survey<Name, H> | undefined,
): survey is Survey<Name, H> => survey !== undefined && survey.clausal < 0.5 && !survey.hasProducts;

const isMostlyCounting = <Name extends string, H extends Handle>(survey: Survey<Name, H> | undefined): boolean =>
  suitsSimplex(survey) && survey.counting > 0.5 && !survey.hasLongSums;

const placed = (isLikeliest: boolean, weight: number): Pick<Odds, 'weight' | 'isOutsider'> => ({
  weight: isLikeliest ? weight : 2 * weight,
  isOutsider: !isLikeliest,
});

export function solverChallengers<Name extends string>({
  core,
  shape,
  isIncremental,
}: Occasion<Name>): Challenger<Name, Z3_solver>[] {
  const { of } = shape;
  // On Booleans alone, the default is the SAT solver already, until it is used incrementally.
  if (of & Made.other || (of === 0 && !isIncremental)) return [];
  const hasIntegers = (of & Made.integers) !== 0;
  const encodes = of & (Made.integers | Made.enumerations) && !(of & Made.bitVectors);
  const blasts = canBlast(of, isIncremental) && !(encodes && !hasIntegers);
  const isBlastLikelier = (survey: Survey<Name, Z3_solver> | undefined): boolean =>
    blasts && (!encodes || survey?.hasLongSums === true);
  const circuit: Challenger<Name, Z3_solver> = {
    name: 'finite-domain',
    odds: (survey) => (survey && !survey.isWide ? placed(!isBlastLikelier(survey), 1) : undefined),
    open: encoded(core, 'circuit', false),
  };
  const linear: Challenger<Name, Z3_solver> = {
    name: 'linear',
    odds: (survey) => (isMostlyCounting(survey) ? placed(false, SIMPLEX) : undefined),
    open: encoded(core, 'linear', false),
  };
  const blasted: Challenger<Name, Z3_solver> = {
    name: 'bit-blast',
    odds: (survey) => (survey?.isWide || isMostlyCounting(survey) ? undefined : placed(isBlastLikelier(survey), 1)),
    open: (contest) => bitBlaster(core, contest !== undefined),
  };
  return [...(encodes ? [circuit, linear] : []), ...(blasts ? [blasted] : [])];
}

export function optimizeChallengers<Name extends string>({
  core,
  shape,
}: Occasion<Name>): Challenger<Name, Z3_optimize>[] {
  if (shape.of & (Made.other | Made.bitVectors)) return [];
  const isPriced = (survey: Survey<Name, Z3_optimize> | undefined): boolean =>
    suitsSimplex(survey) && survey.prices > MANY_PRICES;
  const isLinear = (survey: Survey<Name, Z3_optimize> | undefined): boolean =>
    isPriced(survey) || isMostlyCounting(survey);
  const optimizing =
    (form: 'circuit' | 'linear'): Challenger<Name, Z3_optimize>['open'] =>
    (contest) =>
      showingBest(core, encoded<Name, Z3_optimize>(core, form, true)(contest));
  return [
    {
      name: 'finite-domain',
      odds: (survey) => (survey && !survey.isWide && !isPriced(survey) ? placed(true, 0.4) : undefined),
      open: optimizing('circuit'),
    },
    {
      name: 'linear',
      odds: (survey) => (isLinear(survey) ? placed(isPriced(survey), SIMPLEX) : undefined),
      open: optimizing('linear'),
    },
    {
      name: 'descent',
      odds: (survey) => (survey && !survey.isWide && !isLinear(survey) ? placed(false, 0.75) : undefined),
      open(contest) {
        const own = contest && { circuit: {}, linear: {} };
        return descending(core, encoded<Name, Z3_solver>(core, 'circuit', false)(own), contest?.known);
      },
    },
  ];
}
