import type { Arith, Bool } from 'z3-native';
import { at, cell, grid, type Problems, pairsOf, Random, times, transposed } from '../problem';

type Square = [row: number, column: number];

/** Each piece's rows, with slashes between them. */
const PENTOMINOES = [
  '.##/##./.#.',
  '#####',
  '####/#...',
  '###./..##',
  '###/##.',
  '###/.#./.#.',
  '#.#/###',
  '#../#../###',
  '#../##./.##',
  '.#./###/.#.',
  '####/.#..',
  '##./.#./.##',
];

/** The different ways to turn and flip a piece, each moved into the corner. */
function orientations(picture: string): Square[][] {
  let squares = picture
    .split('/')
    .flatMap((line, row) => [...line].flatMap((mark, column): Square[] => (mark === '#' ? [[row, column]] : [])));
  const found = new Map<string, Square[]>();
  for (let turn = 0; turn < 8; turn++) {
    const turned = squares.map(([row, column]): Square => (turn === 4 ? [column, row] : [column, -row]));
    const [top, left] = [Math.min(...turned.map(([row]) => row)), Math.min(...turned.map(([, column]) => column))];
    squares = turned.map(([row, column]): Square => [row - top, column - left]).sort();
    found.set(squares.join(' '), squares);
  }
  return [...found.values()];
}

export const games: Problems = {
  nonogram({ Solver, Int, Bool, And, Or }) {
    const [solver, random, size] = [new Solver(), new Random('nonogram'), 20];
    const picture = grid(size, size, (row, column) => ({
      mark: random.chance(55) ? '#' : ' ',
      filled: Bool.const(`filled_${row}_${column}`),
    }));
    for (const [i, line] of [...picture, ...transposed(picture)].entries()) {
      const drawn = line.map(({ mark }) => mark).join('');
      const blocks = (drawn.match(/#+/g) ?? []).map(({ length }, k) => {
        const start = Int.const(`start_${i}_${k}`);
        return { start, end: start.add(length) };
      });
      for (const [k, { start, end }] of blocks.entries())
        solver.add(k === 0 ? start.ge(0) : start.gt(at(blocks, k - 1).end), end.le(size));
      for (const [place, { filled }] of line.entries())
        solver.add(filled.eq(Or(blocks.map(({ start, end }) => And(start.le(place), end.gt(place))))));
    }
    return solver;
  },

  skyscrapers({ Solver, Int, And, If, Sum }) {
    const [solver, random, size] = [new Solver(), new Random('skyscrapers'), 7];
    const shuffle = () => random.shuffled(times(size, (i) => i));
    const [rows, columns, floors] = [shuffle(), shuffle(), shuffle()];
    const city = grid(size, size, (row, column) => ({
      planted: at(floors, (at(rows, row) + at(columns, column)) % size),
      height: Int.const(`height_${row}_${column}`),
    }));
    for (const { height } of city.flat()) solver.add(height.ge(1), height.le(size));
    for (const street of [...city, ...transposed(city)]) {
      for (const [a, b] of pairsOf(street)) solver.add(a.height.neq(b.height));
      for (const view of [street, street.toReversed()]) {
        const clue = view.filter((tower, i) => view.slice(0, i).every(({ planted }) => planted < tower.planted)).length;
        const seen = view.map((tower, i) => And(view.slice(0, i).map(({ height }) => tower.height.gt(height))));
        solver.add(Sum(seen.map((visible): Arith => If(visible, 1, 0))).eq(clue));
      }
    }
    return solver;
  },

  pentominoes({ Solver, Bool, Or, AtMost }) {
    const [solver, height, width] = [new Solver(), 6, 10];
    const covering = grid(height, width, (): Bool[] => []);
    const pieces = PENTOMINOES.map((picture, piece) =>
      orientations(picture).flatMap((shape, way) =>
        grid(height, width, (top, left) => {
          if (shape.some(([row, column]) => top + row >= height || left + column >= width)) return [];
          const put = Bool.const(`put_${piece}_${way}_${top}_${left}`);
          for (const [row, column] of shape) cell(covering, top + row, left + column).push(put);
          return [put];
        }).flat(2),
      ),
    );
    for (const options of [...pieces, ...covering.flat()]) solver.add(Or(options), AtMost(options, 1));
    return solver;
  },

  'pancakes, too few flips'({ Solver, Int, Array: Arr, If }) {
    const [solver, random, count, flips] = [new Solver(), new Random('pancakes'), 9, 6];
    const stacks = times(flips + 1, (step) => Arr.const(`stack_${step}`, Int.sort(), Int.sort()));
    for (const [place, pancake] of random.shuffled(times(count, (i) => i)).entries())
      solver.add(at(stacks, 0).select(place).eq(pancake), at(stacks, flips).select(place).eq(place));
    for (const [step, depth] of Int.vector('depth', flips).entries()) {
      const [before, after] = [at(stacks, step), at(stacks, step + 1)];
      solver.add(depth.ge(0), depth.lt(count));
      for (let place = 0; place < count; place++)
        solver.add(after.select(place).eq(If(depth.ge(place), before.select(depth.sub(place)), before.select(place))));
    }
    return solver;
  },
};
