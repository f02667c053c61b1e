/** A program keeps to one theme, so that its formulas bear on each other and special solvers can take them. */
import type { Feature } from './sorts';

export interface Theme {
  sorts: string[];
  /** Features that the sorts do not bring by themselves. A program has each or not. */
  extras: Feature[];
  /** Logics, and sequences of tactics, that decide all of the theme when it has no extras. */
  logics: string[];
  deciders: string[][];
}

const theme = (sorts: string, extras: Feature[], logics = '', ...deciders: string[]): Theme => ({
  sorts: ['Bool', ...sorts.split(' ').filter(Boolean)],
  extras,
  logics: logics.split(' ').filter(Boolean),
  deciders: deciders.map((steps) => steps.split(' ')),
});

export const themes: Theme[] = [
  theme('', ['cardinality', 'quantifiers'], 'QF_UF QF_FD QF_BV', 'simplify sat', 'simplify tseitin-cnf sat'),
  theme('Bits', [], 'QF_BV QF_FD QF_ABV', 'qfbv', 'qffd', 'simplify solve-eqs bit-blast smt'),
  theme('Bits', ['functions', 'quantifiers', 'cardinality'], 'QF_BV QF_UFBV BV', 'qfufbv'),
  theme('Bits', ['quantifiers'], 'QF_BV UFBV', 'qfbv'),
  theme('Int', [], 'QF_LIA QF_UFLIA LIA', 'qflia'),
  theme('Int', ['functions', 'quantifiers', 'divisionByZero', 'nonlinear'], 'QF_LIA AUFLIA', 'qflia'),
  theme('Int', ['functions', 'recursion']),
  theme('Int Size', ['nonlinear', 'cardinality']),
  theme('Int Real', ['functions', 'divisionByZero'], 'QF_LIRA'),
  theme('Real', ['nonlinear'], 'QF_LRA QF_NRA', 'qflra'),
  theme('Float', [], 'QF_FP', 'qffp'),
  theme('Float Bits', ['floatsToBits'], 'QF_BVFP', 'qffpbv'),
  theme('Float Bits FloatArray', []),
  theme('Int IntArray', ['constantArrays', 'functions'], 'QF_AUFLIA', 'qfauflia'),
  theme('Bits BitsArray TwoCells', ['constantArrays'], 'QF_ABV', 'qfaufbv'),
  theme('Bits TwoCells', ['constantArrays'], 'QF_AUFBV'),
  theme('Node Site', ['functions', 'quantifiers'], 'QF_UF', 'qfuf'),
  theme('Node Int', ['functions', 'quantifiers'], 'QF_UFLIA'),
  theme('Colour Size', ['functions', 'quantifiers'], 'QF_FD QF_DT'),
  theme('Node Colour Box Crate', ['functions']),
  theme('Int Pair Stack', ['recursion']),
  theme('Int Text', []),
  theme('Int Bits Colour Node Pair', ['functions', 'cardinality']),
];
