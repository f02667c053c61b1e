/** How sorts, terms and JavaScript values correspond, for the type checker. */
import type { Z3_ast } from '../../low-level/generated/z3-types';
import type { Arith, ArithSort, IntNum, RatNum } from '../arithmetic/arith';
import type { SMTArray, SMTArraySort, SMTSet } from '../arrays/array';
import type { FiniteSet, FiniteSetSort } from '../arrays/finite-set';
import type { BitVec, BitVecNum, BitVecSort } from '../bit-vectors/bitvec';
import type { DatatypeExpr, DatatypeSort } from '../datatypes/datatype';
import type { FP, FPNum, FPSort } from '../floats/float';
import type { FPRM, FPRMSort } from '../floats/rounding';
import type { Expr, FuncDecl, Sort } from '../index';
import type { Bool, BoolSort } from '../logic/bool';
import type { Char, CharSort } from '../strings/char';
import type { Re, ReSort } from '../strings/regex';
import type { Seq, SeqSort } from '../strings/sequence';
import type { CoercibleRational } from '../values/rational';
import type { ValueAmong } from '../values/value-types';
import type { OfUnknownSort, Width } from './mixing';

/** Any sort. */
export type AnySort<Name extends string = 'main'> =
  | Sort<Name>
  | BoolSort<Name>
  | ArithSort<Name>
  | BitVecSort<number, Name>
  | SMTArraySort<Name>
  | FPSort<Name>
  | FPRMSort<Name>
  | SeqSort<Name>
  | ReSort<Name>;

/** Any term. */
export type AnyExpr<Name extends string = 'main'> =
  | Expr<Name>
  | Bool<Name>
  | Arith<Name>
  | IntNum<Name>
  | RatNum<Name>
  | BitVec<number, Name>
  | BitVecNum<number, Name>
  | SMTArray<Name>
  | FP<Name>
  | FPNum<Name>
  | FPRM<Name>
  | Seq<Name>
  | Re<Name>
  | FiniteSet<Name>;

/** Any term, sort or declaration. */
export type AnyAst<Name extends string = 'main'> = AnyExpr<Name> | AnySort<Name> | FuncDecl<Name>;

/** One sort or more. */
export type NonEmptySortArray<Name extends string = 'main'> = [Sort<Name>, ...Sort<Name>[]];

/** The class of a sort's terms. */
export type SortToExprMap<S extends AnySort<Name>, Name extends string = 'main'> = S extends { __typename: 'BoolSort' }
  ? Bool<Name>
  : S extends ArithSort<Name, infer Value>
    ? Arith<Name, Value>
    : S extends BitVecSort<infer Bits, Name>
      ? BitVec<Bits, Name>
      : S extends SMTArraySort<Name, infer Domain, infer Range>
        ? SMTArray<Name, Domain, Range>
        : S extends FPSort<Name, infer Value>
          ? FP<Name, Value>
          : S extends FPRMSort<Name>
            ? FPRM<Name>
            : S extends SeqSort<Name, infer Element>
              ? Seq<Name, Element>
              : S extends ReSort<Name>
                ? Re<Name>
                : S extends CharSort<Name>
                  ? Char<Name>
                  : S extends DatatypeSort<Name, infer Value, infer Title>
                    ? DatatypeExpr<Name, Value, Title>
                    : S extends FiniteSetSort<Name, infer Element>
                      ? FiniteSet<Name, Element>
                      : S extends Sort<Name>
                        ? Expr<Name, S, Z3_ast>
                        : never;

/** The class that a term of sort `S` has after translation to another context. */
export type Translated<S, Target extends string> = S extends { __typename: 'BoolSort' }
  ? Bool<Target>
  : S extends { __typename: 'ArithSort' }
    ? Arith<Target>
    : S extends { __typename: 'BitVecSort'; __width?: Width<infer Bits extends number> }
      ? BitVec<Bits, Target>
      : Expr<Target>;

/** A term, or a JavaScript value that can become one. */
export type CoercibleToExpr<Name extends string = 'main'> =
  number | string | bigint | boolean | CoercibleRational | Expr<Name>;

/** What an arithmetic operator accepts. A string is a numeral. */
export type CoercibleToArith<Name extends string = 'main'> = number | string | bigint | CoercibleRational | Arith<Name>;

/** What a bit-vector operator accepts. */
export type CoercibleToBitVec<Bits extends number = number, Name extends string = 'main'> =
  bigint | number | BitVec<Bits, Name>;

/** What a floating-point operator accepts. */
export type CoercibleToFP<Name extends string = 'main'> = number | FP<Name>;

/** What an operator accepts for an Int. */
export type CoercibleToInt<Name extends string = 'main'> = number | bigint | Arith<Name>;

/** The class of the term that a value `S` becomes among the values `All`, as a branch of `If` does. */
export type CoercibleFromMap<S extends CoercibleToExpr<Name>, Name extends string = 'main', All = S> = S extends {
  readonly __typename: infer Class;
}
  ? [Class] extends [Arith['__typename']]
    ? Arith<Name, ValueAmong<All>>
    : S extends BitVecNum<infer Bits, Name>
      ? BitVec<Bits, Name>
      : S extends FPNum<Name, infer Value>
        ? FP<Name, Value>
        : S
  : [Exclude<Extract<All, { readonly __typename: string }>, { readonly __typename: Bool['__typename'] }>] extends [
        never,
      ]
    ? S extends boolean
      ? Bool<Name>
      : S extends string
        ? Seq<Name, CharSort<Name>>
        : Arith<Name, ValueAmong<All>>
    : never;

/** What can stand for a term of class `T`. */
export type CoercibleToMap<T extends AnyExpr<Name>, Name extends string = 'main'> =
  T extends Bool<Name>
    ? boolean | Bool<Name>
    : T extends IntNum<Name>
      ? bigint | number | IntNum<Name>
      : T extends RatNum<Name>
        ? bigint | number | CoercibleRational | RatNum<Name>
        : T extends Arith<Name>
          ? CoercibleToArith<Name>
          : T extends BitVec<infer Bits, Name>
            ? CoercibleToBitVec<Bits, Name>
            : T extends FP<Name>
              ? CoercibleToFP<Name>
              : T extends SMTArray<Name, infer Domain, infer Range>
                ? SMTArray<Name, Domain, Range>
                : T extends Expr<Name>
                  ? CoercibleToExpr<Name>
                  : never;

/** What can stand for a term of sort `S`. */
export type CoercibleToSort<S extends AnySort<Name>, Name extends string> = CoercibleToMap<
  SortToExprMap<S, Name>,
  Name
>;

/** What a function or array takes for the sort `S`. */
type Argument<S extends AnySort<Name>, Name extends string> =
  | OfUnknownSort<Name>
  | (S extends { readonly __typename: 'SeqSort' | 'ReSort' | 'FPRMSort' | 'DatatypeSort' }
      ? string | Expr<Name, Sort<Name> & { readonly __typename: S['__typename'] }>
      : CoercibleToSort<S, Name>);

/** One term for each sort. */
export type ArrayIndexType<Name extends string, DomainSort extends Sort<Name>[]> = [
  ...{
    [Key in keyof DomainSort]: DomainSort[Key] extends AnySort<Name>
      ? SortToExprMap<DomainSort[Key], Name>
      : DomainSort[Key];
  },
];

/** One term, or value, for each sort. */
export type CoercibleToArrayIndexType<Name extends string, DomainSort extends Sort<Name>[]> = [
  ...{
    [Key in keyof DomainSort]: DomainSort[Key] extends AnySort<Name>
      ? Argument<DomainSort[Key], Name>
      : DomainSort[Key];
  },
];

/** The sort of sets: arrays to Bool. */
export type SMTSetSort<Name extends string = 'main', ElemSort extends AnySort<Name> = Sort<Name>> = SMTSet<
  Name,
  ElemSort
>['sort'];
