import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll } from 'vitest';
import type { Context } from 'z3-native';
import { root } from '../../scripts/lib/project';

export { root, sleep };

/** One pigeon more than holes: unsat, and out of reach from 13 holes on. */
export function pigeons({ Bool, Or, Not }: Context<any>, holes = 14) {
  const at = Array.from({ length: holes + 1 }, (_, pigeon) => Bool.vector(`p${pigeon}`, holes));
  const apart = at.flatMap((row, a) =>
    at.slice(0, a).flatMap((other) => row.map((seat, hole) => Not(seat.and(other[hole])))),
  );
  return [...at.map((row) => Or(row)), ...apart];
}

/** Random clauses, too many to hold and too few to refute. Unlike the pigeons, they defeat counting too. */
export function thicket({ Bool, Or }: Context<any>) {
  let state = 1;
  const below = (bound: number) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
  const literals = Bool.vector('t', 500).flatMap((atom) => [atom, atom.not()]);
  return Array.from({ length: 2300 }, () => Or(literals[below(1000)], literals[below(1000)], literals[below(1000)]));
}

export function hardSolver(ctx: Context<any>) {
  const solver = new ctx.Solver();
  solver.add(pigeons(ctx));
  return solver;
}

/** Collects garbage until a condition holds; false if it never does. */
export async function collectUntil(condition: () => boolean) {
  for (let round = 0; round < 200 && !condition(); round++) {
    await sleep(10);
    globalThis.gc?.();
    await sleep(1);
  }
  return condition();
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'z3-native-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  probe.close();
  return port;
}

export function runCommand(
  command: string,
  args: string[],
  options: { cwd?: string; env?: Record<string, string | undefined>; timeout?: number } = {},
) {
  const settings = {
    cwd: options.cwd ?? root,
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined, ...options.env },
    timeout: options.timeout ?? 280_000,
  };
  return new Promise<{ code: number | string; stdout: string; stderr: string }>((resolve) => {
    execFile(command, args, settings, (error, stdout, stderr) =>
      resolve({ code: error?.signal ?? error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** Runs a CommonJS program in its own process. It gets `z3`, `hard(ctx)`, `pigeons(ctx)`, `thicket(ctx)` and `sleep`. */
export function runProgram(body: string, env?: Record<string, string>) {
  const source = `const z3 = require('z3-native');
    const sleep = require('node:timers/promises').setTimeout;
    const pigeons = ${pigeons};
    const thicket = ${thicket};
    const hard = (ctx) => { const solver = new ctx.Solver(); solver.add(pigeons(ctx)); return solver; };
    (async () => { ${body} })();`;
  return runCommand(process.execPath, ['-e', source], { env });
}
