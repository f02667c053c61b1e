import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { root, runCommand } from '../support/helpers';
import { bare, newApp, node24, npmInstall, pack, printed, README_OUTPUT, runIn, succeed, tool } from './support';

let tarball: string;
let app: string;

function runInApp(name: string, source: string) {
  writeFileSync(join(app, name), source);
  return succeed(process.execPath, [name], app, bare);
}

beforeAll(async () => {
  tarball = await pack(root);
  app = newApp({ 'z3-native': `file:${tarball}`, 'z3-solver': `file:${tarball}` });
  await npmInstall(app);
});

test("npm installs it with scripts off, and the README's example runs", async () => {
  expect(await runIn(app, 'readme.mjs')).toEqual(printed(README_OUTPUT));
});

test('so does pnpm', async () => {
  const other = newApp();
  await succeed(process.execPath, [tool('pnpm/bin/pnpm.cjs'), 'add', '--ignore-scripts', tarball], other);
  expect(await runIn(other, 'readme.mjs')).toEqual(printed(README_OUTPUT));
});

test.each([
  ['Node 20', 'node20/bin/node', []],
  ['Node 22', 'node22/bin/node', []],
  ['Node 24', 'node24/bin/node', []],
  ['Bun', 'bun/bin/bun.exe', []],
  ['Deno', 'deno/deno', ['run', '--allow-ffi', '--allow-read', '--allow-env']],
])('%s checks, cancels and exits', async (_, runtime, flags) => {
  const env = { ...bare, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  expect(await runCommand(tool(runtime), [...flags, 'smoke.mjs'], { cwd: app, env })).toEqual(printed('ok\n'));
});

test('an app bundled by esbuild works with the package external', async () => {
  const options = { absWorkingDir: app, bundle: true, minify: true, platform: 'node', format: 'esm' } as const;
  buildSync({ ...options, entryPoints: ['smoke.mjs'], outfile: 'out/app.mjs', external: ['z3-native'] });
  expect(await runIn(app, 'out/app.mjs')).toEqual(printed('ok\n'));
});

test('an app that bundles the package is told to leave it out', async () => {
  writeFileSync(join(app, 'inlined.cjs'), "require('z3-native').createContext();");
  const options = { absWorkingDir: app, bundle: true, platform: 'node' } as const;
  buildSync({ ...options, external: ['bullmq', 'ioredis'], entryPoints: ['inlined.cjs'], outfile: 'out/inlined.cjs' });
  expect((await runIn(app, 'out/inlined.cjs')).stderr).toMatch(/mark z3-native as external/);
});

test('publint and are-the-types-wrong find nothing', async () => {
  await succeed(node24, [tool('publint/src/cli.js'), 'run', '--strict', tarball], app);
  await succeed(node24, [tool('@arethetypeswrong/cli/dist/index.js'), '--no-definitely-typed', tarball], app);
});

test.each([
  ['linux-riscv64', "Object.defineProperty(process, 'arch', { value: 'riscv64' })", /only\. To build it, install/],
  [
    'linux-x64-musl',
    "process.report.getReport = () => ({ header: {}, sharedObjects: ['/lib/ld-musl-x86_64.so.1'] })",
    /Use an image with glibc/,
  ],
])('on %s the error names the platform and the fix', async (platform, pretend, fix) => {
  const other = newApp({ 'z3-native': `file:${tarball}` });
  await npmInstall(other);
  rmSync(join(other, 'node_modules/z3-native/prebuilds'), { recursive: true });
  writeFileSync(join(other, 'main.cjs'), `${pretend}; require('z3-native').createContext();`);
  const { stderr } = await runIn(other, 'main.cjs');
  expect(stderr).toContain(`Cannot load z3-native's addon on ${platform}: `);
  expect(stderr).toMatch(fix);
});

test('it holds the binaries and their notices, and depends only on two parsers and a protobuf library', () => {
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
    '@bufbuild',
    'acorn',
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
