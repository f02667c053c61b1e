/** What a library's headers say, in a form that is the same for every library. */
export interface ApiDescription {
  library: string;
  version: string;
  /** What the C symbol has in front of a function's name here. */
  symbolPrefix: string;
  handles: string[];
  enums: Record<string, Record<string, number>>;
  callbacks: Record<string, Signature>;
  functions: Record<string, Signature>;
}

export interface Signature {
  result: TypeName;
  /** Set if the result is an array: the parameter that holds its length. */
  resultLength?: string;
  /** The caller must free the result's buffer. */
  freed?: boolean;
  params: Parameter[];
}

export interface Parameter {
  name: string;
  type: TypeName;
  /** Absent for a plain input. The caller sizes an `outArray`, and the library an `outList`. */
  role?: 'inArray' | 'out' | 'outArray' | 'outList';
  /** For an array: the parameter that holds its length. */
  length?: string;
}

/** A primitive, or the name of one of the description's handles, enums or callbacks, or of a struct. */
export type TypeName = Primitive | (string & {});

export const primitives = [
  'void',
  'bool',
  'uint8',
  'int32',
  'uint32',
  'int64',
  'uint64',
  'size',
  'float',
  'double',
  'string',
  'pointer',
] as const;

export type Primitive = (typeof primitives)[number];

/** JSON with one function or constant a line, so that a new version is a readable diff. */
export function formatDescription(api: ApiDescription): string {
  const table = (entries: object): string =>
    `{\n${Object.entries(entries)
      .map(([name, value]) => `    "${name}": ${JSON.stringify(value)}`)
      .join(',\n')}\n  }`;
  const { callbacks, functions, ...rest } = api;
  const head = JSON.stringify(rest, null, 2).slice(0, -2);
  return `${head},\n  "callbacks": ${table(callbacks)},\n  "functions": ${table(functions)}\n}\n`;
}
