import { mapFields } from '../../low-level/sort-shapes';
import { Z3 } from '../../low-level/z3';
import { Api } from '../core/api';
import { requireSort, type Sort } from '../core/sort';
import type { AnySort, CoercibleToExpr } from '../core/types';
import { defineDatatypes } from '../definitions/datatype-layouts';
import { type FuncDecl, requireFunction } from '../functions/func-decl';
import { description, requireArray, requireFirst, wrongType } from '../guards/checks';
import type { Context, Core, Expr } from '../index';
import type { SortValue } from '../values/value-types';
import { attachMembers, DatatypeExpr, DatatypeSort } from './datatype';
import type { Alternative, DeclaredSort, DeclaredSorts, Enumeration, List, TaggedUnion, Tuple } from './declared';

/** A field's name and sort. The sort may be a datatype that is still being declared. */
export type Field<Name extends string, Label extends string = string> = [Label, AnySort<Name> | Datatype<Name>];

/** A datatype that is being declared. A chain of calls notes its name and alternatives, which never affect assignability. */
export class Datatype<
  in out Name extends string = 'main',
  Called extends string = string,
  Known extends Alternative = never,
> {
  /** The name that the sort will have. */
  readonly name: string;
  /** @internal */
  readonly core: Core<Name>;
  /** @internal */
  readonly constructors: [name: string, fields: Field<Name>[]][] = [];
  /** @internal */
  private readonly names = new Set<string>();
  /** @internal */
  created: DatatypeSort<Name> | undefined;

  /** @internal */
  constructor(core: Core<Name>, name: string) {
    this.name = core.checkedName(name);
    this.core = core;
  }

  /** The context that it belongs to. */
  get ctx(): Context<Name> {
    return this.core.ctx;
  }

  /** Adds a constructor. */
  declare<Tag extends string, Label extends string, Fields extends Field<Name, Label>[]>(
    name: Tag,
    ...fields: Fields
  ): Datatype<Name, Called, Known | [Tag, Fields]>;
  declare(name: string, ...fields: Field<Name>[]): this {
    const { core } = this;
    if (this.names.has(name)) throw new RangeError(`${this.name} already has a constructor '${name}'`);
    const copies = fields.map((field): Field<Name> => {
      const [fieldName, sort] = requireArray(field, 'a name and a sort') as Field<Name>;
      return [core.checkedName(fieldName), sort instanceof Datatype ? core.own(sort) : requireSort(core, sort)];
    });
    if (new Set(copies.map(([field]) => field)).size < copies.length)
      throw new RangeError(`Two fields of '${name}' have the same name`);
    this.constructors.push([core.checkedName(name), copies]);
    this.names.add(name);
    return this;
  }

  /** Makes the sort. If the name already has another definition, it gets a suffix. */
  create<Own extends string, All extends Alternative>(this: Datatype<Name, Own, All>): DeclaredSort<Name, [Own, All]>;
  create(): DatatypeSort<Name> {
    return requireFirst(define(this.core, [this], []), 'datatype');
  }

  /** Makes the sort, with type variables as its parameters. */
  createPolymorphic<Own extends string, All extends Alternative>(
    this: Datatype<Name, Own, All>,
    typeParams: readonly AnySort<Name>[],
  ): DeclaredSort<Name, [Own, All]>;
  createPolymorphic(typeParams: readonly AnySort<Name>[]): DatatypeSort<Name> {
    const parameters = requireArray(typeParams, 'type variables').map((sort) => requireSort(this.core, sort));
    return requireFirst(define(this.core, [this], parameters), 'datatype');
  }

  /** @internal */
  [description](): string {
    return `the declaration of ${this.name} (call create() for its sort)`;
  }
}

/** A field's sort, or its position among the datatypes that are defined together. */
function resolve<Name extends string>(
  sort: Field<Name>[1],
  positions: Map<Datatype<Name>, number>,
): Sort<Name> | number {
  if (!(sort instanceof Datatype)) return sort;
  const found = positions.get(sort) ?? sort.created;
  if (found !== undefined) return found;
  throw new TypeError(`${sort.name} has not been created: pass both datatypes to Datatype.createDatatypes`);
}

/** Z3 keeps a half-made definition when it finds this out for itself. */
function requireFiniteValues<Name extends string>(group: Datatype<Name>[]): void {
  const waiting = new Map<unknown, { draft: Datatype<Name>; missing: number }[]>(group.map((draft) => [draft, []]));
  const inhabited = new Set<Datatype<Name>>();
  for (const draft of group) {
    for (const [, fields] of draft.constructors) {
      const needs = fields.filter(([, sort]) => waiting.has(sort));
      const way = { draft, missing: needs.length };
      for (const [, sort] of needs) waiting.get(sort)?.push(way);
      if (needs.length === 0) inhabited.add(draft);
    }
  }
  for (const draft of inhabited)
    for (const way of waiting.get(draft) ?? []) if (--way.missing === 0) inhabited.add(way.draft);
  const empty = group.find((draft) => !inhabited.has(draft));
  if (empty) throw new RangeError(`${empty.name} has no values: it needs a constructor that does not recurse`);
}

function define<Name extends string>(
  core: Core<Name>,
  group: Datatype<Name>[],
  parameters: Sort<Name>[],
): DatatypeSort<Name>[] {
  requireFiniteValues(group);
  if (new Set(group.map(({ name }) => name)).size < group.length)
    throw new RangeError('Two datatypes have the same name');
  const positions = new Map(group.map((draft, i) => [draft, i]));
  const layouts = group.map(({ name, constructors }) => ({
    name,
    alternatives: mapFields(constructors, (sort) => resolve(sort, positions)),
  }));
  const handles = defineDatatypes(core, layouts, parameters);
  const sorts = handles.map((handle) => core.sort<DatatypeSort<Name>>(handle));
  group.forEach((draft, i) => {
    draft.created = sorts[i];
  });
  sorts.forEach(attachMembers);
  return sorts;
}

/** `Datatype` of a context. */
export interface DatatypeCreation<in out Name extends string> {
  /** Starts declaring a datatype. */
  <Called extends string>(name: Called): Datatype<Name, Called>;
  /** Makes the sorts of datatypes that refer to each other. */
  createDatatypes<Drafts extends Datatype<Name>[]>(...datatypes: Drafts): DeclaredSorts<Name, Drafts>;
  /** `datatype.createPolymorphic(typeParams)` */
  createPolymorphicDatatype<Called extends string, Known extends Alternative>(
    typeParams: readonly AnySort<Name>[],
    datatype: Datatype<Name, Called, Known>,
  ): DeclaredSort<Name, [Called, Known]>;
}

function datatypeCreation<Name extends string>(core: Core<Name>): DatatypeCreation<Name> {
  const draft = (value: Datatype<Name>): Datatype<Name> => core.require(value, Datatype, 'a datatype declaration');
  function create(name: string): Datatype<Name> {
    return new Datatype(core, name);
  }
  create.createDatatypes = (...group: Datatype<Name>[]) =>
    group.length === 0 ? [] : define(core, group.map(draft), []);
  create.createPolymorphicDatatype = (typeParams: readonly AnySort<Name>[], datatype: Datatype<Name>) =>
    draft(datatype).createPolymorphic(typeParams);
  return create as DatatypeCreation<Name>;
}

/** Algebraic datatypes. */
export class DatatypeApi<in out Name extends string> extends Api<Name> {
  /** Declares datatypes. */
  readonly Datatype: DatatypeCreation<Name> = datatypeCreation(this.core);

  /** A sort of named constants. Its values are those names, and a name stands for its constant in operators. */
  EnumSort<Called extends string, Member extends string>(
    name: Called,
    names: readonly Member[],
  ): Enumeration<Name, Called, Member>;
  EnumSort(name: string, names: readonly string[]): unknown {
    const draft = this.Datatype(name);
    for (const member of requireArray(names, 'names')) draft.declare(member);
    return draft.create();
  }

  /** A sort of tuples, whose constructor has the sort's name and whose fields are `project0` and so on. */
  TupleSort<Called extends string, Sorts extends readonly Sort<Name>[]>(
    name: Called,
    sorts: readonly [...Sorts],
  ): Tuple<Name, Called, Sorts>;
  TupleSort(name: string, sorts: readonly Sort<Name>[]): unknown {
    const fields = requireArray(sorts, 'sorts').map((sort, i): Field<Name> => [`project${i}`, sort]);
    const sort = this.Datatype(name)
      .declare(name, ...fields)
      .create();
    sort.isTuple = true;
    return sort;
  }

  /** A tagged union, with the constructors `inject0`, `inject1`, … and the fields `project0`, `project1`, …. */
  DisjointSum<Called extends string, Sorts extends readonly Sort<Name>[]>(
    name: Called,
    sorts: readonly [...Sorts],
  ): TaggedUnion<Name, Called, Sorts>;
  DisjointSum(name: string, sorts: readonly Sort<Name>[]): unknown {
    const draft = this.Datatype(name);
    for (const [i, sort] of requireArray(sorts, 'sorts').entries()) draft.declare(`inject${i}`, [`project${i}`, sort]);
    return draft.create();
  }

  /** A list sort, with `nil` and `cons(head, tail)`. */
  ListSort<Called extends string, ElemSort extends Sort<Name>>(
    name: Called,
    elemSort: ElemSort,
  ): List<Name, Called, ElemSort>;
  ListSort(name: string, elemSort: Sort<Name>): unknown {
    const draft = this.Datatype(name);
    return draft.declare('nil').declare('cons', ['head', elemSort], ['tail', draft]).create();
  }

  /** The same value with one field replaced. */
  updateField<Value = SortValue<DatatypeSort<Name>>, Title extends string = 'datatype'>(
    term: DatatypeExpr<Name, Value, Title> | Expr<Name>,
    field: FuncDecl<Name>,
    value: CoercibleToExpr<Name>,
  ): DatatypeExpr<Name, Value, Title> {
    const { core } = this;
    if (!core.is(term, DatatypeExpr)) throw wrongType('a term of a datatype', term);
    const replacement = requireFunction(core, field).range().coerce(value);
    return core.term(Z3.datatype_update_field(core.ptr, field.ptr, term.ptr, replacement.ptr));
  }

  /** Whether it is a datatype sort. */
  isDatatypeSort(value: unknown): value is DatatypeSort<Name> {
    return this.core.is(value, DatatypeSort);
  }
}
