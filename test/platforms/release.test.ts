// Runs or inspects what `npm run release` made. Needs Linux x64 with apt, qemu-user, wine and llvm.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { prebuiltPlatforms } from '../../src/low-level/platform';
import { newApp, pack, README_OUTPUT, scratch, succeed } from '../install/support';
import { root } from '../support/helpers';

async function unpack(tarball: string, folder: string) {
  mkdirSync(folder, { recursive: true });
  await succeed('tar', ['--extract', '--strip-components=1', '--file', tarball], folder);
  return folder;
}

async function appFor(platform: string) {
  const app = newApp();
  const add = (name: string) => unpack(join(root, `release/${name}-${version}.tgz`), join(app, 'node_modules', name));
  await add('z3-native');
  return { app, binaries: await add(`z3-native-${platform}`) };
}

const nodeFor = async (platform: string) => unpack(await pack(`node-${platform}@22`), join(scratch, platform));

test('there is a package for each platform', () => {
  expect(readdirSync(join(root, 'release'))).toHaveLength(prebuiltPlatforms.length + 1);
});

test.each(['linux-x64', 'linux-arm64'])('%s needs no newer glibc than its libz3', async (platform) => {
  const { binaries } = await appFor(platform);
  const floorOf = async (file: string) => {
    const needed = await succeed('llvm-objdump', ['--private-headers', file], binaries);
    return Math.max(...Array.from(needed.matchAll(/GLIBC_2\.(\d+)/g), ([, minor]) => Number(minor)));
  };
  expect(await floorOf('z3-native.node')).toBeGreaterThan(0);
  expect(await floorOf('z3-native.node')).toBeLessThanOrEqual(await floorOf('libz3.so'));
});

test('linux-arm64 runs under qemu', async () => {
  const { app } = await appFor('linux-arm64');
  const libraries = join(scratch, 'arm64-root');
  await succeed(join(__dirname, 'arm64-root.sh'), [libraries], scratch);
  const node = ['-L', libraries, join(await nodeFor('linux-arm64'), 'bin/node')];
  expect(await succeed('qemu-aarch64', [...node, 'readme.mjs'], app)).toBe(README_OUTPUT);
  expect(await succeed('qemu-aarch64', [...node, 'smoke.mjs'], app)).toBe('ok\n');
});

test('win32-x64 runs under wine', async () => {
  const { app } = await appFor('win32-x64');
  const node = join(await nodeFor('win-x64'), 'bin/node.exe');
  const env = { WINEPREFIX: join(scratch, 'wine'), WINEDEBUG: '-all', NODE_SKIP_PLATFORM_CHECK: '1' };
  // Into a file: Node cannot use the pipes that wine passes on.
  const run = (file: string) => succeed('sh', ['-c', `wine "$0" ${file} >out 2>&1; cat out`, node], app, env);
  await succeed('wine', ['winecfg', '-v', 'win10'], app, env);
  expect(await run('readme.mjs')).toBe(README_OUTPUT);
  expect(await run('smoke.mjs')).toBe('ok\n');
  // While a thread is still making the first lane.
  const exit = "new (require('z3-native').createContext().Solver)().check(); console.log('bye'); process.exit();";
  writeFileSync(join(app, 'exit.cjs'), exit);
  for (let round = 0; round < 5; round++) expect(await run('exit.cjs')).toBe('bye\n');
});

test.each([
  ['darwin-x64', 'X86_64'],
  ['darwin-arm64', 'ARM64'],
])('%s is for that processor, needs only the system and Node-API, and registers itself', async (platform, cpu) => {
  const { binaries } = await appFor(platform);
  const headersOf = (file: string) => succeed('llvm-objdump', ['--macho', '--private-headers', file], binaries);
  for (const file of ['z3-native.node', 'libz3.dylib']) {
    expect(await headersOf(file)).toMatch(new RegExp(`MH_MAGIC_64 +${cpu} `));
    expect(await headersOf(file)).toMatch(/minos 13\./);
    // Apple's processors run no unsigned code.
    if (cpu === 'ARM64') expect(await headersOf(file)).toContain('LC_CODE_SIGNATURE');
  }
  const addon = join(binaries, 'z3-native.node');
  const headers = await headersOf(addon);
  expect(headers.match(/(?<=name )\/usr\/lib\/lib\S+/g)).toEqual(['/usr/lib/libSystem.B.dylib']);
  const late = (await succeed('llvm-objdump', ['--macho', '--bind', '--lazy-bind', addon], scratch)).match(
    /(?<=flat-namespace +)\S+/g,
  );
  expect(late).toContain('_napi_create_function');
  expect(late?.filter((name) => !name.startsWith('_napi_'))).toEqual([]);
  expect(await succeed('llvm-objdump', ['--macho', '--exports-trie', addon], scratch)).toContain(
    '_napi_register_module_v1',
  );
});
