/** The number in a fresh name. Z3 writes none with a leading zero, so these never meet the names that it makes. */
const freshNumber = /!0+(\d+)/g;

/** The series never gets this much further, so an absurd number need not lengthen all later names. */
const OUT_OF_REACH = 2n ** 50n;

/**
 * Makes names that nobody else has, such as `c!01`.
 *
 * Z3's own fresh constants are ordinary ones with a counter in their name, so they equal whatever
 * a user, a text or another context has under that name.
 */
export class FreshNames {
  /** Contexts share one series, so that terms can be translated between them. */
  static readonly shared = new FreshNames('0');
  private last = 0n;

  constructor(private readonly zeros: string) {}

  next(prefix: string): string {
    return `${prefix}!${this.zeros}${++this.last}`;
  }

  /** Hears of a name, or a text full of names, from outside, and will not make any of them. */
  avoid(text: string): void {
    if (!text.includes('!0')) return;
    for (const [, digits = '0'] of text.matchAll(freshNumber)) {
      const lead = BigInt(digits) - this.last;
      if (lead > 0n && lead < OUT_OF_REACH) this.last += lead;
    }
  }
}
