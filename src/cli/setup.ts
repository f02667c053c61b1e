/** The commands about the installation itself. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { backends, descriptorOf, install, type LibraryName } from '../engines/registry/registry';
import { addonPath } from '../low-level/addon';
import { cacheDirectory } from '../low-level/cache';
import { packageRoot, platform } from '../low-level/platform';
import { createContext } from '../solving/context';
import { withLiveLine } from './live-line';
import { Exit, print, signal, table } from './run';

export const { version }: { version: string } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));

export async function installBackends(
  names: LibraryName[],
  options: { acceptLicence?: boolean; json?: boolean },
): Promise<number> {
  for (const [i, name] of names.entries()) {
    const installed = await withLiveLine(`fetching ${descriptorOf(name).title} (${i + 1} of ${names.length})`, () =>
      install(name, { acceptLicence: options.acceptLicence, signal }),
    );
    const text = `${descriptorOf(name).title} ${installed.version} is at ${installed.path}\nLicence: ${installed.licence}`;
    print(`${options.json ? JSON.stringify(installed) : text}\n`);
  }
  return Exit.done;
}

/** Each engine that loads also has to solve something. */
export async function doctor({ json }: { json?: boolean }): Promise<number> {
  const { BitVec, Int, Solver } = createContext();
  const [bits, integer] = [BitVec.const('bits', 8), Int.const('integer')];
  const found = backends().map((info) => {
    if (!info.available) return { ...info, works: false };
    const solver = new Solver({ backend: info.name });
    const x = info.theories.includes('bitVectors') ? bits : integer;
    solver.add(x === bits ? bits.mul(3).eq(1) : integer.mul(3).eq(513));
    return { ...info, works: solver.checkSync() === 'sat' && solver.model().value(x) === 171n };
  });
  const facts = { version, runtime: process.version, platform, addon: addonPath(), cache: cacheDirectory() };
  const rows = found.map(({ name, available, works, version = '', path, problem }) => [
    name,
    version,
    !available ? 'missing' : works ? 'ok' : 'WRONG',
    `${path ?? problem}`,
  ]);
  print(
    json ? `${JSON.stringify({ ...facts, backends: found })}\n` : `${table(Object.entries(facts))}\n${table(rows)}`,
  );
  return found.some(({ available, works }) => available && !works) ? Exit.failure : Exit.done;
}
