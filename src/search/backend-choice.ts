import { type BackendName, type LibraryName, libraryNames } from '../engines/registry/descriptors';
import { requireBackend } from '../engines/registry/registry';
import type { BackendOptions } from '../engines/sessions/session';
import { refuseIfDeterministic } from '../lanes/determinism';
import { requireOptions } from '../lanes/operation';
import { requireFirst, requireOptionsObject, wrongType } from '../terms/guards/checks';
import type { Driver } from './driver';
import type { Portfolio } from './portfolio';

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

/** @internal */
export function useBackends<Name extends string>(driver: Driver<Name>, choice: BackendChoice | undefined): void {
  if (!choice) return;
  refuseIfDeterministic(driver.core, 'a backend other than Z3');
  // Loaded on first use: most programs need Z3 alone.
  const { Portfolio }: typeof import('./portfolio') = require('./portfolio');
  driver.backends = new Portfolio(driver.core, driver.z3, choice);
}

/** @internal */
export const portfolioOf = <Name extends string>({ backends }: Driver<Name>): Portfolio<Name> | undefined =>
  backends as Portfolio<Name> | undefined;
