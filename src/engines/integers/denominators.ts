import { Z3_decl_kind as Op, type Z3_ast } from '../../low-level/generated/z3-types';
import type { Applications } from './applications';
import { exact, gcd } from './program';

/** Beyond it, only -1, 0 and 1 have powers that can be expressed. */
const MAX_EXPONENT = 51;

/** Of a numeral other than zero, which may be negated or converted. */
export function fractionOf(terms: Applications, term: Z3_ast): [numerator: number, denominator: number] | undefined {
  for (let sign = 1; ; ) {
    const { op, args, value, denominator } = terms.of(term);
    if (op !== Op.Z3_OP_UMINUS && op !== Op.Z3_OP_TO_REAL) return value ? [sign * value, denominator] : undefined;
    [term, sign] = [args[0] as Z3_ast, op === Op.Z3_OP_UMINUS ? -sign : sign];
  }
}

export function exponentOf(terms: Applications, power: Z3_ast): number {
  const [count = 0, denominator] = fractionOf(terms, terms.of(power).args[1] as Z3_ast) ?? [];
  return denominator === 1 && count > 0 && count <= MAX_EXPONENT ? count : terms.refuse(power);
}

/** For a real term that is made of integers and numerals: a number by which it can be multiplied to give an integer. */
export class Denominators {
  private readonly known = new Map<Z3_ast, number>();

  constructor(private readonly terms: Applications) {}

  of(root: Z3_ast): number {
    const { terms, known } = this;
    if (!terms.of(root).isReal) return 1;
    const pending = [root];
    for (let term = pending.pop(); term; term = pending.pop()) {
      if (known.has(term)) continue;
      const missing = terms.of(term).args.filter((part) => terms.of(part).isReal && !known.has(part));
      if (missing.length === 0) known.set(term, this.fromParts(term));
      else for (const each of [term, ...missing]) pending.push(each);
    }
    return known.get(root) as number;
  }

  commonTo(terms: readonly Z3_ast[]): number {
    return terms.reduce<number>((common, term) => {
      const own = this.of(term);
      return own === 1 ? common : exact((common / gcd(common, own)) * own);
    }, 1);
  }

  private fromParts(term: Z3_ast): number {
    const { terms } = this;
    const { op, args, denominator } = terms.of(term);
    const [first, second] = args as [Z3_ast, Z3_ast];
    if (op === Op.Z3_OP_ANUM) return denominator;
    if (op === Op.Z3_OP_MUL) return args.reduce<number>((all, part) => exact(all * this.of(part)), 1);
    if (op === Op.Z3_OP_POWER) return exact(Number(BigInt(this.of(first)) ** BigInt(exponentOf(terms, term))));
    if (op !== Op.Z3_OP_DIV) return this.commonTo(args);
    return exact(this.of(first) * Math.abs((fractionOf(terms, second) ?? terms.refuse(term))[0]));
  }
}
