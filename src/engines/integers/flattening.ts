/** Reads Z3's terms over Booleans, integers and enumerations into a program. */

import { Z3_decl_kind as Op, type Z3_ast } from '../../low-level/generated/z3-types';
import type { Applications } from './applications';
import {
  combined,
  constantSum,
  difference,
  exact,
  FALSE,
  type Literal,
  literalSum,
  type Program,
  type Relation,
  refuse,
  type Sum,
  scaled,
  TRUE,
  type Variable,
  variableSum,
} from './program';
import { Unknowns } from './unknowns';

/** What a literal must guarantee of its formula. */
const [IMPLIES, FOLLOWS, BOTH] = [1, 2, 3];

/** Of products and conditions inside each other. All else is read without recursion. */
const MAX_DEPTH = 300;

/** As `left - right + offset` compares with zero. */
const comparisons = new Map<Op, readonly [sign: number, offset: number, Relation]>([
  [Op.Z3_OP_LE, [1, 0, '<=']],
  [Op.Z3_OP_LT, [1, 1, '<=']],
  [Op.Z3_OP_GE, [-1, 0, '<=']],
  [Op.Z3_OP_GT, [-1, 1, '<=']],
  [Op.Z3_OP_EQ, [1, 0, '=']],
  [Op.Z3_OP_DISTINCT, [1, 0, '!=']],
]);

/** The sign of the sum, its relation to the bound, and whether the parameters have weights. */
const counts = new Map<Op, readonly [sign: number, Relation, isWeighted: boolean]>([
  [Op.Z3_OP_PB_AT_MOST, [1, '<=', false]],
  [Op.Z3_OP_PB_AT_LEAST, [-1, '<=', false]],
  [Op.Z3_OP_PB_LE, [1, '<=', true]],
  [Op.Z3_OP_PB_GE, [-1, '<=', true]],
  [Op.Z3_OP_PB_EQ, [1, '=', true]],
]);

type Comparison = readonly [Sum, Relation];

function negated([sum, relation]: Comparison): Comparison {
  return relation === '<=' ? [scaled(sum, -1, 1), relation] : [sum, relation === '=' ? '!=' : '='];
}

export class Flattener {
  readonly unknowns: Unknowns;
  private readonly literals = new Map<Z3_ast, { readonly literal: Literal; defined: number }>();
  private readonly sums = new Map<Z3_ast, Sum>();
  private readonly pending: (() => void)[] = [];
  private depth = 0;

  constructor(
    private readonly terms: Applications,
    private readonly program: Program,
  ) {
    this.unknowns = new Unknowns(terms, program, (term) => this.sumOf(term));
  }

  /** The formula holds if the literal does. */
  assert(formula: Z3_ast, when: Literal): void {
    this.finished(this.imply(when, formula, true));
  }

  /** A literal that implies the formula. */
  assumption(formula: Z3_ast): Literal {
    return this.finished(this.literalOf(formula, IMPLIES));
  }

  /** Of an integer term, or of a formula as 0 or 1. */
  sumOf(term: Z3_ast): Sum {
    return this.finished(this.valueOf(term));
  }

  private finished<Result>(result: Result): Result {
    for (let next = this.pending.pop(); next; next = this.pending.pop()) next();
    return result;
  }

  /** If `when` holds, the formula has that truth value. */
  private imply(when: Literal, formula: Z3_ast, truth: boolean): void {
    const { program } = this;
    const { op, args } = this.terms.of(formula);
    const [first, second, third] = args as [Z3_ast, Z3_ast, Z3_ast];
    const signed = (term: Z3_ast, sign: boolean): Literal =>
      sign ? this.literalOf(term, IMPLIES) : -this.literalOf(term, FOLLOWS);
    if (op === Op.Z3_OP_NOT) {
      this.pending.push(() => this.imply(when, first, !truth));
    } else if (op === Op.Z3_OP_AND || op === Op.Z3_OP_OR || (op === Op.Z3_OP_IMPLIES && args.length === 2)) {
      const signs = args.map((_, i) => (op === Op.Z3_OP_IMPLIES && i === 0 ? !truth : truth));
      if ((op === Op.Z3_OP_AND) !== truth)
        program.clause([-when, ...args.map((term, i) => signed(term, signs[i] as boolean))]);
      else for (const [i, term] of args.entries()) program.clause([-when, signed(term, signs[i] as boolean)]);
    } else if (op === Op.Z3_OP_ITE) {
      const condition = this.literalOf(first, BOTH);
      program.clause([-when, -condition, signed(second, truth)]);
      program.clause([-when, condition, signed(third, truth)]);
    } else if (op === Op.Z3_OP_DISTINCT && args.length !== 2) {
      this.implyDistinct(
        when,
        args.map((term) => this.valueOf(term)),
        truth,
      );
    } else {
      const comparison = this.comparisonOf(formula);
      if (comparison) program.linear(when, ...(truth ? comparison : negated(comparison)));
      else program.clause([-when, signed(formula, truth)]);
    }
  }

  private implyDistinct(when: Literal, values: Sum[], truth: boolean): void {
    const { program } = this;
    const items = values.map((sum) => (sum.terms.length < 2 ? sum : variableSum(program.named(sum))));
    if (truth) {
      program.constraints.push({ kind: 'distinct', when, items });
      return;
    }
    if (items.length > 100) refuse('a large Distinct that may be false');
    const equalities = items.flatMap((item, i) =>
      items.slice(0, i).map((earlier) => {
        const literal = program.boolean();
        program.linear(literal, difference(item, earlier), '=');
        return literal;
      }),
    );
    program.clause([-when, ...equalities]);
  }

  /** Undefined for a connective or an unknown. Booleans are compared as 0 and 1. */
  private comparisonOf(formula: Z3_ast): Comparison | undefined {
    const { op, args, decl } = this.terms.of(formula);
    const [rule, count] = [comparisons.get(op === Op.Z3_OP_XOR ? Op.Z3_OP_DISTINCT : op), counts.get(op)];
    if (rule && args.length === 2) {
      const [[sign, offset, relation], [left, right]] = [rule, args.map((term) => this.valueOf(term)) as [Sum, Sum]];
      return [sign > 0 ? difference(left, right, offset) : difference(right, left, offset), relation];
    }
    if (count) {
      const [[sign, relation, isWeighted], [bound = 0, ...weights]] = [count, this.terms.parametersOf(decl)];
      const parts = args.map(
        (term, i) => [this.valueOf(term), sign * (isWeighted ? (weights[i] as number) : 1)] as const,
      );
      return [combined(parts, -sign * bound), relation];
    }
    if (op !== Op.Z3_OP_DT_IS && op !== Op.Z3_OP_DT_RECOGNISER) return undefined;
    return [scaled(this.valueOf(args[0] as Z3_ast), 1, -this.terms.positionTestedBy(decl)), '='];
  }

  private literalOf(formula: Z3_ast, needed: number): Literal {
    let sign = 1;
    for (let { op, args } = this.terms.of(formula); op === Op.Z3_OP_NOT; { op, args } = this.terms.of(formula))
      [formula, sign] = [args[0] as Z3_ast, -sign];
    const known = this.literals.get(formula) ?? this.nested(() => this.newLiteral(formula));
    this.literals.set(formula, known);
    const missing = (sign < 0 && needed !== BOTH ? BOTH - needed : needed) & ~known.defined;
    known.defined |= missing;
    if (missing & IMPLIES) this.pending.push(() => this.imply(known.literal, formula, true));
    if (missing & FOLLOWS) this.pending.push(() => this.imply(-known.literal, formula, false));
    return sign * known.literal;
  }

  private newLiteral(formula: Z3_ast): { literal: Literal; defined: number } {
    const { program } = this;
    const { op, args } = this.terms.of(formula);
    if (op === Op.Z3_OP_TRUE || op === Op.Z3_OP_FALSE)
      return { literal: op === Op.Z3_OP_TRUE ? TRUE : FALSE, defined: BOTH };
    if (op === Op.Z3_OP_UNINTERPRETED || op === Op.Z3_OP_SELECT)
      return { literal: this.unknown(formula), defined: BOTH };
    const isConnective = [Op.Z3_OP_AND, Op.Z3_OP_OR, Op.Z3_OP_ITE, Op.Z3_OP_DISTINCT].includes(op);
    const comparison = this.comparisonOf(formula);
    if (comparison && comparison[0].terms.length < 2) return { literal: program.test(...comparison), defined: BOTH };
    if (!comparison && !isConnective && !(op === Op.Z3_OP_IMPLIES && args.length === 2)) this.terms.refuse(formula);
    return { literal: program.boolean(), defined: 0 };
  }

  private unknown(term: Z3_ast): Variable {
    const { op, args } = this.terms.of(term);
    return this.unknowns.variableOf(
      term,
      args.slice(Number(op === Op.Z3_OP_SELECT)).map((index) => this.valueOf(index)),
    );
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_DEPTH) refuse('terms that are nested so deeply');
    const result = read();
    this.depth--;
    return result;
  }

  /** Of a term of any sort. */
  private valueOf(term: Z3_ast): Sum {
    const sum =
      this.sums.get(term) ??
      this.nested(() =>
        this.terms.of(term).isBoolean
          ? literalSum(this.literalOf(term, BOTH))
          : (this.expanded(term) ?? this.atom(term)),
      );
    this.sums.set(term, sum);
    return sum;
  }

  /** The factor of each argument, if the operator is a sum. */
  private addends(term: Z3_ast): number[] | undefined {
    const { op, args } = this.terms.of(term);
    if (op === Op.Z3_OP_ADD || op === Op.Z3_OP_SUB) return args.map((_, i) => (op === Op.Z3_OP_SUB && i > 0 ? -1 : 1));
    return op === Op.Z3_OP_UMINUS ? [-1] : undefined;
  }

  /** Hands factors down through sums of sums, each of which may be shared. So a long chain of `add` is read once. */
  private expanded(root: Z3_ast): Sum | undefined {
    if (!this.addends(root)) return undefined;
    const parents = new Map([[root, 0]]);
    for (const term of parents.keys())
      if (this.addends(term))
        for (const part of this.terms.of(term).args) parents.set(part, (parents.get(part) ?? 0) + 1);
    const [factors, parts] = [new Map([[root, 1]]), [] as [Sum, number][]];
    const ready = [root];
    for (const term of ready) {
      const [factor, own] = [factors.get(term) as number, this.addends(term)];
      if (!own) parts.push([this.valueOf(term), factor]);
      for (const [i, part] of own ? this.terms.of(term).args.entries() : []) {
        factors.set(part, exact((factors.get(part) ?? 0) + factor * (own?.[i] as number)));
        if (parents.set(part, (parents.get(part) as number) - 1).get(part) === 0) ready.push(part);
      }
    }
    return combined(parts);
  }

  private atom(term: Z3_ast): Sum {
    const { program, terms } = this;
    const { op, args, value } = terms.of(term);
    if (value !== undefined) return constantSum(value);
    if (op === Op.Z3_OP_UNINTERPRETED || op === Op.Z3_OP_SELECT) return variableSum(this.unknown(term));
    if (op === Op.Z3_OP_ITE) return this.conditional(term);
    if (![Op.Z3_OP_MUL, Op.Z3_OP_ABS, Op.Z3_OP_IDIV, Op.Z3_OP_MOD].includes(op)) terms.refuse(term);
    const operands = args.map((each) => this.valueOf(each));
    const [x, y] = operands as [Sum, Sum];
    if (op === Op.Z3_OP_MUL) return operands.reduce((left, right) => this.product(left, right));
    const target = program.variable();
    if (op === Op.Z3_OP_ABS) {
      const isLow = program.test(variableSum(program.named(x)), '<=');
      program.constraints.push({
        kind: 'choice',
        target,
        cases: [
          [isLow, scaled(x, -1)],
          [-isLow, x],
        ],
      });
      return variableSum(target);
    }
    if (args.length !== 2 || y.terms.length > 0 || y.constant === 0)
      refuse('division by anything but a number other than zero');
    const remainder = variableSum(program.variable({ low: 0, high: Math.abs(y.constant) - 1 }));
    program.linear(
      TRUE,
      combined([
        [x, 1],
        [variableSum(target), -y.constant],
        [remainder, -1],
      ]),
      '=',
    );
    return op === Op.Z3_OP_MOD ? remainder : variableSum(target);
  }

  private product(left: Sum, right: Sum): Sum {
    const { program } = this;
    if (left.terms.length === 0) return scaled(right, left.constant);
    if (right.terms.length === 0) return scaled(left, right.constant);
    const target = program.variable();
    program.constraints.push({ kind: 'product', target, factors: [program.named(left), program.named(right)] });
    return variableSum(target);
  }

  /** A chain of `If` that tests one variable for different values is one choice, as a table is often written. */
  private conditional(term: Z3_ast): Sum {
    const { program, terms } = this;
    const [condition, then, otherwise] = terms.of(term).args as [Z3_ast, Z3_ast, Z3_ast];
    const [high, low] = [terms.of(then).value, terms.of(otherwise).value];
    if (high !== undefined && low !== undefined)
      return scaled(literalSum(this.literalOf(condition, BOTH)), high - low, low);
    const target = program.variable();
    this.pending.push(() => {
      const branches = new Map([[this.literalOf(condition, BOTH), then]]);
      const first = program.tests.get(this.literalOf(condition, BOTH));
      let rest = otherwise;
      while (first?.relation === '=' && terms.of(rest).op === Op.Z3_OP_ITE) {
        const [next, value, further] = terms.of(rest).args as [Z3_ast, Z3_ast, Z3_ast];
        const literal = this.literalOf(next, BOTH);
        const test = program.tests.get(literal);
        if (test?.relation !== '=' || test.variable !== first.variable || branches.has(literal)) break;
        branches.set(literal, value);
        rest = further;
      }
      const last = [program.all([...branches.keys()].map((literal) => -literal)), rest] as const;
      program.constraints.push({
        kind: 'choice',
        target,
        cases: [...branches, last].map(([literal, value]) => [literal, this.valueOf(value)]),
      });
    });
    return variableSum(target);
  }
}
