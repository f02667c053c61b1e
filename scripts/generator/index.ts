import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, writeIfChanged } from '../lib/project';
import type { ApiDescription } from './description';
import { emitGlue } from './emit-glue';
import { emitHeader } from './emit-header';
import { emitFunctions, emitTypes } from './emit-typescript';
import type { Overrides } from './overrides';
import { makePlan, type Plan } from './plan';
import { z3Overrides } from './z3/overrides';

const libraries = { z3: z3Overrides } satisfies Record<string, Overrides>;

export type LibraryName = keyof typeof libraries;

export function descriptionPath(library: LibraryName): string {
  return join(root, 'api', `${library}.json`);
}

export function planFor(library: LibraryName): Plan {
  const api: ApiDescription = JSON.parse(readFileSync(descriptionPath(library), 'utf8'));
  return makePlan(api, libraries[library]);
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
