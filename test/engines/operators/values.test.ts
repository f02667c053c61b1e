/** Each operator on each engine gives what Z3 gives, and where that is open, whatever Z3 allows. */
import { describe, expect, test } from 'vitest';
import { type BackendName, createContext } from 'z3-native';
import { declarations, rows, sorts } from './table';

const ctx = createContext();

function read(text: string): any[] {
  using solver = new ctx.Solver();
  solver.fromString(text);
  return [...solver.assertions()];
}

/** After `sat`, the model must also make the formulas true. */
function answer(backend: BackendName, formulas: any[]): string {
  using solver = new ctx.Solver({ backend, verify: false });
  solver.add(formulas);
  const found = solver.checkSync({ timeout: 20_000 });
  if (found !== 'sat' || backend === 'z3') return found;
  return ctx.isTrue(solver.model().eval(ctx.And(formulas), true)) ? found : `a wrong model: ${solver.model()}`;
}

/** These leave no other value, but give a solver nothing to substitute. */
function pinned(unknown: any, value: any): any {
  if (ctx.isBitVec(unknown)) return ctx.And(unknown.ule(value), unknown.uge(value));
  return ctx.isArith(unknown) ? ctx.And(unknown.le(value), unknown.ge(value)) : ctx.Distinct(unknown, value).not();
}

const isOpen = (folded: any): boolean =>
  /\((\(_ )?(fp\.|div|mod|rem|seq\.nth|top|below)|\(\/ .* 0\.0\)/.test(`${folded}`);

async function casesOf(text: string, signature: string) {
  const letters = [...signature];
  const declared = letters.map((letter, i) => `(declare-const x${i} ${sorts[letter][0]})`).join('');
  const terms = (...texts: string[]) =>
    read(`${declarations} ${declared} ${texts.map((each) => `(assert (= ${each} ${each}))`).join('')}`).map((each) =>
      each.arg(0),
    );
  const [term, ...unknowns] = terms(text, ...letters.slice(0, -1).map((_, i) => `x${i}`));
  const values = await Promise.all(
    letters.map((letter) => Promise.all(terms(...sorts[letter][1]).map((each) => ctx.simplify(each)))),
  );
  const candidates = values.pop() as any[];
  const tuples = values.reduce<any[][]>(
    (found, next) => found.flatMap((tuple) => next.map((value) => [...tuple, value])),
    [[]],
  );
  const cases = [];
  for (const tuple of tuples) {
    const literal = ctx.substitute(term, ...tuple.map((value, i): [any, any] => [unknowns[i], value]));
    const pins = ctx.And(tuple.map((value, i) => pinned(unknowns[i], value)));
    cases.push({ literal, pins, folded: await ctx.simplify(literal) });
  }
  const is = (left: any, right: any) => ctx.Distinct(left, right).not();
  const settled = cases.filter(({ folded }) => !isOpen(folded));
  const open = cases.filter(({ folded }) => isOpen(folded));
  /** Each with Z3's answer. */
  const questions: [formulas: any[], answer: string][] = [];
  if (settled.length > 0) {
    const last = settled[settled.length - 1];
    questions.push(
      [[ctx.Or(settled.map(({ pins, folded }) => pins.and(is(term, folded).not())))], 'unsat'],
      [[ctx.Or(settled.map(({ literal, folded }) => is(literal, folded).not()))], 'unsat'],
      [[last.pins, is(term, last.folded)], 'sat'],
    );
  }
  const ask = (...formulas: any[]) => questions.push([formulas, answer('z3', formulas)]);
  // All open cases at once take results of their own, or else each is tried alone.
  for (const [shift, candidate] of open.length > 0 ? candidates.entries() : []) {
    const { pins, literal } = open[(shift * 7) % open.length];
    ask(pins, is(term, candidate));
    if (shift < 2) {
      ask(
        open
          .map((each, i) => is(each.literal, candidates[(i + shift) % candidates.length]))
          .reduce((all, each) => all.and(each)),
      );
      ask(pins, is(term, literal).not());
    }
  }
  return questions;
}

describe.each(rows)('%s on %s', (text, signature, engines) => {
  let questions: ReturnType<typeof casesOf> | undefined;
  test.each(engines)('%s', async (backend) => {
    questions ??= casesOf(text, signature);
    for (const [formulas, expected] of await questions) {
      const found = answer(backend, formulas);
      // What dividing by zero gives has no bounds, so CP-SAT cannot rule all of it out.
      if (backend === 'cpsat' && found === 'unknown' && expected === 'unsat' && isOpen(formulas)) continue;
      if (found !== expected) expect(found, `${formulas}`.slice(0, 600)).toBe(expected);
      expect(found).toMatch(/sat$/);
    }
  });
});
