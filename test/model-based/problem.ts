/** The model of one Solver or Optimize: what it has been told, as plain data. */
import { implies, type Term } from './language/terms';
import type { Spelling } from './sides/spelling';

export interface Kind {
  make: 'Solver' | 'SimpleSolver' | 'Optimize';
  logic?: string;
  tactics?: string[];
  simplifier?: string;
  strategy?: string;
  backend?: string | string[];
  /** The priority that an Optimize starts with. */
  priority?: Priority;
}

export type Priority = 'lex' | 'box' | 'pareto';

/** `handle` names the variable that holds what the package gave for the entry. */
export type Entry =
  | { is: 'asserted'; formula: Term }
  | { is: 'tracked'; formula: Term; label: Term }
  | { is: 'retractable'; formula: Term; handle: string }
  /** The formula is what the propagator enforces for the term. */
  | { is: 'watched'; formula: Term }
  | { is: 'objective'; term: Term; maximizes: boolean; isSigned: boolean; handle?: string }
  | { is: 'soft'; formula: Term; weight: string; group: string; handle?: string };

export class Problem {
  /** The entries of each scope, outermost first. */
  scopes: Entry[][] = [[]];
  /** Counts the changes. */
  version = 0;
  hasPropagator = false;
  isHome = false;
  /** Whether it may have scopes open below those that the model knows of. */
  hasUnknownScopes = false;
  priority: Priority = 'lex';
  /** Under `pareto`: the question that the last checks asked, and the points that they gave. */
  walk?: { question: string; points: Term[][] | 'unknown' };
  /** The handles of popped objectives, with the value that each had last. */
  readonly lastValues = new Map<string, string | undefined>();

  constructor(
    readonly variable: string,
    readonly kind: Kind,
    readonly spelling: Spelling,
  ) {}

  get isOptimize() {
    return this.kind.make === 'Optimize';
  }

  get description() {
    const { make, logic, tactics, simplifier, backend } = this.kind;
    if (backend) return typeof backend === 'string' ? backend : 'a race';
    return `${make}${logic ? ' for a logic' : tactics ? ' of tactics' : simplifier ? ' with a simplifier' : ''}`;
  }

  get depth() {
    return this.scopes.length - 1;
  }

  record(entry: Entry) {
    this.change(this.scopes.with(-1, [...this.scopes[this.depth], entry]));
  }

  change(scopes: Entry[][]) {
    this.scopes = scopes;
    this.version++;
  }

  entries<Is extends Entry['is']>(...wanted: Is[]) {
    return this.scopes.flat().filter((entry): entry is Entry & { is: Is } => wanted.includes(entry.is as Is));
  }

  /** What holds whatever is assumed. */
  background(): Term[] {
    return [
      ...this.entries('asserted', 'watched').map(({ formula }) => formula),
      ...this.entries('tracked').map(({ formula, label }) => implies(label, formula)),
    ];
  }

  /** What each check assumes, and so may be in a core. */
  assumed(): Term[] {
    return this.entries('tracked', 'retractable').map((entry) =>
      entry.is === 'tracked' ? entry.label : entry.formula,
    );
  }

  facts(assumptions: Term[] = []): Term[] {
    return [...this.background(), ...this.assumed(), ...assumptions];
  }

  /** Every term that it holds. */
  terms(): Term[] {
    const aims = this.entries('objective', 'soft').map((entry) => (entry.is === 'soft' ? entry.formula : entry.term));
    return [...this.facts(), ...aims];
  }
}
