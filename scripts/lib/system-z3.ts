import { spawnSync } from 'node:child_process';

/** Homebrew's folders are not searched by default. */
const candidates: Record<string, string[]> = {
  darwin: ['libz3.dylib', '/opt/homebrew/lib/libz3.dylib', '/usr/local/lib/libz3.dylib'],
  win32: ['libz3.dll'],
};

/** Distributions install the unversioned name only with their development package. */
function versionedNames(): string[] {
  const { stdout } = spawnSync('/sbin/ldconfig', ['-p'], { encoding: 'utf8' });
  return Array.from(stdout?.matchAll(/^\s*(libz3\.so\.[\d.]+) /gm) ?? [], ([, name = '']) => name);
}

/** The name under which the addon can open the system's libz3. */
export function findSystemZ3(addonFile: string): string | undefined {
  const names = candidates[process.platform] ?? ['libz3.so', ...versionedNames()];
  const probe = "const m = { exports: {} }; process.dlopen(m, process.argv[1]); m.exports.open('z3', process.argv[2]);";
  return names.find((name) => spawnSync(process.execPath, ['-e', probe, addonFile, name]).status === 0);
}
