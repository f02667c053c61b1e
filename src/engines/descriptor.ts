/** What is known of a backend before it is loaded. Each has one in its folder, which imports nothing heavy. */
import type { SolverLibrary } from '../low-level/libraries';
import type { Engine } from './engine';
import type { LibraryName } from './registry/descriptors';
import type { Problems } from './sessions/problems';
import type { BackendOptions } from './sessions/session';

/** What `'auto'` tells apart. registry/ranking.ts says which theories make each. */
export type ProblemClass = 'symbolic' | 'floats' | 'nonlinear' | 'linear' | 'bitVectors' | 'other';

/** To `minimize` is to heed a query's goal. The others are optional methods of `Session`. */
export type NativeTask = 'interpolants' | 'allSat' | 'minimize';

export interface Descriptor<Name extends string> {
  readonly name: Name;
  /** How messages name it. */
  readonly title: string;
  readonly licence: string;
  /** Bits of `Theory`. */
  readonly theories: number;
  /** Its place for `'auto'`, lowest first, by its known strengths. Without a place it is not tried. */
  readonly rank: Readonly<Partial<Record<ProblemClass, number>>>;
  /** For one that takes only some problems of these theories. `'auto'` asks its engine's `fit` before it loads it. */
  readonly triedOn?: number;
  /** What it does by itself. Elsewhere these are built on plain checks. */
  readonly native?: readonly NativeTask[];
}

/** A backend that is not bundled. */
export interface LibraryDescriptor<Name extends string> extends Descriptor<Name>, SolverLibrary<Name> {
  /** Loads its code, which is why it is a function. */
  load(): BackendCode;
}

/** What one solver gives each of its engines. */
export interface EngineSetup<in out Name extends string> {
  readonly descriptor: LibraryDescriptor<LibraryName>;
  /** Those that the loaded build has. */
  readonly theories: number;
  readonly problems: Problems<Name>;
  readonly options: BackendOptions;
}

export interface BackendCode {
  /** Loads the library. `lacks` are the theories that this build of it was made without. */
  describe(): { version: string; lacks: number };
  /**
   * It leaves loading the library to its first check.
   * @internal
   */
  engine<Name extends string>(setup: EngineSetup<Name>): Engine<Name>;
}
