import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { require as requireSource } from 'tsx/cjs/api';
import { type BackendName, backendNames } from '../../src/engines/registry/descriptors';
import { filesUnder, root, writeIfChanged } from '../lib/project';
import type { ApiDescription } from './description';
import { emitGlue } from './emit-glue';
import { emitHeader, emitLibraryList } from './emit-header';
import { emitFunctions, emitTypes } from './emit-typescript';
import type { Overrides } from './overrides';
import { makePlan, type Plan } from './plan';

export const descriptionPath = (library: BackendName): string => join(root, 'api', `${library}.json`);

export function planFor(library: BackendName): Plan {
  const api: ApiDescription = JSON.parse(readFileSync(descriptionPath(library), 'utf8'));
  // Some libraries have families of functions, which their overrides find in the description.
  const own: { overrides(api: ApiDescription): Overrides } = requireSource(`./${library}/overrides.ts`, __filename);
  return makePlan(api, own.overrides(api));
}

/** Writes the C++ glue and the TypeScript types of every library. */
export function generate(): void {
  const files = new Map([[join('native/generated/libraries.h'), emitLibraryList(backendNames)]]);
  for (const library of backendNames) {
    const plan = planFor(library);
    files.set(join(`native/generated/${library}.h`), emitHeader(plan));
    files.set(join(`native/generated/${library}.cc`), emitGlue(plan));
    files.set(join(`src/low-level/generated/${library}-types.ts`), emitTypes(plan));
    files.set(join(`src/low-level/generated/${library}-functions.ts`), emitFunctions(plan));
  }
  for (const [file, text] of files) writeIfChanged(join(root, file), text);
  // The builds compile whatever they find, which would include the glue of a library that has gone.
  for (const file of filesUnder('native/generated')) if (!files.has(file)) rmSync(join(root, file));
}
