import { expect, test } from 'vitest';
import { compile } from '../support/compile';
import { exportedNames, highLevelUses, lowLevelUses } from './declarations';

test.each([
  ['high level, concrete', highLevelUses('concrete')],
  ['high level, generic in the name', highLevelUses('generic in the name')],
  ['high level, generic', highLevelUses('generic')],
  ['low level', lowLevelUses()],
])("what compiles against z3-solver's types compiles against ours: %s", (_, uses) => {
  const program = (name: string) => [`import type { ${exportedNames} } from '${name}';`, ...uses];
  const [theirs, ours] = ['z3-solver', 'z3-native'].map((name) => compile(program(name).join('\n')));
  expect([theirs.has(0), uses.length - theirs.size > 700]).toEqual([false, true]);
  const broken = [...ours].filter(([line]) => !theirs.has(line));
  expect(broken.map(([line, error]) => `${uses[line - 1]}\n${error}`)).toEqual([]);
});
