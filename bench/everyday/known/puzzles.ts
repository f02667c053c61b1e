import { at, cell, grid, type Problems, pairsOf, Random, times, transposed } from '../problem';
import { intIn } from './habits';

export const puzzles: Problems = {
  'sudoku, 16 by 16'({ Solver, Distinct }) {
    const [solver, random] = [new Solver(), new Random('sudoku')];
    const board = grid(16, 16, (row, column) => intIn(solver, `cell_${row}_${column}`, 1, 16));
    const corner = (box: number, k: number): number => 4 * box + k;
    const boxes = grid(16, 16, (box, k) => cell(board, corner(box >> 2, k >> 2), corner(box % 4, k % 4)));
    for (const group of [...board, ...transposed(board), ...boxes]) solver.add(Distinct(group));
    const digits = random.shuffled(times(16, (i) => i + 1));
    grid(16, 16, (row, column) => {
      const digit = at(digits, (corner(row % 4, row >> 2) + column) % 16);
      if (random.chance(52)) solver.add(cell(board, row, column).eq(digit));
    });
    return solver;
  },

  '30 queens'({ Solver, Distinct }) {
    const solver = new Solver();
    const queens = times(30, (row) => ({ row, column: intIn(solver, `queen_${row}`, 1, 30) }));
    solver.add(Distinct(queens.map(({ column }) => column)));
    for (const [upper, lower] of pairsOf(queens))
      for (const sign of [1, -1]) solver.add(lower.column.sub(upper.column).neq(sign * (lower.row - upper.row)));
    return solver;
  },

  'magic square, 5 by 5'({ Solver, Distinct, Sum }) {
    const solver = new Solver();
    const square = grid(5, 5, (row, column) => intIn(solver, `entry_${row}_${column}`, 1, 25));
    const diagonals = [square, square.toReversed()].map((rows) => rows.map(at));
    solver.add(Distinct(square.flat()));
    for (const line of [...square, ...transposed(square), ...diagonals]) solver.add(Sum(line).eq(65));
    return solver;
  },

  'graph colouring'({ Solver }) {
    const [solver, random] = [new Solver(), new Random('colouring')];
    const nodes = times(120, (i) => ({ planted: i % 5, colour: intIn(solver, `colour_${i}`, 1, 5) }));
    for (const [a, b] of pairsOf(nodes))
      if (a.planted !== b.planted && random.chance(14)) solver.add(a.colour.neq(b.colour));
    return solver;
  },
};
