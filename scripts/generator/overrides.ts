import type { Parameter, Signature } from './description';

/** What a header cannot say about a library. Every name in it is checked against the description. */
export interface Overrides {
  /** Every handle type, and any finer kind that the runtime should tell apart. */
  kinds: Record<string, KindOverride>;
  /** The kind that a C type stands for where a function's entry names none. */
  defaultKinds: Record<string, string>;
  functions: Record<string, FunctionOverride>;
  /** Functions that are not bound, each with its reason. */
  skipped: Record<string, string>;
  /** For C types that JavaScript cannot hold: how they travel. The keys are `type role`, or any name. */
  carriers?: Record<string, Carrier>;
  /** For a library that keeps its state in globals: the kind of its copies. Every function takes one first. */
  instance?: string;
}

/** See native/calls/carriers.h. */
export interface Carrier {
  /** Its C++ class. Without one, C lays the type out like the other. */
  class?: string;
  /** What the runtime sees instead. */
  type: string;
  role?: Parameter['role'] | 'in' | 'supplied';
}

export interface KindOverride {
  /** How error messages name it; the kind's own name by default. */
  label?: string;
  /** A handle of this kind is accepted wherever its parent is, and is counted like it. */
  parent?: string;
  /** It is not counted like its parent, but as this entry says. */
  ownLifetime?: boolean;
  /** Whether TypeScript too accepts it for its parent. */
  subtype?: boolean;
  /** Takes a reference. Without one, functions return objects that the caller already owns. */
  retain?: string;
  release?: string;
  /** Functions return it with a reference already taken. */
  returnedCounted?: boolean;
  /** It ends when the caller lets go of the object that it came from. */
  dependent?: boolean;
  /** When a context ends, its objects are freed by rising stage, from 0. */
  stage?: number;
  /** C holds it as an int. */
  index?: boolean;
  /** It owns the objects made through it and is used by one thread at a time. */
  context?: boolean;
  /** It belongs to no context. */
  shared?: boolean;
  /** It never changes and refers to nothing in its context, so any context may read it. */
  portable?: boolean;
  /** A null pointer is an ordinary value of this kind. */
  nullIsValue?: boolean;
  /** It is valid only during the callback that received it. */
  borrowed?: boolean;
  /** C programs do not count it in contexts made by an `uncountedContext` function, or in callbacks. */
  optionallyCounted?: boolean;
}

/** Looks a parameter up in one of the tables below: one of Z3's is named `constructor`. */
export function entryOf<Entry>(table: Record<string, Entry> | undefined, name: string): Entry | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** A C++ expression over the function's parameters, and the error message for when it is false. */
export type Requirement = readonly [condition: string, message: string];

/** Parameters are named as in the header; `rv` is the return value. */
export interface FunctionOverride {
  /** Runs on a thread and returns a promise; a `...Sync` twin is added. */
  long?: boolean;
  /** What a long call returns when interrupted, whatever it computed. Without it the call fails. */
  whenInterrupted?: number;
  /** A long call whose first object the adapter can interrupt. */
  stoppable?: boolean;
  /** At most one such call runs in the process at a time. */
  exclusive?: boolean;
  /** Recurses over its input, so it runs on a large stack. */
  deep?: boolean;
  /** Done by the runtime instead of the library. Retain and release functions need not say so. */
  action?: 'interrupt' | 'errorCode' | 'errorMessage';
  /** A function of the library's adapter, with the same signature, to call instead. */
  replacement?: string;
  /** The replacement's signature, where it differs or the library has no such function. */
  signature?: Signature;
  /** What an int result means: true or false, or success when zero. */
  returns?: 'truth' | 'status';
  /** It reads the error of the call before, and so has none of its own. */
  readsError?: boolean;
  /** Roles that the header's conventions get wrong. */
  roles?: Record<string, Parameter['role'] | 'in'>;
  /** Parameters that travel by a named carrier. */
  carriers?: Record<string, string>;
  /** Out arrays that have no length parameter: a C++ expression for the size of each. */
  sizes?: Record<string, string>;
  /** Arrays that the library overwrites, and that are returned too. */
  overwritten?: string[];
  /** Arrays of twice their stated length. */
  doubled?: string[];
  /** Out-parameters whose buffers the caller must free. */
  freed?: string[];
  /** The result is an object that exists already, and comes without a reference. */
  borrows?: boolean;
  /** The object that the call is about, if not the first one after the context. Dependent results end with it. */
  subject?: string;
  /** Parameters that the adapter supplies: a C++ function for each. */
  supplied?: Record<string, string>;
  /** The kinds of handles, where they differ from the default. */
  kinds?: Record<string, string>;
  nullable?: string[];
  /** The result's exact kind must be asked from the library. */
  classify?: boolean;
  /** The context that owns the result, if not the first one. */
  target?: string;
  /** Arguments that the result, or else the object acted on, goes on using. */
  keeps?: string[];
  /** Strings that may hold NUL, each with its length parameter. */
  bytes?: Record<string, string>;
  /** Out arrays that are filled only up to the return value. */
  filledToResult?: string[];
  uncountedContext?: boolean;
  /** May change definitions that copies in other contexts rely on. */
  defines?: boolean;
  /** Safe on an object from inside that object's own callbacks. */
  reentrant?: boolean;
  /** Refused inside any callback of its context. */
  notInCallback?: boolean;
  /** Refused on an object that has callbacks. */
  withoutCallbacks?: boolean;
  /** Conditions that the library relies on without checking them. */
  requires?: Requirement[];
}

/** GMP's numbers travel as text. */
export const gmpCarriers: Record<string, Carrier> = {
  'mpz_t in': { class: 'BigIntegers', type: 'string' },
  'mpz_t out': { class: 'BigIntegers', type: 'string' },
  'mpq_t in': { class: 'BigRationals', type: 'string' },
  'mpq_t out': { class: 'BigRationals', type: 'string' },
};

/** Collects the overrides of a library's functions. */
export class FunctionTable {
  readonly functions: Record<string, FunctionOverride> = {};
  readonly skipped: Record<string, string> = {};

  /** Adds the same facts to each of the space-separated functions. Requirements add up. */
  readonly give = (names: string | string[], facts: FunctionOverride): void => {
    for (const name of wordsOf(names)) {
      const known = this.functions[name];
      const requires = [...(known?.requires ?? []), ...(facts.requires ?? [])];
      this.functions[name] = { ...known, ...facts, requires };
    }
  };

  readonly need = (names: string | string[], ...requirement: Requirement): void =>
    this.give(names, { requires: [requirement] });

  readonly skip = (names: string | string[], reason: string): void => {
    for (const name of wordsOf(names)) this.skipped[name] = reason;
  };
}

const wordsOf = (names: string | string[]): string[] => (Array.isArray(names) ? names : names.trim().split(/\s+/));

/** A signature from text such as `'term_t t, out int32 value, inArray:n term_t args'`. */
export function signature(result: string, params = '', resultLength?: string): Signature {
  const read = (text: string): Parameter => {
    const [name = '', type = '', role] = text.trim().split(' ').reverse();
    const [kind, length] = role?.split(':') ?? [];
    return { name, type, role: kind as Parameter['role'], length };
  };
  return { result, resultLength, params: params ? params.split(',').map(read) : [] };
}
