/** How symbols are written, so that no two look alike and none looks like syntax. */

const identifier = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;
const invisible = /[\p{C}\p{Default_Ignorable_Code_Point}\p{Zl}\p{Zp}]|[^\S ]/gu;

const reserved = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield Infinity NaN undefined`.split(/\s+/),
);

const escaped = (point: number): string => (point === 10 ? '\\n' : `\\u{${point.toString(16)}}`);

/**
 * Nothing in the result can move the cursor of a terminal, or hide.
 * @internal
 */
export function visible(text: string): string {
  return text.replace(invisible, (character) => escaped(character.codePointAt(0) as number));
}

/** @internal */
export function quoted(points: readonly number[]): string {
  // One at a time, or two surrogates would join.
  const characters = points.map((point) => visible(String.fromCodePoint(point).replace(/["\\]/, '\\$&')));
  return `"${characters.join('')}"`;
}

/**
 * Gives out names. Any that is no identifier goes in backticks, and a second of one spelling gets `#2`.
 * @internal
 */
export class Names {
  private readonly counts = new Map<string, number>();
  private shared = 0;

  /** `operators` are the names of the built-in functions that the text will have. */
  constructor(private readonly operators: ReadonlySet<string>) {}

  take(name: string | number): string {
    const spelling = this.spell(`${name}`);
    const count = (this.counts.get(spelling) ?? 0) + 1;
    this.counts.set(spelling, count);
    return count === 1 ? spelling : `${spelling}#${count}`;
  }

  /** Undoes the latest `take` of a name, as its scope ends. */
  giveBack(name: string | number): void {
    const spelling = this.spell(`${name}`);
    this.counts.set(spelling, (this.counts.get(spelling) as number) - 1);
  }

  /** A name for a shared subterm, unlike any that has been taken so far. */
  fresh(): string {
    do this.shared++;
    while (this.counts.has(`t${this.shared}`));
    return this.take(`t${this.shared}`);
  }

  private spell(name: string): string {
    const isPlain = identifier.test(name) && visible(name) === name && !reserved.has(name) && !this.operators.has(name);
    return isPlain ? name : `\`${visible(name.replace(/[`\\]|\$\{/g, '\\$&'))}\``;
  }
}
