import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { platform } from '../../src/low-level/platform';
import { freePort, root } from '../support/helpers';
import { newApp, node24, npmInstall, pack, printed, README_OUTPUT, runIn, scratch, succeed, tool } from './support';

let registry: string;
let stop: () => Promise<unknown>;

async function startRegistry() {
  const address = `127.0.0.1:${await freePort()}`;
  const config = join(scratch, 'verdaccio.json');
  const packages = { '**': { access: '$all', publish: '$all' } };
  const settings = {
    storage: join(scratch, 'storage'),
    uplinks: {},
    packages,
    max_body_size: '100mb',
    listen: address,
  };
  writeFileSync(config, JSON.stringify({ ...settings, web: { enable: false } }));
  const server = spawn(node24, [tool('verdaccio/bin/verdaccio'), '--config', config], { stdio: 'ignore' });
  stop = () => Promise.all([once(server, 'exit'), server.kill()]);
  await vi.waitFor(() => fetch(`http://${address}/-/ping`), { timeout: 120_000, interval: 200 });
  return address;
}

/** A cache of its own: every run publishes other bytes under the same version. */
const from = () => ['--registry', registry, '--cache', join(scratch, 'cache')];

beforeAll(async () => {
  const release = join(scratch, 'release');
  mkdirSync(release);
  await succeed('npm', ['run', 'release', '--', platform, '--out', release], root);
  const address = await startRegistry();
  registry = `http://${address}`;
  const tarballs = readdirSync(release).map((name) => join(release, name));
  const { dependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) tarballs.push(await pack(join(root, 'node_modules', name)));
  for (const tarball of tarballs)
    await succeed('npm', ['publish', tarball, ...from(), `--//${address}/:_authToken=any`], scratch);
});

afterAll(() => stop?.());

test('npm takes the binaries from the package for this platform, and no package has scripts', async () => {
  const app = newApp();
  await npmInstall(app, ['z3-native', ...from()]);
  expect(await runIn(app, 'readme.mjs')).toEqual(printed(README_OUTPUT));
  expect(await runIn(app, 'smoke.mjs')).toEqual(printed('ok\n'));
  expect(readdirSync(join(app, 'node_modules/z3-native'))).not.toContain('prebuilds');
  for (const name of ['z3-native', `z3-native-${platform}`])
    expect(JSON.parse(readFileSync(join(app, 'node_modules', name, 'package.json'), 'utf8')).scripts).toBeUndefined();
  expect(await succeed(join(app, 'node_modules/.bin/z3-native'), ['doctor'], app)).toContain(`z3-native-${platform}`);
});

test('so does pnpm, which keeps each package apart', async () => {
  const app = newApp();
  const places = ['--store-dir', join(scratch, 'store'), '--cache-dir', join(scratch, 'pnpm-cache')];
  const args = ['add', '--ignore-scripts', '--registry', registry, ...places, 'z3-native'];
  await succeed(process.execPath, [tool('pnpm/bin/pnpm.cjs'), ...args], app);
  expect(await runIn(app, 'readme.mjs')).toEqual(printed(README_OUTPUT));
});

test('it installs under the alias z3-solver', async () => {
  const app = newApp();
  await npmInstall(app, ['z3-solver@npm:z3-native', ...from()]);
  const example = join(app, 'readme.mjs');
  writeFileSync(example, readFileSync(example, 'utf8').replace("'z3-native'", "'z3-solver'"));
  expect(await runIn(app, 'readme.mjs')).toEqual(printed(README_OUTPUT));
});

test('without optional dependencies the error names the missing package', async () => {
  const app = newApp();
  await npmInstall(app, ['z3-native', '--omit=optional', ...from()]);
  expect((await runIn(app, 'readme.mjs')).stderr).toContain(`add z3-native-${platform}`);
});
