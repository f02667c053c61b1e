/** Problems as people write them, with no thought for the solver's strategy. */
import type { Bool, Context, Optimize, Solver } from 'z3-native';

/** One check among several. It mentions only unknowns that the solver's assertions do. */
export interface Question {
  /** Asserted in a scope around this check. */
  adding?: Bool[];
  /** Boolean constants or their negations. */
  assuming?: Bool[];
}

/** A solver to check once, or for each question in turn. An optimizer has one objective. */
export type Problem = Solver | Optimize | { solver: Solver; questions: Question[] };

export type Problems = Record<string, (ctx: Context) => Problem>;

export const times = <Item>(n: number, item: (i: number) => Item): Item[] =>
  Array.from({ length: n }, (_, i) => item(i));

export const grid = <Item>(rows: number, columns: number, item: (row: number, column: number) => Item): Item[][] =>
  times(rows, (row) => times(columns, (column) => item(row, column)));

export function at<Item>(items: readonly Item[], i: number): Item {
  if (!(i in items)) throw new RangeError(`There is no item ${i}`);
  return items[i] as Item;
}

export const cell = <Item>(rows: readonly Item[][], row: number, column: number): Item => at(at(rows, row), column);

export const transposed = <Item>(rows: readonly Item[][]): Item[][] =>
  at(rows, 0).map((_, column) => rows.map((row) => at(row, column)));

export const pairsOf = <Item>(items: readonly Item[]): [Item, Item][] =>
  items.flatMap((first, i) => items.slice(i + 1).map((second): [Item, Item] => [first, second]));

/** Each run of `length` neighbours. */
export const windows = <Item>(items: readonly Item[], length: number): Item[][] =>
  times(items.length - length + 1, (start) => items.slice(start, start + length));

export const total = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);

/** The data of a problem, which follows from its name. */
export class Random {
  private state: number;

  constructor(name: string) {
    this.state = [...name].reduce((state, letter) => (state * 31 + letter.charCodeAt(0)) % 2_147_483_646, 7) + 1;
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return low + (this.state % (high - low + 1));
  }

  chance(percent: number): boolean {
    return this.between(1, 100) <= percent;
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const rest = [...items];
    return items.flatMap(() => rest.splice(this.between(0, rest.length - 1), 1));
  }
}
