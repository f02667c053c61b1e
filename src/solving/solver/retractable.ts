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
  /** Each with the number of scopes that were open. */
  private readonly active = new Map<Retractable<Name>, number>();

  add(formula: Bool<Name>, scopes: number): Retractable<Name> {
    const retract = (): void => void this.active.delete(retractable);
    const retractable = { formula, retract, [Symbol.dispose]: retract };
    this.active.set(retractable, scopes);
    return retractable;
  }

  /** Ends those that were added with more scopes open. */
  keepWithin(scopes: number): void {
    for (const [retractable, depth] of this.active) if (depth > scopes) retractable.retract();
  }

  formulas(): Bool<Name>[] {
    return Array.from(this.active.keys(), ({ formula }) => formula);
  }
}
