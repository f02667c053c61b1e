/** The number in a fresh name. Z3 writes none with a leading zero, so these never meet the names that it makes. */
const freshNumber = /!(0+)(\d+)/g;

const freshName = /^(.*)!(0+)([1-9]\d*)$/s;

/** The series never gets this much further, so an absurd number need not lengthen all later names. */
const OUT_OF_REACH = 2n ** 50n;

/** Stands for something in this process, and for nothing in any other. */
export class Token {
  private text: string | undefined;

  toString(): string {
    // Loaded on first use, which costs milliseconds.
    this.text ??= (require('node:crypto') as typeof import('node:crypto')).randomBytes(12).toString('hex');
    return this.text;
  }
}

/** The token of whatever made a name, and the name that it has there. */
export type Origin = readonly [token: string, name: string];

/**
 * Makes names that nobody else has, such as `c!01`.
 *
 * Z3's own fresh constants are ordinary ones with a counter in their name, so they equal whatever
 * a user, a text or another context has under that name.
 */
export class FreshNames {
  /** Contexts share one series, so that terms can be translated between them. */
  static readonly shared = new FreshNames('0');
  private readonly token = new Token();
  private last = 0n;
  /** Each run of numbers with one prefix. Numbers that were skipped have none. */
  private readonly runs: { first: bigint; prefix: string | undefined }[] = [];
  /** The numbers, with their zeros, in names from outside. */
  private readonly heard = new Set<string>();
  /** The names here of what other series have made, and the reverse. */
  private readonly adopted = new Map<string, string>();
  private readonly origins = new Map<string, Origin>();

  constructor(private readonly zeros: string) {}

  /** An empty prefix gives an ending for any number of names. */
  next(prefix: string): string {
    this.advance(1n, prefix);
    return `${prefix}!${this.zeros}${this.last}`;
  }

  /** Hears of a name, or a text full of names, from outside, and will not make any of them. */
  avoid(text: string): void {
    if (!text.includes('!0')) return;
    for (const [, zeros = '', digits = '0'] of text.matchAll(freshNumber)) {
      const lead = BigInt(digits) - this.last;
      if (lead > 0n && lead < OUT_OF_REACH) this.advance(lead, undefined);
      if (this.prefixAt(zeros, digits) === undefined) this.heard.add(zeros + digits);
    }
  }

  /** Undefined unless a series has made the name. */
  originOf(name: string): Origin | undefined {
    return this.origins.get(name) ?? (this.hasMade(name) ? [`${this.token}`, name] : undefined);
  }

  /**
   * The name here of each origin, the same each time. It is the original one unless that may mean
   * something else here. `text` has the other names that arrive with them.
   */
  adopt(origins: readonly Origin[], text: string): string[] {
    const areFree = origins.map(([, name]) => {
      const [isFresh, , zeros = '', digits = ''] = freshName.exec(name) ?? [];
      return isFresh !== undefined && !this.hasMade(name) && !this.heard.has(zeros + digits);
    });
    this.avoid(text);
    for (const [, name] of origins) this.avoid(name);
    return origins.map((origin, i) => {
      const [token, name] = origin;
      const known = token === `${this.token}` ? name : this.adopted.get(origin.join(' '));
      if (known !== undefined) return known;
      const own = areFree[i] && !this.origins.has(name) ? name : this.next(name.replace(/!\d+$/, ''));
      this.adopted.set(origin.join(' '), own);
      this.origins.set(own, origin);
      return own;
    });
  }

  private advance(count: bigint, prefix: string | undefined): void {
    if (this.runs.at(-1)?.prefix !== prefix) this.runs.push({ first: this.last + 1n, prefix });
    this.last += count;
  }

  private hasMade(name: string): boolean {
    const [, prefix, zeros = '', digits = ''] = freshName.exec(name) ?? [];
    return prefix !== undefined && [prefix, ''].includes(this.prefixAt(zeros, digits) as string);
  }

  private prefixAt(zeros: string, digits: string): string | undefined {
    const number = BigInt(digits);
    if (zeros !== this.zeros || number > this.last) return undefined;
    let [low, high] = [0, this.runs.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.runs[middle]?.first ?? 0n) <= number) low = middle + 1;
      else high = middle;
    }
    return this.runs[low - 1]?.prefix;
  }
}
