/** Lists of points: the ready-made list, tuple and union sorts. */
import assert from 'node:assert/strict';
import { createContext } from 'z3-native';

const { Int, Bool, ListSort, TupleSort, DisjointSum, RecFunc, Const, If, solve } = createContext();
const Point = TupleSort('point', [Int.sort(), Int.sort()]);
const Path = ListSort('Path', Point);
const Outcome = DisjointSum('Outcome', [Bool.sort(), Point]);

const path = Const('path', Path);
const east = RecFunc.declare('east', Path, Int.sort());
const step = Point.project0.call(Path.head.call(path)).add(east.call(Path.tail.call(path)));
RecFunc.addDefinition(east, [path], If(path.eq(Path.nil), 0, step));

export async function main(): Promise<void> {
  const x = Int.const('x');
  let walk = Path.nil;
  for (const point of [Point.point.call(x, 1), Point.point.call(4, 2)]) walk = Path.cons.call(point, walk);
  const model = await solve(east.call(walk).eq(9));
  assert.ok(typeof model !== 'string');
  const points: [bigint, bigint][] = [];
  for (let rest = model.value(walk); rest.tag === 'cons'; rest = rest.fields.tail) points.push(rest.fields.head);
  assert.deepEqual(points.flat(), [4n, 2n, 5n, 1n]);
  const outcome = model.value(Outcome.inject1.call(Path.head.call(walk)));
  assert.equal(outcome.tag === 'inject1' && outcome.fields.project1[0] + 1n, 5n);
}
