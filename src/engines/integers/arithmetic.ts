/** Operators that are not linear, as constraints of a program. */
import {
  combined,
  difference,
  exact,
  gcd,
  type Literal,
  type Program,
  type Sum,
  scaled,
  TRUE,
  variableSum,
} from './program';

export function either(program: Program, condition: Literal, then: Sum, otherwise: Sum): Sum {
  if (Math.abs(condition) === TRUE) return condition === TRUE ? then : otherwise;
  const target = program.variable();
  program.add({
    kind: 'choice',
    target,
    cases: [
      [condition, then],
      [-condition, otherwise],
    ],
  });
  return variableSum(target);
}

export function extremum(program: Program, sign: number, items: readonly Sum[], target = program.variable()): Sum {
  program.add({ kind: 'extremum', target, sign, items });
  return variableSum(target);
}

/**
 * For `If(test <= 0, a, b)` with `a - b` as the gap: 1 if it always is the greater branch, -1 if the lesser,
 * and otherwise 0.
 */
export function extremumSign(test: Sum, gap: Sum): number {
  const [lead] = test.terms;
  if (!lead || test.terms.length !== gap.terms.length) return 0;
  // Both must be multiples of one sum with coprime factors, but for their constants.
  const step = test.terms.reduce((divisor, [, factor]) => gcd(divisor, factor), 0);
  const factors = new Map(gap.terms);
  const slope = (factors.get(lead[0]) ?? 0) / (lead[1] / step);
  const isParallel = test.terms.every(([variable, factor]) => factors.get(variable) === slope * (factor / step));
  if (!Number.isInteger(slope) || !isParallel) return 0;
  const lastTaken = exact(slope * Math.floor(-test.constant / step)) + gap.constant;
  const sign = -Math.sign(slope);
  return sign * lastTaken >= 0 && sign * (lastTaken + slope) <= 0 ? sign : 0;
}

export function absolute(program: Program, x: Sum): Sum {
  if (program.isForPropagators) return extremum(program, 1, [x, scaled(x, -1)]);
  return either(program, program.test(variableSum(program.named(x)), '<='), scaled(x, -1), x);
}

export function product(program: Program, left: Sum, right: Sum): Sum {
  if (left.terms.length === 0) return scaled(right, left.constant);
  if (right.terms.length === 0) return scaled(left, right.constant);
  const [target, first] = [program.variable(), program.named(left)];
  program.add({ kind: 'product', target, factors: [first, left === right ? first : program.named(right)] });
  return variableSum(target);
}

type Division = [quotient: Sum, remainder: Sum];

function requireParts(program: Program, whole: Sum, multiple: Sum, remainder: Sum): void {
  const excess = combined([
    [whole, 1],
    [multiple, -1],
    [remainder, -1],
  ]);
  program.linear(TRUE, excess, '=');
}

/** As in SMT-LIB, the remainder is never negative. */
export function quotientBy(program: Program, x: Sum, divisor: number): Division {
  const quotient = variableSum(program.variable());
  const remainder = variableSum(program.variable({ low: 0, high: Math.abs(divisor) - 1 }));
  requireParts(program, x, scaled(quotient, divisor), remainder);
  return [quotient, remainder];
}

/** The divisor is never zero. */
export function quotientOf(program: Program, x: Sum, divisor: Sum): Division {
  const quotient = variableSum(program.variable());
  const remainder = variableSum(program.variable({ low: 0, high: Infinity }));
  requireParts(program, x, product(program, quotient, divisor), remainder);
  program.linear(TRUE, difference(remainder, absolute(program, divisor), 1), '<=');
  // This follows, but bounds would not be found from the rest.
  const size = absolute(program, x);
  for (const sign of [1, -1]) program.linear(TRUE, difference(scaled(quotient, sign), size), '<=');
  return [quotient, remainder];
}
