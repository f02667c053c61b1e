import type { MathsatSession } from '../engines/mathsat/session';
import { isAvailable, theoriesOf } from '../engines/registry/registry';
import { DEFINED_ARRAYS, Feature, Theory } from '../engines/theories';
import type { Node } from '../engines/translation/nodes';
import { type RunOptions, stoppedError } from '../lanes/operation';
import { Z3Error } from '../low-level/errors';
import type { msat_term } from '../low-level/generated/mathsat-types';
import type { Z3_solver } from '../low-level/generated/z3-types';
import { type Reader, startJob } from '../low-level/jobs';
import type { Bool } from '../terms/logic/bool';
import { hasCallbacks } from './backend-choice';
import type { Engine } from './driver';
import type { Portfolio } from './portfolio';

/**
 * Runs what MathSAT can do by itself, on a fork and with the copies of some formulas. Undefined if
 * MathSAT is not among the fork's backends, or if it cannot.
 */
export async function onMathsat<Name extends string, Result>(
  fork: Engine<Name, Z3_solver>,
  formulas: readonly Bool<Name>[],
  options: RunOptions,
  record: (session: MathsatSession, terms: msat_term[], nodes: Node[]) => Reader<Result>,
): Promise<Result | undefined> {
  const portfolio = fork.delegate as Portfolio<Name> | undefined;
  const members = portfolio?.choice.members ?? [];
  if (!portfolio || !(members === 'auto' ? isAvailable('mathsat') : members.includes('mathsat'))) return undefined;
  const problem = portfolio.problemOf(fork.state, formulas);
  // On nonlinear problems it may give up, which its enumeration would not tell from the end. The rest needs a plain check's supplement.
  const beyond =
    Theory.nonlinear |
    DEFINED_ARRAYS |
    Feature.arrayEquality |
    Feature.manyIndices |
    Feature.facts |
    ~theoriesOf('mathsat');
  if (problem.theories & beyond || hasCallbacks(fork.state)) return undefined;
  return fork.during(options, async (operation) => {
    const guest = portfolio.guestFor('mathsat', fork.state, problem);
    const session = guest.session as unknown as MathsatSession;
    try {
      const nodes = problem.assumptions.map((formula) => portfolio.nodeOf(formula));
      const terms = nodes.map((node) => session.termOf(node));
      const tell = guest.catchUp(problem);
      const labels = terms.splice(formulas.length);
      const job = startJob(session.context, operation.remaining(), () => {
        tell();
        session.assert(labels);
        const read = record(session, terms, nodes);
        return (outcome) => {
          if (outcome.stopped) throw stoppedError(outcome.stopped);
          return read(outcome);
        };
      });
      return await operation.follow(job);
    } catch (error) {
      if (error instanceof Z3Error && error.code !== 'timeout' && error.code !== 'canceled') return undefined;
      throw error;
    } finally {
      guest.rest();
    }
  });
}
