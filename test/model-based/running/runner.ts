import { type ChildProcess, fork } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../../scripts/lib/project';
import type { Reply, Request } from './worker';

/** Only a hang takes this long. */
const HANG_MS = 30_000;

/** The test's end of a worker. It reports a crash or a hang as a fault, and then starts another worker. */
export class Runner {
  private readonly folder = mkdtempSync(join(tmpdir(), 'z3-native-model-'));
  private readonly scriptPath = join(this.folder, 'program.mjs');
  private worker: ChildProcess | undefined;
  private errors = '';

  send(request: Request): Promise<Reply> {
    const worker = this.worker ?? this.spawn();
    return new Promise((resolve) => {
      const settle = (reply: Reply) => {
        clearTimeout(timer);
        worker.off('message', settle).off('close', crashed);
        resolve(reply);
      };
      const lost = (kind: string) => {
        this.stop();
        settle({ fault: { kind, detail: this.errors } });
      };
      const crashed = (code: number | null, signal: string | null) => lost(`crash (${signal ?? code})`);
      const timer = setTimeout(lost, HANG_MS, 'hang');
      worker.on('message', settle).on('close', crashed);
      worker.send(request, (error) => error && lost('crash between steps'));
    });
  }

  /** The JavaScript that the current program has run so far. */
  script(): string {
    return readFileSync(this.scriptPath, { encoding: 'utf8', flag: 'a+' });
  }

  close() {
    this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private spawn(): ChildProcess {
    this.errors = '';
    this.worker = fork(join(root, 'test/model-based/running/worker.ts'), [this.scriptPath], {
      cwd: root,
      execArgv: ['--expose-gc', '--single-threaded-gc', '--no-incremental-marking', '--require', 'tsx/cjs'],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.worker.stderr?.on('data', (text) => {
      this.errors = `${this.errors}${text}`.slice(-1000);
    });
    return this.worker;
  }

  private stop() {
    this.worker?.kill('SIGKILL');
    this.worker = undefined;
  }
}
