/** `z3-native/yices`: Yices's C API, with errors thrown. @module yices */
import { Z3Error } from '../../low-level/errors';
import type { Functions } from '../../low-level/generated/yices-functions';
import type { yices_instance } from '../../low-level/generated/yices-types';
import { type LoadOptions, tableOf } from '../../low-level/libraries';
import { descriptor } from './descriptor';

export { UnsupportedError, Z3Error, type Z3ErrorCode } from '../../low-level/errors';
export * from '../../low-level/generated/yices-types';
export { scope } from '../../low-level/scope';
export type { LoadOptions };

/** One Yices, with terms, names and contexts of its own. */
export type YicesFunctions = {
  [Name in keyof Omit<Functions, 'open_instance'>]: Functions[Name] extends (
    instance: yices_instance,
    ...args: infer Args
  ) => infer Result
    ? (...args: Args) => Result
    : never;
} & {
  /** Its handle, for `scope`. */
  readonly instance: yices_instance;
  /** Starts it again after `exit`. Otherwise it does nothing. */
  init(): void;
  /** Frees all of its objects. */
  reset(): void;
  /** Calls `exit`, for `using`. */
  [Symbol.dispose](): void;
};

interface Opened {
  instance: yices_instance | undefined;
}

const collected = new FinalizationRegistry<() => void>((exit) => exit());

/** Made apart from the other functions, so that it refers to none of them. */
function closer(functions: Functions, opened: Opened): () => void {
  return () => {
    if (opened.instance !== undefined) functions.exit(opened.instance);
    opened.instance = undefined;
  };
}

/**
 * Opens a Yices, and returns every function of its C API, without the `yices_` prefix. Each call
 * gives another copy of the library: copies share nothing, and run in parallel.
 */
export function load(options?: LoadOptions): YicesFunctions {
  const functions = tableOf<Functions>(descriptor, 'strict', options);
  const opened: Opened = { instance: functions.open_instance() };
  const current = (): yices_instance => {
    if (opened.instance !== undefined) return opened.instance;
    throw new Z3Error('This Yices has exited; call init first', { code: 'invalid-usage' });
  };
  const close = closer(functions, opened);
  collected.register(current, close);
  const bound = Object.entries(functions as unknown as Record<string, (...args: unknown[]) => unknown>)
    .filter(([name]) => name !== 'open_instance')
    .map(([name, call]) => [name, (...args: unknown[]) => call(current(), ...args)]);
  const init = (): void => {
    opened.instance ??= functions.open_instance();
  };
  return {
    ...Object.fromEntries(bound),
    get instance() {
      return current();
    },
    init,
    exit: close,
    reset(): void {
      close();
      init();
    },
    [Symbol.dispose]: close,
  };
}
