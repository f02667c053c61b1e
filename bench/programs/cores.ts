// Lists all minimal cores and maximal satisfiable subsets, as MARCO does. cores.py is the same program.
import type { Bool, Context } from 'z3-native';
import { type Calls, measure } from './measure';

const COUNT = 15;

async function enumerate({ Int, Bool, Solver, Or }: Context, { check }: Calls): Promise<string> {
  const [subsets, map] = [new Solver(), new Solver()];
  const switches = Array.from({ length: COUNT }, (_, i) => Bool.const(`c${i}`));
  for (const [i, on] of switches.entries()) {
    const [a, b] = [Int.const(`x${i % 5}`), Int.const(`x${(i + 1 + (Math.floor(i / 5) % 4)) % 5}`)];
    subsets.add(on.implies(a.add(1 + (i % 3)).le(b)));
  }
  let [cores, maximal] = [0, 0];
  while ((await check(map, [])) === 'sat') {
    const model = map.model();
    const seed = switches.filter((on) => !model.ctx.isFalse(model.eval(on)));
    if ((await check(subsets, seed)) === 'sat') {
      const outside: Bool[] = [];
      for (const on of switches.filter((other) => !seed.includes(other)))
        ((await check(subsets, [...seed, on])) === 'sat' ? seed : outside).push(on);
      map.add(Or(outside));
      maximal++;
    } else {
      let core = [...subsets.unsatCore()];
      for (const member of core) {
        const rest = core.filter((other) => !other.eqIdentity(member));
        if (rest.length < core.length && (await check(subsets, rest)) === 'unsat') core = [...subsets.unsatCore()];
      }
      map.add(Or(core.map((on) => on.not())));
      cores++;
    }
  }
  return `${cores} cores, ${maximal} maximal subsets`;
}

measure(enumerate);
