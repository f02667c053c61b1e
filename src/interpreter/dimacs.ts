import type { Operation } from '../lanes/operation';
import { declaredVariables } from '../smtlib/syntax/dimacs';
import type { Source } from '../smtlib/syntax/source';
import { createContext } from '../solving/context';
import { times } from '../terms/guards/checks';
import type { CheckReport } from './results';
import type { RunnerSettings } from './runner';

const verdicts = { sat: 'SATISFIABLE', unsat: 'UNSATISFIABLE', unknown: 'UNKNOWN' };

/** Solves a CNF file, and prints the answer as SAT solvers do. */
export async function runDimacs(
  { text }: Source,
  settings: RunnerSettings,
  operation: Operation,
): Promise<CheckReport> {
  const { backend, backendOptions, verify, checkTimeout = Infinity, onProgress, print } = settings;
  const ctx = createContext();
  try {
    const solver = new ctx.Solver({ backend, backendOptions, verify });
    solver.fromString(text);
    operation.onStop(() => solver.interrupt());
    const timeout = operation.stopped ? 0 : Math.min(checkTimeout, operation.remaining());
    const answer = await solver.check({ timeout, onProgress });
    if (answer === 'unknown' && operation.remaining() === 0) operation.stopped ??= 'timeout';
    const report = { answer, backend: solver.answeredBy(), statistics: solver.statistics().toJSON() };
    print(`s ${verdicts[answer]}\n`);
    if (answer !== 'sat') return answer === 'unsat' ? report : { ...report, reason: solver.reasonUnknown() };
    const values = solver.model().toJSON() as Record<string, boolean>;
    // A header may claim any number of variables, so the text's length bounds those that no clause has.
    const count = Object.keys(values).reduce(
      (most, name) => Math.max(most, Number(name)),
      Math.min(declaredVariables(text), text.length),
    );
    const variables = count <= 16 * text.length ? times(count, (i) => i + 1) : Object.keys(values).map(Number);
    print(`v ${[...variables.map((variable) => (values[variable] ? variable : -variable)), 0].join(' ')}\n`);
    return { ...report, model: values };
  } finally {
    ctx.release();
  }
}
