/** What an entrant's steps cost in a contest. The unit is a step of Z3's SAT solver. */

export interface Odds {
  /** It keeps a core to itself if there are two, and its share of the steps does not dwindle. */
  readonly isLeader?: boolean;
  /** What one of its steps costs. */
  readonly weight: number;
  /** Another challenger is likelier. */
  readonly isOutsider?: boolean;
  /** The cost of the opening. A challenger that needs less wins at once, since the default has failed within that. */
  readonly opening: number;
}

/** A challenger that needs more starts so many openings behind, so that it does not hold up a default that ends soon. */
const HANDICAP = 3;

/** An outsider starts this far behind, about a second, so that only long contests wait for it. */
const OUTSIDER_HANDICAP = 2.5e6;

/** Around this cost a challenger's share starts to dwindle, so that the longest checks lose little to it. */
const DWINDLING = 20e6;

/** The work with which a challenger wins at once, and its handicap beyond that. */
const termsOf = ({ isOutsider, opening }: Odds): [grace: number, handicap: number] =>
  isOutsider ? [0, OUTSIDER_HANDICAP + HANDICAP * opening] : [opening, HANDICAP * opening];

export function costOf(odds: Odds, steps: number): number {
  const [work, [grace, handicap]] = [odds.weight * steps, termsOf(odds)];
  if (odds.isLeader) return 1 + work;
  return work < grace ? work / grace : handicap + work * (1 + work / DWINDLING);
}

/** Enough to cost more than that. */
export function stepsFor(odds: Odds, cost: number): number {
  const [grace, handicap] = termsOf(odds);
  const beyond = (DWINDLING / 2) * (Math.sqrt(1 + (4 * Math.max(0, cost - handicap)) / DWINDLING) - 1);
  const work = odds.isLeader ? Math.max(0, cost - 1) : Math.max(Math.min(1, cost) * grace, beyond);
  return Math.ceil(work / odds.weight) + 2;
}
