/** What JavaScript itself makes of an expression. A function of the user's gets that, and not an exact number. */
import type { Expression, Node } from 'acorn';
import { Api } from '../../core/api';
import type { Core } from '../../index';

/** Typed for numbers, but applied to any primitives, as JavaScript would. */
const binaryOperators: Readonly<Record<string, (a: number, b: number) => unknown>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  // biome-ignore lint/suspicious/noDoubleEquals: it is the operator that was written
  '==': (a, b) => a == b,
  // biome-ignore lint/suspicious/noDoubleEquals: it is the operator that was written
  '!=': (a, b) => a != b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '&&': (a, b) => a && b,
  '||': (a, b) => a || b,
};

const unaryOperators: Readonly<Record<string, (a: number) => unknown>> = {
  '-': (a) => -a,
  '+': (a) => +a,
  '!': (a) => !a,
  '~': (a) => ~a,
};

/**
 * Comparisons of one kind form a chain. Parentheses are nodes of their own, so they end it.
 * @internal
 */
export function comparisonIn(node: Node): 'order' | 'equality' | undefined {
  const expression = node as Expression;
  if (expression.type !== 'BinaryExpression') return undefined;
  return /^[<>]=?$/.test(expression.operator)
    ? 'order'
    : /^[=!]==?$/.test(expression.operator)
      ? 'equality'
      : undefined;
}

/**
 * Undefined unless all operands are primitives. `operand` gives the value of a name, a call or a subscript.
 * @internal
 */
export function inJavaScript(expression: Node, operand: (node: Node) => unknown): unknown {
  const node = expression as Expression;
  const of = (part: Node): number | undefined => inJavaScript(part, operand) as number | undefined;
  switch (node.type) {
    case 'Literal':
      return node.value;
    case 'ParenthesizedExpression':
      return of(node.expression);
    case 'UnaryExpression': {
      const value = of(node.argument);
      return value === undefined ? undefined : unaryOperators[node.operator]?.(value);
    }
    case 'BinaryExpression':
    case 'LogicalExpression': {
      const [left, right] = [of(node.left), of(node.right)];
      if (left === undefined || right === undefined) return undefined;
      const operator = binaryOperators[node.operator];
      const isChain = node.left.type === 'BinaryExpression' && comparisonIn(node) === (comparisonIn(node.left) ?? null);
      return isChain
        ? left && operator?.(of((node.left as typeof node).right) as number, right)
        : operator?.(left, right);
    }
    case 'ConditionalExpression': {
      const [test, a, b] = [node.test, node.consequent, node.alternate].map(of);
      return [test, a, b].includes(undefined) ? undefined : test ? a : b;
    }
    default: {
      const value = operand(node);
      return typeof value === 'object' || typeof value === 'function' ? undefined : value;
    }
  }
}

const functionsByCore = new WeakMap<object, Set<unknown>>();

/**
 * Whether it is one of the context's own functions, such as `Max` or `Real.val`. Those take exact numbers.
 * @internal
 */
export function isOfContext(core: Core<string>, callee: unknown): boolean {
  let functions = functionsByCore.get(core);
  if (!functions) {
    const members: unknown[] = Object.values(core.ctx);
    functions = new Set(members.flatMap((member) => (member instanceof Api ? Object.values(member) : [member])));
    functionsByCore.set(core, functions);
  }
  return functions.has(callee);
}
