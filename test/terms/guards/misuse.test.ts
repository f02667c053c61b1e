import { expect, test } from 'vitest';
import { createContext, Z3Error } from 'z3-native';
import { seeded } from '../../support/random';
import { publicMethods, specimens } from './specimens';

const CALLS = Number(process.env.SWEEP_CALLS ?? 60);
const { below, pick } = seeded(Number(process.env.SWEEP_SEED ?? 0));

const foreign = createContext('foreign');
const plain = [
  ...[
    undefined,
    null,
    true,
    0,
    1,
    2,
    -1,
    0.5,
    Number.NaN,
    Infinity,
    2 ** 31,
    2 ** 53,
    5n,
    -(10n ** 30n),
    '',
    'a',
    'x y',
    '\0',
    '1/0',
  ],
  ...[
    {},
    { numerator: 1, denominator: 0 },
    [],
    Symbol('s'),
    () => 1,
    foreign.Int.const('x'),
    foreign.Int.sort(),
    foreign,
  ],
];

test('any argument to any method gives a result or a clear error', async () => {
  const unclear = new Map<string, string>();
  let calls = 0;
  for (const index of (await specimens()).keys()) {
    const objects = await specimens();
    const subject = objects[index];
    const any = () => (below(3) === 0 ? pick(plain) : below(5) === 0 ? subject : pick(objects));
    const argument = () => (below(6) === 0 ? Array.from({ length: below(3) }, any) : any());
    for (const name of publicMethods(subject)) {
      for (let round = 0; round < CALLS; round++, calls++) {
        const args = Array.from({ length: below(4) === 0 ? below(5) : subject[name].length || 1 }, argument);
        try {
          await subject[name](...args);
        } catch (error: any) {
          const isOurs = [Z3Error, TypeError, RangeError, SyntaxError].some((type) => error instanceof type);
          const isV8s =
            /Cannot (read prop|destructure|convert|mix)|is not (a function|iterable)|call stack|Invalid array/.test(
              error.message,
            );
          if (!isOurs || isV8s) unclear.set(`${subject.constructor.name}.${name}`, error.message);
        }
      }
    }
    objects[0].release();
  }
  expect([[...unclear], calls > 1000 * CALLS]).toEqual([[], true]);
});
