import { ARITHMETIC, Theory } from '../theories';
import { type BackendName, isAvailable, theoriesOf } from './registry';

const { nonlinear, bitVectors, floats, datatypes, strings, finiteSets, quantifiers } = Theory;

/** The first row that has one of the problem's theories counts. Each order follows the solvers' known strengths. */
const orders: [theories: number, order: BackendName[]][] = [
  [quantifiers | strings | finiteSets | datatypes, ['z3', 'cvc5', 'bitwuzla']],
  [floats, ['bitwuzla', 'z3', 'cvc5', 'mathsat']],
  [nonlinear, ['z3', 'yices', 'cvc5', 'mathsat']],
  [ARITHMETIC, ['yices', 'z3', 'mathsat', 'cvc5']],
  [bitVectors, ['yices', 'bitwuzla', 'z3', 'cvc5', 'mathsat']],
];

/** The installed engines that have these theories, likeliest winner first. An engine is loaded only when its turn comes. */
export function* ranked(theories: number): Generator<BackendName, void, undefined> {
  const order = orders.find(([some]) => theories & some)?.[1] ?? ['yices', 'z3', 'mathsat', 'cvc5'];
  const isAble = (name: BackendName): boolean => (theories & ~theoriesOf(name)) === 0;
  for (const name of order) if (isAble(name) && isAvailable(name) && isAble(name)) yield name;
}
