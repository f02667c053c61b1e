/** What solvers keep up as they are told more, compared with plain lists. */
import { expect, test } from 'vitest';
import { createContext } from 'z3-native';
import { seeded } from '../support/random';

const ctx = createContext();
const { Int, Bool } = ctx;
const range = (n: number) => Array.from({ length: n }, (_, i) => i);

test('objectives and groups keep their indices and constraints through scopes', () => {
  const { below } = seeded(2);
  const optimize = new ctx.Optimize();
  let aims: { group?: string; formulas: string[] }[] = [];
  const saved: (typeof aims)[] = [];
  for (let step = 0; step < 600; step++) {
    const [choice, group] = [below(6), `g${below(9)}`];
    if (choice === 0) {
      optimize.push();
      saved.push(structuredClone(aims));
    } else if (choice === 1 && saved.length > 0) {
      const count = 1 + below(Math.min(2, saved.length));
      optimize.pop(count);
      [aims] = saved.splice(-count);
    } else if (choice === 2) {
      expect(optimize.minimize(Int.const(`x${step}`))).toBe(aims.push({ formulas: [] }) - 1);
    } else {
      if (!aims.some((aim) => aim.group === group)) aims.push({ group, formulas: [] });
      const index = aims.findIndex((aim) => aim.group === group);
      aims[index].formulas.push(`p${step}`);
      optimize.add(true);
      expect(optimize.addSoft(Bool.const(`p${step}`), 1, group)).toBe(index);
    }
    const listed = aims.map((_, i) => optimize.objective(i).constraints.map(({ formula }) => `${formula}`));
    expect(listed).toEqual(aims.map(({ formulas }) => formulas));
    expect(() => optimize.objective(aims.length)).toThrow(RangeError);
  }
});

test('a group has the cost of the last check, whatever has been added or popped since', async () => {
  const [optimize, [p, q]] = [new ctx.Optimize(), Bool.consts('p q')];
  optimize.add(p.not(), q.not());
  optimize.addSoft(p, 2);
  optimize.push();
  const group = optimize.objective(optimize.addSoft(q, 3));
  await optimize.check();
  optimize.pop();
  optimize.addSoft(q, 10);
  expect([`${group.cost()}`, group.constraints.map(({ weight }) => `${weight}`)]).toEqual(['5', ['2', '10']]);
});

test('retractables end with their scopes, and the others stay in order', () => {
  const { below } = seeded(3);
  const solver = new ctx.Solver();
  let active: { name: string; scopes: number; retract(): void }[] = [];
  for (let step = 0; step < 400; step++) {
    const [choice, scopes] = [below(5), solver.numScopes()];
    if (choice === 0) solver.push();
    else if (choice === 1) solver.pop(below(Math.min(scopes, 2) + 1));
    else if (choice === 2) active.splice(below(active.length + 1), 1)[0]?.retract();
    else active.push({ name: `p${step}`, scopes, retract: solver.addRetractable(Bool.const(`p${step}`)).retract });
    active = active.filter((each) => each.scopes <= solver.numScopes());
    expect(Array.from(solver.assertions(), String)).toEqual(active.map(({ name }) => name));
  }
});

test('rules bind their own variables among many', async () => {
  const [rules, byte] = [new ctx.Fixedpoint(), ctx.BitVec.sort(8)];
  const [edge, path] = ['edge', 'path'].map((name) => ctx.Function.declare(name, byte, byte, Bool.sort()));
  const variables = range(300).map((i) => ctx.BitVec.const(`v${i}`, 8));
  const [a, b, c] = [variables[299], variables[0], variables[150]];
  rules.declareVar(...variables, a);
  rules.registerRelation(edge, path);
  rules.addRule(edge.call(a, b).implies(path.call(a, b)));
  rules.addRule(ctx.ForAll([c], path.call(a, b).and(edge.call(b, c)).implies(path.call(a, c))));
  for (const i of range(4)) rules.addFact(edge, i, i + 1);
  expect([await rules.query(path.call(0, 4)), await rules.query(path.call(a, 0))]).toEqual(['sat', 'unsat']);
});

test('a goal that a tactic has made shows the same formulas in any order of reading', async () => {
  const pairs = ctx.Or(range(6).map((i) => Bool.const(`a${i}`).and(Bool.const(`b${i}`))));
  const goal = (await ctx.With('tseitin-cnf', { distributivity: false }).apply(pairs)).getSubgoal(0);
  const middle = goal.get(3);
  for (const i of range(3)) {
    goal.add(middle.or(Bool.const(`q${i}`)));
    expect(goal.get(goal.size() - 1).eqIdentity(middle.or(Bool.const(`q${i}`)))).toBe(true);
  }
  const copy = goal.translate(ctx);
  const backwards = range(copy.size()).map((i) => `${copy.get(copy.size() - 1 - i)}`);
  expect(backwards.reverse()).toEqual(range(goal.size()).map((i) => `${goal.get(i)}`));
});
