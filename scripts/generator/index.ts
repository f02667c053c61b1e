import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, writeIfChanged } from '../lib/project';
import { bitwuzlaOverrides } from './bitwuzla/overrides';
import { cvc5Overrides } from './cvc5/overrides';
import type { ApiDescription } from './description';
import { emitGlue } from './emit-glue';
import { emitHeader } from './emit-header';
import { emitFunctions, emitTypes } from './emit-typescript';
import { mathsatOverrides } from './mathsat/overrides';
import type { Overrides } from './overrides';
import { makePlan, type Plan } from './plan';
import { yicesOverrides } from './yices/overrides';
import { z3Overrides } from './z3/overrides';

/** Some libraries have families of functions, which their overrides find in the description. */
const libraries = {
  z3: () => z3Overrides,
  yices: yicesOverrides,
  mathsat: mathsatOverrides,
  cvc5: cvc5Overrides,
  bitwuzla: bitwuzlaOverrides,
} satisfies Record<string, (api: ApiDescription) => Overrides>;

export type LibraryName = keyof typeof libraries;

export function descriptionPath(library: LibraryName): string {
  return join(root, 'api', `${library}.json`);
}

export function planFor(library: LibraryName): Plan {
  const api: ApiDescription = JSON.parse(readFileSync(descriptionPath(library), 'utf8'));
  return makePlan(api, libraries[library](api));
}

/** Writes the C++ glue and the TypeScript types of every library. */
export function generate(): void {
  for (const library of Object.keys(libraries) as LibraryName[]) {
    const plan = planFor(library);
    writeIfChanged(join(root, `native/generated/${library}.h`), emitHeader(plan));
    writeIfChanged(join(root, `native/generated/${library}.cc`), emitGlue(plan));
    writeIfChanged(join(root, `src/low-level/generated/${library}-types.ts`), emitTypes(plan));
    writeIfChanged(join(root, `src/low-level/generated/${library}-functions.ts`), emitFunctions(plan));
  }
}
