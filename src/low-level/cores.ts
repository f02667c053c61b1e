/** How many cores the process can keep busy. Node 20 counts the machine's, whatever a container's quota. */
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

/** A file's text, or nothing. */
type Read = (path: string) => string;

function readOrNothing(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** In cores. Without a limit, version 2 says `max` and version 1 says -1. */
function quotaOf(folder: string, isVersion2: boolean, read: Read): number {
  const [quota, period] = isVersion2
    ? read(`${folder}/cpu.max`).split(' ')
    : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Infinity;
}

const unescaped = (path: string): string =>
  path.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));

/** The least CPU quota, in cores, of the process's control group and those around it. */
export function cpuQuota(read: Read = readOrNothing): number {
  const groups = read('/proc/self/cgroup');
  const mounts = read('/proc/self/mountinfo').matchAll(/^(?:\S+ ){3}(\S+) (\S+) .* - cgroup(2?) \S+ (\S+)$/gm);
  let least = Infinity;
  for (const [, root = '', mountPoint = '', version, options = ''] of mounts) {
    const isVersion2 = version === '2';
    if (!isVersion2 && !options.split(',').includes('cpu')) continue;
    const group = (isVersion2 ? /^0::(.*)/m : /^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(.*)/m).exec(groups)?.[1] ?? '/';
    // A container may have only its own part of the tree mounted.
    const steps = posix.relative(unescaped(root), group).split('/');
    const inside = steps[0] === '..' ? [] : steps;
    for (let depth = 0; depth <= inside.length; depth++) {
      const folder = posix.join(unescaped(mountPoint), ...inside.slice(0, depth));
      least = Math.min(least, quotaOf(folder, isVersion2, read));
    }
  }
  return least;
}

let cores: number | undefined;

/** A part of a core counts as one. */
export function usableCores(): number {
  cores ??= Math.min(availableParallelism(), process.platform === 'linux' ? Math.ceil(cpuQuota()) : Infinity);
  return cores;
}
