import { type BackendName, backendNames, type LibraryName, libraryNames } from '../engines/registry/descriptors';
import { requireBackend } from '../engines/registry/registry';
import type { BackendOptions } from '../engines/sessions/session';
import { refuseIfDeterministic } from '../lanes/determinism';
import { lanesOf } from '../lanes/lanes';
import { requireOptions } from '../lanes/operation';
import type { Handle } from '../low-level/addon';
import type { Core } from '../terms';
import { outOfRange, requireFirst, requireOptionsObject, wrongType } from '../terms/guards/checks';
import type { Portfolio } from './backends/portfolio';
import type { Driver } from './driver';

/** One engine; a list, which races; or `'auto'`, which picks among the installed ones. */
export type Backend = BackendName | readonly BackendName[] | 'auto';

/** Which engines answer a solver's checks, and how. */
export interface BackendSettings {
  /** By default that of the context, which is `'z3'` unless it was given another. */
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

const defaults = new WeakMap<object, Backend>();

/** @internal */
export function setDefaultBackend<Name extends string>(core: Core<Name>, backend: Backend): void {
  defaults.set(core, backend);
}

/**
 * What `Z3_NATIVE_BACKEND` names: `auto`, or backends with commas between.
 * @internal
 */
export function backendFromEnvironment(): Backend | undefined {
  const names = process.env.Z3_NATIVE_BACKEND?.trim().split(/\s*,\s*/) ?? [''];
  if (names.length === 1 && (names[0] === '' || names[0] === 'auto')) return names[0] || undefined;
  const unknown = names.find((name) => !backendNames.includes(name as BackendName));
  if (unknown === undefined) return names as BackendName[];
  throw outOfRange(`auto, or some of ${backendNames.join(', ')}, in Z3_NATIVE_BACKEND`, unknown);
}

/**
 * Only Z3 has strategies and proofs, so where one of those is asked for, the context's default does not apply.
 * @internal
 */
export function backendsFor<Name extends string>(
  core: Core<Name>,
  settings: BackendSettings & { strategy?: string },
): BackendChoice | undefined {
  const needsZ3 = (settings.strategy ?? 'auto') !== 'auto' || lanesOf(core).setup.proofs;
  const { backend = needsZ3 ? undefined : defaults.get(core) } = settings;
  return chooseBackends({ ...settings, backend });
}

/** @internal */
export function useBackends<Name extends string, H extends Handle>(
  driver: Driver<Name, H>,
  choice: BackendChoice | undefined,
  kind: 'Portfolio' | 'Optimizer' = 'Portfolio',
): void {
  if (!choice) return;
  refuseIfDeterministic(driver.core, 'a backend other than Z3');
  const kinds: typeof import('./backends') = require('./backends');
  driver.backends = new (kinds[kind] as typeof Portfolio)(driver.core, driver.z3, choice);
}

/** @internal */
export const portfolioOf = <Name extends string, H extends Handle>({
  backends,
}: Driver<Name, H>): Portfolio<Name, H> | undefined => backends as Portfolio<Name, H> | undefined;
