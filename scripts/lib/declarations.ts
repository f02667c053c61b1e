/**
 * Makes tsc's declarations compile in any project from TypeScript 4.9 on, whatever its `lib` and `types`, and without
 * adding to its globals. A global that a project may lack is replaced by a type that looks whether it is there.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { filesUnder, root } from './project';

const MODULE = 'optional-globals';

const symbols = ['dispose', 'asyncDispose'];
const classes = ['AbortSignal', 'URL'];

const optionalGlobals = [
  'declare const absent: unique symbol;',
  ...symbols.map(
    (name) => `export declare const ${name}: SymbolConstructor extends { ${name}: infer Key } ? Key : typeof absent;`,
  ),
  ...classes.map(
    (name) =>
      `export type ${name} = typeof globalThis extends { ${name}: { prototype: infer Instance } } ? Instance : never;`,
  ),
  'export {};',
];

const symbolKey = new RegExp(String.raw`\[Symbol\.(${symbols.join('|')})\]`, 'g');

/** Syntax that TypeScript 4.9 cannot read, and that cannot be taken out without changing the types. */
const tooNew = /[<,]\s*const \w|export type \*|\bNoInfer</;

export function makePortable(folder: string): void {
  for (const file of filesUnder(folder)) {
    const original = readFileSync(join(root, file), 'utf8');
    const code = original.replace(/\/\*\*.*?\*\//gs, '');
    if (tooNew.test(code)) throw new Error(`${file} needs more than TypeScript 4.9: ${tooNew.exec(code)?.[0]}`);
    const used = [
      ...symbols.filter((name) => code.includes(`[Symbol.${name}]`)),
      ...classes.filter((name) => new RegExp(String.raw`\b${name}\b`).test(code)),
    ];
    const path = `./${relative(dirname(file), join(folder, MODULE)).replaceAll(sep, '/')}`;
    const header = used.length === 0 ? '' : `import type { ${used.join(', ')} } from '${path}';\n`;
    // The target ES5, which is the default of older versions, allows no private names.
    writeFileSync(join(root, file), header + original.replace(symbolKey, '[$1]').replace(/^ *#private;\n/gm, ''));
  }
  writeFileSync(join(root, folder, `${MODULE}.d.ts`), `${optionalGlobals.join('\n')}\n`);
}
