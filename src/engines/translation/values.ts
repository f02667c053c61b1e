import { Z3Error } from '../../low-level/errors';
import type {
  Z3_app,
  Z3_ast,
  Z3_ast_vector,
  Z3_context,
  Z3_func_decl,
  Z3_model,
  Z3_symbol,
} from '../../low-level/generated/z3-types';
import { Z3 } from '../../low-level/z3';
import type { Core } from '../../terms';
import { restoreList } from '../../terms/definitions/datatype-layouts';
import { times } from '../../terms/guards/checks';
import { itemsOf } from '../../terms/walking/transfer';
import type { Constructor, Type } from './nodes';
import { domainOf, keyOf, rangeOf } from './types';

/** One level of a backend's array. Later entries win. */
export interface Table<Value> {
  /** How many indices an entry has: all, or by default only the first, at which there is then a row. */
  readonly width?: number;
  readonly otherwise: Value | undefined;
  readonly entries: readonly (readonly [at: readonly Value[], value: Value])[];
}

/** Reads a term from its leaves up: no recursion, and each part once. */
export function bottomUp<Term>(
  root: Term,
  partsOf: (term: Term) => readonly Term[],
  make: (term: Term, parts: Z3_ast[]) => Z3_ast,
  made = new Map<Term, Z3_ast>(),
): Z3_ast {
  const pending: [Term, (readonly Term[])?][] = [[root]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [term, parts] = next;
    if (made.has(term)) continue;
    if (parts) {
      made.set(
        term,
        make(
          term,
          parts.map((part) => made.get(part) as Z3_ast),
        ),
      );
      continue;
    }
    const found = partsOf(term);
    pending.push([term, found]);
    for (const part of found) pending.push([part]);
  }
  return made.get(root) as Z3_ast;
}

/** libpoly's text for a real root, as Yices and cvc5 print it. */
const algebraicText = /<([^,]*), \(([^,]*), ([^,]*)\)>/;

/** Makes the Z3 terms for a backend's values. They are temporary. */
export class Values {
  /** For each uninterpreted sort, the position of each element by the backend's number for it. */
  private readonly elements = new Map<Type, Map<number, number>>();
  private readonly universes = new Map<Type, Z3_ast[]>();
  private readonly applications = new Map<string, Z3_ast>();
  /** By the key of some index types: the only indices at which arrays count, after one that stands for all others. */
  readonly samples = new Map<string, () => Z3_ast[][]>();

  private constructor(
    readonly context: Z3_context,
    /** Folds a term without unknowns. */
    readonly fold: (term: Z3_ast) => Z3_ast,
    private readonly parsing: (parse: () => Z3_ast_vector) => Z3_ast_vector,
  ) {}

  static of<Name extends string>(core: Core<Name>): Values {
    return new Values(
      core.ptr,
      (term) => core.evaluate(term),
      (parse) => {
        try {
          return core.definitions.adding(parse);
        } finally {
          restoreList(core);
        }
      },
    );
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
    return this.fold(Z3.mk_fpa_to_fp_bv(context, bits, type.sort));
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

  element(type: Type, id: number): Z3_ast {
    const positions = this.elements.get(type) ?? new Map<number, number>();
    this.elements.set(type, positions);
    const position = positions.get(id) ?? positions.size;
    positions.set(id, position);
    return this.universes.get(type)?.[position] ?? this.standIn(position, type);
  }

  /** It may equal a user's constant, so it never joins their terms or models. */
  private standIn(position: number, { sort }: Pick<Type, 'sort'>): Z3_ast {
    return Z3.mk_const(this.context, Z3.mk_int_symbol(this.context, position), sort);
  }

  private names(count: number): Z3_symbol[] {
    return times(count, (i) => Z3.mk_int_symbol(this.context, i));
  }

  array<Value>(
    type: Type,
    array: Value,
    open: (array: Value, index: Type) => Table<Value>,
    read: (value: Value, type: Type) => Z3_ast,
  ): Z3_ast {
    const { context } = this;
    const [domain, range] = [domainOf(type), rangeOf(type)];
    const sorts = domain.map(({ sort }) => sort);
    const cell = (value: Value | undefined): Z3_ast => (value === undefined ? this.any(range) : read(value, range));
    const rowsOf = ({ entries }: Table<Value>, depth: number): [Z3_ast[], Value][] =>
      entries.map(([at, value]) => [at.map((index, i) => read(index, domain[depth + i] as Type)), value]);
    const lambda = (body: Z3_ast): Z3_ast => Z3.mk_lambda(context, sorts, this.names(sorts.length), body);
    const tabled = (otherwise: Z3_ast, entries: [Z3_ast[], Z3_ast][]): Z3_ast =>
      entries.reduce(
        (rest, [at, value]) => Z3.mk_store_n(context, rest, at, value),
        sorts.length === 1 ? Z3.mk_const_array(context, (domain[0] as Type).sort, otherwise) : lambda(otherwise),
      );
    const top = open(array, domain[0] as Type);
    const width = top.width ?? 1;
    const sample = this.samples.get(keyOf(domain))?.();
    if (sample) {
      const finder = (value: Value | undefined, depth: number): ((at: Z3_ast[]) => Z3_ast) => {
        if (value === undefined || depth === domain.length) {
          let found: Z3_ast | undefined;
          return () => (found ??= cell(value));
        }
        const table = depth === 0 ? top : open(value, domain[depth] as Type);
        const rows = new Map(rowsOf(table, depth).map(([at, row]) => [at.join(), finder(row, depth + width)]));
        const otherwise = finder(table.otherwise, depth + width);
        return (at) => (rows.get(at.slice(depth, depth + width).join()) ?? otherwise)(at);
      };
      const find = finder(array, 0);
      const entries = sample.map((at): [Z3_ast[], Z3_ast] => [at, find(at)]);
      const otherwise = entries[0]?.[1] as Z3_ast;
      // In one order and without repeats, so that equal arrays are the same term.
      return tabled(otherwise, [
        ...new Map(
          entries.filter(([, value]) => value !== otherwise).map((entry) => [entry[0].join(), entry]),
        ).values(),
      ]);
    }
    if (width === domain.length)
      return tabled(
        cell(top.otherwise),
        rowsOf(top, 0).map(([at, value]) => [at, cell(value)]),
      );
    const body = (value: Value | undefined, depth: number): Z3_ast => {
      if (value === undefined || depth === domain.length) return cell(value);
      const [table, index] = [
        open(value, domain[depth] as Type),
        Z3.mk_bound(context, domain.length - 1 - depth, (domain[depth] as Type).sort),
      ];
      return rowsOf(table, depth).reduce(
        (rest, [[at], row]) => Z3.mk_ite(context, Z3.mk_eq(context, index, at as Z3_ast), body(row, depth + 1), rest),
        body(table.otherwise, depth + 1),
      );
    };
    return lambda(body(array, 0));
  }

  construct(type: Type, position: number, fields: Z3_ast[]): Z3_ast {
    return Z3.mk_app(this.context, (type.constructors[position] as Constructor).decl, fields);
  }

  /** For a value that the backend says does not matter. */
  any(type: Type): Z3_ast {
    const { context } = this;
    if (type.kind === 'uninterpreted') return this.element(type, this.elements.get(type)?.keys().next().value ?? 0);
    return Z3.model_eval(context, Z3.mk_model(context), this.standIn(0, type), true) as Z3_ast;
  }

  /** Reads SMT-LIB that has no names but Z3's own and the aliases given. Sorts are left out: they would bring in users' names. */
  parse(text: string, known: ReadonlyMap<string, Z3_func_decl>): Z3_ast {
    const { context } = this;
    const names = Array.from(known.keys(), (name) => Z3.mk_string_symbol(context, name));
    const script = `(assert (let ((term ${text})) (= term term)))`;
    const parsed = this.parsing(() => Z3.parse_smtlib2_string(context, script, [], [], names, [...known.values()]));
    return Z3.get_app_arg(context, Z3.ast_vector_get(context, parsed, 0) as unknown as Z3_app, 0);
  }

  /** Applies an operator, given as SMT-LIB in which the arguments are called `a0`, `a1` and so on. */
  apply(text: string, args: readonly Z3_ast[]): Z3_ast {
    const { context } = this;
    const sorts = args.map((argument) => Z3.get_sort(context, argument));
    const standIns = sorts.map((sort, i) => this.standIn(i, { sort }));
    const key = `${sorts} ${text}`;
    const known = standIns.map((term, i) => [`a${i}`, Z3.get_app_decl(context, term as unknown as Z3_app)] as const);
    const generic = this.applications.get(key) ?? this.parse(text, new Map(known));
    this.applications.set(key, generic);
    return Z3.substitute(context, generic, standIns, args);
  }

  /** The declaration of an operator, which Z3's parser can name where its C API cannot. */
  operator(head: string, domain: readonly Type[]): Z3_func_decl {
    const text = `(${head} ${domain.map((_, i) => `a${i}`).join(' ')})`;
    const application = this.apply(
      text,
      domain.map((type, i) => this.standIn(i, type)),
    );
    return Z3.get_app_decl(this.context, application as unknown as Z3_app);
  }

  unreadable(text: string): never {
    throw new Z3Error(`The solver's model has a value that cannot be read: ${text}`, { code: 'unsupported' });
  }

  /** How many elements of an uninterpreted sort have been met. */
  countOf(type: Type): number {
    return this.elements.get(type)?.size ?? 1;
  }

  /**
   * A model that has only the elements met so far. Z3 makes elements in one way alone: by solving for them.
   * `given` has, by their stand-ins, those that are elements of an earlier model.
   */
  emptyModel(given: ReadonlyMap<Z3_ast, Z3_ast>): Z3_model {
    const { context } = this;
    if (!this.hasElements) return Z3.mk_model(context);
    const solver = Z3.mk_simple_solver(context);
    const givenOf = (type: Type): (Z3_ast | undefined)[] =>
      times(this.countOf(type), (i) => given.get(this.standIn(i, type)));
    for (const [type, { size }] of this.elements) {
      const [{ sort }, int] = [type, Z3.mk_int_sort(context)];
      // A lone element must be used to be kept, and bound names stay out of the model.
      const sorts = [Z3.mk_array_sort(context, sort, int), ...times(size, () => sort)];
      const set = Z3.mk_bound(context, size, Z3.mk_array_sort(context, sort, int));
      const numbered = givenOf(type).map((element, i) =>
        Z3.mk_eq(
          context,
          Z3.mk_select(context, set, element ?? Z3.mk_bound(context, i, sort)),
          Z3.mk_int(context, i, int),
        ),
      );
      Z3.solver_assert(
        context,
        solver,
        Z3.mk_exists(context, 0, [], sorts, this.names(size + 1), Z3.mk_and(context, numbered)),
      );
    }
    Z3.solver_checkSync(context, solver);
    const model = Z3.solver_get_model(context, solver);
    const taken = new Set(given.values());
    for (const type of this.elements.keys()) {
      const universe = itemsOf(context, Z3.model_get_sort_universe(context, model, type.sort));
      const made = universe.filter((element) => !taken.has(element)).reverse();
      this.universes.set(
        type,
        givenOf(type).map((element) => element ?? (made.pop() as Z3_ast)),
      );
    }
    return model;
  }
}
