/** What each of JavaScript's operators means for each sort. */
import { Arith } from '../../arithmetic/arith';
import { SMTSet } from '../../arrays/array';
import { FiniteSet } from '../../arrays/finite-set';
import { BitVec } from '../../bit-vectors/bitvec';
import { FP } from '../../floats/float';
import type { Expr } from '../../index';
import { Bool } from '../../logic/bool';
import { Char } from '../../strings/char';
import { Re } from '../../strings/regex';
import { Seq } from '../../strings/sequence';

/** The method checks the other operand, whatever it is. */
type Meaning<Term> = (term: Term, other: never) => Expr<string>;

type Sets = SMTSet<string> | FiniteSet<string>;

/** @internal */
export interface Operator {
  readonly arith?: Meaning<Arith<string>>;
  readonly bitVec?: Meaning<BitVec<number, string>>;
  readonly float?: Meaning<FP<string>>;
  readonly bool?: Meaning<Bool<string>>;
  readonly sequence?: Meaning<Seq<string>>;
  readonly string?: Meaning<Seq<string>>;
  readonly char?: Meaning<Char<string>>;
  readonly regex?: Meaning<Re<string>>;
  readonly set?: Meaning<Sets>;
  /** Not for finite sets. */
  readonly arraySet?: Meaning<SMTSet<string>>;
  readonly any?: Meaning<Expr<string>>;
  /** Whether a number beside a bit-vector may be as low as −2ⁿ. */
  readonly takesMasks?: boolean;
}

/** For a comparison that a sort has only the other way round. */
function swapped<Term extends Expr<string>>(meaning: Meaning<Term>): Meaning<Term> {
  return (term, other) => meaning(term.sort.coerce(other) as Term, term as never);
}

const lt = (a: Arith<string> | FP<string> | Seq<string>, b: never): Bool<string> => a.lt(b);
const le = (a: Arith<string> | FP<string> | Seq<string> | Char<string>, b: never): Bool<string> => a.le(b);
const above = (a: Char<string>, b: never): Bool<string> => a.le(b).not();
const subset = (a: Sets, b: never): Bool<string> => a.subsetOf(b);
const properSubset = (a: Sets, b: never): Bool<string> => a.subsetOf(b).and(a.neq(b));
const itself = (a: Expr<string>): Expr<string> => a;
const equal: Operator = { any: (a, b) => a.eq(b) };
const different: Operator = { any: (a, b) => a.neq(b) };

/** @internal */
export const binaryOperators: Readonly<Record<string, Operator>> = {
  '+': {
    arith: (a, b) => a.add(b),
    bitVec: (a, b) => a.add(b),
    float: (a, b) => a.add(b),
    sequence: (a, b) => a.concat(b),
  },
  '-': {
    arith: (a, b) => a.sub(b),
    bitVec: (a, b) => a.sub(b),
    float: (a, b) => a.sub(b),
    regex: (a, b) => a.diff(b),
    set: (a, b) => a.diff(b),
  },
  '*': { arith: (a, b) => a.mul(b), bitVec: (a, b) => a.mul(b), float: (a, b) => a.mul(b) },
  '/': { arith: (a, b) => a.div(b), bitVec: (a, b) => a.sdiv(b), float: (a, b) => a.div(b) },
  '%': { arith: (a, b) => a.mod(b), bitVec: (a, b) => a.smod(b), float: (a, b) => a.rem(b) },
  '**': { arith: (a, b) => a.pow(b) },
  '&': {
    takesMasks: true,
    bitVec: (a, b) => a.and(b),
    bool: (a, b) => a.and(b),
    regex: (a, b) => a.intersect(b),
    set: (a, b) => a.intersect(b),
  },
  '|': {
    takesMasks: true,
    bitVec: (a, b) => a.or(b),
    bool: (a, b) => a.or(b),
    regex: (a, b) => a.union(b),
    set: (a, b) => a.union(b),
  },
  '^': { takesMasks: true, bitVec: (a, b) => a.xor(b), bool: (a, b) => a.xor(b) },
  '<<': { bitVec: (a, b) => a.shl(b) },
  '>>': { bitVec: (a, b) => a.shr(b) },
  '>>>': { bitVec: (a, b) => a.lshr(b) },
  '<': { arith: lt, bitVec: (a, b) => a.slt(b), float: lt, string: lt, char: swapped(above), set: properSubset },
  '<=': { arith: le, bitVec: (a, b) => a.sle(b), float: le, string: le, char: le, set: subset },
  '>': {
    arith: (a, b) => a.gt(b),
    bitVec: (a, b) => a.sgt(b),
    float: (a, b) => a.gt(b),
    string: swapped<Seq<string>>(lt),
    char: above,
    set: swapped(properSubset),
  },
  '>=': {
    arith: (a, b) => a.ge(b),
    bitVec: (a, b) => a.sge(b),
    float: (a, b) => a.ge(b),
    string: swapped<Seq<string>>(le),
    char: swapped<Char<string>>(le),
    set: swapped(subset),
  },
  '==': equal,
  '===': equal,
  '!=': different,
  '!==': different,
  '&&': { bool: (a, b) => a.and(b) },
  '||': { bool: (a, b) => a.or(b) },
};

/** @internal */
export const unaryOperators: Readonly<Record<string, Operator>> = {
  '-': { arith: (a) => a.neg(), bitVec: (a) => a.neg(), float: (a) => a.neg() },
  '+': { arith: itself, bitVec: itself, float: itself },
  '!': { bool: (a) => a.not() },
  '~': {
    bitVec: (a) => a.not(),
    bool: (a) => a.not(),
    regex: (a) => a.complement(),
    arraySet: (a) => a.complement(),
  },
};

/**
 * Undefined if the term's sort lacks the operator.
 * @internal
 */
export function meaningFor(operator: Operator, term: Expr<string>): Meaning<never> | undefined {
  if (operator.any) return operator.any;
  if (term instanceof Arith) return operator.arith;
  if (term instanceof Bool) return operator.bool;
  if (term instanceof BitVec) return operator.bitVec;
  if (term instanceof FP) return operator.float;
  if (term instanceof Seq) return operator.sequence ?? (term.sort.isString() ? operator.string : undefined);
  if (term instanceof Char) return operator.char;
  if (term instanceof Re) return operator.regex;
  if (term instanceof SMTSet) return operator.set ?? operator.arraySet;
  return term instanceof FiniteSet ? operator.set : undefined;
}
