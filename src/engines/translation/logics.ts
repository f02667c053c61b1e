/** The narrowest SMT-LIB logic that a problem fits. */

import { ARITHMETIC, FEATURES, Theory } from '../theories';
import { type Node, nodesUnder } from './nodes';

const { integers, reals, nonlinear, bitVectors, floats, arrays, functions, uninterpretedSorts } = Theory;
const { enumerations, records, datatypes, strings, finiteSets, quantifiers } = Theory;

/** In the spelling that cvc5 reads, which for the standard logics is the standard one. */
export function logicOf(theories: number, isDifference = false): string {
  const name = (some: number, letters: string): string => (theories & some ? letters : '');
  const numbers = name(integers, 'I') + name(reals, 'R');
  const arithmetic = isDifference ? `${numbers}DL` : name(ARITHMETIC, `${name(nonlinear, 'N') || 'L'}${numbers}A`);
  const rest = [
    name(bitVectors, 'BV'),
    name(floats, 'FP'),
    name(enumerations | records | datatypes, 'DT'),
    name(strings, 'S'),
    arithmetic,
    name(finiteSets, 'FS'),
  ].join('');
  return `${theories & quantifiers ? '' : 'QF_'}${name(arrays, 'A')}${rest ? name(functions | uninterpretedSorts, 'UF') : 'UF'}${rest}`;
}

/** Whether it is over arrays, functions and either bit-vectors or arithmetic, for which every solver knows the logics. */
export function isCommon(theories: number): boolean {
  const common = ARITHMETIC | nonlinear | bitVectors | arrays | functions | uninterpretedSorts | FEATURES;
  return !(theories & ~common) && !(theories & bitVectors && theories & ARITHMETIC);
}

/** The most terms that a comparison of a difference is written with. */
const MAX_TERMS = 32;

/** Solvers for differences count in machine integers. */
const MAX_CONSTANT = 2 ** 24;

function comparesDifference(left: Node, right: Node): boolean {
  const factors = new Map<Node, number>();
  const terms: [Node, number][] = [
    [left, 1],
    [right, -1],
  ];
  for (const [node, factor] of terms) {
    const { op, args, text } = node;
    if (terms.length > MAX_TERMS) return false;
    if (op === 'apply') factors.set(node, (factors.get(node) ?? 0) + factor);
    else if (op === '+') for (const argument of args) terms.push([argument, factor]);
    else if (op === '-') terms.push([node.arg(0), factor], [node.arg(1), -factor]);
    else if (op === 'neg') terms.push([node.arg(0), -factor]);
    else if (op === '*' && args.length === 2 && /^-?1$/.test(node.arg(0).text))
      terms.push([node.arg(1), factor * Number(node.arg(0).text)]);
    else if (op !== 'numeral' || text.split('/').some((part) => Math.abs(Number(part)) > MAX_CONSTANT)) return false;
  }
  return ['', '1', '-1', '-1,1'].includes(
    [...factors.values()]
      .filter((factor) => factor !== 0)
      .sort()
      .join(),
  );
}

/** Whether all arithmetic compares `x - y` with a number. */
export function isDifferenceLogic(theories: number, formulas: () => readonly Node[]): boolean {
  if (theories !== integers && theories !== reals) return false;
  for (const { args } of nodesUnder(formulas(), ({ type }) => type.kind === 'bool')) {
    if (args.length === 0 || args[0]?.type.kind === 'bool') continue;
    if (!args.every((left, i) => args.slice(0, i).every((right) => comparesDifference(left, right)))) return false;
  }
  return true;
}
