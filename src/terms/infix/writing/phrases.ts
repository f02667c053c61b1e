/** Pieces of JavaScript's syntax, with no more parentheses than they need. */
import { type Doc, gap, group, widthOf } from './layout';

/** Loosest first. Comparisons share a level, so that one inside another gets parentheses and forms no chain. */
const levels = ['?:', '||', '&&', '|', '^', '&', '== != < <= > >=', '<< >> >>>', '+ -', '* / %', '**', 'unary', 'atom'];

const levelOf = new Map(levels.flatMap((symbols, level) => symbols.split(' ').map((symbol) => [symbol, level])));

const level = (symbol: string): number => levelOf.get(symbol) as number;

/** @internal */
export interface Phrase {
  readonly doc: Doc;
  readonly level: number;
  /** For an operator: its parts, which a longer chain of that level takes over. */
  readonly chain?: Doc;
}

const [SPACE, INDENTED_SPACE, OPENING, CLOSING] = [gap(' ', 0), gap(' ', 2), gap('', 2), gap('', 0)];

/** Operands up to this width share their lines. */
const SHORT = 12;

/** @internal */
export const atom = (doc: Doc): Phrase => ({
  doc,
  level: level(typeof doc === 'string' && doc[0] === '-' ? 'unary' : 'atom'),
});

function atLeast(least: number, phrase: Phrase): Doc {
  return phrase.level >= least ? phrase.doc : group(['(', OPENING, phrase.doc, CLOSING, ')']);
}

/** @internal */
export function prefix(symbol: string, operand: Phrase): Phrase {
  // Two minus signs would be a decrement.
  const least = level(symbol === '-' ? 'atom' : 'unary');
  return { doc: group([symbol, atLeast(least, operand)]), level: level('unary') };
}

/** @internal */
export function infix(symbol: string, [first, ...rest]: readonly [Phrase, ...Phrase[]]): Phrase {
  const own = level(symbol);
  // JavaScript refuses a sign before the base of a power, and powers lean right.
  const [left, right] = symbol === '**' ? [level('atom'), own] : [own === level('<') ? own + 1 : own, own + 1];
  const head = first.level === own && left === own && first.chain ? first.chain : atLeast(left, first);
  const isLogical = own <= level('&&');
  const space = isLogical ? SPACE : INDENTED_SPACE;
  const parts = [head, ...rest.flatMap((operand) => [` ${symbol}`, space, atLeast(right, operand)])];
  return { doc: group(parts, isLogical ? 'all' : 'fill'), level: own, chain: group(parts, 'outer') };
}

/** @internal */
export function conditional(test: Phrase, onTrue: Phrase, onFalse: Phrase): Phrase {
  const own = level('?:');
  const taken = group([atLeast(own + 1, test), INDENTED_SPACE, '? ', atLeast(own + 1, onTrue)]);
  const parts = [taken, INDENTED_SPACE, ': ', (onFalse.level === own && onFalse.chain) || onFalse.doc];
  return { doc: group(parts), level: own, chain: group(parts, 'outer') };
}

/** @internal */
export function list(open: string, items: readonly Doc[], close: string): Doc {
  const parts = items.flatMap((item, i) => (i === 0 ? [item] : [',', SPACE, item]));
  const breaking = items.every((item) => widthOf(item) <= SHORT) ? 'fill' : 'all';
  return group([open, OPENING, group(parts, breaking), CLOSING, close]);
}

/** @internal */
export function call(name: string, args: readonly Doc[]): Phrase {
  return atom(args.length === 0 ? name : group([name, list('(', args, ')')]));
}

/** @internal */
export function subscript(subject: Phrase, indices: readonly Doc[]): Phrase {
  return atom(group([atLeast(level('atom'), subject), list('[', indices, ']')]));
}
