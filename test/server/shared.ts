import { expect, test } from 'vitest';
import type { SolverPool } from 'z3-native/pool';
import { pigeonhole } from '../../bench/problems';
import { sleep } from '../support/helpers';

export const equals = (value: number) => `(declare-const x Int)(assert (= x ${value}))(check-sat)`;

export const ENDLESS = pigeonhole(14);

export const isAlive = (pid: number) => {
  try {
    // An orphan that nobody collects stays in the table.
    return !/\) Z /.test(require('node:fs').readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
};

export async function until(condition: () => unknown) {
  while (!(await condition())) await sleep(20);
}

/** What a pool and a queue both promise. */
export function testDispatcher(get: () => Pick<SolverPool, 'run' | 'conquer'>) {
  test('optimizes on the backend that is named', async () => {
    const script = '(declare-const x Int)(assert (< 0 (* 3 x) 20))(maximize x)(check-sat)';
    for (const backend of ['yices', 'cpsat'] as const)
      expect((await get().run(script, { backend })).checks).toMatchObject([{ backend, model: { x: 6 } }]);
  });

  test('gives each job its own answers, model, core and statistics', async () => {
    const results = await Promise.all(
      Array.from({ length: 20 }, (_, i) => get().run(equals(i), { backend: i % 2 ? 'z3' : 'yices' })),
    );
    expect(results.map(({ output, answers, checks }) => [output, answers, checks[0].model])).toEqual(
      results.map((_, x) => ['sat\n', ['sat'], { x }]),
    );
    const { checks } = await get().run('(set-option :produce-unsat-cores true)(assert (! false :named no))(check-sat)');
    expect(checks).toEqual([
      {
        answer: 'unsat',
        backend: 'z3',
        core: ['no'],
        statistics: expect.objectContaining({ memory: expect.any(Number) }),
      },
    ]);
  });

  test('keeps what was found before a timeout, and rejects when aborted', async () => {
    const found = await get().run(`${equals(1)}(reset)${ENDLESS}`, { timeout: 1500 });
    expect(found).toMatchObject({ answers: ['sat', 'unknown'], stopped: 'timeout' });
    const aborted = [0, 1, 2, 3].map(() =>
      get()
        .run(ENDLESS, { signal: AbortSignal.timeout(300) })
        .catch(({ name }) => name),
    );
    expect(await Promise.all(aborted)).toEqual(Array(4).fill('TimeoutError'));
    // All workers would be busy for good if those had not reached them.
    expect((await get().run(equals(2))).answers).toEqual(['sat']);
    expect((await get().run(`${equals(1)}(check-sat)`, { timeout: 0 })).answers).toEqual(['unknown', 'unknown']);
  });

  test('refuses files and bad options with their codes', async () => {
    await expect(get().run('(include "/etc/hostname")')).rejects.toMatchObject({ code: 'file-access' });
    await expect(get().run('', { backend: 'vampire' as any })).rejects.toThrow(RangeError);
    await expect(get().run('', { trusted: true } as any)).rejects.toThrow(TypeError);
  });

  test('rejects options that JSON cannot hold, and runs the next job', async () => {
    const circle: Record<string, unknown> = {};
    circle.circle = circle;
    for (const seed of [1n, Number.NaN, () => 1, Symbol('seed'), new Map(), circle])
      for (const method of ['run', 'conquer'] as const)
        await expect(get()[method](equals(1), { backendOptions: { cvc5: { seed } } } as any)).rejects.toThrow(
          TypeError,
        );
    expect((await get().run(equals(1))).answers).toEqual(['sat']);
  });

  test('splits DIMACS, however the file ends', async () => {
    // Its only model is 1 -2 3 -4.
    const clauses = '\ufeffc note\r\np cnf 5 6\r\n1 2 0 1 -2 0\r\n-1 -2 0\r\n2 3 0\r\n-3 -4 0\r\n';
    for (const end of ['-4 2 0\n', '-4 2', '-4 2 0\n%\n0\n', '-4 2 0\nc end']) {
      const found = await get().conquer(clauses + end, { cubes: 4 });
      expect(found).toMatchObject({ answer: 'sat', cubes: 4, model: { 1: true, 2: false, 3: true, 4: false } });
    }
    expect(await get().conquer(`${clauses}4 2`, { cubes: 8 })).toEqual({ answer: 'unsat', cubes: 8, refuted: 8 });
    expect((await get().run(clauses, { timeout: 0 })).output).toBe('s UNKNOWN\n');
    await expect(get().conquer(`${clauses}x`)).rejects.toMatchObject({ code: 'parser-error' });
  });

  test('splits a problem, and stops at the first part that is satisfiable', async () => {
    expect(await get().conquer(pigeonhole(6), { cubes: 8 })).toEqual({ answer: 'unsat', cubes: 8, refuted: 8 });
    // With the door shut no part would ever end.
    const door = `(declare-const door Bool)${ENDLESS.replace('(set-logic QF_UF)', '').replace(/^\(assert (.*)\)$/gm, '(assert (or door $1))')}`;
    expect(await get().conquer(door, { cubes: 2 })).toMatchObject({
      answer: 'sat',
      model: { door: true },
      cubes: 2,
      refuted: 0,
    });
    const factors =
      '(declare-const a (_ BitVec 8))(declare-const b (_ BitVec 8))(assert (= (bvmul (concat #x00 a) (concat #x00 b)) #x7f0f))';
    const { model } = await get().conquer(factors.replace('#x7f0f', `(_ bv${181 * 179} 16)`), { backend: 'bitwuzla' });
    expect([model?.a, model?.b].sort()).toEqual([179, 181]);
    expect(await get().conquer(ENDLESS, { timeout: 500 })).toMatchObject({ answer: 'unknown', reason: 'timeout' });
    await expect(get().conquer(ENDLESS, { signal: AbortSignal.timeout(300) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    await expect(get().conquer('(assert y)')).rejects.toMatchObject({ code: 'parser-error' });
  });
}
