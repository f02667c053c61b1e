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

export function theoryNames(theories: number): TheoryName[] {
  return (Object.keys(Theory) as TheoryName[]).filter((name) => theories & Theory[name]);
}

/** The SMT-LIB logic of a quantifier-free problem over arrays, functions and either bit-vectors or arithmetic. */
export function logicOf(theories: number): string | undefined {
  const { integers, reals, nonlinear, bitVectors, arrays, functions, uninterpretedSorts } = Theory;
  const has = (some: number): boolean => (theories & some) !== 0;
  if (has(~(ARITHMETIC | nonlinear | bitVectors | arrays | functions | uninterpretedSorts))) return undefined;
  if (has(bitVectors) && has(ARITHMETIC)) return undefined;
  const arithmetic = `${has(nonlinear) ? 'N' : 'L'}${has(integers) ? 'I' : ''}${has(reals) ? 'R' : ''}A`;
  const base = has(bitVectors) ? 'BV' : has(ARITHMETIC) ? arithmetic : '';
  return `QF_${has(arrays) ? 'A' : ''}${has(functions | uninterpretedSorts) || !base ? 'UF' : ''}${base}`;
}
