import type { Strategy } from '../../journal/snapshot';
import type { Z3_context } from '../../low-level/generated/z3-types';
import type { Parameter } from '../../terms/core/params';
import type { Literal, Program, Sum, Variable } from '../integers/program';
import type { Bit } from './circuit';

/** Z3's model of a text. */
export interface Assignment {
  isTrue(bit: Bit): boolean;
  integer(name: string): number;
}

/** Writes a program whose variables have bounds as SMT-LIB text, which a lane's thread can read. */
export interface Encoder {
  /** Encodes the constraints that are new, with a pause after each, and within those that can be large. */
  catchUp(costs: readonly Sum[]): Generator<void>;
  /** A Boolean constant of the text, or its negation. */
  bitOf(literal: Literal): Bit;
  /** The commands that have Z3's optimizer minimize the costs, in their order. */
  goals(costs: readonly Sum[]): string;
  /** What has been written since the last call. */
  take(): string;
  read(variable: Variable, assignment: Assignment): number;
}

/** One way to put a program to Z3. */
export interface Form {
  encoder(program: Program): Encoder;
  solver(home: Z3_context): Strategy;
  /** For Z3's optimizer, and for its solver. */
  readonly parameters: Readonly<Record<'optimize' | 'solver', readonly Parameter[]>>;
}
