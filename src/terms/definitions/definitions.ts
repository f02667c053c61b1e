import { addon } from '../../low-level/addon';
import type { Z3_ast, Z3_context, Z3_func_decl, Z3_sort } from '../../low-level/generated/z3-types';
import { hold } from '../../low-level/lifetime';
import { type Alternatives, keyOf } from '../../low-level/sort-shapes';
import { z3IsAtLeast } from '../../low-level/z3';
import { Token } from './fresh-names';

/** Limits the names that a group of definitions may get. `index` is a definition's place in the group. */
interface Placement {
  isUsable?(name: string, index: number): boolean;
  /** Takes a name that no definition has, if that is possible. */
  claim?(name: string, index: number): boolean;
}

/**
 * Chooses the names under which datatypes, or recursive functions, are defined.
 *
 * Z3 keeps one definition per name and context. A second would change the meaning of the terms
 * built on the first, which in a shared context belong to another request. So it gets a suffix.
 */
export class DefinedNames {
  /** For each name in use, the structure of its definition, in which other definitions go by their names. */
  readonly contents = new Map<string, string>();
  private readonly chosen = new Map<string, string[][]>();
  private readonly lastSuffix = new Map<string, number>();

  /** Names definitions that may refer to each other. One that the context has already keeps its name. */
  place(
    wanted: readonly string[],
    contentsUnder: (names: readonly string[]) => string[],
    { isUsable = () => true, claim = () => true }: Placement = {},
  ): string[] {
    const key = keyOf(wanted, contentsUnder(wanted.map((_, i) => `\0${i}`)));
    const earlier = this.chosen.get(key) ?? [];
    const known = earlier.find((names) => names.every(isUsable));
    if (known) return known;
    const names = [...wanted];
    const claimed = new Set<number>();
    let contents: string[] = [];
    // A new name changes the content of those that refer to it.
    for (let isSettled = false; !isSettled; ) {
      [contents, isSettled] = [contentsUnder(names), true];
      const seen = new Set<string>();
      for (const [i, name] of names.entries()) {
        const isOwn = seen.size < seen.add(name).size && isUsable(name, i);
        if (claimed.has(i) || (isOwn && this.contents.get(name) === contents[i])) continue;
        if (isOwn && !this.contents.has(name) && claim(name, i)) claimed.add(i);
        else [names[i], isSettled] = [this.suffixed(wanted[i] as string, names), false];
      }
    }
    for (const i of claimed) this.contents.set(names[i] as string, contents[i] as string);
    this.chosen.set(key, [...earlier, names]);
    return names;
  }

  /** A name that no definition has yet. */
  suffixed(name: string, others: readonly string[] = []): string {
    for (;;) {
      const suffix = (this.lastSuffix.get(name) ?? 0) + 1;
      this.lastSuffix.set(name, suffix);
      const candidate = `${name}!${suffix}`;
      if (!this.contents.has(candidate) && !others.includes(candidate)) return candidate;
    }
  }

  /** Whether both contexts use the name, and not for the same definition. */
  clashes(name: string, other: DefinedNames): boolean {
    const [ours, theirs] = [this.contents.get(name), other.contents.get(name)];
    return ours !== undefined && theirs !== undefined && ours !== theirs;
  }
}

/** In the body, the last parameter is variable 0. There is none between declaration and definition. */
export interface RecursiveFunction {
  readonly decl: Z3_func_decl;
  body?: Z3_ast;
}

/** What a context has defined. All handles here are held. */
export class Definitions {
  readonly sorts = new Map<string | number, Z3_sort>();
  readonly datatypes = new DefinedNames();
  readonly functions = new DefinedNames();
  readonly recursive = new Map<string, RecursiveFunction>();

  /** For each unknown that the body of a recursive function mentions, a formula that mentions it too. */
  readonly unknownsInBodies = new Map<Z3_func_decl, Z3_ast>();

  /** The user's datatype `List`, which each new parser of Z3 overwrites with its own. Null is the sort itself. */
  list: { alternatives: Alternatives<Z3_sort | null>; parameters: Z3_sort[] } | undefined;

  /** Z3's parser would take each test `(_ is C)` for that constructor or field. */
  hasMemberNamedIs = false;

  /** Stands for this context in exports. */
  readonly token = new Token();
  /** Sorts and functions that their names do not identify, such as Skolem constants. */
  readonly numbered: Z3_ast[] = [];
  private readonly numbers = new Map<Z3_ast, number>();

  /** How many of the changes that the addon has counted only added a definition. */
  additions = 0;

  /**
   * There are no lanes while this is set. Z3 cannot translate polymorphic terms, so the first type variable
   * sets it. Before 4.16, translation also loses fresh constants and changes recursive functions.
   */
  isUntranslatable = !z3IsAtLeast(4, 16);

  constructor(private readonly context: Z3_context) {}

  /** Makes calls that change no definition that a lane may have copied. */
  adding<Result>(calls: () => Result): Result {
    const changes = this.changes();
    try {
      return calls();
    } finally {
      this.additions += this.changes() - changes;
    }
  }

  /** How often something was defined otherwise, as recursive functions are. */
  changes(): number {
    return addon.definitions(this.context) - this.additions;
  }

  /** Its place in `numbered`. */
  numberOf(handle: Z3_ast): number {
    if (!this.numbers.has(handle)) this.numbers.set(handle, this.numbered.push(hold(handle)) - 1);
    return this.numbers.get(handle) as number;
  }
}
