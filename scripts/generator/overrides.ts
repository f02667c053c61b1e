/** What a header cannot say about a library. Every name in it is checked against the description. */
export interface Overrides {
  /** Every handle type, and any finer kind that the runtime should tell apart. */
  kinds: Record<string, KindOverride>;
  /** The kind that a C type stands for where a function's entry names none. */
  defaultKinds: Record<string, string>;
  functions: Record<string, FunctionOverride>;
  /** Functions that are not bound, each with its reason. */
  skipped: Record<string, string>;
}

export interface KindOverride {
  /** How error messages name it; the kind's own name by default. */
  label?: string;
  /** A handle of this kind is accepted wherever its parent is, and is counted like it. */
  parent?: string;
  /** Whether TypeScript too accepts it for its parent. */
  subtype?: boolean;
  /** Takes a reference. Without one, functions return objects that the caller already owns. */
  retain?: string;
  release?: string;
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
  /** C programs do not count it in contexts made by an `uncountedContext` function. */
  optionallyCounted?: boolean;
}

/** Looks a parameter up in one of the tables below: one of Z3's is named `constructor`. */
export function entryOf(table: Record<string, string> | undefined, name: string): string | undefined {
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
  /** At most one such call runs in the process at a time. */
  exclusive?: boolean;
  /** Recurses over its input, so it runs on a large stack. */
  deep?: boolean;
  /** Done by the runtime instead of the library. Retain and release functions need not say so. */
  action?: 'interrupt' | 'errorCode' | 'errorMessage';
  /** A function of the library's adapter, with the same signature, to call instead. */
  replacement?: string;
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
  /** Refused on an object that has callbacks. */
  withoutCallbacks?: boolean;
  /** Conditions that the library relies on without checking them. */
  requires?: Requirement[];
}
