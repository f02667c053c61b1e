// Solves a Sudoku, and shows that it has only one solution.
import { createContext } from 'z3-native';

const { Int, Distinct, Solver } = createContext();

const clues = [
  '.1.4.5.9.',
  '.3.7.2..8',
  '.9.8..5.4',
  '.8..4.1.6',
  '..6.8.9.2',
  '9.2.7.3..',
  '7.1.6..5.',
  '8.3..4.2.',
  '4..1.7.6.',
];

const rows = Int.grid('cell', 9, 9);
const columns = rows.map((_, column) => rows.map((row) => row[column]));
const boxes = rows.map((_, box) => {
  const [top, left] = [box - (box % 3), 3 * (box % 3)];
  return rows.slice(top, top + 3).flatMap((row) => row.slice(left, left + 3));
});

const solver = new Solver();
for (const group of [...rows, ...columns, ...boxes]) solver.add(Distinct(...group));
for (const [i, cell] of rows.flat().entries()) {
  const clue = clues.join('')[i];
  solver.add(clue === '.' ? cell.between(1, 9) : cell.eq(Number(clue)));
}

let count = 0;
for await (const model of solver.solutions(rows.flat())) {
  count++;
  for (const row of model.value(rows)) console.log(row.join(' '));
}
console.log(`${count} solution`);
