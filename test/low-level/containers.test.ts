import { mkdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { cacheDirectory } from '../../src/low-level/cache';
import { cpuQuota } from '../../src/low-level/cores';
import { root, runProgram, scratchFolder } from '../support/helpers';

const folder = scratchFolder();

const mount = (root: string, point: string, type: string, options: string) =>
  `30 23 0:26 ${root} ${point} rw,nosuid shared:4 - ${type} cgroup ${options}\n`;
const unified = mount('/', '/sys/fs/cgroup', 'cgroup2', 'rw,nsdelegate');
const version1 = (root: string) =>
  mount(root, '/cg/cpuset', 'cgroup', 'rw,cpuset') + mount(root, '/cg/cpu\\040acct', 'cgroup', 'rw,cpu,cpuacct');
const limit1 = (folder: string, quota: number) => ({
  [`${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`${folder}/cpu.cfs_period_us`]: '100000\n',
});

test.each<[string, string, string, Record<string, string>, number]>([
  ['no control groups', '', '', {}, Infinity],
  ['version 2 without a limit', '0::/\n', unified, { '/sys/fs/cgroup/cpu.max': 'max 100000\n' }, Infinity],
  ['a container of version 2', '0::/\n', unified, { '/sys/fs/cgroup/cpu.max': '150000 100000\n' }, 1.5],
  [
    'a limit on a group further out',
    '0::/pods/one/app\n',
    unified,
    {
      '/sys/fs/cgroup/pods/one/app/cpu.max': '800000 100000\n',
      '/sys/fs/cgroup/pods/one/cpu.max': 'max 100000\n',
      '/sys/fs/cgroup/pods/cpu.max': '100000 50000\n',
      '/sys/fs/cgroup/other/cpu.max': '1000 100000\n',
    },
    2,
  ],
  ['version 1 without a limit', '4:cpu,cpuacct:/\n', version1('/'), limit1('/cg/cpu acct', -1), Infinity],
  [
    'a container of version 1',
    '5:cpuset:/x\n4:cpu,cpuacct:/docker/1f\n',
    version1('/docker/1f'),
    limit1('/cg/cpu acct', 300_000),
    3,
  ],
  [
    'both versions at once',
    '5:cpuset:/x\n4:cpuacct,cpu:/a/b\n0::/c\n',
    version1('/') + unified,
    { ...limit1('/cg/cpu acct/a/b', -1), ...limit1('/cg/cpu acct/a', 50_000), ...limit1('/cg/cpu acct/x', 1000) },
    0.5,
  ],
])('reads the CPU quota of %s', (_, groups, mounts, files, cores) => {
  const all: Record<string, string> = { '/proc/self/cgroup': groups, '/proc/self/mountinfo': mounts, ...files };
  expect(cpuQuota((path) => all[path] ?? '')).toBe(cores);
});

test("a pool's default size follows the quota", async () => {
  const files = {
    '/proc/self/cgroup': '0::/\n',
    '/proc/self/mountinfo': unified,
    '/sys/fs/cgroup/cpu.max': '50000 100000\n',
  };
  const program = `const fs = require('node:fs'), { readFileSync } = fs, files = ${JSON.stringify(files)};
    fs.readFileSync = (path, ...rest) => files[path] ?? readFileSync(path, ...rest);
    console.log(new (require('z3-native/pool').SolverPool)().size);`;
  expect((await runProgram(program)).stdout).toBe('1\n');
});

test('a relative cache keeps its place when the program changes folder', async () => {
  // Deeper than the project, so that the path cannot lead to the same place.
  const elsewhere = join(folder, root);
  mkdirSync(elsewhere, { recursive: true });
  const program = `const { SolverPool } = require('z3-native/pool');
    process.chdir(${JSON.stringify(elsewhere)});
    const pool = new SolverPool({ size: 1 });
    for (const run of [z3.runScript, pool.run.bind(pool)]) console.log((await run('(check-sat)', { backend: 'yices' })).answers.join());`;
  const env = { Z3_NATIVE_CACHE: relative(root, cacheDirectory()) };
  expect((await runProgram(program, env)).stdout).toBe('sat\nsat\n');
});
