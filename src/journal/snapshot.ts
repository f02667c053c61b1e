import type { Handle } from '../low-level/addon';
import type { Z3_context, Z3_solver } from '../low-level/generated/z3-types';
import { parameterChoices } from '../low-level/parameter-choices';
import type { Change, Journal, Target } from './journal';

/** One of Z3's ways to solve: how to make an empty solver that takes it, in any context. */
export interface Strategy<H extends Handle = Z3_solver> {
  /** It is Z3's SMT core, or can be made to use nothing else. */
  readonly takesPropagators?: boolean;
  /** It leaves out the theories of all sorts but these, so `general` must take a problem that has others. */
  readonly logic?: { readonly sortKinds: number; readonly general: Strategy<H> };
  /** It lists its assertions in another form than they were given. */
  readonly rewritesAssertions?: boolean;
  /** It lists only clauses over bits of its own, so an object at home, whose assertions are read back, cannot be one. */
  readonly hidesAssertions?: boolean;
  /** It answers `unsat` without saying which assumptions that rests on. */
  readonly lacksCores?: boolean;
  /** If set, it is trusted only with one check, without scopes, assumptions or labels. This one answers all else. */
  readonly understudy?: Strategy<H>;
  /** It is tried only on small problems, which need no large stack, and only for a few steps. */
  readonly isTrial?: boolean;
  create(context: Z3_context): H;
  pop(target: Target<H>, count: number): void;
}

/** All that decides a solver's state at one moment. */
export interface Snapshot<in out Name extends string, H extends Handle = Z3_solver> {
  readonly strategy: Strategy<H>;
  /** Parameters and callbacks: `pop` and `reset` leave them. */
  readonly settings: readonly Change<Name, H>[];
  readonly journal: Journal<Name, H>;
}

/** Only Z3 runs propagators and other callbacks. */
export const hasCallbacks = ({ settings }: { settings: readonly { parameter?: unknown }[] }): boolean =>
  settings.some(({ parameter }) => !parameter);

export const hasPropagator = ({ settings }: { settings: readonly { kind: string }[] }): boolean =>
  settings.some(({ kind }) => kind === 'propagator');

/** Whether nobody has told Z3 how to search. */
export function isUnsteered({ settings }: { settings: readonly { parameter?: { name: string } }[] }): boolean {
  for (const name of parameterChoices.keys()) if (!/^(pp\.|verbose$|warning$|timeout$)/.test(name)) return false;
  return settings.every(({ parameter }) => parameter?.name === 'timeout');
}
