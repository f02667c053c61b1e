import type { MathsatSession } from '../engines/mathsat/session';
import { isAvailable, theoriesOf } from '../engines/registry/registry';
import { DEFINED_ARRAYS, Feature, Theory } from '../engines/theories';
import type { Node } from '../engines/translation/nodes';
import { hasCallbacks } from '../journal/snapshot';
import { Operation, type RunOptions, stoppedError } from '../lanes/operation';
import { finish, type Task } from '../lanes/task';
import { Z3Error } from '../low-level/errors';
import type { msat_term } from '../low-level/generated/mathsat-types';
import type { Z3_solver } from '../low-level/generated/z3-types';
import type { Reader } from '../low-level/jobs';
import type { Bool } from '../terms/logic/bool';
import { portfolioOf } from './backend-choice';
import type { Driver } from './driver';

/**
 * Runs what MathSAT can do by itself, on a fork and with the copies of some formulas. Undefined if
 * MathSAT is not among the fork's backends, or if it cannot.
 */
export async function onMathsat<Name extends string, Result>(
  fork: Driver<Name, Z3_solver>,
  formulas: readonly Bool<Name>[],
  options: RunOptions,
  record: (session: MathsatSession, terms: msat_term[], nodes: Node[]) => Reader<Result>,
): Promise<Result | undefined> {
  const portfolio = portfolioOf(fork);
  const members = portfolio?.choice.members ?? [];
  if (!portfolio || !(members === 'auto' ? isAvailable('mathsat') : members.includes('mathsat'))) return undefined;
  const problem = portfolio.problems.of(fork.state, formulas);
  // On nonlinear problems it may give up, which its enumeration would not tell from the end. The rest needs a plain check's supplement.
  const beyond =
    Theory.nonlinear |
    DEFINED_ARRAYS |
    Feature.arrayEquality |
    Feature.manyIndices |
    Feature.facts |
    ~theoriesOf('mathsat');
  if (problem.theories & beyond || hasCallbacks(fork.state)) return undefined;
  const replica = portfolio.engineOf('mathsat').replicaFor(problem);
  const operation = new Operation(options);
  function* run(): Task<Result | undefined> {
    const session = replica.session as unknown as MathsatSession;
    try {
      const nodes = problem.assumptions.map(({ ast }) => problem.graph.nodeOf(ast));
      const terms = nodes.map((node) => session.termOf(node));
      const tell = replica.catchUp(problem);
      const labels = terms.splice(formulas.length);
      return yield* operation.job(session.context, () => {
        tell();
        session.assert(labels);
        const read = record(session, terms, nodes);
        return (outcome) => {
          if (outcome.stopped) throw stoppedError(outcome.stopped);
          return read(outcome);
        };
      });
    } catch (error) {
      if (error instanceof Z3Error && error.code !== 'timeout' && error.code !== 'canceled') return undefined;
      throw error;
    } finally {
      replica.rest();
    }
  }
  return finish(fork.during(operation, run()));
}
