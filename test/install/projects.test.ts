/** Projects that were written for z3-solver, with the tarball installed under that name. */
import { cpSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { root, runCommand } from '../support/helpers';
import { bare, newApp, npmInstall, pack, succeed, tool } from './support';

let app: string;

beforeAll(async () => {
  const tarball = await pack(root);
  app = newApp({ 'z3-native': `file:${tarball}`, 'z3-solver': `file:${tarball}` });
  await npmInstall(app);
});

function project(files: Record<string, string>) {
  const folder = mkdtempSync(join(app, 'project-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

const compilers = {
  '4.9': tool('ts49/bin/tsc'),
  '5.0': tool('ts50/bin/tsc'),
  current: join(root, 'node_modules/typescript/bin/tsc'),
};

/** Without `skipLibCheck`, and without the types of Node or the DOM unless the options ask for them. */
function compile(version: keyof typeof compilers, folder: string, options: object) {
  const base = { strict: true, noEmit: true, skipDefaultLibCheck: true, target: 'es2020', lib: ['es2020'], types: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: { ...base, ...options } }));
  return succeed(process.execPath, [compilers[version]], folder);
}

const nodeTypes = { types: ['node'], typeRoots: [join(root, 'node_modules/@types')] };

const deepImports = `
  import { init } from 'z3-solver/build/node';
  import { createApi, type Arith, type Context, type Z3HighLevel } from 'z3-solver/build/high-level';
  import type { Bool } from 'z3-solver/build/high-level/types';
  import { Z3_lbool, type Z3_ast, type Z3ModuleOverrides } from 'z3-solver/build/low-level';
  export const api = (overrides: Z3ModuleOverrides): Promise<Z3HighLevel> => init(overrides).then(({ Z3 }) => createApi(Z3));
  export const positive = (ctx: Context, n: Arith): [Bool, Z3_ast, Z3_lbool] => [ctx.GT(n, 0), n.ast, Z3_lbool.Z3_L_TRUE];
  // @ts-expect-error
  export const wrong = (ctx: Context) => ctx.Int.const('n').eq(ctx.BitVec.const('b', 8));`;

const ownGlobals = `
  interface Disposable { dispose(): void }
  const subscription: Disposable = { dispose() {} };
  const nothing: Generator<number, void> = {
    next: () => ({ done: true, value: undefined }),
    return: () => ({ done: true, value: undefined }),
    throw(error) { throw error; },
    [Symbol.iterator]: () => nothing,
  };
  // @ts-expect-error
  Symbol.dispose;`;

test.each([
  ['4.9', { module: 'commonjs', target: 'es5' }],
  ['5.0', { module: 'esnext', moduleResolution: 'bundler' }],
  ['current', { module: 'nodenext' }],
] as const)('TypeScript %s compiles deep imports, and the globals stay as they were', async (version, options) => {
  await compile(version, project({ 'main.ts': deepImports, 'globals.ts': ownGlobals }), {
    ...options,
    moduleDetection: 'legacy',
  });
});

test('TypeScript 4.9 compiles the programs that need no casts, and can write their declarations', async () => {
  const programs = join(root, 'test/programs');
  const folder = project({
    'assert.d.ts': `declare module 'node:assert/strict' {
      const assert: { ok(value: unknown): asserts value; equal(...values: unknown[]): void; deepEqual(...values: unknown[]): void };
      export default assert;
    }`,
    'exported.ts': `import { createContext } from 'z3-native';
      const { Int, Datatype, EnumSort, Const, Lambda } = createContext();
      export const draft = Datatype('Stack').declare('empty');
      export const Stack = draft.declare('push', ['top', Int.sort()], ['rest', draft]).create();
      export const terms = [Const('stack', Stack), Stack.push, EnumSort('Light', ['red']), Lambda([Int.const('x')], Int.val(1))] as const;`,
  });
  for (const name of readdirSync(programs))
    if (!name.endsWith('.test.ts')) cpSync(join(programs, name), join(folder, name));
  await compile('4.9', folder, {
    module: 'node16',
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: 'out',
    skipLibCheck: true,
  });
});

test.each([
  ["Node's types", nodeTypes],
  ['lib', { lib: ['es2022', 'esnext.disposable', 'dom'] }],
])('`using` and signals compile where %s supply them', async (_, options) => {
  const source = `import { createContext } from 'z3-solver';
    using ctx = createContext();
    using solver = new ctx.Solver();
    using model = solver.model();
    using claim = solver.addRetractable(true);
    solver.check({ signal: AbortSignal.timeout(1) });
    solver.fromFile(new URL('file:///problem.smt2'));
    // @ts-expect-error
    solver.check({ signal: 1 });`;
  await compile('current', project({ 'main.ts': source }), { module: 'nodenext', skipLibCheck: true, ...options });
});

test("every one of z3-solver's modules resolves, with all of its names", async () => {
  const build = join(root, 'node_modules/z3-solver/build');
  const modules = readdirSync(build, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.js'));
  const names = modules.map((file) => [file, file === 'z3-built.js' ? [] : Object.keys(require(join(build, file)))]);
  const source = `const { init } = require('z3-solver');
    Promise.all(${JSON.stringify(names)}.map(async ([file, names]) => {
      const path = 'z3-solver/build/' + file;
      const forms = [require(path), require(path.replace(/(\\/index)?\\.js$/, '')), await import(path)];
      return forms.every((form) => form.init === init && names.every((name) => name in form));
    })).then((found) => console.log(found.filter(Boolean).length));`;
  expect(modules.length).toBeGreaterThan(10);
  expect(await succeed(process.execPath, ['main.cjs'], project({ 'main.cjs': source }), bare)).toBe(
    `${modules.length}\n`,
  );
});

test('Jest finds no open handle', async () => {
  const solves = `test('solves', async () => {
    const { Int, solve } = (await require('z3-solver').init()).Context('main');
    expect(await solve(Int.const('n').gt(4), Int.const('n').lt(5))).toBe('unsat');
  });`;
  const folder = project({
    'package.json': JSON.stringify({ jest: { transform: {}, cacheDirectory: 'cache', watchman: false } }),
    'first.test.js': solves,
    'second.test.js': solves,
  });
  const { code, stderr } = await runCommand(process.execPath, [tool('jest/bin/jest.js'), '--detectOpenHandles'], {
    cwd: folder,
  });
  expect([code, /2 passed/.test(stderr), /open handle|did not exit/.test(stderr)], stderr).toEqual([0, true, false]);
});
