import type { Bool } from '../../terms';

/** An assertion that can be taken back on its own. */
export interface Retractable<Name extends string = 'main'> {
  /** What it asserts. This stands for it in unsat cores. */
  readonly formula: Bool<Name>;
  /** Takes it back, from the next check on. Calling it again does nothing. */
  retract(): void;
  /** Calls `retract`, for `using`. */
  [Symbol.dispose](): void;
}

/**
 * A solver's retractable assertions. Each check assumes them, so taking one back loses nothing that was learned.
 * @internal
 */
export class Retractables<in out Name extends string> {
  private readonly active = new Set<Retractable<Name>>();
  /** The active ones by the number of scopes that were open, outermost first. */
  private readonly levels: { scopes: number; members: Set<Retractable<Name>> }[] = [];

  add(formula: Bool<Name>, scopes: number): Retractable<Name> {
    // The low level can pop unseen.
    this.keepWithin(scopes);
    const top = this.levels.at(-1);
    const members = top?.scopes === scopes ? top.members : new Set<Retractable<Name>>();
    if (members !== top?.members) this.levels.push({ scopes, members });
    const retract = (): void => {
      this.active.delete(retractable);
      members.delete(retractable);
    };
    const retractable = { formula, retract, [Symbol.dispose]: retract };
    this.active.add(retractable);
    members.add(retractable);
    return retractable;
  }

  /** Ends those that were added with more scopes open. */
  keepWithin(scopes: number): void {
    while ((this.levels.at(-1)?.scopes ?? 0) > scopes)
      for (const retractable of this.levels.pop()?.members ?? []) retractable.retract();
  }

  formulas(): Bool<Name>[] {
    return Array.from(this.active, ({ formula }) => formula);
  }
}
