/** The program of a pool's process. */

import { Socket } from 'node:net';
import type { ScriptResult } from '../../interpreter/results';
import { runText } from '../../interpreter/run-script';
import type { Split } from '../../interpreter/split';
import { Operation } from '../../lanes/operation';
import { addon } from '../../low-level/addon';
import { loadZ3 } from '../../low-level/z3';
import { type Outcome, type Task, toFailure } from '../protocol';
import { CHANNEL_FD, Channel, type Request, type Response } from './channel';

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
  }
}

export async function main(): Promise<void> {
  // Ctrl-C, containers and systemd signal the whole process group, but the parent decides what happens to its jobs.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
  const allowance = Number(process.argv[2]) * 2 ** 20;
  loadZ3();
  addon.guardProcess(0);
  await runText(WARM_UP, {}, new Operation({}));
  const baseline = process.memoryUsage.rss();
  const end = (): void => void process.kill(process.pid, 'SIGKILL');
  const pipe = new Socket({ fd: CHANNEL_FD }).on('end', end).on('close', end);
  const channel = new Channel<Response, Request>(pipe, serve, end);
  let current: { id: number; operation: Operation } | undefined;

  async function serve({ id, ...request }: Request): Promise<void> {
    if ('stop' in request) return current?.id === id ? current.operation.stop(request.stop) : undefined;
    const operation = new Operation({ timeout: request.timeout ?? Infinity });
    current = { id, operation };
    addon.guardProcess(baseline + allowance);
    const outcome: Outcome = await perform(request.task, operation).then(
      (result) => ({ result }),
      (error) => ({ failure: toFailure(error) }),
    );
    addon.guardProcess(0);
    // A cancelled engine may be running on, and memory that a job leaves would count against the next.
    const isBusy = addon.executingJobs() > 0 && operation.stopped !== undefined;
    const retires = isBusy || process.memoryUsage.rss() > baseline + allowance / 4;
    try {
      channel.send({ id, outcome, retires });
    } catch {
      const failure = { name: 'Z3Error', message: "The job's result is too large to send", code: 'limit' } as const;
      channel.send({ id, outcome: { failure }, retires });
    }
  }
  channel.send('ready');
}
