/** The variables for constants, and for the cells of functions and arrays. */

import {
  Z3_decl_kind as Op,
  type Z3_ast,
  type Z3_func_decl,
  type Z3_model,
  type Z3_sort,
  Z3_sort_kind,
} from '../../low-level/generated/z3-types';
import { cleanUpSoon } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import { times } from '../../terms/guards/checks';
import { vectorOf } from '../../terms/walking/transfer';
import type { Applications } from './applications';
import {
  type Domain,
  type Literal,
  type Program,
  refuse,
  type Sum,
  scaled,
  sizeOf,
  type Variable,
  valuesOf,
  variableSum,
} from './program';

/** A function or array at indices that are not numbers. Its cases can be listed once the indices have bounds. */
interface Lookup {
  readonly term: Z3_ast;
  readonly indices: readonly Variable[];
  readonly target: Variable;
}

interface Cell {
  readonly indices: readonly number[];
  readonly variable: Variable;
}

const MAX_CASES = 2500;

export class Unknowns {
  private readonly cells = new Map<Z3_func_decl, Map<string, Cell>>();
  private lookups: Lookup[] = [];

  constructor(
    private readonly terms: Applications,
    private readonly program: Program,
    private readonly sumOf: (term: Z3_ast) => Sum,
  ) {}

  get isComplete(): boolean {
    return this.lookups.length === 0;
  }

  /** For a constant, an application of a function, or a `select`. */
  variableOf(term: Z3_ast, indices: readonly Sum[]): Variable {
    const { terms, program } = this;
    const { op, args, sort, decl } = terms.of(term);
    const array = op === Op.Z3_OP_SELECT ? terms.of(args[0] as Z3_ast) : undefined;
    if (array && indices.length !== 1) refuse('arrays with several indices');
    const isPlain = !array || (array.op === Op.Z3_OP_UNINTERPRETED && array.args.length === 0);
    if (isPlain && indices.every((index) => index.terms.length === 0))
      return this.cellOf(
        array?.decl ?? decl,
        indices.map(({ constant }) => constant),
        sort,
      );
    const target = program.variable(terms.domainOf(sort));
    this.lookups.push({ term, indices: indices.map((index) => program.named(index)), target });
    return target;
  }

  /** Spells out the lookups whose indices have few values by now, and says whether there were any. */
  expandLookups(): boolean {
    const { program, lookups } = this;
    const domainOf = (index: Variable): Domain => program.domains[index] as Domain;
    const isReady = ({ indices }: Lookup): boolean =>
      indices.reduce((count, index) => count * sizeOf(domainOf(index)), 1) <= MAX_CASES;
    const ready = lookups.filter(isReady);
    this.lookups = lookups.filter((lookup) => !isReady(lookup));
    for (const { term, indices, target } of ready) {
      const rows = indices.reduce<number[][]>(
        (earlier, index) => earlier.flatMap((row) => valuesOf(domainOf(index)).map((value) => [...row, value])),
        [[]],
      );
      const tableAt = this.tableOf(term);
      const isAt = (row: number[]): Literal =>
        program.all(indices.map((index, i) => program.test(scaled(variableSum(index), 1, -(row[i] as number)), '=')));
      program.constraints.push({ kind: 'choice', target, cases: rows.map((row) => [isAt(row), tableAt(row)]) });
    }
    return ready.length > 0;
  }

  variables(): Variable[] {
    return [...this.cells.values()].flatMap((cells) => Array.from(cells.values(), ({ variable }) => variable));
  }

  /** A temporary model in which each unknown of the terms has the value of its variable. */
  model(roots: readonly Z3_ast[], valueAt: (variable: Variable) => number): Z3_model {
    const { terms } = this;
    const { context } = terms;
    const model = Z3.mk_model(context);
    cleanUpSoon();
    const [subterms, mentioned] = [new Set(roots), new Set<Z3_func_decl>()];
    for (const term of subterms) {
      mentioned.add(terms.of(term).decl);
      for (const argument of terms.of(term).args) subterms.add(argument);
    }
    for (const [decl, cells] of this.cells) {
      if (!mentioned.has(decl)) continue;
      const declared = Z3.get_range(context, decl);
      const isArray = Z3.get_sort_kind(context, declared) === Z3_sort_kind.Z3_ARRAY_SORT;
      const range = isArray ? Z3.get_array_sort_range(context, declared) : declared;
      const domain = isArray
        ? [Z3.get_array_sort_domain(context, declared)]
        : times(Z3.get_arity(context, decl), (i) => Z3.get_domain(context, decl, i));
      const rows = Array.from(cells.values(), ({ indices, variable }) => ({
        at: indices.map((index, i) => terms.termOf(domain[i] as Z3_sort, index)),
        value: terms.termOf(range, valueAt(variable)),
      }));
      const otherwise = rows[0]?.value as Z3_ast;
      if (isArray) {
        const empty = Z3.mk_const_array(context, domain[0] as Z3_sort, otherwise);
        Z3.add_const_interp(
          context,
          model,
          decl,
          rows.reduce((array, { at, value }) => Z3.mk_store(context, array, at[0] as Z3_ast, value), empty),
        );
      } else if (domain.length === 0) {
        Z3.add_const_interp(context, model, decl, otherwise);
      } else {
        const table = Z3.add_func_interp(context, model, decl, otherwise);
        for (const { at, value } of rows) Z3.func_interp_add_entry(context, table, vectorOf(context, at), value);
      }
    }
    return model;
  }

  private cellOf(decl: Z3_func_decl, indices: readonly number[], sort: Z3_sort): Variable {
    const cells = this.cells.get(decl) ?? new Map<string, Cell>();
    const cell = cells.get(`${indices}`) ?? { indices, variable: this.program.variable(this.terms.domainOf(sort)) };
    this.cells.set(decl, cells.set(`${indices}`, cell));
    return cell.variable;
  }

  /** What the function or array has at given indices. */
  private tableOf(term: Z3_ast): (indices: number[]) => Sum {
    const { terms } = this;
    const { op, args, sort } = terms.of(term);
    const stored = new Map<number | undefined, Z3_ast>();
    let source = op === Op.Z3_OP_SELECT ? (args[0] as Z3_ast) : term;
    while (terms.of(source).op === Op.Z3_OP_STORE) {
      const [array, index, value] = terms.of(source).args as [Z3_ast, Z3_ast, Z3_ast];
      const { terms: variables, constant } = this.sumOf(index);
      if (variables.length > 0) refuse('a store at an index that is no number');
      if (!stored.has(constant)) stored.set(constant, value);
      source = array;
    }
    const base = terms.of(source);
    const isUnknown = base.op === Op.Z3_OP_UNINTERPRETED && (source === term || base.args.length === 0);
    if (!isUnknown && base.op !== Op.Z3_OP_CONST_ARRAY) terms.refuse(source);
    return (indices) => {
      const value = stored.get(indices[0]) ?? (isUnknown ? undefined : base.args[0]);
      return value ? this.sumOf(value) : variableSum(this.cellOf(base.decl, indices, sort));
    };
  }
}
