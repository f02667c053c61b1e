import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root, writeIfChanged } from './project';

/** Two folders below the package's root, like the module that looks for prebuilds/. */
const BUNDLE = 'dist/bundle/modules.js';

/** esbuild renames a class that mentions itself to `_Name`, and its own remedy slows every closure. */
function restoreClassNames(code: string): string {
  const renamed = new Set(Array.from(code.matchAll(/var (\w+) = class _\1\b/g), ([, name]) => name));
  return code.replace(/\b_(\w+)\b/g, (alias, name) => (renamed.has(name) ? name : alias));
}

/**
 * Joins tsc's modules into one file, which loads faster than a hundred. Each still
 * runs on first use only, and all entry points share them. A program's module exports `main`.
 */
export function bundle(compiled: string, entryPoints: readonly string[], programs: Record<string, string>): void {
  const { outputFiles } = buildSync({
    stdin: {
      contents: [...entryPoints, ...Object.values(programs)]
        .map((name) => `exports['${name}'] = () => require('./${name}.js');`)
        .join('\n'),
      resolveDir: join(root, compiled),
    },
    absWorkingDir: join(root, compiled),
    write: false,
    bundle: true,
    platform: 'node',
    packages: 'external',
  });
  writeIfChanged(join(root, BUNDLE), restoreClassNames(outputFiles[0]?.text ?? ''));
  for (const [name, module] of Object.entries(programs)) {
    const program = `#!/usr/bin/env node\n'use strict';\nrequire('./bundle/modules.js')['${module}']().main();\n`;
    writeFileSync(join(root, 'dist', `${name}.js`), program, { mode: 0o755 });
  }
  for (const name of entryPoints) {
    // Spelled out, so that Node finds the names for `import`.
    const names = Object.keys(require(join(root, BUNDLE))[name]());
    const lines = [
      "'use strict';",
      "Object.defineProperty(exports, '__esModule', { value: true });",
      `const entry = require('./bundle/modules.js')['${name}']();`,
      ...names.map((exported) => `exports.${exported} = entry.${exported};`),
    ];
    writeIfChanged(join(root, 'dist', `${name}.js`), `${lines.join('\n')}\n`);
  }
}
