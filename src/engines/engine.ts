/** The one interface of everything that answers a check. */

import type { Question, Target } from '../journal/journal';
import type { Snapshot } from '../journal/snapshot';
import type { Operation } from '../lanes/operation';
import type { Task } from '../lanes/task';
import type { Handle } from '../low-level/addon';
import type { Z3_ast, Z3_solver } from '../low-level/generated/z3-types';
import type { Outcome } from '../low-level/jobs';
import type { Model } from '../models/model';
import type { Ast, Expr } from '../terms';
import type { Results } from './results';

/** What an engine that minimizes by itself is asked to. Any other ignores it, and gives some model. */
export interface Goal<in out Name extends string> {
  /** An Int or Real term. The results say in `least` what has been proved of it. */
  readonly cost: Expr<Name>;
  /** Someone waits for better models, so it answers `sat` with its best after about this many seconds of work. */
  readonly patience?: number;
}

/** A long call on a solver, and the getters that follow it in the same job. */
export interface Query<in out Name extends string, H extends Handle = Z3_solver> {
  readonly asts: readonly Ast<Name>[];
  /** It goes on from where the last such call stopped, so the solver must stay in its lane. */
  readonly continues?: boolean;
  /** It is a plain check, with `asts` as its assumptions. Every engine takes these, and only Z3 takes others. */
  readonly isCheck?: boolean;
  /** For a plain check. */
  readonly goal?: Goal<Name>;
  /** For an Optimize: hears of better models, from those strategies that meet them at home anyway. */
  readonly onBetter?: (model: Model<Name>) => void;
  /** Any of Z3's strategies can take it. */
  readonly restartable?: boolean;
  /** How Z3 is asked. */
  record(target: Target<H>, asts: readonly Z3_ast[]): (outcome: Outcome, results: Results<Name>) => void;
}

/** Undefined if the operation is stopped before there are any results. */
export type Answering<Name extends string> = Task<Results<Name> | undefined>;

/** An engine that a query suits `poorly` may find a model, but can seldom prove that there is none. */
export type Fit = 'well' | 'poorly' | 'not';

/** Answers the queries of one solver: Z3 under a strategy, another solver, or a search that combines engines. */
export interface Engine<in out Name extends string, H extends Handle = Z3_solver> {
  /** It throws `UnsupportedError` for what it cannot express. */
  answer(state: Snapshot<Name, H>, query: Query<Name, H>, operation: Operation): Answering<Name>;
  /** How the query suits it, without loading a library. Its answer to the same query reuses the work. */
  fit?(state: Snapshot<Name, H>, query: Query<Name, H>, operation: Operation): Task<Fit>;
  release(): void;
}

export const questionOf = <Name extends string, H extends Handle>(
  { journal }: Snapshot<Name, H>,
  { asts }: Query<Name, H>,
): Question<Name> => ({ journal, assumptions: asts });
