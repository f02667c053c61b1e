/** The entry point that z3-solver has. */

import { createLenientContext } from './drop-in/leniency';
import { parameterValue } from './drop-in/loosenings';
import { loosenTable } from './drop-in/low-level';
import { retireAllLanes } from './lanes/lanes';
import { noteChoice, parameterChoices } from './low-level/parameter-choices';
import { loadZ3, Z3 } from './low-level/z3';
import { type PublicFunctions, publicTable } from './public-tables';
import { type ContextOptions, createContext } from './solving/context';
import type { Context } from './terms/context';
import type { ParamValue } from './terms/core/params';
import { requireString } from './terms/guards/checks';

/** Z3's C API as z3-solver has it: an error that Z3 reports is left for `get_error_code`. */
export type Z3Core = PublicFunctions<never>;

/** Stands in for z3-solver's Emscripten module, so that its clean-up idioms go on working. */
export interface EmscriptenStandIn {
  /** There are no threads to stop: the process ends by itself. */
  PThread: {
    terminateAllThreads(): void;
    runningWorkers: never[];
    unusedWorkers: never[];
    pthreads: Record<string, never>;
  };
}

/** The low-level part of what `init` gives. */
export interface Z3LowLevel {
  /** Z3's C API. */
  Z3: Z3Core;
  /** An `EmscriptenStandIn`. It has z3-solver's type, so that programs which reach into it still compile. */
  // biome-ignore lint/suspicious/noExplicitAny: z3-solver declares it so
  em: any;
}

/** Makes a context, with or without `new`. */
export interface ContextCtor {
  <Name extends string>(name: Name, options?: ContextOptions): Context<Name>;
  new <Name extends string>(name: Name, options?: ContextOptions): Context<Name>;
}

/** The high-level part of what `init` gives. Global parameters apply to the whole process. */
export interface Z3HighLevel {
  /** Makes a context that takes whatever z3-solver takes. `createContext` makes a strict one. */
  readonly Context: ContextCtor;
  /** Sets a global parameter. Set it before any solver runs. */
  setParam(key: string, value: ParamValue): void;
  /** Sets several global parameters. */
  setParam(params: Readonly<Record<string, ParamValue>>): void;
  /** A global parameter's value, or null if there is no such parameter. */
  getParam(name: string): string | null;
  /** Gives all global parameters their defaults. */
  resetParams(): void;
  /** Z3's version, in parts. */
  getVersion(): ReturnType<Z3Core['get_version']>;
  /** Z3's version, such as `'5.5.0'`. */
  getVersionString(): string;
  /** Z3's own description of its version. */
  getFullVersion(): string;
  /** Switches a trace on. Only debug builds of Z3 have traces. */
  enableTrace(tag: string): void;
  /** Switches a trace off. */
  disableTrace(tag: string): void;
  /** Logs calls of the C API to a file. Calls that overlap on several threads are not all logged. */
  openLog(filename: string): boolean;
  /** Adds a note to the log. */
  appendLog(text: string): void;
}

function setParam(key: string | Readonly<Record<string, ParamValue>>, value?: ParamValue): void {
  const params =
    typeof key === 'object' && key !== null ? key : { [requireString(key, "the parameter's name")]: value };
  for (const [name, given] of Object.entries(params)) {
    if (given === undefined || given === null) continue;
    const each = parameterValue(name, given);
    Z3.global_param_set(name, `${each}`);
    noteChoice(name, `${each}`);
  }
}

function makeContext<Name extends string>(name: Name, options?: ContextOptions): Context<Name> {
  return createLenientContext(name, options);
}

/** @internal */
export const highLevel: Z3HighLevel = {
  Context: makeContext as ContextCtor,
  setParam,
  getParam: (name) => Z3.global_param_get(name),
  resetParams() {
    Z3.global_param_reset_all();
    parameterChoices.clear();
    retireAllLanes();
  },
  getVersion: () => Z3.get_version(),
  getVersionString: () => Object.values(Z3.get_version()).slice(0, 3).join('.'),
  getFullVersion: () => Z3.get_full_version(),
  enableTrace: (tag) => Z3.enable_trace(tag),
  disableTrace: (tag) => Z3.disable_trace(tag),
  openLog: (filename) => Z3.open_log(filename),
  appendLog: (text) => Z3.append_log(text),
};

let lenient: Z3Core | undefined;

/** How z3-solver is told about its WebAssembly. It has no effect here. */
export type Z3ModuleOverrides = {
  /** Where a file of the module is. */
  locateFile?: (path: string, prefix: string) => string;
  [key: string]: unknown;
};

/** Loads Z3. The arguments, which configure WebAssembly in z3-solver, have no effect. */
export async function init(
  _module?: Z3ModuleOverrides,
  _overrides?: Z3ModuleOverrides,
): Promise<Z3HighLevel & Z3LowLevel> {
  loadZ3();
  const em: EmscriptenStandIn = {
    PThread: { terminateAllThreads() {}, runningWorkers: [], unusedWorkers: [], pthreads: {} },
  };
  lenient ??= loosenTable(publicTable('lenient')) as Z3Core;
  return { ...highLevel, em, Z3: lenient };
}

/** Does nothing: the process ends by itself when its work is done. */
export async function killThreads(_em?: unknown): Promise<void> {}

let main: Context<'main'> | undefined;

/** One context for the whole thread, made on first use, for programs that do not want to pass one around. */
export function defaultContext(): Context<'main'> {
  main ??= createContext();
  return main;
}
