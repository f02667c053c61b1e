/** The sorts that programs use. Each side builds them from these descriptions, under its own names. */

/** What a term can need of an engine. */
export type Feature =
  | 'arithmetic'
  | 'reals'
  | 'nonlinear'
  | 'divisionByZero'
  | 'bits'
  | 'floats'
  | 'floatsToBits'
  | 'strings'
  | 'arrays'
  | 'constantArrays'
  | 'functions'
  | 'uninterpreted'
  | 'enumerations'
  | 'records'
  | 'datatypes'
  | 'recursion'
  | 'quantifiers'
  | 'cardinality'
  | 'fresh';

export type SortDescription = { features: Feature[] } & (
  | { kind: 'builtIn'; literals: string[] }
  | { kind: 'uninterpreted' }
  | { kind: 'array'; index: string; element: string }
  | { kind: 'datatype'; constructors: Record<string, Record<string, string>> }
);

export const WIDTH = 3;
/** The bits of the exponent and of the significand. The greatest such float is 15. */
export const FLOAT_FORMAT = [3, 4] as const;

const builtIn = (features: Feature[], literals: string[]): SortDescription => ({ kind: 'builtIn', features, literals });
const array = (index: string, element: string): SortDescription => ({
  kind: 'array',
  features: ['arrays'],
  index,
  element,
});
const datatype = (feature: Feature, constructors: Record<string, Record<string, string>>): SortDescription => ({
  kind: 'datatype',
  features: [feature],
  constructors,
});

export const sorts: Record<string, SortDescription> = {
  Bool: builtIn([], ['true', 'false']),
  Int: builtIn(['arithmetic'], ['0', '1', '2', '3', '-1', '-2']),
  Real: builtIn(['arithmetic', 'reals'], ['0', '1', '2', '1/3', '-3/2']),
  Bits: builtIn(['bits'], ['0', '1', '2', '3', '4', '7']),
  Float: builtIn(['floats'], ['0', '-0', '1.5', '-1', '15', 'NaN', 'Infinity']),
  Text: builtIn(['strings'], ['', 'a', 'ab', '"', '\\u{61}', 'é😀', '|;)']),
  IntArray: array('Int', 'Int'),
  BitsArray: array('Bits', 'Bits'),
  TwoCells: array('Bool', 'Bits'),
  FloatArray: array('Float', 'Bits'),
  Node: { kind: 'uninterpreted', features: ['uninterpreted'] },
  Site: { kind: 'uninterpreted', features: ['uninterpreted'] },
  Colour: datatype('enumerations', { red: {}, green: {} }),
  Size: datatype('enumerations', { small: {}, medium: {}, large: {} }),
  Box: datatype('records', { box: { boxed: 'Node' } }),
  Crate: datatype('records', { crate: { crated: 'Colour' } }),
  Pair: datatype('records', { pair: { count: 'Int', flag: 'Bool' } }),
  Stack: datatype('datatypes', { empty: {}, onto: { top: 'Int', below: 'Stack' } }),
};

export function constructorsOf(sort: string): [name: string, fields: [name: string, sort: string][]][] {
  const description = sorts[sort];
  if (description.kind !== 'datatype') return [];
  return Object.entries(description.constructors).map(([name, fields]) => [name, Object.entries(fields)]);
}

/** A sort and those that it is made of. */
export function partsOf(sort: string): string[] {
  const description = sorts[sort];
  const inner =
    description.kind === 'array'
      ? [description.index, description.element]
      : constructorsOf(sort).flatMap(([, fields]) => fields.map(([, field]) => field));
  return [sort, ...inner.filter((part) => part !== sort).flatMap(partsOf)];
}

export const isEnumeration = (sort: string) => sorts[sort].features.includes('enumerations');

/** Whether a value of the sort can be written as a term. */
export const hasLiterals = (sort: string) => sorts[sort].kind === 'builtIn' || isEnumeration(sort);
