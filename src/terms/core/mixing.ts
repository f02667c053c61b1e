/**
 * Which operands can meet, for the type checker. Only what always throws is refused, so a term of unknown sort, or a
 * union of which some member fits, is taken. Sorts are compared by their tags, since TypeScript infers those through
 * unions and constraints, where it would put off a test of the operands' own types.
 */
import type { DatatypeExpr } from '../datatypes/datatype';
import type { Expr, Sort } from '../index';
import type { CoercibleRational } from '../values/rational';
import type { CoercibleToExpr } from './types';

/** Methods compare both ways, so 8 matches 8 and `number`, but not 16. */
export type Width<Bits> = { of(bits: Bits): void }['of'];

/** Infers the tags of a term: that of its sort's class and, for a datatype, its title. */
export type Tagged<Name extends string, Tags extends string> =
  { readonly sort: { readonly __typename: Tags } } | DatatypeExpr<Name, unknown, Tags>;

/** A value whose width, if it has one, is not known to differ from `Bits`. Every value has `valueOf`. */
export type Sized<Bits> = { valueOf(): unknown; readonly __width?: Width<Bits> };

/** Keeps TypeScript from inferring `Bits` here, and so from widening it to fit. */
export type Given<Bits> = [Bits][Bits extends unknown ? 0 : never];

/** A formula counts as a number. Beside other sorts, or without a title, a datatype may be any. */
type Widened<Tags> =
  | Exclude<Tags, 'DatatypeSort'>
  | (Tags extends 'BoolSort' ? 'ArithSort' : Tags extends 'Sort' | 'datatype' ? `datatype${string}` : never);

type Overlap<Left, Right> = [Left & Right] extends [never] ? false : true;

type Literal = Exclude<CoercibleToExpr, Expr>;

/** The JavaScript values that a sort takes. A string may be a numeral, or the name of a constructor. */
type LiteralFor<Tags> = Tags extends 'SeqSort' | 'ReSort' | 'FPRMSort' | 'DatatypeSort'
  ? string
  : Tags extends 'BoolSort'
    ? Exclude<Literal, string>
    : Tags extends 'BitVecSort'
      ? Exclude<Literal, CoercibleRational>
      : Tags extends 'ArraySort' | 'FiniteSetSort' | `datatype${string}`
        ? never
        : Literal;

/** What an error message shows. */
export interface OfAnotherSort {
  /** No term has it. */
  readonly 'a term of the same sort as the other operand': never;
}

/** `Value`, if an operand with the tags `Own` can meet one with the tags `Beside`. */
export type Operand<Name extends string, Value, Own extends string, Beside> = [Beside] extends [never]
  ? Value
  : [Own] extends [never]
    ? [Value] extends [Exclude<Literal, LiteralFor<Beside>>]
      ? LiteralFor<Beside>
      : Value
    : Overlap<Widened<Own>, Widened<Beside>> extends true
      ? Value
      : Tagged<Name, Own> & OfAnotherSort;

/** A term of which TypeScript knows no more than that it is one. */
export type OfUnknownSort<Name extends string> = Expr<Name> & { readonly __tags?: (tags: Sort['__typename']) => void };

type MayFit<Value, S extends { readonly __typename: string }> = Value extends {
  readonly sort: { readonly __typename: infer Tags };
}
  ? Overlap<Tags | (Tags extends 'BoolSort' ? 'ArithSort' : never), S['__typename']> extends true
    ? S extends { readonly __width?: Width<infer Bits> }
      ? Value extends Sized<Bits>
        ? true
        : false
      : true
    : false
  : Value extends LiteralFor<S['__typename']>
    ? true
    : false;

/** Arguments for the sorts, each of which may fit. Those of a spread array are not counted. */
export type MayApply<
  Args extends readonly unknown[],
  Sorts extends readonly { readonly __typename: string }[],
> = number extends Args['length'] | Sorts['length']
  ? unknown
  : {
      [Key in keyof Sorts]: Key extends keyof Args
        ? true extends MayFit<Args[Key], Sorts[Key]>
          ? unknown
          : OfAnotherSort
        : unknown;
    };

type MayFitTags<Tags, S extends { readonly __typename: string }> = unknown extends Tags
  ? LiteralFor<S['__typename']> | OfAnotherSort
  : Overlap<Tags | (Tags extends 'BoolSort' ? 'ArithSort' : never), S['__typename']> extends true
    ? S extends { readonly __width?: Width<infer Bits> }
      ? Sized<Bits>
      : unknown
    : OfAnotherSort;

/** As `MayApply`, for arguments whose types are type parameters: it tests the `Tags` of their constraints. */
export type MayApplyTags<
  Name extends string,
  Tags extends readonly unknown[],
  Sorts extends readonly { readonly __typename: string }[],
> = {
  [Key in keyof Tags]: Literal | { readonly sort: { readonly __typename: Tags[Key] } };
} & CoercibleToExpr<Name>[] & { [Key in keyof Sorts]: MayFitTags<Tags[Key & keyof Tags], Sorts[Key]> };

/** An operand that is no array. */
export type Single = Literal | { readonly ptr: unknown };
