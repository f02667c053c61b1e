import { Node, type Type, type Unknown } from './nodes';
import { Theory } from './theories';
import type { Types } from './types';

/** Makes the nodes that no Z3 term stands for. */
export class Builder {
  /** How many nodes and unknowns there have been. */
  size = 0;
  private readonly undefinedCases = new Map<string, Unknown>();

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

  unknown(decl: Unknown['decl'], domain: Type[], range: Type): Unknown {
    return { alias: `u${this.size++}`, domain, range, decl };
  }

  apply(unknown: Unknown, args: readonly Node[]): Node {
    const node = this.node('apply', unknown.range, args, undefined, args.length > 0 ? Theory.functions : 0);
    node.unknown = unknown;
    return node;
  }

  /** An operator's value where SMT-LIB leaves it open: an unknown function of its arguments, which Z3 calls `name`. */
  undefinedCase(name: string, range: Type, args: readonly Node[]): Node {
    const key = `${name} ${range.alias}`;
    const domain = args.map(({ type }) => type);
    const unknown = this.undefinedCases.get(key) ?? this.unknown(name, domain, range);
    this.undefinedCases.set(key, unknown);
    return this.apply(unknown, args);
  }
}
