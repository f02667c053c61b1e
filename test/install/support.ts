import { copyFileSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { root, runCommand, scratchFolder } from '../support/helpers';

export type Env = Record<string, string | undefined>;

export const tool = (path: string) => join(__dirname, 'tools/node_modules', path);

export const node24 = tool('node24/bin/node');

export const scratch = scratchFolder();

export async function succeed(command: string, args: string[], cwd: string, env: Env = {}) {
  const { code, stdout, stderr } = await runCommand(command, args, { cwd, env, timeout: 900_000 });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

/** A project outside the checkout, with the README's example as `readme.mjs`, and `smoke.mjs`. */
export function newApp(dependencies: Record<string, string> = {}) {
  const app = mkdtempSync(join(scratch, 'app-'));
  writeFileSync(join(app, 'package.json'), JSON.stringify({ dependencies }));
  writeFileSync(
    join(app, 'readme.mjs'),
    readFileSync(join(root, 'README.md'), 'utf8').split('```js\n')[1].split('```')[0],
  );
  copyFileSync(join(__dirname, 'smoke.mjs'), join(app, 'smoke.mjs'));
  return app;
}

export const README_OUTPUT = 'sat\n{ x: 13n, y: 7n }\n';

/** With an empty PATH there is no compiler and no Python. */
export const bare: Env = { PATH: '', Z3_LIBRARY_PATH: undefined, Z3_NATIVE_ADDON_PATH: undefined };

export const runIn = (app: string, file: string, env: Env = {}) =>
  runCommand(process.execPath, [file], { cwd: app, env: { ...bare, ...env } });

export const printed = (stdout: string) => ({ code: 0, stdout, stderr: '' });

export const npmInstall = (app: string, args: string[] = [], env: Env = {}) =>
  succeed('npm', ['install', '--ignore-scripts', '--prefer-offline', '--no-audit', ...args], app, env);

/** Packs a folder or, by name, fetches a package. Returns the tarball's path. */
export async function pack(what: string) {
  const folder = mkdtempSync(join(scratch, 'pack-'));
  await succeed('npm', ['pack', '--ignore-scripts', what], folder);
  return join(folder, readdirSync(folder)[0]);
}
