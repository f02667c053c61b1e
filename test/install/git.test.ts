import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { root, runCommand } from '../support/helpers';
import { type Env, newApp, printed, README_OUTPUT, runIn, scratch, succeed } from './support';

const repository = join(scratch, 'repository');

// The working tree, so that uncommitted changes are tested too.
beforeAll(async () => {
  const listed = (flags: string[]) => succeed('git', ['ls-files', ...flags], root).then((text) => text.split('\n'));
  const deleted = await listed(['--deleted']);
  for (const file of await listed(['--cached', '--others', '--exclude-standard']))
    if (!deleted.includes(file)) cpSync(join(root, file), join(repository, file));
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '--message', 'test']])
    await succeed('git', args, repository);
});

async function install(env: Env) {
  const app = newApp();
  const args = ['install', '--prefer-offline', '--no-audit', `git+${pathToFileURL(repository)}`];
  await succeed('npm', args, app, env);
  return app;
}

test('a git URL builds the package with the official Z3', async () => {
  expect(await runIn(await install({}), 'readme.mjs')).toEqual(printed(README_OUTPUT));
});

test("without a Python index the build takes the system's libz3, and says so", async () => {
  const offline = { PIP_NO_INDEX: '1', Z3_NATIVE_CACHE: join(scratch, 'empty-cache') };
  const app = await install(offline);
  expect(await runIn(app, 'readme.mjs')).toEqual({
    code: 0,
    stdout: README_OUTPUT,
    stderr: expect.stringMatching(/Z3Warning: .* uses the system's libz3\.so/),
  });
  const doctor = await runCommand(join(app, 'node_modules/.bin/z3-native'), ['doctor'], { cwd: app, env: offline });
  expect(doctor.stdout).toMatch(/^z3 +4\.\d+\.\d+ +ok +libz3\.so/m);
});
