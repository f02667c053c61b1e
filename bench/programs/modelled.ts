// Three models in plain terms, on CP-SAT: PACKAGE NAME. modelled.py has them in OR-Tools' own constraints.
import type { Arith, Context, Optimize } from 'z3-native';

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

function dice(seed: number): (low: number, high: number) => number {
  return (low, high) => {
    seed = (seed * 48271) % 2147483647;
    return low + (seed % (high - low + 1));
  };
}

function jobShop({ Int, Or }: Context, optimize: Optimize, jobs = 10, machines = 10): Arith {
  const [roll, end] = [dice(1), Int.const('end')];
  const queues = range(machines).map((): { start: Arith; stop: Arith }[] => []);
  for (const job of range(jobs)) {
    let ready: Arith = Int.val(0);
    for (const left = range(machines); left.length > 0; ) {
      const [machine = 0] = left.splice(roll(0, left.length - 1), 1);
      const start = Int.const(`start${job}_${machine}`);
      const stop = start.add(roll(1, 99));
      optimize.add(start.ge(ready));
      for (const other of queues[machine] ?? []) optimize.add(Or(stop.le(other.start), other.stop.le(start)));
      queues[machine]?.push({ start, stop });
      ready = stop;
    }
    optimize.add(end.ge(ready));
  }
  optimize.add(end.le(jobs * machines * 99));
  return end;
}

function assignment({ Int, If, Distinct, Sum }: Context, optimize: Optimize, size = 40): Arith {
  const [roll, tasks] = [dice(2), Int.vector('task', size)];
  optimize.add(Distinct(...tasks));
  const costs = tasks.map((task) => {
    optimize.add(task.ge(0), task.lt(size));
    const prices = range(size).map((): Arith => Int.val(roll(1, 999)));
    return prices.reduceRight((rest, price, i) => If(task.eq(i), price, rest));
  });
  return Sum(Int.val(0), ...costs);
}

function roster({ Int, Bool, If, Sum }: Context, optimize: Optimize, staff = 20, days = 28, shifts = 3): Arith {
  const roll = dice(3);
  const works = range(staff).map((p) => range(days).map((d) => Bool.vector(`works${p}_${d}_`, shifts)));
  type Flags = (typeof works)[0][0];
  const total = (flags: Flags, weight = () => 1): Arith => Sum(Int.val(0), ...flags.map((on) => If(on, weight(), 0)));
  const at = (own: Flags[], day: number, shift: number): Flags[0] => own[day]?.at(shift) as Flags[0];
  for (const day of range(days))
    for (const shift of range(shifts)) optimize.add(total(works.map((own) => at(own, day, shift))).eq(4));
  for (const own of works) {
    for (const [day, flags] of own.entries()) {
      optimize.add(total(flags).le(1));
      if (day > 0) optimize.add(at(own, day - 1, -1).implies(at(own, day, 0).not()));
    }
    optimize.add(total(own.flat()).le(18));
  }
  return total(works.flat(2), () => roll(0, 9));
}

async function main(path: string, name: keyof typeof models): Promise<void> {
  const ctx: Context = require(path).createContext();
  // This loads the library, which Python has done by its import.
  const optimize = new ctx.Optimize({ backend: 'cpsat' });
  const started = performance.now();
  const cost = models[name](ctx, optimize);
  optimize.minimize(cost);
  if ((await optimize.check()) !== 'sat') throw new Error(`${name} has no optimum`);
  const optimum = Number(optimize.model().value(cost));
  console.log(JSON.stringify({ optimum, micros: (performance.now() - started) * 1000 }));
}

const models = { jobShop, assignment, roster };

void main(process.argv[2] as string, process.argv[3] as keyof typeof models);
