// What every runtime and platform must do. It prints `ok`.
import { deepStrictEqual, rejects } from 'node:assert';
import { createContext } from 'z3-native';

const { Bool, Int, Not, Or, Solver } = createContext();

const [x, y] = Int.consts('x y');
const easy = new Solver();
easy.add(x.gt(y), y.gt(1), x.mul(y).eq(91));

const seats = Array.from({ length: 15 }, (_, pigeon) => Bool.vector(`p${pigeon}`, 14));
const hard = new Solver();
for (const [pigeon, row] of seats.entries()) {
  hard.add(Or(row));
  for (const other of seats.slice(0, pigeon)) hard.add(row.map((seat, hole) => Not(seat.and(other[hole]))));
}

const controller = new AbortController();
const cancelled = rejects(hard.check({ signal: controller.signal }), { name: 'AbortError' });
deepStrictEqual([await easy.check(), easy.model().value({ x, y })], ['sat', { x: 13n, y: 7n }]);
controller.abort();
await cancelled;
deepStrictEqual([await hard.check({ timeout: 50 }), hard.reasonUnknown()], ['unknown', 'timeout']);

// An error inside Z3, and one that the addon throws.
await rejects(async () => easy.fromString('(assert missing)'), { code: 'parser-error' });
await rejects(async () => (await import('z3-native/z3')).Z3.mk_true(1), TypeError);

console.log('ok');
