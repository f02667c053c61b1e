/** What is known of a backend before it is loaded. Each has one in its folder, which imports nothing heavy. */
import type { SolverLibrary } from '../low-level/libraries';
import type { Session } from './sessions/session';
import type { Builder } from './translation/builder';

/** What `'auto'` tells apart. registry/ranking.ts says which theories make each. */
export type ProblemClass = 'symbolic' | 'floats' | 'nonlinear' | 'linear' | 'bitVectors' | 'other';

/** Each is an optional method of `Session`. */
export type NativeTask = 'interpolants' | 'allSat';

export interface Descriptor<Name extends string> {
  readonly name: Name;
  /** How messages name it. */
  readonly title: string;
  readonly licence: string;
  /** Bits of `Theory`. */
  readonly theories: number;
  /** Its place for `'auto'`, lowest first, by its known strengths. Without a place it is not tried. */
  readonly rank: Readonly<Partial<Record<ProblemClass, number>>>;
  /** What it does by itself. Elsewhere these are built on plain checks. */
  readonly native?: readonly NativeTask[];
}

/** A backend that is not bundled. */
export interface LibraryDescriptor<Name extends string> extends Descriptor<Name>, SolverLibrary<Name> {
  /** Loads its code, which is why it is a function. */
  session(): {
    new (build: Builder, theories: number): Session;
    /** Loads the library. `lacks` are the theories that this build of it was made without. */
    describe(): { version: string; lacks: number };
  };
}
