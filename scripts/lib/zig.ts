/** Cross-compiles the addon with Zig, which brings clang and each platform's C library. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADDON_FILE, type PrebuiltPlatform } from '../../src/low-level/platform';
import { filesUnder, root, run } from './project';
import { pythonPackage } from './python';

const ZIG_VERSION = '0.15.2';

/** The oldest systems: no newer than the official libz3 needs. */
const targets: Record<PrebuiltPlatform, string> = {
  'linux-x64': 'x86_64-linux-gnu.2.26',
  'linux-arm64': 'aarch64-linux-gnu.2.26',
  'darwin-x64': 'x86_64-macos.13.0',
  'darwin-arm64': 'aarch64-macos.13.0',
  'win32-x64': 'x86_64-windows-gnu',
};

function zig(args: string[]): void {
  run(join(pythonPackage('ziglang', ZIG_VERSION), 'ziglang', 'zig'), args);
}

/**
 * Exceptions pass between the addon and the solvers, so all must use the system's unwinder, not the
 * copy that Zig would link in. This stands in for libgcc_s at link time.
 */
function systemUnwinder(target: string, folder: string): string[] {
  const names = `DeleteException GetDataRelBase GetIP GetIPInfo GetLanguageSpecificData GetRegionStart
    GetTextRelBase RaiseException Resume SetGR SetIP`.split(/\s+/);
  const [source, library] = [join(folder, 'unwind.c'), join(folder, 'libunwind-stub.so')];
  writeFileSync(source, names.map((name) => `void _Unwind_${name}(void) {}\n`).join(''));
  zig(['cc', '-target', target, '-shared', '-nostdlib', '-Wl,-soname,libgcc_s.so.1', source, '-o', library]);
  return [library];
}

/** Takes Node-API from the running program, which an import library would require to be node.exe. */
function hostImports(target: string, folder: string): string[] {
  const { symbols } = require('node-api-headers') as { symbols: { v8: Record<string, string[]> } };
  const names = Object.values(symbols.v8).flat();
  const [source, object] = [join(folder, 'imports.c'), join(folder, 'imports.obj')];
  const lines = [
    '#include <windows.h>',
    ...names.map((name) => `FARPROC __imp_${name};`),
    '__attribute__((constructor)) static void import(void) {',
    ...names.map((name) => `  __imp_${name} = GetProcAddress(GetModuleHandleW(NULL), "${name}");`),
    '}',
  ];
  writeFileSync(source, lines.join('\n'));
  zig(['cc', '-target', target, '-O2', '-c', source, '-o', object]);
  return [object, '-DNAPI_EXTERN=__declspec(dllimport)', '-DNOMINMAX'];
}

function platformArguments(platform: PrebuiltPlatform, folder: string): string[] {
  const target = targets[platform];
  if (platform.startsWith('darwin')) return ['-undefined', 'dynamic_lookup'];
  if (platform.startsWith('win32')) return hostImports(target, folder);
  // Only the entry points are exported, so that the static libc++ cannot clash with Node's libstdc++.
  const exported = join(folder, 'exports.map');
  writeFileSync(exported, '{ global: napi_register_module_v1; node_api_module_get_api_version_v1; local: *; };');
  return [...systemUnwinder(target, folder), `-Wl,--version-script=${exported}`, '-flto'];
}

/** Returns the addon's path. Zig keeps a cache, so only what changed is compiled again. */
export function crossCompile(platform: PrebuiltPlatform): string {
  const folder = join(root, 'build-cross', platform);
  mkdirSync(folder, { recursive: true });
  const addon = join(folder, ADDON_FILE);
  zig([
    ...['c++', '-target', targets[platform], '-shared', '-std=c++20', '-O3', '-s', '-fvisibility=hidden'],
    ...['-Wall', '-Wextra', '-Werror', '-Inative'],
    ...['node-addon-api', 'node-api-headers/include'].flatMap((name) => ['-isystem', `node_modules/${name}`]),
    ...['-DNAPI_VERSION=8', '-DNAPI_CPP_EXCEPTIONS', '-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS'],
    ...filesUnder('native').filter((file) => file.endsWith('.cc')),
    ...platformArguments(platform, folder),
    ...['-o', addon],
  ]);
  return addon;
}
