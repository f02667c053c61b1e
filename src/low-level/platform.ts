/** Where this machine's binaries are. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const platform = `${process.platform}-${process.arch}`;

/** Each has an optional package, `z3-native-<platform>`. */
export const prebuiltPlatforms = ['linux-x64', 'linux-arm64', 'darwin-x64', 'darwin-arm64', 'win32-x64'] as const;

export type PrebuiltPlatform = (typeof prebuiltPlatforms)[number];

export const packageRoot = join(__dirname, '..', '..');

export const ADDON_FILE = 'z3-native.node';

/** A source build without an official Z3 leaves this beside the addon. It names the system's library. */
export const SYSTEM_Z3_FILE = 'system-z3.txt';

/** Tells musl from glibc, which is too slow for every start. */
export function describePlatform(): string {
  if (process.platform !== 'linux') return platform;
  const { header, sharedObjects = [] } = process.report.getReport() as {
    header?: { glibcVersionRuntime?: string };
    sharedObjects?: string[];
  };
  return !header?.glibcVersionRuntime && sharedObjects.some((file) => file.includes('musl'))
    ? `${platform}-musl`
    : platform;
}

let folder: string | undefined;

/** The package's own build if it has one, else the platform's package. The folder may not exist. */
export function binaryFolder(): string {
  if (folder) return folder;
  folder = join(packageRoot, 'prebuilds', platform);
  if (existsSync(folder)) return folder;
  try {
    folder = dirname(require.resolve(`z3-native-${platform}/package.json`));
  } catch {
    // Loading the addon reports it.
  }
  return folder;
}

/** What to do when the addon does not load. */
export function installationAdvice(): string {
  if (!existsSync(join(packageRoot, 'dist', 'bundle')))
    return 'If a bundler made this program, mark z3-native as external: it must stay in node_modules.';
  const actual = describePlatform();
  const fromSource =
    "install the system's Z3 library, a C++20 compiler, make and Python, and run `npm ci && npm pack` in a clone of z3-native";
  if (prebuiltPlatforms.some((name) => name === actual))
    return `Install z3-native on this machine without omitting optional dependencies, or add z3-native-${actual} to them. To build it instead, ${fromSource}.`;
  const image = actual.endsWith('musl') ? 'Use an image with glibc, such as node:22-slim, or' : 'To build it,';
  return `There are prebuilt binaries for ${prebuiltPlatforms.join(', ')} only. ${image} ${fromSource}.`;
}
