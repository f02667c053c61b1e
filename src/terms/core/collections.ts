import {
  type Z3_ast,
  Z3_ast_kind,
  type Z3_ast_map,
  type Z3_ast_vector,
  type Z3_func_decl,
  type Z3_sort,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import { requireIndex, requireInteger, times } from '../guards/checks';
import type { Context, Core } from '../index';
import { vectorOf } from '../walking/transfer';
import { Ast } from './ast';
import { Resource } from './resource';
import { translateAsts } from './translate';
import type { AnyAst } from './types';

/** @internal */
export function wrapAst<Name extends string, Item = AnyAst<Name>>(core: Core<Name>, handle: Z3_ast): Item {
  const kind = Z3.get_ast_kind(core.ptr, handle);
  if (kind === Z3_ast_kind.Z3_SORT_AST) return core.sort(handle as Z3_sort) as Item;
  return kind === Z3_ast_kind.Z3_FUNC_DECL_AST ? core.funcDecl(handle as Z3_func_decl) : core.term(handle);
}

function handleOf<Name extends string>(core: Core<Name>, item: Ast<Name>): Z3_ast {
  return core.require(item, Ast, 'a term, sort or declaration').ast;
}

/**
 * One item, or those from `from` up to but without `to`. Negative positions count from the end.
 * @internal
 */
export function pick<Item>(length: number, item: (index: number) => Item, from: number, to?: number): Item | Item[] {
  const position = (index: number): number => (typeof index === 'number' && index < 0 ? index + length : index);
  if (to === undefined) return item(requireIndex(position(from), length));
  const start = requireInteger(position(from), 'the start', 0, length);
  const end = requireInteger(position(to), 'the end', 0, length);
  return times(Math.max(0, end - start), (i) => item(start + i));
}

/** A list of terms, sorts or declarations inside Z3. */
export class AstVector<in out Name extends string = 'main', out Item extends Ast<Name> = AnyAst<Name>>
  extends Resource<Name, Z3_ast_vector>
  implements Iterable<Item>
{
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'AstVector';

  /** @internal */
  static of<Name extends string, Item extends Ast<Name>>(
    core: Core<Name>,
    items: readonly Item[],
  ): AstVector<Name, Item> {
    return new AstVector(
      core,
      vectorOf(
        core.ptr,
        items.map((item) => item.ast),
      ),
    );
  }

  /** How many items it has. */
  length(): number {
    return Z3.ast_vector_size(this.core.ptr, this.ptr);
  }

  /** The items, in order. */
  [Symbol.iterator](): IterableIterator<Item> {
    return this.values();
  }

  /** Each position with its item. */
  *entries(): IterableIterator<[number, Item]> {
    for (const index of this.keys()) yield [index, this.get(index)];
  }

  /** The positions. */
  *keys(): IterableIterator<number> {
    for (let index = 0; index < this.length(); index++) yield index;
  }

  /** The items, in order. */
  *values(): IterableIterator<Item> {
    for (const index of this.keys()) yield this.get(index);
  }

  /** One item, or those from `from` up to but without `to`. Negative positions count from the end. */
  get(index: number): Item;
  get(from: number, to: number): Item[];
  get(from: number, to?: number): Item | Item[] {
    const { core, ptr } = this;
    const item = (index: number): Item => {
      const handle: Z3_ast | null = Z3.ast_vector_get(core.ptr, ptr, index);
      if (handle === null) throw new RangeError(`Item ${index} has not been set since the vector was resized`);
      return wrapAst(core, handle);
    };
    return pick(this.length(), item, from, to);
  }

  /** Replaces an item. */
  set(index: number, item: Item): void {
    Z3.ast_vector_set(this.core.ptr, this.ptr, requireIndex(index, this.length()), handleOf(this.core, item));
  }

  /** Appends an item. */
  push(item: Item): void {
    Z3.ast_vector_push(this.core.ptr, this.ptr, handleOf(this.core, item));
  }

  /** Cuts the vector off, or adds places that must be `set` before they are read. */
  resize(size: number): void {
    Z3.ast_vector_resize(this.core.ptr, this.ptr, requireInteger(size, 'the size'));
  }

  /** Whether it has an item of the same structure. */
  has(item: Item): boolean {
    const handle = handleOf(this.core, item);
    return [...this.keys()].some((index) => Z3.ast_vector_get(this.core.ptr, this.ptr, index) === handle);
  }

  /** A copy in another context. */
  translate<Target extends string>(target: Context<Target>): AstVector<Target> {
    const [core, copies] = translateAsts(
      this.core,
      Array.from(this, ({ ast }) => ast),
      target,
    );
    return AstVector.of(
      core,
      copies.map((copy) => wrapAst(core, copy)),
    );
  }

  /** The items as an s-expression. */
  sexpr(): string {
    return Z3.ast_vector_to_string(this.core.ptr, this.ptr);
  }

  override toString(): string {
    return this.sexpr();
  }
}

/** A map between terms, sorts or declarations inside Z3. Keys are compared by structure. */
export class AstMap<
    in out Name extends string = 'main',
    Key extends Ast<Name> = AnyAst<Name>,
    Value extends Ast<Name> = AnyAst<Name>,
  >
  extends Resource<Name, Z3_ast_map>
  implements Iterable<[Key, Value]>
{
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'AstMap';

  /** How many entries it has. */
  get size(): number {
    return Z3.ast_map_size(this.core.ptr, this.ptr);
  }

  /** Each key with its value. */
  [Symbol.iterator](): IterableIterator<[Key, Value]> {
    return this.entries();
  }

  /** Each key with its value. */
  *entries(): IterableIterator<[Key, Value]> {
    for (const key of this.keys()) {
      const value = this.get(key);
      if (value) yield [key, value];
    }
  }

  /** The keys. */
  keys(): AstVector<Name, Key> {
    return new AstVector(this.core, Z3.ast_map_keys(this.core.ptr, this.ptr));
  }

  /** The values. */
  *values(): IterableIterator<Value> {
    for (const [, value] of this.entries()) yield value;
  }

  /** The value of a key, if it has one. */
  get(key: Key): Value | undefined {
    return this.has(key)
      ? wrapAst<Name, Value>(this.core, Z3.ast_map_find(this.core.ptr, this.ptr, key.ast))
      : undefined;
  }

  /** Adds or replaces an entry. */
  set(key: Key, value: Value): void {
    Z3.ast_map_insert(this.core.ptr, this.ptr, handleOf(this.core, key), handleOf(this.core, value));
  }

  /** Removes an entry, if it is there. */
  delete(key: Key): void {
    Z3.ast_map_erase(this.core.ptr, this.ptr, handleOf(this.core, key));
  }

  /** Removes all entries. */
  clear(): void {
    Z3.ast_map_reset(this.core.ptr, this.ptr);
  }

  /** Whether the key has a value. */
  has(key: Key): boolean {
    return Z3.ast_map_contains(this.core.ptr, this.ptr, handleOf(this.core, key));
  }

  /** The entries as an s-expression. */
  sexpr(): string {
    return Z3.ast_map_to_string(this.core.ptr, this.ptr);
  }

  override toString(): string {
    return this.sexpr();
  }
}

/** The `AstVector` constructor of a context. */
export interface AstVectorCtor<in out Name extends string> {
  /** An empty vector, or the one behind a low-level handle. */
  new <Item extends Ast<Name> = AnyAst<Name>>(handle?: Z3_ast_vector): AstVector<Name, Item>;
}

/** The `AstMap` constructor of a context. */
export interface AstMapCtor<in out Name extends string> {
  /** An empty map, or the one behind a low-level handle. */
  new <Key extends Ast<Name> = AnyAst<Name>, Value extends Ast<Name> = AnyAst<Name>>(
    handle?: Z3_ast_map,
  ): AstMap<Name, Key, Value>;
}
