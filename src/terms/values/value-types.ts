/** The type of what `model.value` returns. */
import type { Arith, ArithSort, IntNum } from '../arithmetic/arith';
import type { SMTArraySort } from '../arrays/array';
import type { FiniteSetSort } from '../arrays/finite-set';
import type { DatatypeSort } from '../datatypes/datatype';
import type { FPSort } from '../floats/float';
import type { Bool, FuncDecl } from '../index';
import type { SeqSort } from '../strings/sequence';
import type { RoundingMode } from './ieee';
import type { ArithValue, Mapping, RealValue, SetValue } from './values';

type OperandValue<Operand> = Operand extends bigint | boolean | { readonly __typename: Bool['__typename'] }
  ? bigint
  : Operand extends number
    ? `${Operand}` extends `${bigint}`
      ? bigint
      : ArithValue
    : Operand extends Arith<infer _Name, infer Value>
      ? Value
      : Operand extends readonly (infer Item)[]
        ? OperandValue<Item>
        : ArithValue;

type RealsAmong<Operand> = Operand extends readonly (infer Item)[]
  ? RealsAmong<Item>
  : Operand extends Arith<infer _Name, infer Value>
    ? bigint extends Value
      ? never
      : RealValue
    : never;

/** The value of a term made of these operands: a bigint only if all are known to be integers, and none beside a Real. */
export type ValueAmong<Operands> = [RealsAmong<Operands>] extends [never] ? OperandValue<Operands> : RealValue;

/** The value of an operator's result. */
export type Combined<Value, Operand> = [Value] extends [bigint] ? ValueAmong<Operand> : Value;

type Keys<Sorts> = Sorts extends [infer Only] ? SortValue<Only> : { [Key in keyof Sorts]: SortValue<Sorts[Key]> };

type MappingOf<Domain, Range> = [Domain, Range] extends [[infer Member], { __typename: 'BoolSort' }]
  ? SetValue<SortValue<Member>>
  : Mapping<Keys<Domain>, SortValue<Range>>;

type SequenceOf<Element> = Element extends { __typename: 'CharSort' }
  ? string
  : unknown extends SortValue<Element>
    ? string | unknown[]
    : SortValue<Element>[];

interface SimpleValues {
  BoolSort: boolean;
  BitVecSort: bigint;
  FiniteDomainSort: bigint;
  FPRMSort: RoundingMode;
  CharSort: string;
  ReSort: string;
}

/** The JavaScript value of a term of sort `S`. */
export type SortValue<S> = S extends { __typename: infer Simple extends keyof SimpleValues }
  ? SimpleValues[Simple]
  : S extends ArithSort<infer _Name, infer Value>
    ? Value
    : S extends FPSort<infer _Name, infer Value>
      ? Value
      : S extends DatatypeSort<infer _Name, infer Value>
        ? Value
        : S extends SeqSort<infer _Name, infer Element>
          ? SequenceOf<Element>
          : S extends FiniteSetSort<infer _Name, infer Element>
            ? Set<SortValue<Element>>
            : S extends SMTArraySort<infer _Name, infer Domain, infer Range>
              ? MappingOf<Domain, Range>
              : unknown;

/** The JavaScript value of a term or function, or of an array or record of them. */
export type ValueOf<T> =
  T extends IntNum<infer _Name>
    ? bigint
    : T extends Arith<infer _Name, infer Value>
      ? Value
      : T extends { readonly __typename: string; readonly sort: infer S }
        ? SortValue<S>
        : T extends FuncDecl<infer _Name, infer Domain, infer Range>
          ? Domain extends []
            ? SortValue<Range>
            : MappingOf<Domain, Range>
          : { -readonly [Key in keyof T]: ValueOf<T[Key]> };
