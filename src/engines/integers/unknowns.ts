/** The variables for constants, and for the cells of functions and arrays. */

import {
  Z3_decl_kind as Op,
  type Z3_ast,
  type Z3_func_decl,
  type Z3_model,
  type Z3_sort,
} from '../../low-level/generated/z3-types';
import type { Applications } from './applications';
import { either } from './arithmetic';
import { modelOf, type Row, type Table } from './model';
import {
  combined,
  constantSum,
  type Domain,
  difference,
  type Literal,
  literalSum,
  type Program,
  refuse,
  type Sum,
  scaled,
  sizeOf,
  TRUE,
  type Variable,
  valueOfSum,
  valuesOf,
  variableSum,
} from './program';

/** A function or array at indices that are not numbers. Its cases can be listed once the indices have bounds. */
interface Lookup {
  readonly term: Z3_ast;
  readonly indices: readonly Variable[];
  readonly target: Variable;
}

/** Z3's functions for what dividing by zero gives. */
export type AtZero = 'div0' | 'mod0';

export interface Cell {
  readonly indices: readonly number[];
  readonly variable: Variable;
}

/** A cell at indices that are not listed. It counts only if `when` holds. */
export interface LooseCell {
  readonly indices: readonly Sum[];
  readonly variable: Variable;
  readonly when: Literal;
}

const MAX_CASES = 2500;

/** Pairs of cells that may turn out to be one. */
const MAX_TIES = 100_000;

export class Unknowns {
  /** By the text of their indices. */
  readonly cells = new Map<Z3_func_decl, Map<string, Cell>>();
  readonly looseCells = new Map<Z3_func_decl | AtZero, LooseCell[]>();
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

  atZero(subject: AtZero, dividend: Sum, when: Literal): Variable {
    return this.looseCell(subject, { indices: [dividend, constantSum(0)], variable: this.program.variable(), when });
  }

  /** Spells out the lookups whose indices have few values by now, and says whether there were any. */
  expandLookups(): boolean {
    const { program, lookups } = this;
    const domainOf = (index: Variable): Domain => program.domains[index] as Domain;
    const isReady = ({ term, indices }: Lookup): boolean =>
      indices.reduce((count, index) => count * sizeOf(domainOf(index)), 1) <= MAX_CASES &&
      !(program.isForPropagators && this.layersOf(term).stores.some(([index]) => index.terms.length > 0));
    const ready: Lookup[] = [];
    this.lookups = [];
    for (const lookup of lookups) (isReady(lookup) ? ready : this.lookups).push(lookup);
    for (const { term, indices, target } of ready) {
      const rows = indices.reduce<number[][]>(
        (earlier, index) => earlier.flatMap((row) => valuesOf(domainOf(index)).map((value) => [...row, value])),
        [[]],
      );
      const [tableAt, literals] = [this.tableOf(term), this.literalsOf(indices, rows)];
      program.add({ kind: 'choice', target, cases: rows.map((row, i) => [literals[i] as Literal, tableAt(row)]) });
    }
    return ready.length > 0;
  }

  /** Gives each lookup that is left a cell of its own, and says whether there were any. */
  loosenLookups(): boolean {
    const { program, terms, lookups } = this;
    this.lookups = [];
    for (const { term, indices: named, target } of lookups) {
      const [{ stores, base }, indices] = [this.layersOf(term), named.map(variableSum)];
      const cell = (decl: Z3_func_decl): Variable =>
        this.looseCell(decl, { indices, variable: program.variable(terms.domainOf(terms.of(term).sort)), when: TRUE });
      const value = stores.reduceRight(
        (below, [index, stored]) =>
          either(program, program.isZero(difference(index, indices[0] as Sum)), this.sumOf(stored), below),
        'decl' in base ? variableSum(cell(base.decl)) : this.sumOf(base.everywhere),
      );
      program.linear(TRUE, difference(value, variableSum(target)), '=');
    }
    return lookups.length > 0;
  }

  /** Cells at equal indices have equal values. It is to be called once, when there are no more lookups. */
  tieLooseCells(): void {
    const { program } = this;
    let ties = 0;
    for (const [subject, loose] of this.looseCells) {
      const others = Array.from(
        this.cells.get(subject as Z3_func_decl)?.values() ?? [],
        ({ indices, variable }): LooseCell => ({ indices: indices.map(constantSum), variable, when: TRUE }),
      );
      for (const cell of loose.filter(({ when }) => !program.holds(-when))) {
        ties += others.length;
        if (ties > MAX_TIES) refuse('so many applications of a function to arguments with many values');
        for (const { indices, variable, when } of others) {
          const apart = indices.map((index, i) => -program.isZero(difference(index, cell.indices[i] as Sum)));
          const alike = program.isZero(difference(variableSum(variable), variableSum(cell.variable)));
          program.clause([-when, -cell.when, ...apart, alike]);
        }
        others.push(cell);
      }
    }
  }

  variables(): Variable[] {
    return [...this.cells.values()].flatMap((cells) => Array.from(cells.values(), ({ variable }) => variable));
  }

  /** A temporary model in which each unknown of the terms has the value of its variable. */
  model(roots: readonly Z3_ast[], valueAt: (variable: Variable) => number): Z3_model {
    const { terms } = this;
    const [subterms, mentioned] = [new Set(roots), new Set<Z3_func_decl>()];
    for (const term of subterms) {
      mentioned.add(terms.of(term).decl);
      for (const argument of terms.of(term).args) subterms.add(argument);
    }
    return modelOf(terms, [...this.tables(valueAt)].filter(([decl]) => mentioned.has(decl as Z3_func_decl)) as Table[]);
  }

  /** The values of all cells. */
  tables(valueAt: (variable: Variable) => number): Map<Z3_func_decl | AtZero, Row[]> {
    const tables = new Map<Z3_func_decl | AtZero, Row[]>();
    for (const [decl, cells] of this.cells)
      tables.set(
        decl,
        Array.from(cells.values(), ({ indices, variable }) => [indices, valueAt(variable)]),
      );
    for (const [subject, cells] of this.looseCells)
      for (const { indices, variable, when } of cells) {
        if (valueOfSum(literalSum(when), valueAt) === 0) continue;
        const row: Row = [indices.map((index) => valueOfSum(index, valueAt)), valueAt(variable)];
        if (!tables.get(subject)?.push(row)) tables.set(subject, [row]);
      }
    return tables;
  }

  private looseCell(subject: Z3_func_decl | AtZero, cell: LooseCell): Variable {
    if (!this.looseCells.get(subject)?.push(cell)) this.looseCells.set(subject, [cell]);
    return cell.variable;
  }

  /** For each row, a literal that holds exactly if the indices have its values. */
  private literalsOf(indices: readonly Variable[], rows: readonly number[][]): Literal[] {
    const { program } = this;
    const testsOf = (row: readonly number[]): Literal[] =>
      indices.map((index, i) => program.test(scaled(variableSum(index), 1, -(row[i] as number)), '='));
    if (!program.isForPropagators || indices.length < 2) return rows.map((row) => program.all(testsOf(row)));
    // As sums they give a linear relaxation far more than as conjunctions.
    const sharing = new Map<Literal, Set<Literal>>();
    const literals = rows.map((row) => {
      const literal = program.boolean();
      for (const test of testsOf(row)) sharing.set(test, (sharing.get(test) ?? new Set()).add(literal));
      return literal;
    });
    for (const [test, members] of sharing) {
      const parts = Array.from(members, (literal) => [literalSum(literal), 1] as const);
      program.linear(TRUE, combined([...parts, [literalSum(test), -1]]), '=');
    }
    return literals;
  }

  private cellOf(decl: Z3_func_decl, indices: readonly number[], sort: Z3_sort): Variable {
    const cells = this.cells.get(decl) ?? new Map<string, Cell>();
    const cell = cells.get(`${indices}`) ?? { indices, variable: this.program.variable(this.terms.domainOf(sort)) };
    this.cells.set(decl, cells.set(`${indices}`, cell));
    return cell.variable;
  }

  /** What is stored in the array of a lookup, last first, and the unknown or the constant array below that. */
  private layersOf(term: Z3_ast): {
    stores: [index: Sum, value: Z3_ast][];
    base: { decl: Z3_func_decl } | { everywhere: Z3_ast };
  } {
    const { terms } = this;
    const { op, args } = terms.of(term);
    const stores: [Sum, Z3_ast][] = [];
    let source = op === Op.Z3_OP_SELECT ? (args[0] as Z3_ast) : term;
    while (terms.of(source).op === Op.Z3_OP_STORE) {
      const [array, index, value] = terms.of(source).args as [Z3_ast, Z3_ast, Z3_ast];
      stores.push([this.sumOf(index), value]);
      source = array;
    }
    const base = terms.of(source);
    if (base.op === Op.Z3_OP_CONST_ARRAY) return { stores, base: { everywhere: base.args[0] as Z3_ast } };
    const isUnknown = base.op === Op.Z3_OP_UNINTERPRETED && (source === term || base.args.length === 0);
    return isUnknown ? { stores, base: { decl: base.decl } } : terms.refuse(source);
  }

  /** What the function or array has at given indices. */
  private tableOf(term: Z3_ast): (indices: number[]) => Sum {
    const { stores, base } = this.layersOf(term);
    if (stores.some(([index]) => index.terms.length > 0)) refuse('a store at an index that is no number');
    const stored = new Map<number | undefined, Z3_ast>(
      stores.reverse().map(([index, value]) => [index.constant, value]),
    );
    return (indices) => {
      const value = stored.get(indices[0]);
      if (value) return this.sumOf(value);
      if ('everywhere' in base) return this.sumOf(base.everywhere);
      return variableSum(this.cellOf(base.decl, indices, this.terms.of(term).sort));
    };
  }
}
