/** Follows the sorts that a script declares: what each one is, how deeply it nests, and the name that Z3 gets for it. */
import {
  type Alternatives,
  depthOf,
  fieldsOf,
  keyOf,
  MAX_SORT_DEPTH,
  mapFields,
  sortKey,
  TOO_DEEP,
} from '../../low-level/sort-shapes';
import { type Command, partsOf, type Span, textOf } from './commands';
import { Lexer } from './lexer';
import { visitSorts } from './sort-positions';
import type { Source } from './source';
import { TermDepths } from './term-depths';

/** What a sort's name stands for. */
export interface NamedSort {
  readonly written: string;
  readonly depth: number;
  /** How deep inside it each parameter lies. One that is not listed lies one level down. */
  readonly offsets?: readonly number[];
  key(parameters: readonly string[]): string;
}

interface Shape {
  readonly key: string;
  readonly depth: number;
  /** How deep inside it the parameters and the datatypes that are being defined lie. */
  readonly inner: readonly (readonly [offset: number, what: string | number])[];
}

/** What a definition may mention besides the script's sorts. */
interface Locals {
  readonly parameters: readonly string[];
  readonly group?: ReadonlyMap<string, number>;
  readonly written?: readonly string[];
}

/** Chooses the names that Z3 gets. */
export interface SortNaming {
  /** For `declare-sort` and `define-sort`. */
  sort(name: string): string;
  datatypes(names: readonly string[], contentsUnder: (written: readonly string[]) => string[]): readonly string[];
  builtInList(): string;
  /** Hears of each occurrence whose name must change. */
  rename(offset: number, written: string): void;
}

const asTheyAre: SortNaming = {
  sort: (name) => name,
  datatypes: (names) => names,
  builtInList: () => 'List',
  rename() {},
};

const builtIn = (name: string, ...parts: string[]): string => sortKey('built in', name, parts);

const synonyms = new Map([
  ['RegLan', builtIn('RegEx', builtIn('String'))],
  ...['16 5 11', '32 8 24', '64 11 53', '128 15 113'].map((format): [string, string] => [
    `Float${format.split(' ', 1)}`,
    builtIn(`(_ FloatingPoint ${format.replace(/\d+ /, '')})`),
  ]),
]);

const noLocals: Locals = { parameters: [] };

export const declaresSorts = ({ name }: { name: string }): boolean =>
  /^(declare-(sort|type-var|datatypes?)|define-sort)$/.test(name);

export class SortScope {
  private readonly sorts = new Map<string, NamedSort>();
  private readonly terms = new TermDepths();
  /** The names that a `pop` cannot have set free. */
  private readonly current = new Set<string>();
  /** Until a sort has depth or a new name, its uses need no look. */
  private isFlat = true;
  private source = undefined as unknown as Source;
  private naming = asTheyAre;

  has(name: string): boolean {
    return this.sorts.has(name);
  }

  writtenFor(name: string): string | undefined {
    return this.sorts.get(name)?.written;
  }

  /** As in Z3, a second declaration of a name has no effect. */
  add(name: string, sort: NamedSort): void {
    if (this.current.has(name)) return;
    this.current.add(name);
    this.sorts.set(name, sort);
    this.isFlat &&= sort.depth === 0 && sort.written === name;
  }

  /** Throws if the command nests sorts too deeply. */
  read(source: Source, command: Command, naming = asTheyAre): void {
    const { text } = source;
    const { name } = command;
    [this.source, this.naming] = [source, naming];
    if (name === 'pop' || name.startsWith('reset')) this.current.clear();
    else if (!name.startsWith('de') || !declaresSorts(command)) {
      this.terms.read(source, command);
      if (!this.isFlat || text.slice(command.start, command.end).includes('List'))
        visitSorts(text, command, (lexer) => this.shapeAt(lexer, noLocals, 0));
    } else if (name.startsWith('declare-datatype')) this.datatypes(command);
    else this.sort(command);
  }

  private sort(command: Command): void {
    const { text } = this.source;
    const [, nameAt, parametersAt, body] = partsOf(text, command);
    if (!nameAt) return;
    const name = textOf(text, nameAt);
    const parameters = partsOf(text, parametersAt).map((part) => textOf(text, part));
    const shape = body && this.shapeOf(body, { parameters });
    const written = this.naming.sort(name);
    if (written !== name) this.naming.rename(nameAt.start, written);
    if (shape) {
      const key = (given: readonly string[]): string =>
        given.length > 0 ? sortKey('other', shape.key, given) : shape.key;
      this.add(name, { written, depth: shape.depth, offsets: offsetsIn(shape.inner, parameters), key });
    } else {
      const origin = command.name === 'declare-sort' ? 'declared' : 'other';
      const depth = Number(Number(textOf(text, parametersAt)) > 0);
      this.add(name, { written, depth, key: (given) => sortKey(origin, written, given) });
    }
  }

  private datatypes(command: Command): void {
    const { source, naming } = this;
    const declared = datatypesIn(source.text, command);
    const names = declared.map(({ nameAt }) => textOf(source.text, nameAt));
    const group = new Map(names.map((name, i) => [name, i]));
    const shapesUnder = (written: readonly string[]): Alternatives<Shape>[] =>
      declared.map(({ alternatives, parameters }) =>
        mapFields(alternatives, (sort) => this.shapeOf(sort, { parameters, group, written })),
      );
    // Only the last reading, under the names that were chosen, renames anything.
    this.naming = { ...naming, rename() {} };
    const fields = shapesUnder(names).map(fieldsOf);
    const below = (i: number): [number, number?][] =>
      (fields[i] ?? []).flatMap(({ depth, inner }): [number, number?][] => [
        [1 + depth],
        ...inner.flatMap(([offset, what]): [number, number][] =>
          typeof what === 'number' ? [[1 + offset, what]] : [],
        ),
      ]);
    const known = new Map<number, number>();
    const depths = names.map((_, i) => this.checked(depthOf(i, below, known), command.start));
    const written = naming.datatypes(names, (candidates) =>
      shapesUnder(candidates).map((shapes, i) => {
        const { parameters = [], attributes = [] } = declared[i] ?? {};
        return keyOf(
          mapFields(shapes, ({ key }) => key),
          [...parameters, ...attributes],
        );
      }),
    );
    this.naming = naming;
    shapesUnder(written);
    // A parameter may lie as deep as anything in the group does.
    const deepest = depths.reduce((most, depth) => Math.max(most, depth), 0);
    const isAlone = names.length === 1;
    for (const [i, { nameAt, parameters, alternatives }] of declared.entries()) {
      for (const [name, sorts] of alternatives)
        this.terms.addConstructor(
          name,
          sorts.map(([, sort]) => parameters.includes(textOf(source.text, sort))),
        );
      const own = written[i] as string;
      if (own !== names[i]) naming.rename(nameAt.start, own);
      const inner = (fields[i] ?? []).flatMap((shape) => shape.inner);
      const offsets = offsetsIn(inner, parameters).map((offset) => (isAlone ? 1 + Math.max(0, offset) : deepest));
      const key = (given: readonly string[]): string => sortKey('datatype', own, given);
      this.add(names[i] as string, { written: own, depth: depths[i] as number, offsets, key });
    }
  }

  private checked(depth: number, offset: number): number {
    if (depth > MAX_SORT_DEPTH) throw this.source.error(offset, TOO_DEEP, 'limit');
    return depth;
  }

  private shapeOf({ start }: Span, locals: Locals): Shape {
    const lexer = new Lexer(this.source.text, start);
    lexer.next();
    return this.shapeAt(lexer, locals, 0);
  }

  /** Reads a sort from its first token, the current one, to its last. What is malformed is left for Z3 to report. */
  private shapeAt(lexer: Lexer, locals: Locals, above: number): Shape {
    const { start, text } = lexer;
    if (text[start] !== '(') return this.apply(lexer.name(), start, [], locals);
    this.checked(above, start);
    if (lexer.next() === 'close') return this.apply('', start, [], locals);
    const [name, nameAt] = [lexer.name(), lexer.start];
    const parts: Shape[] = text[nameAt] === '(' ? [this.shapeAt(lexer, locals, above + 1)] : [];
    const indices: string[] = [];
    for (let kind = lexer.next(); kind !== 'close' && kind !== 'end'; kind = lexer.next()) {
      if (name === '_' && kind !== 'open') indices.push(lexer.name());
      else parts.push(this.shapeAt(lexer, locals, above + 1));
    }
    if (name === '_') return { key: builtIn(`(_ ${indices.join(' ')})`), depth: 0, inner: [] };
    const shape = this.apply(name, nameAt, parts, locals);
    this.checked(shape.depth, start);
    return shape;
  }

  private apply(name: string, offset: number, parts: readonly Shape[], { parameters, group, written }: Locals): Shape {
    const position = group?.get(name);
    if (name === 'List' && position === undefined && parts.length > 0 && !this.has(name)) {
      const list = this.naming.builtInList();
      this.add(name, { written: list, depth: 1, key: (given) => sortKey('datatype', list, given) });
      this.current.delete(name);
    }
    const named = position === undefined ? this.sorts.get(name) : undefined;
    const own = position === undefined ? (named?.written ?? name) : (written?.[position] as string);
    if (own !== name) this.naming.rename(offset, own);
    const keys = parts.map(({ key }) => key);
    const isParameter = !named && position === undefined && parameters.includes(name);
    let key: string;
    if (named) key = named.key(keys);
    else if (position !== undefined) key = sortKey('datatype', own, keys);
    else if (isParameter) key = sortKey('other', parameters.indexOf(name));
    else key = synonyms.get(name) ?? builtIn(name, ...keys);

    const inner = new Map<string | number, number>(
      position !== undefined || isParameter ? [[position ?? name, 0]] : [],
    );
    let depth = named?.depth ?? 0;
    for (const [i, part] of parts.entries()) {
      const down = named?.offsets?.[i] ?? 1;
      depth = Math.max(depth, down + part.depth);
      for (const [below, what] of part.inner) inner.set(what, Math.max(inner.get(what) ?? -Infinity, down + below));
    }
    return { key, depth, inner: Array.from(inner, ([what, below]) => [below, what]) };
  }
}

function offsetsIn(inner: Shape['inner'], parameters: readonly string[]): number[] {
  return parameters.map((name) =>
    inner.reduce((most, [offset, what]) => (what === name ? Math.max(most, offset) : most), -Infinity),
  );
}

export interface DeclaredDatatype {
  readonly nameAt: Span;
  readonly parameters: string[];
  readonly alternatives: Alternatives<Span>;
  /** What else the command says about it. */
  readonly attributes: string[];
}

/** The datatypes of a command, in the syntax of SMT-LIB 2.6 or of Z3 before it. */
export function datatypesIn(text: string, command: Command): DeclaredDatatype[] {
  const [, heads, bodies, ...rest] = partsOf(text, command);
  const wordsOf = (parts: readonly Span[]): string[] => parts.map((part) => textOf(text, part));
  const datatype = (nameAt: Span | undefined, constructors: Span[], given: string[]): DeclaredDatatype[] => {
    const isGeneric = given.length === 0 && textOf(text, constructors[0]) === 'par';
    const alternatives = (isGeneric ? partsOf(text, constructors[2]) : constructors).map((alternative) => {
      const [head = alternative, ...fields] = partsOf(text, alternative);
      const named = fields.map((field) => {
        const [fieldName = field, sort = fieldName] = partsOf(text, field);
        return [textOf(text, fieldName), sort] as const;
      });
      return [textOf(text, head), named] as const;
    });
    const parameters = isGeneric ? wordsOf(partsOf(text, constructors[1])) : given;
    return nameAt ? [{ nameAt, parameters, alternatives, attributes: wordsOf(rest) }] : [];
  };
  if (command.name === 'declare-datatype') return datatype(heads, partsOf(text, bodies), []);
  const [headParts, bodyParts] = [partsOf(text, heads), partsOf(text, bodies)];
  if (headParts[0] && text[headParts[0].start] === '(')
    return headParts.flatMap((head, i) => datatype(partsOf(text, head)[0], partsOf(text, bodyParts[i]), []));
  return bodyParts.flatMap((body) => {
    const [nameAt, ...constructors] = partsOf(text, body);
    return datatype(nameAt, constructors, wordsOf(headParts));
  });
}
