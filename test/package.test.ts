import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { root, runCommand, scratchFolder } from './support/helpers';

const folder = scratchFolder();
const app = join(folder, 'app');

async function succeed(command: string, args: string[], cwd: string, env = {}) {
  const { code, stdout, stderr } = await runCommand(command, args, { cwd, env });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

/** With an empty PATH there is no compiler, Python or system Z3. */
function runInApp(name: string, source: string) {
  writeFileSync(join(app, name), source);
  return succeed(process.execPath, [name], app, {
    PATH: '',
    Z3_LIBRARY_PATH: undefined,
    Z3_NATIVE_ADDON_PATH: undefined,
  });
}

beforeAll(async () => {
  await succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], root);
  const tarball = `file:${join(folder, readdirSync(folder)[0])}`;
  mkdirSync(app);
  writeFileSync(
    join(app, 'package.json'),
    JSON.stringify({ dependencies: { 'z3-native': tarball, 'z3-solver': tarball } }),
  );
  await succeed('npm', ['install', '--ignore-scripts', '--prefer-offline', '--no-audit'], app);
});

test('it holds the binaries and their notices, and depends only on an argument parser', () => {
  const installed = join(app, 'node_modules/z3-native');
  expect(readdirSync(installed).sort()).toEqual([
    'LICENSE',
    'NOTICES.md',
    'README.md',
    'dist',
    'package.json',
    'prebuilds',
  ]);
  expect(readdirSync(join(installed, 'prebuilds', `${process.platform}-${process.arch}`))).toEqual([
    expect.stringMatching(/^libz3\./),
    'z3-native.node',
  ]);
  expect(readdirSync(join(app, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
    'commander',
    'z3-native',
    'z3-solver',
  ]);
});

test('ESM and CommonJS share one instance', async () => {
  const source = `import { createRequire } from 'node:module';
    import { createContext, Z3Error, Z3_lbool } from 'z3-native';
    import { Z3 } from 'z3-native/z3';
    const required = createRequire(import.meta.url)('z3-native');
    const ctx = required.createContext();
    const solver = new ctx.Solver();
    solver.add(ctx.Int.const('x').gt(1));
    const answer = await Z3.solver_check(ctx.ptr, solver.ptr);
    console.log(required.createContext === createContext, required.Z3Error === Z3Error, Z3_lbool[answer]);`;
  expect(await runInApp('both.mjs', source)).toBe('true true Z3_L_TRUE\n');
});

test('it stands in for z3-solver under an alias, even beside a second copy of itself', async () => {
  const source = `Promise.all(['z3-solver', 'z3-native'].map(async (name) => {
      const { Context, em } = await require(name).init();
      const { Int, solve } = new Context('main');
      console.log((await solve(Int.const('x').add(1).eq(3))).get(Int.const('x')).toString());
      em.PThread.terminateAllThreads();
    }));`;
  expect(await runInApp('alias.cjs', source)).toBe('2\n2\n');
});

test.each([
  ['nodenext', 'nodenext'],
  ['preserve', 'bundler'],
])("both have types under the module setting %s, without Node's own types", async (module, resolution) => {
  const source = `import { createContext } from 'z3-native';
    import { Z3 } from 'z3-native/z3';
    const ctx = createContext();
    export const value: bigint = new ctx.Solver().model().value(ctx.Int.const('x'));
    // @ts-expect-error
    Z3.mk_true('context');`;
  const files = ['typed.mts', 'typed.cts'];
  for (const file of files) writeFileSync(join(app, file), source);
  const flags = ['--noEmit', '--strict', '--target', 'es2022', '--module', module, '--moduleResolution', resolution];
  await succeed(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), ...flags, ...files], app);
});
