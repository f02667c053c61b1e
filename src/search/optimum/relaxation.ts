import type { Bool, Context } from '../../terms';

export type Weighted<Name extends string> = readonly [formula: Bool<Name>, weight: bigint];

const rising = (a: bigint, b: bigint): number => Number(a - b);

/**
 * Max-resolution, heaviest wishes first. Of a core's members one must fail, so its least weight is
 * paid, and the members make way for wishes that no second one fails.
 */
export class Relaxation<in out Name extends string> {
  /** Every model fails at least this much weight. */
  paid = 0n;
  private readonly open = new Map<number, Weighted<Name>>();
  private threshold: bigint | undefined;

  constructor(
    private readonly ctx: Context<Name>,
    wishes: readonly Weighted<Name>[],
  ) {
    for (const [formula, weight] of wishes) this.adjust(formula, weight);
  }

  /** What the next check is to assume. At first that is nothing. */
  assumed(): Bool<Name>[] {
    const { threshold } = this;
    if (threshold === undefined) return [];
    return [...this.open.values()].flatMap(([formula, weight]) => (weight >= threshold ? [formula] : []));
  }

  /** After `sat`: takes in lighter wishes. False if there are none. */
  widen(): boolean {
    const { threshold } = this;
    const heaviest = [...this.open.values()]
      .map(([, weight]) => weight)
      .filter((weight) => threshold === undefined || weight < threshold)
      .sort(rising)
      .at(-1);
    if (heaviest !== undefined) this.threshold = (heaviest + 1n) / 2n;
    return heaviest !== undefined;
  }

  /** After `unsat`, with some of what was assumed that cannot all hold. */
  pay(core: readonly Bool<Name>[]): void {
    const { ctx, open } = this;
    const least = core.map(({ ptr }) => open.get(ptr)?.[1] ?? 0n).sort(rising)[0] as bigint;
    this.paid += least;
    let earlierHold: Bool<Name> | undefined;
    for (const member of core) {
      this.adjust(member, -least);
      if (earlierHold) this.adjust(ctx.Or(member, earlierHold), least);
      earlierHold = earlierHold ? ctx.And(earlierHold, member) : member;
    }
  }

  private adjust(formula: Bool<Name>, change: bigint): void {
    const weight = (this.open.get(formula.ptr)?.[1] ?? 0n) + change;
    if (weight === 0n) this.open.delete(formula.ptr);
    else this.open.set(formula.ptr, [formula, weight]);
  }
}
