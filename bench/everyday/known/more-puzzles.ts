import type { Arith } from 'z3-native';
import { at, cell, grid, type Problems, pairsOf, Random, times, transposed, windows } from '../problem';

export const morePuzzles: Problems = {
  'Langford pairs'({ Solver, Int, And, Distinct }) {
    const [solver, count] = [new Solver(), 19];
    const places = times(count, (i) => {
      const [first, second] = [Int.const(`first${i}`), Int.const(`second${i}`)];
      solver.add(And(first.gt(0), second.lt(2 * count + 1), second.sub(first).eq(i + 2)));
      return [first, second];
    });
    solver.add(Distinct(places.flat()));
    return solver;
  },

  'Golomb ruler, too short'({ Solver, Int, Distinct }) {
    const [solver, marks] = [new Solver(), Int.vector('mark', 7)];
    solver.add(at(marks, 0).eq(0), Int.val(25).gt(at(marks, 6)));
    for (const two of windows(marks, 2)) solver.add(at(two, 0).lt(at(two, 1)));
    solver.add(Distinct(pairsOf(marks).map(([near, far]) => far.sub(near))));
    return solver;
  },

  'Latin square with holes'({ Solver, EnumSort, Const, Distinct }) {
    const [solver, random, size] = [new Solver(), new Random('latin'), 14];
    const names = times(size, (i) => `symbol${i}`);
    const sort = EnumSort('Symbol', names);
    const square = grid(size, size, (row, column) => Const(`s${row}_${column}`, sort));
    for (const line of [...square, ...transposed(square)]) solver.add(Distinct(line));
    const shifts = random.shuffled(times(size, (i) => i));
    grid(size, size, (row, column) => {
      if (random.chance(45)) solver.add(cell(square, row, column).eq(at(names, (at(shifts, row) + column) % size)));
    });
    return solver;
  },

  "knight's tour"({ Solver, Int, Function: Fun, Or, Distinct }) {
    const [solver, side] = [new Solver(), 6];
    const turn = Fun.declare('turn', Int.sort(), Int.sort(), Int.sort());
    const squares = grid(side, side, (x, y) => ({ x, y, when: turn.call(x, y) })).flat();
    for (const { x, y, when } of squares) {
      const next = squares.filter((other) => Math.abs((other.x - x) * (other.y - y)) === 2);
      solver.add(when.ge(0).and(when.lt(side * side)));
      solver.add(Or(when.eq(side * side - 1), ...next.map((other) => other.when.eq(when.add(1)))));
    }
    solver.add(Distinct(squares.map(({ when }) => when)), turn.call(0, 0).eq(0));
    return solver;
  },

  cryptarithm({ Solver, Int, Or, Distinct }) {
    const solver = new Solver();
    const digits = [...'DONALGERBT'].map((letter) => Int.const(letter));
    const number = (word: string): Arith =>
      [...word].reduce((sum: Arith, letter) => sum.mul(10).add(Int.const(letter)), Int.val(0));
    for (const digit of digits) solver.add(Or(times(10, (value) => digit.eq(value))));
    solver.add(Distinct(digits), number('DONALD').add(number('GERALD')).eq(number('ROBERT')));
    return solver;
  },
};
