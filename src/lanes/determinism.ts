/** What a deterministic context cannot offer: work whose result depends on which thread is first. */
import { UnsupportedError } from '../low-level/errors';
import type { Parameter } from '../terms/core/params';
import { lanesOf } from './lanes';

export function refuseIfDeterministic(core: object, what: string): void {
  if (!lanesOf(core).setup.isDeterministic) return;
  throw new UnsupportedError(`A deterministic context cannot have ${what}, whose results can differ from run to run`);
}

export function startsThreads({ name, value }: Parameter): boolean {
  return /(^|[._])threads$/.test(name) ? Number(value) > 1 : /^(parallel|sls)\.enable$/.test(name) && value === true;
}

export const parallelTactics: ReadonlySet<string> = new Set(['psat', 'psmt', 'pqffd']);
