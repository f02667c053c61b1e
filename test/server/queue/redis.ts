/** A real Redis on loopback, and real workers, for the tests of one file. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { afterAll } from 'vitest';
import { freePort, root, scratchFolder } from '../../support/helpers';

const folder = scratchFolder();
const children = new Set<ChildProcess>();
const inspectors: Redis[] = [];

afterAll(async () => {
  for (const inspector of inspectors) inspector.disconnect();
  await Promise.all([...children].map(kill));
});

/** Each leads a process group of its own. */
async function start(command: string, args: string[], readyText: string) {
  const child = spawn(command, args, { cwd: folder, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  children.add(child);
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (chunk) => `${chunk}`.includes(readyText) && resolve(child));
    child.on('error', reject).on('exit', () => reject(new Error(`${command} ended`)));
  });
  return child;
}

export async function kill(child: ChildProcess) {
  children.delete(child);
  if (child.kill('SIGKILL')) await once(child, 'exit');
}

export class TestRedis {
  server!: ChildProcess;
  readonly url: string;
  readonly inspector: Redis;

  private constructor(
    readonly port: number,
    private readonly password?: string,
  ) {
    this.url = `redis://${password ? `:${password}@` : ''}127.0.0.1:${port}`;
    this.inspector = new Redis(this.url, { maxRetriesPerRequest: null }).on('error', () => {});
    inspectors.push(this.inspector);
  }

  static async start(password?: string) {
    const redis = new TestRedis(await freePort(), password);
    await redis.restart();
    return redis;
  }

  /** It has what the last one saved, if that ended in order. */
  async restart() {
    if (this.server) await kill(this.server);
    const settings = { bind: '127.0.0.1', port: this.port, save: '', dbfilename: `${this.port}.rdb` };
    const args = Object.entries({ ...settings, requirepass: this.password ?? '' });
    this.server = await start(
      'redis-server',
      args.flatMap(([name, value]) => [`--${name}`, `${value}`]),
      'Ready to accept',
    );
    rmSync(join(folder, settings.dbfilename), { force: true });
  }

  startWorker(name: string, size = 1) {
    const options = ['--redis', this.url, '--name', name, '--size', `${size}`, '--stall-timeout', '1000'];
    return start(process.execPath, [join(root, 'dist/cli.js'), 'worker', ...options], 'ready');
  }

  activeIn(name: string) {
    return this.inspector.llen(`bull:${name}:active`);
  }

  /** All but those that BullMQ has for a queue without jobs. */
  async keysOfJobs(name: string) {
    const keys = await this.inspector.keys(`*:${name}:*`);
    return keys.filter((key) => !/^bull:[^:]+:(meta|id|events|marker|stalled-check)$/.test(key));
  }

  /** Beside the inspector's. */
  async connections() {
    return `${await this.inspector.client('LIST')}`.trim().split('\n').length - 1;
  }
}
