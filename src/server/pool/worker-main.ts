/** The program of a pool's process. */

import type { ScriptResult } from '../../interpreter/results';
import { runText } from '../../interpreter/run-script';
import type { Split } from '../../interpreter/split';
import { Operation } from '../../lanes/operation';
import { addon } from '../../low-level/addon';
import { loadZ3, Z3 } from '../../low-level/z3';
import { type Outcome, type Request, type Response, type Task, toFailure } from '../protocol';

const WARM_UP = '(declare-const x Int)(assert (> x 0))(check-sat)';

async function perform(task: Task, operation: Operation): Promise<ScriptResult | Split> {
  if (task.kind === 'split')
    return (require('../../interpreter/split') as typeof import('../../interpreter/split')).split(
      task.text,
      task.count,
    );
  // Other backends load their libraries on first use, and get only the commands that state a problem.
  addon.forbidFiles((task.options.backend ?? 'z3') === 'z3');
  try {
    return await runText(task.text, task.options, operation);
  } finally {
    addon.forbidFiles(false);
    if (task.text.includes('set-option')) Z3.global_param_reset_all();
  }
}

export async function main(): Promise<void> {
  // Ctrl-C reaches the whole process group, but the parent decides what happens to its jobs.
  process.on('SIGINT', () => {});
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  const allowance = Number(process.argv[2]) * 2 ** 20;
  loadZ3();
  addon.guardProcess(0);
  await runText(WARM_UP, {}, new Operation({}));
  const baseline = process.memoryUsage.rss();
  let operation: Operation | undefined;
  process.on('message', async (request: Request) => {
    if ('stop' in request) return operation?.stop(request.stop);
    operation = new Operation({ timeout: request.timeout ?? Infinity });
    addon.guardProcess(baseline + allowance);
    const outcome: Outcome = await perform(request.task, operation).then(
      (result) => ({ result }),
      (error) => ({ failure: toFailure(error) }),
    );
    addon.guardProcess(0);
    // A cancelled engine may be running on, and memory that a job leaves would count against the next.
    const retires = addon.executingJobs() > 0 && operation.stopped !== undefined;
    process.send?.({
      outcome,
      retires: retires || process.memoryUsage.rss() > baseline + allowance / 4,
    } satisfies Response);
  });
  process.send?.('ready');
}
