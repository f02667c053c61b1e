/**
 * Joins tsc's modules into a few files. That loads faster than a hundred, and spares a program the
 * text of what it never uses. Each module still runs on first use only, and all entry points share it.
 */
import { writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { libraryNames } from '../../src/engines/registry/descriptors';
import { DEEP_IMPORTS } from './entry-points';
import { filesUnder, root, writeIfChanged } from './project';

/** Two folders below the package's root, like the module that looks for prebuilds/. */
const FOLDER = 'dist/bundle';

/** esbuild renames a class that mentions itself to `_Name`, and its own remedy slows every closure. */
function restoreClassNames(code: string): string {
  const renamed = new Set(Array.from(code.matchAll(/var (\w+) = class _\1\b/g), ([, name]) => name));
  return code.replace(/\b_(\w+)\b/g, (alias, name) => (renamed.has(name) ? name : alias));
}

class Chunks {
  readonly modules: string[];
  private readonly folder: string;
  private readonly eager: Set<string>;

  constructor(compiled: string) {
    this.folder = join(root, compiled);
    this.modules = filesUnder(compiled).map((file) => this.nameOf(join(root, file)));
    require(join(this.folder, 'index.js'));
    this.eager = new Set(Object.keys(require.cache).map((file) => this.nameOf(file)));
  }

  chunkOf(module: string): string {
    if (this.eager.has(module) || module === 'z3' || module === DEEP_IMPORTS) return 'core';
    if (/^engines\/(integers|encodings)\//.test(module)) return 'circuits';
    if (module.startsWith('smtlib/')) return 'smtlib';
    if (module.startsWith('terms/infix/')) return 'infix';
    const solver = libraryNames.find((name) => module.includes(name));
    return solver ?? (/^(engines|search|solving|low-level)\//.test(module) ? 'backends' : 'programs');
  }

  /** An expression for a module's exports, in a file that is `prefix` away from the chunks. */
  importOf(module: string, prefix: string): string {
    return `require('${prefix}/${this.chunkOf(module)}.js')['${module}']()`;
  }

  async write(chunk: string): Promise<void> {
    const own = this.modules.filter((module) => this.chunkOf(module) === chunk);
    const { outputFiles } = await build({
      stdin: {
        contents: own.map((module) => `exports['${module}'] = () => require('./${module}.js');`).join('\n'),
        resolveDir: this.folder,
      },
      absWorkingDir: this.folder,
      write: false,
      bundle: true,
      platform: 'node',
      packages: 'external',
      plugins: [this.bridgeFrom(chunk)],
    });
    writeIfChanged(join(root, FOLDER, `${chunk}.js`), restoreClassNames(outputFiles[0]?.text ?? ''));
  }

  private nameOf(file: string): string {
    return relative(this.folder, file).replaceAll(sep, '/').replace(/\.js$/, '');
  }

  /** Replaces each module of another chunk by a line that fetches it there. */
  private bridgeFrom(chunk: string): Plugin {
    return {
      name: 'bridge',
      setup: (hooks) => {
        // tsc's own imports have no extension.
        hooks.onResolve({ filter: /^\.\/\w+\.js$/ }, ({ path, importer }) =>
          importer.startsWith(this.folder) ? { path, external: true } : undefined,
        );
        hooks.onLoad({ filter: /\.js$/ }, ({ path }) => {
          const module = this.nameOf(path);
          if (this.chunkOf(module) === chunk) return undefined;
          return { contents: `module.exports = ${this.importOf(module, '.')};` };
        });
      },
    };
  }
}

/** A program's module exports `main`. */
export async function bundle(
  compiled: string,
  entryPoints: Record<string, string>,
  programs: Record<string, string>,
): Promise<void> {
  const chunks = new Chunks(compiled);
  for (const chunk of new Set(chunks.modules.map((module) => chunks.chunkOf(module)))) await chunks.write(chunk);
  for (const [name, module] of Object.entries(programs)) {
    const program = `#!/usr/bin/env node\n'use strict';\n${chunks.importOf(module, './bundle')}.main();\n`;
    writeFileSync(join(root, 'dist', `${name}.js`), program, { mode: 0o755 });
  }
  for (const [name, module] of Object.entries(entryPoints)) {
    if (module !== name) writeIfChanged(join(root, 'dist', `${name}.d.ts`), `export * from './${module}';\n`);
    // Spelled out, so that Node finds the names for `import`.
    const names = Object.keys(require(join(root, compiled, `${module}.js`)));
    const lines = [
      "'use strict';",
      "Object.defineProperty(exports, '__esModule', { value: true });",
      `const entry = ${chunks.importOf(module, './bundle')};`,
      ...names.map((exported) => `exports.${exported} = entry.${exported};`),
    ];
    writeIfChanged(join(root, 'dist', `${name}.js`), `${lines.join('\n')}\n`);
  }
}
