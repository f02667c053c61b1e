import type { Z3_ast } from '../../low-level/generated/z3-types';
import { Feature, Theory } from '../theories';
import { type Entry, NO_VARIABLE, Node, type OpenOperator, type Subject, type Type, type Unknown } from './nodes';
import { keyOf, type Types } from './types';

/** Makes the nodes that no Z3 term stands for. */
export class Builder {
  /** How many nodes and unknowns there have been. */
  size = 0;
  private readonly operators = new Map<string, OpenOperator>();
  private readonly choices = new Map<OpenOperator, Unknown[]>();

  constructor(readonly types: Types) {}

  node(op: string, type: Type, args: readonly Node[], params?: readonly number[], theories?: number): Node {
    this.size++;
    return new Node(op, type, args, params, theories);
  }

  /** An application of the first argument's type. */
  same(op: string, ...args: Node[]): Node {
    return this.node(op, (args[0] as Node).type, args);
  }

  test(op: string, ...args: Node[]): Node {
    return this.node(op, this.types.bool, args);
  }

  not(formula: Node): Node {
    return this.test('not', formula);
  }

  all(formulas: readonly Node[]): Node {
    if (formulas.length === 1) return formulas[0] as Node;
    return this.node(formulas.length === 0 ? 'true' : 'and', this.types.bool, formulas);
  }

  /** Whether two lists are equal item by item. */
  alike(left: readonly Node[], right: readonly Node[]): Node {
    return this.all(left.map((item, i) => this.test('=', item, right[i] as Node)));
  }

  ite(condition: Node, then: Node, otherwise: Node): Node {
    return this.node('ite', then.type, [condition, then, otherwise]);
  }

  numeral(type: Type, value: bigint | number | string): Node {
    const node = this.node('numeral', type, []);
    node.text = `${value}`;
    return node;
  }

  extract(high: number, low: number, bits: Node): Node {
    return this.node('extract', this.types.bitvec(high - low + 1), [bits], [high, low]);
  }

  concat(parts: readonly Node[]): Node {
    if (parts.length === 1) return parts[0] as Node;
    return this.node('concat', this.types.bitvec(parts.reduce((sum, { width }) => sum + width, 0)), parts);
  }

  extend(bits: Node, by: number, signed: boolean): Node {
    return this.node(signed ? 'sign_extend' : 'zero_extend', this.types.bitvec(bits.width + by), [bits], [by]);
  }

  isSet(bits: Node, position: number): Node {
    return this.test('=', this.extract(position, position, bits), this.numeral(this.types.bitvec(1), 1));
  }

  /** One bit for a formula. */
  bit(formula: Node): Node {
    const type = this.types.bitvec(1);
    return this.ite(formula, this.numeral(type, 1), this.numeral(type, 0));
  }

  /** A float by its bits. */
  float(type: Type, bits: bigint | string): Node {
    const width = type.sizes.reduce((sum, size) => sum + size);
    return this.node('fp.from_bits', type, [this.numeral(this.types.bitvec(width), bits)]);
  }

  variable(type: Type): Node {
    const node = this.node('bound', type, [], [this.size]);
    node.oldestVariable = node.param(0);
    return node;
  }

  /** The variables must be newer than all others that are free in the body. */
  binder(op: string, type: Type, variables: readonly Node[], body: Node, theories: number): Node {
    const node = this.node(op, type, [...variables, body], undefined, theories);
    if (node.oldestVariable >= (variables[0] as Node).oldestVariable) node.oldestVariable = NO_VARIABLE;
    return node;
  }

  quantifier(op: 'forall' | 'exists', variables: readonly Node[], body: Node): Node {
    const reaches = [...variables, body].some(({ theories }) => theories & (Theory.arrays | Theory.uninterpretedSorts));
    return this.binder(
      op,
      this.types.bool,
      variables,
      body,
      Theory.quantifiers | (reaches ? Feature.quantifiedArrays : 0),
    );
  }

  forall(domain: readonly Type[], body: (...variables: Node[]) => Node): Node {
    const variables = domain.map((type) => this.variable(type));
    return this.quantifier('forall', variables, body(...variables));
  }

  unknown(subject: Subject | undefined, domain: Type[], range: Type): Unknown {
    return { alias: `u${this.size++}`, domain, range, subject };
  }

  apply(unknown: Unknown, args: readonly Node[], theories = 0): Node {
    const isOfArrays = args.some(({ type }) => type.theories & Theory.arrays);
    const asFunction = Theory.functions | (unknown.range.kind === 'array' ? Feature.arrayResults : 0);
    const own = theories | (args.length > 0 ? asFunction : 0) | (isOfArrays ? Feature.arrayEquality : 0);
    const node = this.node('apply', unknown.range, args, undefined, own);
    node.unknown = unknown;
    if (unknown.subject !== undefined) node.entry = { subject: unknown.subject, args };
    return node;
  }

  /** A new constant that no model shows. */
  fresh(type: Type): Node {
    return this.apply(this.unknown(undefined, [], type), []);
  }

  /** An element of one of Z3's models. The caller keeps its handle. */
  element(type: Type, element: Z3_ast): Node {
    return Object.assign(this.apply(this.unknown(undefined, [], type), [], Feature.facts), { element });
  }

  /** The root that `fact` holds of. There must be exactly one; `theories` are those that the fact adds. */
  root(type: Type, theories: number, fact: (value: Node) => Node): Node {
    const node = this.apply(this.unknown(undefined, [], type), [], theories | Feature.facts);
    node.text = 'root';
    node.fact = fact(node);
    return node;
  }

  /** The same object each time for an operator at the same types. */
  openOperator(head: string, domain: Type[], range: Type, partial?: () => OpenOperator['partial']): OpenOperator {
    const key = `${head} ${keyOf([...domain, range])}`;
    const operator = this.operators.get(key) ?? { head, domain, range, partial: partial?.() };
    this.operators.set(key, operator);
    return operator;
  }

  /** The unknowns that choose the results of an operator, made once. */
  choicesOf(operator: OpenOperator, make: () => Unknown[]): Unknown[] {
    const choices = this.choices.get(operator) ?? make();
    this.choices.set(operator, choices);
    return choices;
  }

  /** An operator's value where SMT-LIB leaves it open, which is `when`: any function of its arguments. */
  undefinedCase(operator: OpenOperator, args: readonly Node[], when?: Node, theories = 0): Node {
    const [unknown] = this.choicesOf(operator, () => [this.unknown(operator, operator.domain, operator.range)]);
    return this.recorded(this.apply(unknown as Unknown, args, theories), { subject: operator, args, when });
  }

  recorded(node: Node, entry: Entry): Node {
    node.entry = entry;
    return node;
  }
}
