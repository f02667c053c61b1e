/** Turns a template into closures, once for each call site. They know nothing of sorts or contexts. */
import type { BinaryExpression, CallExpression, Expression, Literal, LogicalExpression, Node } from 'acorn';
import { Expr } from '../../core/expr';
import { wrongType } from '../../guards/checks';
import type { Core, Sort } from '../../index';
import { admit, binary, call, conditional, subscript, termOf, unary } from './evaluation';
import { comparisonIn, inJavaScript, isOfContext } from './javascript';
import { isNumber, numberOf } from './numbers';
import { binaryOperators, type Operator, unaryOperators } from './operators';
import { TemplateText } from './text';

/** One use of a template. `at` follows the work, so that an error can point there. */
interface Run {
  readonly core: Core<string>;
  readonly values: readonly unknown[];
  at: number;
  /** What each call gave. An argument may be evaluated twice, and must not call twice. */
  results?: Map<Node, unknown>;
}

type Evaluator = (run: Run) => unknown;

/** An operator, and the operand to its right. */
interface Link {
  readonly symbol: string;
  readonly operator: Operator;
  readonly at: number;
  readonly operand: Evaluator;
}

type Binary = BinaryExpression | LogicalExpression;

const isBinary = (node: Node): node is Binary => node.type === 'BinaryExpression' || node.type === 'LogicalExpression';

const namedNumbers = new Map([
  ['Infinity', Infinity],
  ['NaN', Number.NaN],
]);

/** @internal */
export class Template {
  private readonly text: TemplateText;
  private readonly evaluate: Evaluator;
  /** Those of the names, calls and subscripts. */
  private readonly operands = new Map<Node, Evaluator>();

  constructor(parts: readonly string[]) {
    this.text = new TemplateText(parts);
    const tree = this.text.parse();
    try {
      this.evaluate = this.compile(tree);
    } catch (error) {
      throw error instanceof RangeError && /call stack/.test(error.message) ? this.text.tooDeep(0) : error;
    }
  }

  build<Name extends string>(core: Core<Name>, values: readonly unknown[], sort?: Sort<Name>): Expr<Name> {
    const run: Run = { core: core as unknown as Core<string>, values, at: 0 };
    try {
      const term = termOf(run.core, this.evaluate(run)) as unknown as Expr<Name>;
      if (sort && term.sort !== sort) throw wrongType('a formula', term, ' (the tag for other sorts is term)');
      return term;
    } catch (error) {
      throw this.text.locate(error, run.at);
    }
  }

  private compile(node: Expression): Evaluator {
    const { text } = this;
    switch (node.type) {
      case 'ParenthesizedExpression':
        return this.compile(node.expression);
      case 'Literal': {
        const value = this.literal(node);
        return () => value;
      }
      case 'Identifier':
        return this.operand(node, this.name(node.name, node.start));
      case 'BinaryExpression':
      case 'LogicalExpression':
        return comparisonIn(node) ? this.comparisons(node) : this.operations(node);
      case 'UnaryExpression': {
        const { operator: symbol, start } = node;
        const [operator, operand] = [this.operator(unaryOperators, symbol, start), this.compile(node.argument)];
        return (run) => {
          const value = operand(run);
          run.at = start;
          return unary(run.core, symbol, operator, value);
        };
      }
      case 'ConditionalExpression':
        return this.applying(
          text.after(node.test),
          [node.test, node.consequent, node.alternate],
          (core, [test, a, b]) => conditional(core, test, a, b),
        );
      case 'MemberExpression': {
        const { object, property } = node;
        if (!node.computed)
          throw text.refuse('A template has no methods: call it inside the braces', text.after(object));
        const indices = property.type === 'SequenceExpression' ? property.expressions : [property];
        const select = this.applying(text.after(object), [object, ...indices], (core, operands) =>
          subscript(core, operands[0], operands.slice(1)),
        );
        return this.operand(node, select);
      }
      case 'CallExpression':
        return this.operand(node, this.call(node));
      case 'AssignmentExpression':
        throw text.refuse('A template cannot assign: compare with ==', text.after(node.left));
      case 'SequenceExpression':
        throw text.refuse('Expected an operator', text.after(node.expressions[0] as Node));
      default:
        throw text.refuse('A template cannot have this kind of expression', node.start);
    }
  }

  private operand(node: Node, evaluator: Evaluator): Evaluator {
    this.operands.set(node, evaluator);
    return evaluator;
  }

  private call(node: CallExpression): Evaluator {
    const [head, at] = [this.compile(node.callee as Expression), this.text.after(node.callee)];
    const args = node.arguments.map((arg) => ({ arg, exactly: this.compile(arg as Expression) }));
    return (run) => {
      if (run.results?.has(node)) return run.results.get(node);
      const callee = head(run);
      const isPlain = typeof callee === 'function' && !isOfContext(run.core, callee);
      if (isPlain) run.results ??= new Map();
      const values = args.map(({ arg, exactly }) => {
        run.at = arg.start;
        return (isPlain ? inJavaScript(arg, (part) => this.operands.get(part)?.(run)) : undefined) ?? exactly(run);
      });
      run.at = at;
      const result = call(run.core, callee, values);
      run.results?.set(node, result);
      return result;
    };
  }

  private literal(node: Literal): unknown {
    const { text } = this;
    const { value, raw = '', start } = node;
    if (typeof value === 'number' || typeof value === 'bigint') {
      try {
        return numberOf(raw);
      } catch {
        throw text.refuse('This exponent is too large', start);
      }
    }
    if (typeof value !== 'string' && typeof value !== 'boolean') throw text.refuse(`No term is written ${raw}`, start);
    const hole = text.holeIn(node);
    if (hole !== undefined) throw text.refuse('A value cannot stand inside quotes: join strings with +', hole);
    return value;
  }

  private name(name: string, at: number): Evaluator {
    const [index, number] = [this.text.holes.get(at), namedNumbers.get(name)];
    if (index !== undefined) {
      return (run) => {
        const value = run.values[index];
        if (typeof value === 'number' || (value instanceof Expr && value.core === run.core)) return value;
        run.at = at;
        return admit(run.core, value);
      };
    }
    if (number === undefined) throw this.text.refuse(`A template cannot see variables: write \${${name}}`, at);
    return () => number;
  }

  private operator(table: Readonly<Record<string, Operator>>, symbol: string, at: number): Operator {
    const operator = table[symbol];
    if (!operator) throw this.text.refuse(`No sort has the operator ${symbol}`, at);
    return operator;
  }

  private applying(at: number, nodes: Node[], apply: (core: Core<string>, operands: unknown[]) => unknown): Evaluator {
    const operands = nodes.map((node) => this.compile(node as Expression));
    return (run) => {
      const values = operands.map((operand) => operand(run));
      run.at = at;
      return apply(run.core, values);
    };
  }

  /** The first operand and the rest of `a + b - c`, which leans left. A loop takes any length. */
  private chain(last: Binary): [Evaluator, Link[]] {
    const nodes: Binary[] = [];
    let first: Node = last;
    for (; isBinary(first) && comparisonIn(first) === comparisonIn(last); first = first.left) nodes.push(first);
    const head = this.compile(first as Expression);
    const links = nodes.reverse().map(({ operator: symbol, left, right }) => {
      const at = this.text.after(left);
      return { symbol, at, operator: this.operator(binaryOperators, symbol, at), operand: this.compile(right) };
    });
    return [head, links];
  }

  private operations(last: Binary): Evaluator {
    const [head, links] = this.chain(last);
    return (run) => {
      let result = head(run);
      for (const { symbol, operator, at, operand } of links) {
        const right = operand(run);
        run.at = at;
        result = binary(run.core, symbol, operator, result, right);
      }
      return result;
    };
  }

  /** `a < b <= c` is `a < b && b <= c`. */
  private comparisons(last: Binary): Evaluator {
    const [head, links] = this.chain(last);
    const and = binaryOperators['&&'] as Operator;
    // Formulas count as 0 and 1, so `0 <= x == y` and `x == 1 == p` would quietly mean something else.
    const mayMislead = comparisonIn(last) === 'equality' && [last.left, last.right].some(comparisonIn);
    return (run) => {
      let [left, result]: unknown[] = [head(run)];
      for (const { symbol, operator, at, operand } of links) {
        const right = operand(run);
        run.at = at;
        if (mayMislead && isFormula(run.core, left) !== isFormula(run.core, right))
          throw new TypeError(
            `This ${symbol} compares a formula with a value: use parentheses or && to say what is meant`,
          );
        const comparison = binary(run.core, symbol, operator, left, right);
        result = result ? binary(run.core, '&&', and, result, comparison) : comparison;
        left = right;
      }
      return result;
    };
  }
}

function isFormula(core: Core<string>, operand: unknown): boolean {
  return !isNumber(operand) && termOf(core, operand).sort === core.boolSort;
}

/** JavaScript gives a call site the same frozen array each time. */
const templates = new WeakMap<object, Template>();

/** @internal */
export function templateOf(strings: TemplateStringsArray): Template {
  const known = templates.get(strings);
  if (known) return known;
  // The raw text, since the parser reads the escapes of string literals itself.
  const parts: unknown = Array.isArray(strings) ? (strings.raw ?? strings) : undefined;
  if (!Array.isArray(parts) || parts.length === 0 || !parts.every((part) => typeof part === 'string'))
    throw wrongType('a template, as in formula`…`', strings);
  const template = new Template([...parts]);
  if (Object.isFrozen(strings) && Object.isFrozen(parts)) templates.set(strings, template);
  return template;
}
