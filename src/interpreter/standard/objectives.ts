/** Z3's commands for optimization, which OptiMathSAT shares. */

import { aimsOf } from '../../journal/objectives';
import { Z3Error } from '../../low-level/errors';
import { partsOf, textOf } from '../../smtlib/syntax/commands';
import type { Piece } from '../../smtlib/syntax/stream';
import { type Measure, type Optimize, weightOf } from '../../solving/optimize/optimize';
import type { Expr } from '../../terms/core/expr';
import type { Bool } from '../../terms/logic/bool';
import { itemsIn } from '../commands/interpreter';

export const isGoal = ({ name }: Piece): boolean => /^(minimize|maximize|assert-soft)$/.test(name);

/** Runs a command for which `isGoal` holds, or throws. */
export function addGoal(optimizer: Optimize, { name, text }: Piece, parse: (text: string) => Expr): void {
  const [, body, ...attributes] = partsOf(text, { start: 0, end: text.length });
  const given = new Map<string, string>();
  for (let i = 0; i < attributes.length; i += 2) {
    const [keyword, value] = [textOf(text, attributes[i]), attributes[i + 1]];
    if (!value || !(name === 'assert-soft' ? /^:(d?weight|id)$/ : /^:id$/).test(keyword))
      throw new Z3Error(`invalid ${name} command, unexpected ${keyword}`);
    given.set(keyword === ':dweight' ? ':weight' : keyword, textOf(text, value));
  }
  if (!body) throw new Z3Error(`${name} takes a term`);
  const term = parse(itemsIn(text)[1] as string);
  if (name === 'assert-soft') optimizer.addSoft(term as Bool, weightOf(given.get(':weight') ?? '1'), given.get(':id'));
  else optimizer[name as 'minimize' | 'maximize'](term as Measure<'main'>);
}

/** What `get-objectives` prints. */
export function objectivesOf(optimizer: Optimize | undefined): string {
  const rows = (optimizer ? aimsOf(optimizer.driver.snapshot().journal) : []).map(({ term, head }, index) => {
    const [lower, upper] = [`${optimizer?.getLower(index)}`, `${optimizer?.getUpper(index)}`];
    const name = term ?? head.group ?? '';
    return ` (${name} ${lower === upper ? upper : `(interval ${lower} ${upper})`})\n`;
  });
  return `(objectives\n${rows.join('')})`;
}
