import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { pigeonhole } from '../bench/problems';
import { root, runCommand } from './support/helpers';

const outputs = {
  quickstart: /^sat\n{ x: 13n, y: 7n }\n$/,
  sudoku: /^(\d( \d){8}\n){9}1 solution\n$/,
  schedule: /\nshortest: 90 minutes\n$/,
  'bit-tricks': /: valid\n.*: valid\n.*: fails for x = 0\n$/,
  dependencies:
    /^{ router: 1n, metrics: 1n, http: 2n, logger: 2n }\nconflict: metrics 1 needs http 1-2; router 2 needs http 3-3; you want metrics 1-1; you want router 2-2\n$/,
  'loop-invariant': /: safe; .*: valid\n.*: unsafe, by \(loop 0 0 2\) \(loop 1 2 2\) \(loop 2 4 2\)\n$/,
  propagator: /^5 edges with bc: impossible\n4 edges with bc:( \w\w){4}\n$/,
};

test('every example is tested', () => {
  expect(readdirSync(join(root, 'examples'))).toEqual(
    [...Object.keys(outputs), 'server'].map((name) => `${name}.mjs`).sort(),
  );
});

test.each(Object.entries(outputs))('%s', async (name, output) => {
  const expected = { code: 0, stdout: expect.stringMatching(output), stderr: '' };
  expect(await runCommand(process.execPath, [`examples/${name}.mjs`])).toEqual(expected);
});

test('the server answers, and stops a check when its client goes away', async () => {
  const server = spawn(process.execPath, ['examples/server.mjs'], { cwd: root, env: { ...process.env, PORT: '0' } });
  onTestFinished(() => void server.kill());
  const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
  const url = `http://127.0.0.1:${(await lines.next()).value.split(' ')[1]}`;
  const post = async (body: string, signal?: AbortSignal) =>
    (await fetch(url, { method: 'POST', body, signal })).json();
  const client = new AbortController();
  const abandoned = post(pigeonhole(14), client.signal);
  for (let i = 0; i < 20; i++)
    expect(await post(`(declare-const x Int) (assert (= x ${i}))`)).toEqual({ answer: 'sat', model: { x: i } });
  expect(await post('(assert')).toEqual({ error: 'line 1 column 1: this ( is never closed' });
  client.abort();
  await expect(abandoned).rejects.toThrow(/abort/);
  expect((await lines.next()).value).toBe('stopped: the client has gone');
});

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const blocks = pages.flatMap((page) =>
  [...readFileSync(join(root, page), 'utf8').matchAll(/^```js\n(.*?)^```/gms)].map(
    ([, code], i) => [page, i + 1, code] as const,
  ),
);

test.each(blocks)('%s, example %i prints what its comments say', async (_, __, code) => {
  const printed = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => `${line}\n`);
  expect(printed.length).toBeGreaterThan(0);
  const expected = { code: 0, stdout: printed.join(''), stderr: '' };
  expect(await runCommand(process.execPath, ['--input-type=module', '-e', code])).toEqual(expected);
});
