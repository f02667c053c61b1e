import type { Z3_ast } from '../../low-level/generated/z3-types';
import { apart } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { Expr } from '../core/expr';
import { Sort } from '../core/sort';
import type { CoercibleToExpr } from '../core/types';
import type { FuncDecl } from '../functions/func-decl';
import { requireIndex, requireString, times } from '../guards/checks';
import type { DatatypeValue } from '../values/values';

/** One alternative of a datatype. */
export interface Constructor<in out Name extends string = 'main'> {
  /** Builds a value. */
  readonly make: FuncDecl<Name>;
  /** Tests whether a value was built by `make`. */
  readonly test: FuncDecl<Name>;
  /** Reads each field, in order. */
  readonly fields: FuncDecl<Name>[];
}

/**
 * A datatype's parts by name.
 * @internal
 */
export interface Names<in out Name extends string> {
  readonly constructors: ReadonlyMap<unknown, Constructor<Name>>;
  readonly members: ReadonlyMap<string, FuncDecl<Name>>;
  /** No constructor has a field. */
  readonly isEnumeration: boolean;
}

/**
 * An algebraic datatype. `Value` is what `model.value` gives, and `Title` tells it from other datatypes in an
 * equation. Neither affects assignability.
 *
 * As in z3-solver, the sort also gets a property for each constructor (`List.cons`), test
 * (`List.is_cons`) and field (`List.head`). `member` reaches them under any name.
 */
export class DatatypeSort<
  in out Name extends string = 'main',
  Value = DatatypeValue | string | unknown[],
  Title extends string = 'datatype',
> extends Sort<Name> {
  declare readonly __typename: 'DatatypeSort';
  /** @internal */
  isTuple = false;
  /** @internal */
  knownConstructors: Constructor<Name>[] | undefined = undefined;
  /** @internal */
  knownNames: Names<Name> | undefined = undefined;

  /** How many constructors it has. */
  numConstructors(): number {
    return this.constructors().length;
  }

  /** The function that builds one alternative. */
  constructorDecl(index: number): FuncDecl<Name> {
    return alternative(this, index).make;
  }

  /** The predicate that tests for one alternative. */
  recognizer(index: number): FuncDecl<Name> {
    return alternative(this, index).test;
  }

  /** The function that reads one field of one alternative. */
  accessor(constructorIndex: number, fieldIndex: number): FuncDecl<Name> {
    const { fields } = alternative(this, constructorIndex);
    return fields[requireIndex(fieldIndex, fields.length)] as FuncDecl<Name>;
  }

  /** All alternatives. */
  constructors(): readonly Constructor<Name>[] {
    const { core, ptr } = this;
    const describe = (i: number): Constructor<Name> => {
      const make: FuncDecl<Name> = core.funcDecl(Z3.get_datatype_sort_constructor(core.ptr, ptr, i));
      return {
        make,
        test: core.funcDecl(Z3.get_datatype_sort_recognizer(core.ptr, ptr, i)),
        fields: times(make.arity(), (k) =>
          core.funcDecl(Z3.get_datatype_sort_constructor_accessor(core.ptr, ptr, i, k)),
        ),
      };
    };
    this.knownConstructors ??= apart(() => times(Z3.get_datatype_sort_num_constructors(core.ptr, ptr), describe));
    return this.knownConstructors;
  }

  /** A constructor, a field, or a test (`is_` and the constructor's name). */
  member(name: string): FuncDecl<Name> {
    requireString(name, 'the name');
    const found = namesOf(this).members.get(name);
    if (!found) throw new RangeError(`The datatype ${this} has no member '${name}'`);
    return found;
  }

  /** A term of this sort. A string names a constructor without fields. */
  override cast(value: CoercibleToExpr<Name>): DatatypeExpr<Name, Value, Title> {
    return this.coerce(value) as DatatypeExpr<Name, Value, Title>;
  }

  /**
   * Also takes back the values that a model gives.
   * @internal
   */
  override literal(value: unknown): Expr<Name> {
    if (this.isTuple && Array.isArray(value)) return this.constructorDecl(0).call(...value);
    const { tag, fields = {} } = typeof value === 'string' ? { tag: value } : ((value ?? {}) as Partial<DatatypeValue>);
    const chosen = namesOf(this).constructors.get(tag) ?? this.refuse(value);
    return chosen.make.call(...chosen.fields.map((field) => fields[field.name()] as never));
  }

  /** @internal */
  override parts(): Sort<Name>[] {
    return this.constructors().flatMap(({ make }) => make.domainSorts());
  }

  /** @internal */
  override application(handle: Z3_ast): DatatypeExpr<Name, Value, Title> {
    return new DatatypeExpr(this, handle);
  }
}

/** A term of a datatype. */
export class DatatypeExpr<
  in out Name extends string = 'main',
  Value = DatatypeValue | string | unknown[],
  Title extends string = 'datatype',
> extends Expr<Name, DatatypeSort<Name, Value, Title>> {
  declare readonly __typename: 'DatatypeExpr';
}

function alternative<Name extends string>(sort: DatatypeSort<Name>, index: number): Constructor<Name> {
  const all = sort.constructors();
  return all[requireIndex(index, all.length)] as Constructor<Name>;
}

/** Names that the user chose come before the derived names of tests. */
function members<Name extends string>(sort: DatatypeSort<Name>): [string, FuncDecl<Name>][] {
  const named = (decl: FuncDecl<Name>): [string, FuncDecl<Name>] => [String(decl.name()), decl];
  const all = sort.constructors();
  return [
    ...all.map(({ make }) => named(make)),
    ...all.flatMap(({ fields }) => fields.map(named)),
    ...all.map(({ make, test }): [string, FuncDecl<Name>] => [`is_${make.name()}`, test]),
  ];
}

/**
 * Of two parts with one name, it has the first.
 * @internal
 */
export function namesOf<Name extends string>(sort: DatatypeSort<Name>): Names<Name> {
  const all = sort.constructors();
  sort.knownNames ??= {
    constructors: new Map(all.toReversed().map((each) => [each.make.name(), each])),
    members: new Map(members(sort).reverse()),
    isEnumeration: all.every(({ fields }) => fields.length === 0),
  };
  return sort.knownNames;
}

/**
 * Gives the sort a property for each member, without breaking what the sort already has.
 * @internal
 */
export function attachMembers<Name extends string>(sort: DatatypeSort<Name>): void {
  const properties = sort as unknown as Record<string, unknown>;
  for (const [name, decl] of members(sort)) {
    const taken = properties[name];
    const member = decl.arity() === 0 ? decl.call() : decl;
    if (!(name in sort)) {
      properties[name] = member;
    } else if (typeof taken === 'function' && name !== 'constructor' && !Object.hasOwn(sort, name)) {
      // A field called `name`: `sort.name()` stays the method, and in all else `sort.name` is the field.
      const both = taken.bind(sort);
      for (const key of ['name', 'length']) Reflect.deleteProperty(both, key);
      properties[name] = Object.assign(Object.setPrototypeOf(both, member), { call: decl.call.bind(decl) });
    }
  }
}
