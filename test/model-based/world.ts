import type { Names } from './language/names';
import type { Term } from './language/terms';
import type { Kind, Problem } from './problem';
import type { Answer, Reference } from './sides/reference';
import { Script } from './sides/script';
import { Spelling } from './sides/spelling';

/** What a program starts from. */
export interface Setting {
  names: Names;
  options: { threads?: number; deterministic?: boolean };
  /** Its contexts are those of `init`. */
  isLenient: boolean;
  first: Kind;
}

export type Counts = Record<string, number>;

/** The package and the reference differ. `kind` is the same for all faults of a kind. */
export class Fault extends Error {
  constructor(
    readonly kind: string,
    detail = '',
  ) {
    super(detail);
  }
}

/** The state of a running program, on both sides. */
export class World {
  readonly script: Script;
  readonly problems: Problem[] = [];
  readonly counts: Counts = {};
  /** The values in Z3's models so far, unless something has happened that a clock decides. */
  observed: string[] | undefined = [];
  /** What was last at work, by which faults of one kind are told apart. */
  suspect = '';
  private readonly spellings = new Map<string, Spelling>();

  constructor(
    readonly setting: Setting,
    readonly reference: Reference,
    path: string,
  ) {
    this.script = new Script(path);
  }

  /** One of the program's contexts. `other` gets definitions only from `main`, while `stranger` has its own. */
  context(name: 'main' | 'other' | 'stranger'): Spelling {
    let spelling = this.spellings.get(name);
    if (!spelling) {
      const origin = name === 'main' ? undefined : this.context('main');
      const { options, isLenient } = this.setting;
      this.script.define(name, `${isLenient ? 'Context' : 'z3.createContext'}('${name}', ${JSON.stringify(options)})`);
      spelling = new Spelling(this.script, this.setting.names, name, origin);
      this.spellings.set(name, spelling);
    }
    return spelling;
  }

  count(what: string) {
    this.counts[what] = (this.counts[what] ?? 0) + 1;
  }

  /** Fails if the reference gives the formulas the opposite answer, and counts the comparison if it gives this one. */
  require(answer: Answer, formulas: Term[], what: string, fault: string) {
    const found = this.reference.check(formulas);
    if (found === answer) return this.count(what);
    if (found === 'unknown') return this.count('undecided by the reference');
    const printed = formulas.map((formula) =>
      this.reference.print(formula).replace(/\s+/g, ' ').replaceAll('the_', ''),
    );
    throw new Fault(fault, [`The reference finds these ${found}:`, ...printed].join('\n  '));
  }

  release() {
    for (const name of this.spellings.keys()) this.script.valueOf(name).release();
    this.script.close();
  }
}
