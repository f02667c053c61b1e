import { packing } from './held-out/packing';
import { programs } from './held-out/programs';
import { puzzles as otherPuzzles } from './held-out/puzzles';
import { rosters } from './held-out/rosters';
import { routes } from './held-out/routes';
import { bits } from './known/bits';
import { choices } from './known/choices';
import { puzzles } from './known/puzzles';
import { schedules } from './known/schedules';
import type { Problems } from './problem';

/** The choice of strategy may be tuned on the first set. The second shows how it fares elsewhere, so never tune on that. */
export const sets: Record<string, Problems> = {
  known: { ...puzzles, ...schedules, ...choices, ...bits },
  'held-out': { ...otherPuzzles, ...rosters, ...packing, ...routes, ...programs },
};
