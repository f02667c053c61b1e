/** Defines datatypes, each under a name that no different one has. */
import { Z3Error } from '../../low-level/errors';
import type { Z3_constructor, Z3_sort } from '../../low-level/generated/z3-types';
import { cleanUpSoon, hold } from '../../low-level/lifetime';
import {
  type Alternatives,
  depthOf,
  fieldsOf,
  keyOf,
  MAX_SORT_DEPTH,
  mapFields,
  memberNames,
  sortKey,
  TOO_DEEP,
} from '../../low-level/sort-shapes';
import { Z3 } from '../../low-level/z3';
import type { Core, Sort } from '../index';
import { keyOfSort } from '../walking/identity';
import { withSubsorts } from '../walking/subterms';

/** A sort, a position among the datatypes that are defined together, or a sort such as `outer` around those. */
export type FieldSort<Name extends string> = Sort<Name> | number | [outer: Sort<Name>, parts: FieldSort<Name>[]];

export interface Layout<Name extends string> {
  readonly name: string;
  readonly alternatives: Alternatives<FieldSort<Name>>;
}

/** The name of the datatype that Z3's parsers define. */
export const LIST = 'List';

const defined = new WeakMap<object, Map<string, Z3_sort[]>>();

function fieldKey<Name extends string>(field: FieldSort<Name>, names: readonly string[]): string {
  if (typeof field === 'number') return sortKey('datatype', names[field] as string);
  if (!Array.isArray(field)) return keyOfSort(field);
  const [outer, parts] = field;
  return sortKey(
    'built in',
    outer.name(),
    parts.map((part) => fieldKey(part, names)),
  );
}

function requireShallow<Name extends string>(core: Core<Name>, group: readonly Layout<Name>[]): void {
  const steps = (field: FieldSort<Name>, length: number): [number, number?][] => {
    if (typeof field === 'number') return [[length, field]];
    return Array.isArray(field)
      ? field[1].flatMap((part) => steps(part, length + 1))
      : [[length + core.depthOf(field.ptr)]];
  };
  const below = (i: number): [number, number?][] =>
    fieldsOf((group[i] as Layout<Name>).alternatives).flatMap((field) => steps(field, 1));
  const known = new Map<number, number>();
  if (group.some((_, i) => depthOf(i, below, known) > MAX_SORT_DEPTH)) throw new Z3Error(TOO_DEEP, { code: 'limit' });
}

function constructorsOf<Name extends string>(
  core: Core<Name>,
  alternatives: Alternatives<Z3_sort | null | [position: number]>,
): Z3_constructor[] {
  cleanUpSoon();
  return alternatives.map(([name, fields]) =>
    Z3.mk_constructor(
      core.ptr,
      core.symbol(name),
      core.symbol(`is_${name}`),
      fields.map(([field]) => core.symbol(field)),
      fields.map(([, sort]) => (Array.isArray(sort) ? null : sort)),
      fields.map(([, sort]) => (Array.isArray(sort) ? sort[0] : 0)),
    ),
  );
}

function make<Name extends string>(
  core: Core<Name>,
  names: readonly string[],
  constructors: Z3_constructor[][],
  parameters: readonly Z3_sort[],
): Z3_sort[] {
  const symbols = names.map((name) => core.symbol(name));
  if (parameters.length > 0)
    return symbols.map((symbol) => Z3.mk_polymorphic_datatype(core.ptr, symbol, parameters, constructors.flat()));
  const lists = constructors.map((list) => Z3.mk_constructor_list(core.ptr, list));
  return Z3.mk_datatypes(core.ptr, symbols, lists);
}

/** The same sorts each time for the same layouts. */
export function defineDatatypes<Name extends string>(
  core: Core<Name>,
  group: readonly Layout<Name>[],
  parameters: readonly Sort<Name>[] = [],
): Z3_sort[] {
  const { definitions } = core;
  requireShallow(core, group);
  const names = definitions.datatypes.place(
    group.map(({ name }) => name),
    (candidates) =>
      group.map(({ alternatives }) =>
        keyOf(
          mapFields(alternatives, (field) => fieldKey(field, candidates)),
          parameters.map(keyOfSort),
        ),
      ),
  );
  const known = defined.get(core) ?? new Map<string, Z3_sort[]>();
  defined.set(core, known);
  const earlier = known.get(keyOf(names));
  if (earlier) return earlier;

  const handleOf = (field: FieldSort<Name>): Z3_sort => {
    if (typeof field === 'number') return Z3.mk_datatype_sort(core.ptr, core.symbol(names[field] as string), []);
    return Array.isArray(field) ? withSubsorts(core.ptr, field[0].ptr, field[1].map(handleOf)) : field.ptr;
  };
  const constructors = group.map(({ alternatives }) =>
    constructorsOf(
      core,
      mapFields(alternatives, (field) => (typeof field === 'number' ? ([field] as [number]) : handleOf(field))),
    ),
  );
  definitions.hasMemberNamedIs ||= group.some(({ alternatives }) => memberNames(alternatives).includes('is'));
  const variables = parameters.map(({ ptr }) => ptr);
  const define = (): Z3_sort[] => make(core, names, constructors, variables).map(hold);
  const listAt = names.indexOf(LIST);
  // Lanes may have copied a parser's List.
  const sorts = listAt === -1 ? definitions.adding(define) : define();
  known.set(keyOf(names), sorts);
  const list = group[listAt];
  if (list) {
    const alternatives = mapFields(list.alternatives, (field) =>
      field === listAt ? null : hold(typeof field === 'number' ? (sorts[field] as Z3_sort) : handleOf(field)),
    );
    definitions.list = { alternatives, parameters: variables };
  }
  return sorts;
}

/** Call this after Z3 has made a parser. */
export function restoreList<Name extends string>(core: Core<Name>): void {
  const { list } = core.definitions;
  if (list)
    core.definitions.adding(() => make(core, [LIST], [constructorsOf(core, list.alternatives)], list.parameters));
}
