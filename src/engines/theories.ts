/** What a problem uses, as bits. */
export const Theory = {
  integers: 1,
  reals: 2,
  nonlinear: 4,
  bitVectors: 8,
  floats: 16,
  arrays: 32,
  functions: 64,
  uninterpretedSorts: 128,
  enumerations: 256,
  records: 512,
  datatypes: 1024,
  strings: 2048,
  finiteSets: 4096,
  quantifiers: 8192,
} as const;

/** A theory that a solver may support. `datatypes` are those that are neither enumerations nor plain records. */
export type TheoryName = keyof typeof Theory;

/** Z3's own sorts and operators, which no other solver has. */
export const Z3_ONLY = 1 << 14;

export const ARITHMETIC = Theory.integers | Theory.reals;
export const COMMON_THEORIES = Theory.bitVectors | Theory.arrays | Theory.functions | Theory.uninterpretedSorts;
export const ALL_THEORIES = Z3_ONLY - 1;

export function theoryNames(theories: number): TheoryName[] {
  return (Object.keys(Theory) as TheoryName[]).filter((name) => theories & Theory[name]);
}

/** More bits beside the theories, which no backend lacks: they decide how a problem is put to it. */
export const Feature = {
  /** Constant arrays of a literal. */
  literalArrays: 1 << 15,
  /** Constant arrays of anything else. */
  constantArrays: 1 << 16,
  /** Arrays whose every element is computed from those of others at the same index. */
  mappedArrays: 1 << 17,
  /** Arrays that are compared as a whole, if only as arguments. */
  arrayEquality: 1 << 18,
  manyIndices: 1 << 19,
  /** Quantifiers that can speak of every index of an array, or bound how many there are. */
  quantifiedArrays: 1 << 20,
  /** Nodes that have a `fact` or an `element`. */
  facts: 1 << 21,
  /** Sequences other than strings. */
  sequences: 1 << 22,
  /** Functions whose results are arrays. */
  arrayResults: 1 << 23,
} as const;

export const FEATURES = Object.values<number>(Feature).reduce((all, bit) => all | bit);

export const DEFINED_ARRAYS = Feature.literalArrays | Feature.constantArrays | Feature.mappedArrays;
