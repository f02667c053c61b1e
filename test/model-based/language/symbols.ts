/** The constants and functions that programs use. */
import { sorts } from './sorts';
import { apply, literal, type Term } from './terms';

export interface SymbolDescription {
  domain: string[];
  range: string;
  isFresh?: boolean;
  definition?: { parameters: string[]; body: Term };
}

export const constantsOf = (sort: string) =>
  Array.from({ length: sort === 'Bool' ? 3 : 2 }, (_, i) => `${sort[0].toLowerCase()}${sort.slice(1)}${i}`);

/** Boolean constants that only track assertions. */
export const labels = ['label0', 'label1', 'label2', 'label3'];

const int = (value: number) => literal('Int', value);
const choose = (condition: Term, then: Term, otherwise: Term) => apply('Int.if', condition, then, otherwise);
const [n, m, stack] = [apply('int0'), apply('int1'), apply('stack0')];
const previous = apply('Int.sub', n, int(1));
const isOutside = apply('Bool.or', apply('Int.le', n, int(0)), apply('Int.lt', int(3), n));

const recursive = (domain: string[], range: string, parameters: string[], body: Term): SymbolDescription => ({
  domain,
  range,
  definition: { parameters, body },
});

export const symbols: Record<string, SymbolDescription> = {
  ...Object.fromEntries(
    Object.keys(sorts).flatMap((range) => constantsOf(range).map((name) => [name, { domain: [], range }])),
  ),
  ...Object.fromEntries(labels.map((name) => [name, { domain: [], range: 'Bool' }])),
  ...Object.fromEntries(
    ['Bool', 'Int', 'Bits', 'Node'].map((range) => [`fresh${range}`, { domain: [], range, isFresh: true }]),
  ),
  next: { domain: ['Int'], range: 'Int' },
  blend: { domain: ['Real', 'Real'], range: 'Real' },
  scramble: { domain: ['Bits'], range: 'Bits' },
  isMarked: { domain: ['Bits', 'Bool'], range: 'Bool' },
  parent: { domain: ['Node'], range: 'Node' },
  siteOf: { domain: ['Node'], range: 'Site' },
  cost: { domain: ['Node', 'Int'], range: 'Int' },
  paint: { domain: ['Size'], range: 'Colour' },
  steps: recursive(
    ['Int'],
    'Int',
    ['int0'],
    choose(
      apply('Int.eq', n, int(0)),
      int(1),
      choose(isOutside, int(0), apply('Int.add', apply('steps', previous), int(2))),
    ),
  ),
  triangle: recursive(
    ['Int'],
    'Int',
    ['int0'],
    choose(isOutside, int(0), apply('Int.add', apply('triangle', previous), n)),
  ),
  countDown: recursive(
    ['Int', 'Int'],
    'Int',
    ['int0', 'int1'],
    choose(isOutside, m, apply('countDown', previous, apply('Int.sub', apply('next', m), n))),
  ),
  isOdd: recursive(
    ['Int'],
    'Bool',
    ['int0'],
    apply('Bool.if', isOutside, literal('Bool', false), apply('isEven', previous)),
  ),
  isEven: recursive(
    ['Int'],
    'Bool',
    ['int0'],
    apply('Bool.if', isOutside, literal('Bool', true), apply('isOdd', previous)),
  ),
  total: recursive(
    ['Stack'],
    'Int',
    ['stack0'],
    choose(
      apply('is empty', stack),
      int(0),
      apply('Int.add', apply('top', stack), apply('total', apply('below', stack))),
    ),
  ),
};
