// Schedules jobs on machines so that the last one ends as early as possible.
import { createContext } from 'z3-native';

const { Int, Optimize, formula } = createContext();

// Each job's steps, in order: the machine and the minutes.
const jobs = {
  chair: [
    ['saw', 20],
    ['drill', 15],
    ['paint', 30],
  ],
  shelf: [
    ['drill', 25],
    ['saw', 10],
    ['paint', 15],
  ],
  stool: [
    ['saw', 15],
    ['paint', 20],
    ['drill', 10],
  ],
};

const optimize = new Optimize();
const steps = [];
for (const [job, route] of Object.entries(jobs)) {
  let ready = Int.val(0);
  for (const [machine, minutes] of route) {
    const start = Int.const(`${job} at ${machine}`);
    const end = start.add(minutes);
    optimize.add(start.ge(ready));
    for (const other of steps.filter((step) => step.machine === machine)) {
      optimize.add(formula`${end} <= ${other.start} || ${other.end} <= ${start}`);
    }
    steps.push({ machine, start, end });
    ready = end;
  }
}

const makespan = optimize.objective(optimize.minmax(steps.map(({ end }) => end)));

// After a timeout the answer is 'unknown', and the model is the best schedule so far.
const answer = await optimize.check({ timeout: 60_000 });
const model = optimize.model();
for (const { start, end } of steps) console.log(`${start.name()}: ${model.value([start, end]).join(' to ')}`);
console.log(`${answer === 'sat' ? 'shortest' : 'best found'}: ${makespan.value().value} minutes`);
