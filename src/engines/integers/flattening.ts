/** Reads Z3's terms over Booleans, integers and enumerations into a program. A real term is read as its numerator. */

import { Z3_decl_kind as Op, type Z3_ast } from '../../low-level/generated/z3-types';
import type { Applications } from './applications';
import { absolute, either, extremum, extremumSign, product, quotientBy, quotientOf } from './arithmetic';
import { Denominators, exponentOf, fractionOf } from './denominators';
import {
  type Constraint,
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
  readonly denominators: Denominators;
  private readonly literals = new Map<Z3_ast, { readonly literal: Literal; defined: number }>();
  private readonly sums = new Map<Z3_ast, Sum>();
  private readonly indices = new Map<Z3_ast, Variable>();
  private readonly pending: (() => void)[] = [];
  private depth = 0;

  constructor(
    private readonly terms: Applications,
    private readonly program: Program,
  ) {
    this.unknowns = new Unknowns(terms, program, (term) => this.sumOf(term));
    this.denominators = new Denominators(terms);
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

  /** If `when` holds, the formula has that truth value. Returns the constraint that says so, if one does alone. */
  private imply(when: Literal, formula: Z3_ast, truth: boolean): Constraint | undefined {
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
        return program.clause([-when, ...args.map((term, i) => signed(term, signs[i] as boolean))]);
      for (const [i, term] of args.entries()) program.clause([-when, signed(term, signs[i] as boolean)]);
    } else if (op === Op.Z3_OP_ITE) {
      const condition = this.literalOf(first, BOTH);
      program.clause([-when, -condition, signed(second, truth)]);
      program.clause([-when, condition, signed(third, truth)]);
    } else if (op === Op.Z3_OP_DISTINCT && args.length !== 2) {
      this.implyDistinct(when, this.aligned(args), truth);
    } else {
      const comparison = this.comparisonOf(formula);
      if (comparison) return program.linear(when, ...(truth ? comparison : negated(comparison)));
      program.clause([-when, signed(formula, truth)]);
    }
    return undefined;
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
      const [[sign, offset, relation], [left, right]] = [rule, this.aligned(args) as [Sum, Sum]];
      return [sign > 0 ? difference(left, right, offset) : difference(right, left, offset), relation];
    }
    if (count) {
      const [[sign, relation, isWeighted], [bound = 0, ...weights]] = [count, this.terms.parametersOf(decl)];
      const parts = args.map(
        (term, i) => [this.valueOf(term), sign * (isWeighted ? (weights[i] as number) : 1)] as const,
      );
      return [combined(parts, -sign * bound), relation];
    }
    if (op === Op.Z3_OP_IS_INT) return [this.rounded(args[0] as Z3_ast)[1], '='];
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
    if (missing & IMPLIES) this.define(known.literal, formula, true);
    if (missing & FOLLOWS) this.define(-known.literal, formula, false);
    return sign * known.literal;
  }

  private define(literal: Literal, formula: Z3_ast, truth: boolean): void {
    this.pending.push(() => this.program.mean(literal, this.imply(literal, formula, truth)));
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
    const indices = args.slice(Number(op === Op.Z3_OP_SELECT));
    if (indices.some((index) => this.terms.of(index).isReal)) refuse('the sort Real');
    return this.unknowns.variableOf(
      term,
      indices.map((index) => this.valueOf(index)),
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

  /** Its numerator over a multiple of its denominator. */
  private over(denominator: number, term: Z3_ast): Sum {
    const factor = denominator === 1 ? 1 : denominator / this.denominators.of(term);
    return factor === 1 ? this.valueOf(term) : scaled(this.valueOf(term), factor);
  }

  private aligned(terms: readonly Z3_ast[]): Sum[] {
    const denominator = this.denominators.commonTo(terms);
    return terms.map((term) => this.over(denominator, term));
  }

  private rounded(term: Z3_ast): [quotient: Sum, remainder: Sum] {
    return quotientBy(this.program, this.valueOf(term), this.denominators.of(term));
  }

  /** The factor of each argument, if the operator is a sum. */
  private addends(term: Z3_ast): number[] | undefined {
    const { op, args, isReal } = this.terms.of(term);
    if (op !== Op.Z3_OP_ADD && op !== Op.Z3_OP_SUB) return op === Op.Z3_OP_UMINUS ? [-1] : undefined;
    const scale = (part: Z3_ast): number => (isReal ? this.denominators.of(term) / this.denominators.of(part) : 1);
    return args.map((part, i) => (op === Op.Z3_OP_SUB && i > 0 ? -scale(part) : scale(part)));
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
        factors.set(part, exact((factors.get(part) ?? 0) + exact(factor * (own?.[i] as number))));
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
    const [first, second] = args as [Z3_ast, Z3_ast];
    const times = (left: Sum, right: Sum): Sum => product(program, left, right);
    if (op === Op.Z3_OP_MUL) return args.map((each) => this.valueOf(each)).reduce(times);
    if (op === Op.Z3_OP_ABS) return absolute(program, this.valueOf(first));
    if (op === Op.Z3_OP_TO_REAL) return this.valueOf(first);
    if (op === Op.Z3_OP_TO_INT) return this.rounded(first)[0];
    if (args.length !== 2) terms.refuse(term);
    if (op === Op.Z3_OP_IDIV || op === Op.Z3_OP_MOD) return this.division(op, first, second);
    if (!program.isForPropagators) terms.refuse(term);
    if (op === Op.Z3_OP_POWER) return Array<Sum>(exponentOf(terms, term)).fill(this.valueOf(first)).reduce(times);
    if (op === Op.Z3_OP_DIV) {
      const [numerator, denominator] = fractionOf(terms, second) ?? terms.refuse(term);
      return scaled(this.valueOf(first), Math.sign(numerator) * denominator);
    }
    if (op !== Op.Z3_OP_REM) terms.refuse(term);
    const rest = this.division(Op.Z3_OP_MOD, first, second);
    const isNegative = program.test(variableSum(program.named(scaled(this.valueOf(second), 1, 1))), '<=');
    return either(program, isNegative, scaled(rest, -1), rest);
  }

  /** By zero, the result is any function of the dividend. */
  private division(op: Op, dividend: Z3_ast, divisor: Z3_ast): Sum {
    const { program } = this;
    const [x, y, part] = [this.valueOf(dividend), this.valueOf(divisor), op === Op.Z3_OP_MOD ? 1 : 0] as const;
    if (y.terms.length === 0 && y.constant !== 0) return quotientBy(program, x, y.constant)[part];
    if (!program.isForPropagators) refuse('division by anything but a number other than zero');
    const named = variableSum(program.named(y));
    const isZero = program.test(named, '=');
    const atZero = this.unknowns.atZero(op === Op.Z3_OP_MOD ? 'mod0' : 'div0', x, isZero);
    const usual = quotientOf(program, x, either(program, isZero, constantSum(1), named))[part];
    return either(program, isZero, variableSum(atZero), usual);
  }

  private conditional(term: Z3_ast): Sum {
    const { program, terms } = this;
    const [condition, then, otherwise] = terms.of(term).args as [Z3_ast, Z3_ast, Z3_ast];
    const denominator = this.denominators.of(term);
    const read = (branch: Z3_ast): Sum => this.over(denominator, branch);
    if (terms.of(then).value !== undefined && terms.of(otherwise).value !== undefined) {
      const [high, low] = [read(then).constant, read(otherwise).constant];
      return scaled(literalSum(this.literalOf(condition, BOTH)), high - low, low);
    }
    const target = program.variable();
    this.pending.push(() => {
      const inequality = program.isForPropagators && this.inequalityOf(condition);
      const sign = inequality && extremumSign(inequality, difference(read(then), read(otherwise)));
      if (sign) extremum(program, sign, [read(then), read(otherwise)], target);
      else
        program.add({ kind: 'choice', target, cases: this.casesOf(term).map(([when, value]) => [when, read(value)]) });
    });
    return variableSum(target);
  }

  /** The sum that is at most zero exactly if the formula holds. */
  private inequalityOf(formula: Z3_ast): Sum | undefined {
    const { op, args } = this.terms.of(formula);
    const atom = op === Op.Z3_OP_NOT ? (args[0] as Z3_ast) : formula;
    const comparison = comparisons.get(this.terms.of(atom).op)?.[2] === '<=' ? this.comparisonOf(atom) : undefined;
    return comparison && (atom === formula ? comparison : negated(comparison))[0];
  }

  /** A chain of `If` that tests one index for different values is one choice, as a table is often written. */
  private casesOf(term: Z3_ast): (readonly [Literal, Z3_ast])[] {
    const { program, terms } = this;
    const [condition, then, otherwise] = terms.of(term).args as [Z3_ast, Z3_ast, Z3_ast];
    const isChain = terms.of(otherwise).op === Op.Z3_OP_ITE;
    const head = isChain ? this.caseOf(condition) : this.literalOf(condition, BOTH);
    const [branches, first] = [new Map([[head, then]]), program.tests.get(head)];
    let rest = otherwise;
    while (first?.relation === '=' && terms.of(rest).op === Op.Z3_OP_ITE) {
      const [next, value, further] = terms.of(rest).args as [Z3_ast, Z3_ast, Z3_ast];
      const literal = this.caseOf(next);
      const test = program.tests.get(literal);
      if (test?.relation !== '=' || test.variable !== first.variable || branches.has(literal)) break;
      branches.set(literal, value);
      rest = further;
    }
    return [...branches, [program.all([...branches.keys()].map((literal) => -literal)), rest]];
  }

  /** An index such as `8 * row + column` gets a variable of its own, which the conditions then test. */
  private caseOf(condition: Z3_ast): Literal {
    const { program, terms, indices } = this;
    const { op, args } = terms.of(condition);
    const [index, number] = terms.of(args[0] ?? condition).value === undefined ? args : args.toReversed();
    const isCase = program.isForPropagators && op === Op.Z3_OP_EQ && args.length === 2;
    const value = isCase && number && !terms.of(number).isReal ? terms.of(number).value : undefined;
    if (value === undefined || !index || terms.of(index).isReal || this.valueOf(index).terms.length < 2)
      return this.literalOf(condition, BOTH);
    const variable = indices.get(index) ?? program.named(this.valueOf(index));
    indices.set(index, variable);
    return program.test(scaled(variableSum(variable), 1, -value), '=');
  }
}
