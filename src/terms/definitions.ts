import { z3IsAtLeast } from '../low-level/z3';

type Space = 'sort' | 'function';

const keyOf = (space: Space, name: string, content: string): string => JSON.stringify([space, name, content]);

/**
 * Chooses the names under which datatypes and recursive functions are defined.
 *
 * Z3 keeps one definition per name and context. A second would change the meaning of the terms
 * built on the first, which in a shared context belong to another request. So it gets a suffix.
 */
export class Definitions {
  /** For each name in use, what it stands for: equal contents mean equal definitions. */
  private readonly contents = new Map<string, string | object>();
  private readonly chosen = new Map<string, string>();
  private readonly lastSuffix = new Map<string, number>();

  /** How many of the changes that the addon has counted only added a definition. */
  additions = 0;

  /**
   * There are no lanes while this is set. Z3 cannot translate polymorphic terms, so the first type variable
   * sets it. Before 4.16, translation also loses fresh constants and changes recursive functions.
   */
  isUntranslatable = !z3IsAtLeast(4, 16);

  /** A tactic has made symbols of its own, which Z3 drops from a model unless it is told not to. */
  hasAuxiliaries = false;

  /** A name that no definition has yet. */
  fresh(space: Space, name: string, content: string | object = {}): string {
    let candidate = name;
    while (this.contents.has(`${space} ${candidate}`)) {
      const suffix = (this.lastSuffix.get(name) ?? 0) + 1;
      this.lastSuffix.set(name, suffix);
      candidate = `${name}!${suffix}`;
    }
    this.contents.set(`${space} ${candidate}`, content);
    return candidate;
  }

  /** The same name each time for the same `content`, which must determine the whole definition. */
  nameFor(space: Space, name: string, content: string): string {
    return this.known(space, name, content) ?? this.nameAnew(space, name, content);
  }

  /** The name that this content has been given, if any. */
  known(space: Space, name: string, content: string): string | undefined {
    const key = keyOf(space, name, content);
    return this.chosen.get(key) ?? (this.contents.get(`${space} ${name}`) === key ? name : undefined);
  }

  /** Also for a content that has a name: if its definition failed, Z3 keeps that name taken. */
  nameAnew(space: Space, name: string, content: string): string {
    const key = keyOf(space, name, content);
    const fresh = this.fresh(space, name, key);
    this.chosen.set(key, fresh);
    return fresh;
  }

  /**
   * Translation makes two contexts share all definitions by name. Returns a name that they define
   * differently, if there is one, and otherwise gives each the other's names.
   */
  merge(other: Definitions): string | undefined {
    for (const [name, content] of other.contents) {
      if ((this.contents.get(name) ?? content) !== content) return name.slice(name.indexOf(' ') + 1);
    }
    for (const [name, content] of other.contents) this.contents.set(name, content);
    for (const [name, content] of this.contents) other.contents.set(name, content);
    return undefined;
  }
}

/** A datatype's name and, for each constructor, its name and its fields' names and printed sorts. */
export type DatatypeLayout = [name: string, constructors: [name: string, fields: [name: string, sort: string][]][]];

/** The `content` of datatypes that are defined together. The API and SMT-LIB text agree on it. */
export function datatypeContent(group: readonly DatatypeLayout[], dependsOn: readonly string[]): string {
  return JSON.stringify([group.toSorted(([a], [b]) => (a < b ? -1 : 1)), dependsOn]);
}
