import { Z3Error } from '../low-level/errors';
import { Reader, type Statement } from '../smtlib/reader';
import type { Core } from '../terms/core';

/** A reader whose declarations have scopes. */
export class Declarations {
  private reader: Reader<'main'>;
  private scopes: string[][] = [[]];
  /** Popped, but still known to the reader. Making it anew reads everything again, so that waits until one is in the way. */
  private readonly stale = new Set<string>();

  constructor(private readonly core: Core<'main'>) {
    this.reader = new Reader(core);
  }

  push(): void {
    this.scopes.push([]);
  }

  pop(areGlobal: boolean): void {
    for (const text of this.scopes.pop() ?? []) {
      if (areGlobal) this.scopes.at(-1)?.push(text);
      else this.stale.add(text);
    }
  }

  /** Reads commands, and remembers those that `declaring` lists. */
  read(text: string, declaring: readonly string[]): Statement<'main'>[] {
    // A constant that comes back as it was needs no reading. A definition may now mean something else.
    const isBack =
      declaring[0] === text &&
      /^\(declare-(fun|const) \S+ (\(\) )?(Bool|Int|Real|\(_ [\w ]+\))\)$/.test(text) &&
      this.stale.delete(text);
    const statements = isBack ? [] : this.parse(text, declaring.length > 0);
    for (const declaration of declaring) this.scopes.at(-1)?.push(declaration);
    return statements;
  }

  private parse(text: string, declares: boolean): Statement<'main'>[] {
    if (declares && this.stale.size > 0) this.forgetStale();
    try {
      return this.reader.read({ text }, 'solver', false).statements;
    } catch (error) {
      if (!(error instanceof Z3Error) || this.stale.size === 0) throw error;
      this.forgetStale();
      return this.parse(text, declares);
    }
  }

  private forgetStale(): void {
    this.stale.clear();
    this.reader = new Reader(this.core);
    this.reader.read({ text: this.scopes.flat().join('\n') }, 'solver', false);
  }
}
