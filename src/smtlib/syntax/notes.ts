/** The `set-info` lines by which an export records what SMT-LIB cannot say. Other solvers ignore them. */

/** A symbol of Z3 is a string or a number, and `5` differs from `'5'` and from its print, `'k!5'`. */
export type SymbolName = string | number;

/** How many fields each has. The first four are about a name of the script, the others about the next goal. */
const fieldCounts = {
  ':original-name': 2,
  ':original-sort': 2,
  ':made-name': 3,
  ':made-sort': 3,
  ':exact-weight': 2,
  ':original-group': 1,
  ':signed-objective': 1,
};

export type NoteKind = keyof typeof fieldCounts;

export type Notes = Partial<Record<NoteKind, SymbolName[]>>;

/** What a written name stands for: another name, or what some series or context has made under a name. */
export interface NameNote {
  readonly original?: SymbolName;
  readonly origin?: readonly [token: string, name: string];
}

export function isNoteKind(keyword: string): keyword is NoteKind {
  return Object.hasOwn(fieldCounts, keyword);
}

export function noteCommand(kind: NoteKind, ...fields: SymbolName[]): string {
  const encoded = fields.map((field) => (typeof field === 'number' ? `#${field}` : encodeURIComponent(field)));
  return `(set-info ${kind} "${encoded.join(' ')}")`;
}

/** The fields in a note's string literal, or undefined if it is malformed. */
export function noteFields(kind: NoteKind, literal: string): SymbolName[] | undefined {
  const fields = /^"(.*)"$/s.exec(literal)?.[1]?.split(' ');
  if (fields?.length !== fieldCounts[kind] || fields.includes('')) return undefined;
  try {
    return fields.map((field) => (/^#\d+$/.test(field) ? Number(field.slice(1)) : decodeURIComponent(field)));
  } catch {
    return undefined;
  }
}
