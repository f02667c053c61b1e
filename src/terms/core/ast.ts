import type { Z3_ast } from '../../low-level/generated/z3-types';
import { keep } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { wrongType } from '../guards/checks';
import type { Context, Expr, Sort } from '../index';
import { Core } from './core';
import { inspection } from './resource';

/** @internal */
export function coreOf<Name extends string>(context: Context<Name>): Core<Name> {
  if (!(context?.core instanceof Core)) throw wrongType('a Context', context);
  return context.core;
}

/** A term, sort or declaration. It never changes, and is freed by garbage collection. */
export abstract class Ast<in out Name extends string = 'main', out Ptr = unknown> {
  /** Tells the classes apart for TypeScript; it does not exist at run time. */
  declare readonly __typename: 'Ast' | 'FuncDecl' | Sort['__typename'] | Expr['__typename'];
  /** The handle, for the low-level API. It is valid for as long as this object is reachable. */
  readonly ptr: Ptr;
  /** @internal */
  readonly core: Core<Name>;
  /** @internal */
  readonly keeper: object;

  /** @internal */
  constructor(core: Core<Name>, handle: Ptr) {
    this.ptr = handle;
    this.core = core;
    this.keeper = keep(handle as Z3_ast);
  }

  /** The context that this belongs to. */
  get ctx(): Context<Name> {
    return this.core.ctx;
  }

  /** The same handle as `ptr`, typed as a `Z3_ast`. */
  get ast(): Z3_ast {
    return this.ptr as Z3_ast;
  }

  /** A number that no other live term of the context has. */
  id(): number {
    return Z3.get_ast_id(this.core.ptr, this.ast);
  }

  /** Whether both are the same structure. `eq` builds an equation instead. */
  eqIdentity(other: Ast<Name>): boolean {
    return this.ast === this.core.require(other, Ast, 'a term, sort or declaration').ast;
  }

  /** The opposite of `eqIdentity`. */
  neqIdentity(other: Ast<Name>): boolean {
    return !this.eqIdentity(other);
  }

  /** The SMT-LIB form. */
  sexpr(): string {
    return Z3.ast_to_string(this.core.ptr, this.ast);
  }

  /** A hash of the structure. */
  hash(): number {
    return Z3.get_ast_hash(this.core.ptr, this.ast);
  }

  /** The SMT-LIB form. */
  toString(): string {
    return this.sexpr();
  }

  /** The SMT-LIB form. */
  toJSON(): string {
    return this.sexpr();
  }

  /** @internal */
  [inspection](): string {
    return this.sexpr();
  }
}
