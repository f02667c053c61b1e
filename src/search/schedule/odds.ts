/** What an entrant's steps cost in a contest. The unit is a step of Z3's SAT solver. */

export interface Odds {
  /** It keeps a core to itself if there are two, and its share of the steps does not dwindle. */
  readonly isLeader?: boolean;
  /** What one of its steps costs. That may change only before the first step of some entrant. */
  weight(): number;
  /** The cost of the opening. A challenger that needs less wins at once, since the default has failed within that. */
  readonly opening: number;
}

/** A challenger that needs more starts so many openings behind, so that it does not hold up a default that ends soon. */
const HANDICAP = 3;

/** Around this cost a challenger's share starts to dwindle, so that the longest checks lose little to it. */
const DWINDLING = 20e6;

export function costOf({ weight, opening, isLeader }: Odds, steps: number): number {
  const work = weight() * steps;
  if (isLeader) return 1 + work;
  return work < opening ? work / opening : HANDICAP * opening + work * (1 + work / DWINDLING);
}

/** Enough to cost more than that. */
export function stepsFor({ weight, opening, isLeader }: Odds, cost: number): number {
  const beyond = (DWINDLING / 2) * (Math.sqrt(1 + (4 * Math.max(0, cost - HANDICAP * opening)) / DWINDLING) - 1);
  const work = isLeader ? Math.max(0, cost - 1) : cost < 1 ? cost * opening : Math.max(opening, beyond);
  return Math.ceil(work / weight()) + 2;
}
