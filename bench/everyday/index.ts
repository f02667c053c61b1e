import { factory } from './held-out/factory';
import { games } from './held-out/games';
import { people } from './held-out/people';
import { proofs } from './held-out/proofs';
import { traffic } from './held-out/traffic';
import { bits } from './known/bits';
import { choices } from './known/choices';
import { morePuzzles } from './known/more-puzzles';
import { packing } from './known/packing';
import { programs } from './known/programs';
import { puzzles } from './known/puzzles';
import { rosters } from './known/rosters';
import { routes } from './known/routes';
import { schedules } from './known/schedules';
import type { Problems } from './problem';

/** The choice of strategy may be tuned on the first set. The second shows how it fares elsewhere, so never tune on that. */
export const sets: Record<string, Problems> = {
  known: {
    ...puzzles,
    ...schedules,
    ...choices,
    ...bits,
    ...morePuzzles,
    ...rosters,
    ...packing,
    ...routes,
    ...programs,
  },
  'held-out': { ...games, ...people, ...factory, ...traffic, ...proofs },
};
