/** The `worker` command. */
import type { QueueWorkerOptions } from '../server/queue/queue-worker';
import { Exit, print } from './run';

/** Milliseconds in which another signal is an echo: npm and npx pass on the one that their whole group has had. */
const ECHO = 500;

/** Resolves at Ctrl-C or SIGTERM. A second one ends the process. */
function firstSignal(): Promise<void> {
  const names = ['SIGINT', 'SIGTERM'] as const;
  return new Promise((resolve) => {
    const hear = (): void => {
      resolve();
      setTimeout(() => names.map((name) => process.off(name, hear)), ECHO);
    };
    for (const name of names) process.on(name, hear);
  });
}

/** A signal lets running jobs finish. After a second one, other workers take them over. */
export async function serveQueue(options: QueueWorkerOptions): Promise<number> {
  const stop = firstSignal();
  const { QueueWorker }: typeof import('../server/queue/queue-worker') = require('../server/queue/queue-worker');
  let lastComplaint = '';
  const onError = ({ message }: Error): void => {
    if (message !== lastComplaint) process.stderr.write(`z3-native: ${message}\n`);
    lastComplaint = message;
  };
  const worker = new QueueWorker({ ...options, onError });
  try {
    await Promise.race([stop, worker.ready().then(() => print('ready\n'))]);
    await stop;
    return Exit.done;
  } catch (error) {
    onError(error as Error);
    return Exit.failure;
  } finally {
    await worker.close();
  }
}
