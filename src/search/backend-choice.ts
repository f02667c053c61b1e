import { type BackendName, type LibraryName, libraryNames, requireBackend } from '../engines/registry/registry';
import type { BackendOptions } from '../engines/sessions/session';
import { requireOptions } from '../lanes/operation';
import { requireFirst, requireOptionsObject, wrongType } from '../terms/guards/checks';

/** One engine; a list, which races; or `'auto'`, which picks among the installed ones. */
export type Backend = BackendName | readonly BackendName[] | 'auto';

/** Which engines answer a solver's checks, and how. */
export interface BackendSettings {
  /** By default `'z3'`. */
  backend?: Backend;
  /** Each engine's own options, by the names that its manual gives. */
  backendOptions?: Readonly<Partial<Record<LibraryName, BackendOptions>>>;
  /** Whether Z3 checks each model from another engine, as it does by default. An engine whose model fails drops out. */
  verify?: boolean;
}

/** @internal */
export interface BackendChoice {
  readonly members: readonly BackendName[] | 'auto';
  readonly options: NonNullable<BackendSettings['backendOptions']>;
  readonly verify: boolean;
}

/** @internal */
export const backendSettings = ['backend', 'backendOptions', 'verify'] as const;

/**
 * Only Z3 runs propagators and other callbacks.
 * @internal
 */
export const hasCallbacks = ({ settings }: { settings: readonly { parameter?: unknown }[] }): boolean =>
  settings.some(({ parameter }) => !parameter);

/**
 * Loads the engines that are named. Undefined for Z3 alone.
 * @internal
 */
export function chooseBackends({
  backend = 'z3',
  backendOptions = {},
  verify = true,
}: BackendSettings): BackendChoice | undefined {
  if (typeof verify !== 'boolean') throw wrongType('a boolean for verify', verify);
  for (const options of Object.values(requireOptions(backendOptions, libraryNames))) requireOptionsObject(options);
  if (backend === 'auto') return { members: backend, options: backendOptions, verify };
  const members = [...new Set((Array.isArray(backend) ? backend : [backend]).map(requireBackend))];
  if (requireFirst(members, 'backend') === 'z3' && members.length === 1) return undefined;
  return { members, options: backendOptions, verify };
}
