import type { NativeTask } from '../engines/descriptor';
import { descriptorOf, libraryNames } from '../engines/registry/descriptors';
import { isAvailable, theoriesOf } from '../engines/registry/registry';
import type { Session } from '../engines/sessions/session';
import type { TranslatingEngine } from '../engines/sessions/translating-engine';
import { DEFINED_ARRAYS, Feature, Theory } from '../engines/theories';
import type { Node } from '../engines/translation/nodes';
import { hasCallbacks } from '../journal/snapshot';
import { Operation, type RunOptions, stoppedError } from '../lanes/operation';
import { finish, type Task } from '../lanes/task';
import type { Handle } from '../low-level/addon';
import { Z3Error } from '../low-level/errors';
import type { Reader } from '../low-level/jobs';
import type { Bool } from '../terms';
import { portfolioOf } from './backend-choice';
import type { Driver } from './driver';

/** Has one of the fork's backends do a task by itself, with its copies of some formulas. Undefined if none can. */
export async function natively<Name extends string, Result>(
  task: Exclude<NativeTask, 'minimize'>,
  fork: Driver<Name>,
  formulas: readonly Bool<Name>[],
  options: RunOptions,
  record: (session: Session, terms: Handle[], nodes: Node[]) => Reader<Result>,
): Promise<Result | undefined> {
  const portfolio = portfolioOf(fork);
  const members = portfolio?.choice.members ?? [];
  const name = libraryNames.find(
    (each) =>
      descriptorOf(each).native?.includes(task) && (members === 'auto' ? isAvailable(each) : members.includes(each)),
  );
  if (!portfolio || !name) return undefined;
  const problem = portfolio.problems.of(fork.state, formulas);
  // On nonlinear problems it may give up, which its enumeration would not tell from the end. The rest needs a plain check's supplement.
  const beyond = Theory.nonlinear | DEFINED_ARRAYS | Feature.arrayEquality | Feature.manyIndices | Feature.facts;
  if (problem.theories & (beyond | ~theoriesOf(name)) || hasCallbacks(fork.state)) return undefined;
  const replica = (portfolio.engineOf(name) as TranslatingEngine<Name>).replicaFor(problem);
  const operation = new Operation(options);
  function* run(): Task<Result | undefined> {
    const { session } = replica;
    try {
      const nodes = problem.assumptions.map(({ ast }) => problem.graph.nodeOf(ast));
      const terms = nodes.map((node) => session.termOf(node));
      const tell = replica.catchUp(problem, 'roomy', task);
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
      operation.throwIfAborted();
      if (error instanceof Z3Error && error.code !== 'timeout' && error.code !== 'canceled') return undefined;
      throw error;
    } finally {
      replica.rest();
    }
  }
  return finish(fork.during(operation, run()));
}
