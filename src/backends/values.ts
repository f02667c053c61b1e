import { Z3Error } from '../low-level/errors';
import type { Z3_app, Z3_ast, Z3_context, Z3_func_decl, Z3_model } from '../low-level/generated/z3-types';
import { Z3 } from '../low-level/z3';
import { times } from '../terms/checks';
import type { Definitions } from '../terms/definitions';
import { itemsOf } from '../terms/transfer';
import type { Constructor, Type } from './nodes';
import { reachable } from './types';

/** What `Values` needs of a context. */
export interface Home {
  readonly ptr: Z3_context;
  readonly definitions: Definitions;
  evaluate(term: Z3_ast): Z3_ast;
}

/** libpoly's text for a real root, as Yices and cvc5 print it. */
const algebraicText = /<([^,]*), \(([^,]*), ([^,]*)\)>/;

/** Makes the Z3 terms for a backend's values. They are temporary. */
export class Values {
  /** For each uninterpreted sort, the position of each element by the backend's name for it. */
  private readonly elements = new Map<Type, Map<string, number>>();
  private readonly universes = new Map<Type, Z3_ast[]>();
  readonly context: Z3_context;

  constructor(private readonly home: Home) {
    this.context = home.ptr;
  }

  /** Whether there were elements of uninterpreted sorts. Until `emptyModel`, these are stand-ins. */
  get hasElements(): boolean {
    return this.elements.size > 0;
  }

  bool(value: boolean): Z3_ast {
    return value ? Z3.mk_true(this.context) : Z3.mk_false(this.context);
  }

  /** An integer, fraction or bit-vector in decimal; a float by its bits. */
  numeral(type: Type, text: string): Z3_ast {
    const { context } = this;
    if (type.kind !== 'float') return Z3.mk_numeral(context, text, type.sort);
    const bits = Z3.mk_numeral(
      context,
      text,
      Z3.mk_bv_sort(
        context,
        type.sizes.reduce((sum, size) => sum + size),
      ),
    );
    return this.home.evaluate(Z3.mk_fpa_to_fp_bv(context, bits, type.sort));
  }

  algebraic(type: Type, text: string): Z3_ast {
    const { context } = this;
    const [, polynomial, low = '', high = ''] = algebraicText.exec(text) ?? [];
    if (polynomial === undefined) return this.numeral(type, text);
    const x = Z3.mk_bound(context, 0, type.sort);
    const monomials = polynomial.split(' + ').map((monomial) => {
      const [, factor = '1', variable, power = '1'] = /^\(?(-?\d+)?\)?\*?(x)?(?:\^(\d+))?\)?$/.exec(monomial) ?? [];
      return Z3.mk_mul(context, [this.numeral(type, factor), ...times(variable ? Number(power) : 0, () => x)]);
    });
    const roots = itemsOf(context, Z3.algebraic_rootsSync(context, Z3.mk_add(context, monomials), []));
    const isInside = (root: Z3_ast): boolean =>
      Z3.algebraic_lt(context, this.numeral(type, low), root) &&
      Z3.algebraic_lt(context, root, this.numeral(type, high));
    return roots.find(isInside) ?? this.unreadable(text);
  }

  element(type: Type, name: string): Z3_ast {
    const positions = this.elements.get(type) ?? new Map<string, number>();
    this.elements.set(type, positions);
    const position = positions.get(name) ?? positions.size;
    positions.set(name, position);
    return this.universes.get(type)?.[position] ?? Z3.mk_fresh_const(this.context, 'element', type.sort);
  }

  /** Later entries win. */
  array(type: Type, otherwise: Z3_ast, entries: readonly (readonly [Z3_ast[], Z3_ast])[]): Z3_ast {
    const { context } = this;
    const indices = type.parts.slice(0, -1).map(({ sort }) => sort);
    const [index] = indices;
    const names = indices.map((_, i) => Z3.mk_int_symbol(context, i));
    const base =
      index && indices.length === 1
        ? Z3.mk_const_array(context, index, otherwise)
        : Z3.mk_lambda(context, indices, names, otherwise);
    return entries.reduce((array, [at, value]) => Z3.mk_store_n(context, array, at, value), base);
  }

  construct(type: Type, position: number, fields: Z3_ast[]): Z3_ast {
    return Z3.mk_app(this.context, (type.constructors[position] as Constructor).decl, fields);
  }

  /** For a value that the backend says does not matter. */
  any(type: Type): Z3_ast {
    if (type.kind === 'uninterpreted') return this.element(type, this.elements.get(type)?.keys().next().value ?? '');
    const { context } = this;
    return Z3.model_eval(context, Z3.mk_model(context), Z3.mk_fresh_const(context, 'any', type.sort), true) as Z3_ast;
  }

  /** Reads SMT-LIB in which the types, their constructors and the given terms and functions go by their aliases. */
  parse(
    text: string,
    type: Type,
    known: ReadonlyMap<string, Z3_func_decl>,
    types: Iterable<Type> = reachable(type),
  ): Z3_ast {
    const { context, home } = this;
    const named = [...types].filter(({ kind }) => kind === 'uninterpreted' || kind === 'datatype');
    const wrapper = Z3.mk_fresh_func_decl(context, 'read', [type.sort], Z3.mk_bool_sort(context));
    const constructors = named.flatMap((each) => each.constructors.map(({ alias, decl }) => [alias, decl] as const));
    const decls = new Map([...known, ...constructors, ['read', wrapper]]);
    const symbols = (names: string[]) => names.map((name) => Z3.mk_string_symbol(context, name));
    home.definitions.additions++;
    const parsed = Z3.parse_smtlib2_string(
      context,
      `(assert (read ${text}))`,
      symbols(named.map(({ alias }) => alias)),
      named.map(({ sort }) => sort),
      symbols([...decls.keys()]),
      [...decls.values()],
    );
    return Z3.get_app_arg(context, Z3.ast_vector_get(context, parsed, 0) as unknown as Z3_app, 0);
  }

  /** Folds a term without unknowns. */
  fold(term: Z3_ast): Z3_ast {
    return this.home.evaluate(term);
  }

  unreadable(text: string): never {
    throw new Z3Error(`The solver's model has a value that cannot be read: ${text}`, { code: 'unsupported' });
  }

  /** A model that has only the elements met so far. Z3 makes elements in one way alone: by solving for them. */
  emptyModel(): Z3_model {
    const { context } = this;
    if (!this.hasElements) return Z3.mk_model(context);
    const solver = Z3.mk_simple_solver(context);
    for (const [{ sort }, { size }] of this.elements) {
      const variables = times(size, () => Z3.mk_fresh_const(context, 'element', sort));
      // A lone element must be used to be kept, and an array keeps no name in the model.
      const set = Z3.mk_fresh_const(context, 'elements', Z3.mk_array_sort(context, sort, Z3.mk_int_sort(context)));
      const numbered = variables.map((variable, i) =>
        Z3.mk_eq(context, Z3.mk_select(context, set, variable), Z3.mk_int(context, i, Z3.mk_int_sort(context))),
      );
      const bound = [set, ...variables] as unknown as Z3_app[];
      Z3.solver_assert(context, solver, Z3.mk_exists_const(context, 0, bound, [], Z3.mk_and(context, numbered)));
    }
    Z3.solver_checkSync(context, solver);
    const model = Z3.solver_get_model(context, solver);
    for (const type of this.elements.keys())
      this.universes.set(type, itemsOf(context, Z3.model_get_sort_universe(context, model, type.sort)));
    return model;
  }
}
