/** The strategies that may beat Z3's default, and the problems on which each is worth a try. */

import type { Encoded } from '../../engines/encodings/engine';
import type { Engine } from '../../engines/engine';
import { LaneEngine } from '../../engines/z3/lane-engine';
import { solverForLogic } from '../../engines/z3/solver-calls';
import { handlesIn } from '../../journal/journal';
import { lanesOf } from '../../lanes/lanes';
import type { Handle } from '../../low-level/addon';
import { UnsupportedError } from '../../low-level/errors';
import type { Z3_optimize, Z3_solver } from '../../low-level/generated/z3-types';
import type { Model } from '../../models/model';
import type { Core } from '../../terms';
import { outOfRange } from '../../terms/guards/checks';
import type { Odds } from './odds';
import { Made, type Shape, shapeOf } from './shape';

export type ChallengerName = 'finite-domain' | 'bit-blast' | 'descent';

export type StrategyName = 'auto' | 'default' | ChallengerName;

/** `own` is the challenger that only this kind of solver has. */
export function requireStrategy({ strategy = 'auto' }: { strategy?: StrategyName }, own: ChallengerName): StrategyName {
  const names = ['auto', 'default', 'finite-domain', own];
  if (!names.includes(strategy)) throw outOfRange(`a strategy: ${names.join(', ')}`, strategy);
  return strategy;
}

export interface Challenger<in out Name extends string, H extends Handle> extends Pick<Odds, 'weight' | 'isOutsider'> {
  readonly name: ChallengerName;
  open(isContest: boolean): Engine<Name, H>;
  readonly withdraws?: () => boolean;
}

/** One check of a Solver or an Optimize. */
export interface Occasion<in out Name extends string> {
  readonly core: Core<Name>;
  readonly shape: Shape;
  /** It has scopes, labels or assumptions. */
  readonly isIncremental: boolean;
  /** The best model so far. */
  readonly known?: Model<Name>;
}

export type Challengers<Name extends string, H extends Handle> = (occasion: Occasion<Name>) => Challenger<Name, H>[];

function circuitEngine<Name extends string, H extends Handle>(
  core: Core<Name>,
  shared: Encoded<Name, H>,
  optimizes = false,
): Challenger<Name, H>['open'] {
  return (isContest) => {
    // Loaded on first use: most checks end before any challenger starts.
    const { CircuitEngine }: typeof import('../../engines/encodings/engine') = require('../../engines/encodings/engine');
    return new CircuitEngine(core, shared, isContest, optimizes);
  };
}

/** Z3 takes the bounds of integers from the assertions, and neither names them in a core nor takes them back. */
const canBlast = (of: number, isIncremental: boolean): boolean =>
  !(of & (Made.other | Made.tables | (isIncremental ? Made.integers : 0)));

/** Z3's own solver for finite domains, which gives up on what it cannot turn into bits. */
function bitBlaster<Name extends string>(core: Core<Name>, isContest: boolean): Engine<Name> {
  const z3 = new LaneEngine<Name>(core, isContest);
  return {
    *answer(state, query, operation) {
      yield* lanesOf(core).untilHomeIsIdle(operation);
      if (operation.stopped) return undefined;
      const { of } = shapeOf(core.ptr, handlesIn([...state.journal.changes(), query]));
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

export function solverChallengers<Name extends string>({
  core,
  shape,
  isIncremental,
}: Occasion<Name>): Challenger<Name, Z3_solver>[] {
  const { of } = shape;
  // On Booleans alone, the default is the SAT solver already, until it is used incrementally.
  if (of & Made.other || (of === 0 && !isIncremental)) return [];
  const shared: Encoded<Name, Z3_solver> = {};
  const hasIntegers = (of & Made.integers) !== 0;
  const encodes = of & (Made.integers | Made.enumerations) && !(of & Made.bitVectors);
  const blasts = canBlast(of, isIncremental) && !(encodes && !hasIntegers);
  const isBlastLikelier = (): boolean => blasts && (!encodes || shared.hasLongSums === true);
  const encoded = {
    name: 'finite-domain',
    weight: () => (isBlastLikelier() ? 2 : 1),
    isOutsider: isBlastLikelier,
    open: circuitEngine(core, shared),
  } as const;
  const blasted = {
    name: 'bit-blast',
    weight: () => (isBlastLikelier() ? 1 : 2),
    isOutsider: () => !isBlastLikelier(),
    open: (isContest: boolean) => bitBlaster(core, isContest),
    withdraws: () => shared.isWide === true,
  } as const;
  return [...(encodes ? [encoded] : []), ...(blasts ? [blasted] : [])];
}

export function optimizeChallengers<Name extends string>({
  core,
  shape,
  known,
}: Occasion<Name>): Challenger<Name, Z3_optimize>[] {
  if (shape.of & (Made.other | Made.bitVectors)) return [];
  const shared = { known };
  return [
    { name: 'finite-domain', weight: () => 0.4, open: circuitEngine<Name, Z3_optimize>(core, shared, true) },
    {
      name: 'descent',
      weight: () => 1.5,
      isOutsider: () => true,
      open(isContest) {
        const { descending }: typeof import('./descending') = require('./descending');
        return descending(core, circuitEngine<Name, Z3_solver>(core, {})(isContest), known);
      },
    },
  ];
}
