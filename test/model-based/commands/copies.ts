import { REFUSED } from '../judges/allowances';
import { compareAnswer } from '../judges/answers';
import { readModel } from '../judges/models';
import { isWalking, judgeOptima } from '../judges/optima';
import { operatorsIn, sortOf, sortsIn } from '../language/operators';
import { sorts } from '../language/sorts';
import { symbols } from '../language/symbols';
import { apply, type Term } from '../language/terms';
import type { Entry, Problem } from '../problem';
import { hasDefinitions } from '../sides/spelling';
import type { World } from '../world';
import { answerOf, canCheck, spellCheck } from './checks';

/** A copy has no handles, so its retractable assertions are plain ones. */
export function copied(entry: Entry): Entry {
  if (entry.is === 'retractable') return { is: 'asserted', formula: entry.formula };
  return 'handle' in entry ? { ...entry, handle: undefined } : entry;
}

/** Whether terms that are read from text are the ones that the API makes: a sort may be renamed on the way. */
export const keepsIdentity = (world: World, terms: Term[]) =>
  !hasDefinitions(terms) && [...sortsIn(terms)].every((sort) => !(sort in world.setting.names));

/** Judges a copy by what still has a name: its answer, its optima, and its constants of built-in sorts. */
export async function judgeRenamedCopy(world: World, copy: Problem) {
  if (isWalking(copy) || !canCheck(world, copy)) return;
  const answer = await answerOf(world, copy, [], spellCheck(copy, []));
  if (answer === REFUSED) return;
  compareAnswer(world, answer, copy.facts(), copy.terms(), copy);
  if (answer !== 'sat') return;
  const constants = [...operatorsIn(copy.facts())]
    .filter((op) => symbols[op]?.domain.length === 0 && !symbols[op].isFresh)
    .map((op) => apply(op))
    .filter((term) => sorts[sortOf(term)].kind === 'builtIn');
  const readings = readModel(world, { code: `${copy.variable}.model()`, spelling: copy.spelling }, constants);
  world.require('sat', copy.facts(readings), 'models', 'model breaks the formulas');
  if (copy.isOptimize) judgeOptima(world, copy, copy.facts(), readings);
}

/** Gives the context `stranger` another sort under the name of this one. */
export function defineRival(world: World, sort: string) {
  world.script.run(`void stranger.EnumSort(${world.context('stranger').name(sort)}, ['one', 'two', 'three', 'four'])`);
}
