// Chooses one version of each package, or explains why no choice works.
import { createContext } from 'z3-native';

const { Int, Solver } = createContext();

// For each version of each package: the lowest and highest version that it takes of others.
const registry = {
  router: { 1: { http: [1, 2] }, 2: { http: [3, 3] } },
  metrics: { 1: { http: [1, 2], logger: [1, 2] } },
  http: { 1: { logger: [3, 3] }, 2: {}, 3: {} },
  logger: { 1: {}, 2: {}, 3: {} },
};

// 0 stands for "not installed".
const version = Object.fromEntries(Object.keys(registry).map((name) => [name, Int.const(name)]));
const within = (name, [lowest, highest]) => version[name].between(lowest, highest);

async function resolve(wanted) {
  const solver = new Solver();
  for (const [name, releases] of Object.entries(registry)) {
    solver.add(within(name, [0, Object.keys(releases).length]));
    for (const [release, needs] of Object.entries(releases)) {
      for (const [other, range] of Object.entries(needs)) {
        const rule = version[name].eq(Number(release)).implies(within(other, range));
        solver.addAndTrack(rule, `${name} ${release} needs ${other} ${range.join('-')}`);
      }
    }
  }
  for (const [name, range] of Object.entries(wanted)) {
    solver.addAndTrack(within(name, range), `you want ${name} ${range.join('-')}`);
  }
  if ((await solver.check()) === 'sat') return solver.model().value(version);
  const conflict = await solver.minimalCore();
  return `conflict: ${conflict
    .map((label) => label.name())
    .sort()
    .join('; ')}`;
}

console.log(await resolve({ router: [1, 2], metrics: [1, 1], logger: [2, 3] }));
console.log(await resolve({ router: [2, 2], metrics: [1, 1], logger: [2, 3] }));
