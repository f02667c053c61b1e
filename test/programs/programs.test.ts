import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compileFiles } from '../support/compile';

const files = readdirSync(__dirname)
  .filter((name) => !name.endsWith('.test.ts'))
  .map((name) => join(__dirname, name));

function escapesIn(node: ts.Node): string[] {
  const isEscape =
    ts.isAssertionExpression(node) || ts.isNonNullExpression(node) || node.kind === ts.SyntaxKind.AnyKeyword;
  return isEscape ? [node.getText()] : node.getChildren().flatMap(escapesIn);
}

test('realistic programs compile strictly, without `as`, `any` or `!`', () => {
  const sources = files.map((file) =>
    ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true),
  );
  expect([sources.length >= 10, sources.flatMap(escapesIn), compileFiles(files)]).toEqual([true, [], []]);
});

test.each(files.map((file) => [basename(file), file]))(
  '%s gives the values that its types promise',
  async (_, file) => {
    await (await import(file)).main();
  },
);
