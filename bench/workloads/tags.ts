// What the tags cost beside the method calls that they stand for, in microseconds of CPU time for one term.
import type { Context } from 'z3-native';

const COUNT = 20_000;
const ROUNDS = 9;

const ctx: Context = require(process.argv[2] as string).createContext();
const { Int, BitVec, Bool, If, formula, term } = ctx;
const [x, y, done, word] = [Int.const('x'), Int.const('y'), Bool.const('done'), BitVec.const('word', 32)];

const shapes: Record<string, [tag: (i: number) => unknown, methods: (i: number) => unknown]> = {
  'one comparison': [(i) => formula`${x} < ${i}`, (i) => x.lt(i)],
  'a linear constraint': [
    (i) => formula`${x} + 2 * ${y} <= ${i} && !${done}`,
    (i) => x.add(y.mul(2)).le(i).and(done.not()),
  ],
  'a chain': [(i) => formula`0 <= ${x} < ${i}`, (i) => x.ge(0).and(x.lt(i))],
  'a choice': [(i) => term`${done} ? ${x} : ${i}`, (i) => If(done, x, i)],
  'a bit trick': [(i) => term`(${word} ^ ${word} >>> 3) & ${i}`, (i) => word.xor(word.lshr(3)).and(i)],
};

async function micros(build: (i: number) => unknown): Promise<number> {
  const start = process.cpuUsage();
  for (let i = 0; i < COUNT; i++) build(i);
  await new Promise(setImmediate);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / COUNT;
}

async function main(): Promise<void> {
  const figures: Record<string, number[]> = {};
  for (const [name, ways] of Object.entries(shapes)) {
    const times: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++)
      for (const [way, build] of ways.entries()) times[way]?.push(await micros(build));
    figures[name] = times.map((all) => all.sort((a, b) => a - b)[ROUNDS >> 1] as number);
  }
  console.log(JSON.stringify(figures));
}

main();
