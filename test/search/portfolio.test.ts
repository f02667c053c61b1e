import { describe, expect, test } from 'vitest';
import { backends, createContext, install, UnsupportedError } from 'z3-native';
import { backendNames } from '../support/backends';
import { pigeons, runProgram, scratchFolder } from '../support/helpers';

const ctx = createContext();
const { BitVec, Int, Solver } = ctx;
const [i, j] = Int.consts('i j');

describe('a portfolio', () => {
  test('takes the first answer, and cancels the rest so that the process can end', async () => {
    // Counting refutes the pigeons at once; a search over clauses does not.
    const program = `const ctx = z3.createContext();
      const solver = new ctx.Solver({ backend: ['bitwuzla', 'yices', 'z3'], });
      const at = Array.from({ length: 15 }, (_, p) => ctx.Bool.vector('p' + p, 14));
      solver.add(at.map((row) => ctx.AtLeast(row, 1)), at[0].map((_, hole) => ctx.AtMost(at.map((row) => row[hole]), 1)));
      const count = (row) => ctx.Sum(...row.map((seat) => ctx.If(seat, 1, 0)));
      solver.add(at.map((row) => count(row).ge(1)), at[0].map((_, hole) => count(at.map((row) => row[hole])).le(1)));
      const easy = new ctx.Solver({ backend: ['mathsat', 'cvc5', 'yices', 'z3'] });
      easy.add(ctx.Int.const('n').gt(1));
      const endless = new ctx.Solver({ backend: ${JSON.stringify(backendNames.toReversed())} });
      endless.add(thicket(ctx));
      console.log(await solver.check(), solver.answeredBy(), await easy.check(), await endless.check({ timeout: 300 }));`;
    expect(await runProgram(program)).toEqual({
      code: 0,
      stdout: expect.stringMatching(/^unsat (z3|yices) sat unknown\n$/),
      stderr: '',
    });
  });

  test('stays incremental, and a member drops out only while it must', async () => {
    const solver = new Solver({ backend: ['bitwuzla', 'yices'] });
    solver.add(BitVec.const('b', 8).ugt(3));
    solver.push();
    for (let n = 0; n < 30; n++) {
      solver.add(i.gt(n));
      expect([await solver.check(j.eq(n)), solver.answeredBy(), solver.model().value(j)]).toEqual([
        'sat',
        'yices',
        BigInt(n),
      ]);
    }
    solver.add(ctx.String.const('s').length().eq(i));
    await expect(solver.check()).rejects.toThrow(
      /Yices cannot express the sort String.*; Bitwuzla cannot express the sort Int/,
    );
    expect(() => solver.checkSync()).toThrow(UnsupportedError);
    solver.pop();
    expect(await solver.check()).toBe('sat');
  });

  test('auto picks by theory, and leaves to Z3 what only it can do', async () => {
    const winner = async (formula: any, padding = 1000) => {
      const solver = new Solver({ backend: 'auto' });
      solver.add(formula, ctx.Or(ctx.Bool.vector('padding', padding)));
      return [solver.checkSync(), solver.answeredBy(), await solver.check()];
    };
    expect(await winner(i.gt(j), 2)).toEqual(['sat', 'z3', 'sat']);
    expect(await winner(i.gt(j))).toEqual(['sat', 'yices', 'sat']);
    expect(await winner(ctx.Float.const('z', ctx.Float.sort32()).gt(1))).toEqual(['sat', 'bitwuzla', 'sat']);
    expect(await winner(ctx.Int.val(2).pow(i).eq(8))).toEqual(['sat', 'z3', 'sat']);
  });

  test('never ignores a propagator', async () => {
    const solver = new Solver({ backend: 'yices' });
    solver.propagate({});
    await expect(solver.check()).rejects.toThrow(/Yices cannot run propagators/);
  });

  test('a backend that gives up with an error has not forgotten the assertions at the next check', async () => {
    // With this option MathSAT fails on bit-vectors, and drops the assertion that it was reading.
    const solver = new Solver({ backend: 'mathsat', backendOptions: { mathsat: { proof_generation: true } } });
    const [a, b] = BitVec.consts('a b', 8);
    solver.push();
    solver.add(a.mul(b).eq(3).and(a.and(1).eq(0)));
    expect([await solver.check(), await solver.check(), solver.checkSync()]).toEqual(['unknown', 'unknown', 'unknown']);
    solver.pop();
    expect(await solver.check()).toBe('sat');
  });

  test('verify catches a wrong model', async () => {
    // Without its theory of arithmetic, MathSAT takes each comparison for an unknown.
    const options = { backendOptions: { mathsat: { 'theory.la.enabled': false } } };
    const checked = (settings: object) => {
      const solver = new Solver({ ...options, ...settings });
      solver.add(i.lt(0), i.gt(5));
      return solver.check();
    };
    expect(await checked({ backend: 'mathsat', verify: false })).toBe('sat');
    await expect(checked({ backend: 'mathsat' })).rejects.toThrow(/model from mathsat does not satisfy/);
    expect(await checked({ backend: ['mathsat', 'z3'] })).toBe('unsat');
  });

  test('goes on over more popped terms than it keeps', async () => {
    const solver = new Solver({ backend: 'yices' });
    solver.add(i.gt(j));
    for (let n = 0; n < 30; n++) {
      solver.push();
      solver.add(
        j.eq(n),
        Array.from({ length: 1500 }, (_, k) => i.neq(-1 - k - n * 1500)),
      );
      expect([await solver.check(), solver.model().value(j)]).toEqual(['sat', BigInt(n)]);
      solver.pop();
    }
  });

  test('ends with its context', async () => {
    const own = createContext();
    const solver = new own.Solver({ backend: ['yices', 'cvc5'] });
    solver.add(pigeons(own));
    const pending = solver.check();
    own.release();
    expect(await pending).toBe('unknown');
  });
});

describe('getting backends', () => {
  const folder = scratchFolder();

  test('all are there, with versions', () => {
    expect(backends().map(({ name, available, version }) => [name, available, version])).toEqual([
      ['z3', true, '5.5.0'],
      ['yices', true, '2.6.5'],
      ['mathsat', true, '5.6.11'],
      ['cvc5', true, '1.4.2'],
      ['bitwuzla', true, '0.8.2'],
      ['cpsat', true, '9.15.6755'],
    ]);
  });

  test('bad choices are refused at once', async () => {
    expect(() => new Solver({ backend: 'vampire' as any })).toThrow(/a backend: z3, yices/);
    expect(() => new Solver({ backend: [] })).toThrow(/at least one backend/);
    await expect(new Solver({ backend: 'cvc5', backendOptions: { cvc5: { nonsense: 1 } } }).check()).rejects.toThrow(
      /nonsense/,
    );
    await expect(install('mathsat')).rejects.toThrow(/research and evaluation only.*acceptLicence/);
    await expect(install('z3' as any)).rejects.toThrow(RangeError);
  });

  test('a missing or wrong library names the cause and the fix, and auto does without', async () => {
    const program = `for (const { problem } of z3.backends().slice(1)) console.log(problem);
      const { Solver, Int } = z3.createContext();
      const solver = new Solver({ backend: 'auto' });
      solver.add(Int.const('n').gt(1));
      console.log(await solver.check(), solver.answeredBy());
      try { new Solver({ backend: 'yices' }); } catch ({ code }) { console.log(code); }`;
    const env = {
      Z3_NATIVE_CACHE: folder,
      MATHSAT_LIBRARY_PATH: 'README.md',
      CVC5_LIBRARY_PATH: backends()[0].path,
      BITWUZLA_LIBRARY_PATH: 'nowhere.so',
    };
    expect((await runProgram(program, env as any)).stdout.split('\n')).toEqual([
      expect.stringMatching(/Yices.*not installed\. Run `z3-native install yices`, or set YICES_LIBRARY_PATH/),
      expect.stringMatching(/README\.md is of no use: .*ELF.*install mathsat --accept-licence/),
      expect.stringMatching(/no function cvc5_term_manager_new/),
      expect.stringMatching(/nowhere\.so does not exist/),
      expect.stringMatching(/CP-SAT.*not installed\. Run `z3-native install cpsat`/),
      ...['sat z3', 'load-failed', ''],
    ]);
  });

  test('a download with another checksum leaves nothing behind', async () => {
    const program = `const fs = require('node:fs');
      const [bin, cache] = [process.env.PATH, process.env.Z3_NATIVE_CACHE];
      fs.mkdirSync(bin);
      const failure = () => z3.install('bitwuzla').catch(({ message }) => message);
      console.log(await failure());
      fs.writeFileSync(bin + '/mvn', '#!/bin/sh\\necho tampered > library.so', { mode: 0o755 });
      console.log(await failure(), fs.readdirSync(cache));`;
    const { stdout } = await runProgram(program, { PATH: `${folder}/bin`, Z3_NATIVE_CACHE: `${folder}/cache` });
    expect(stdout).toMatch(
      /^This download needs mvn on the PATH\.\nThe download has SHA-256 \w+, not the pinned \w+\. \[\]\n$/,
    );
  });
});

test('an answer that needs no verification does not wait for the home context', async () => {
  const own = createContext();
  const [quick, long] = [new own.Solver({ backend: 'yices', verify: false }), new own.Solver()];
  quick.add(own.Int.const('n').gt(2));
  long.add(pigeons(own));
  long.ptr;
  const [answer, running] = [quick.check(), long.check()];
  expect(await answer).toBe('sat');
  long.interrupt();
  expect(await running).toBe('unknown');
});

test.each(['z3', 'auto'] as const)(
  "on %s, a callback's exception outranks the stop that it caused",
  async (backend) => {
    const own = createContext();
    const solver = new own.Solver({ backend });
    let stop = () => solver.interrupt();
    solver.propagate({
      final() {
        stop();
        throw new Error('mine');
      },
    });
    expect(() => solver.checkSync()).toThrow('mine');
    if (backend === 'auto') return;
    const controller = new AbortController();
    stop = () => controller.abort();
    await expect(solver.check({ signal: controller.signal })).rejects.toThrow('mine');
  },
);
