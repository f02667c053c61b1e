/** Fixedpoint. */
import type { Context } from 'z3-native';
import { expectAnswer, type Operations, on, times, whole } from './operation';

/** Each rule has a relation of its own, and a variable of its own if `isVaried`. */
function chain({ Fixedpoint, Function: Fun, Int, Bool }: Context, n: number, isVaried = false) {
  const rules = new Fixedpoint();
  const relation = (i: number) => Fun.declare(`r${i}`, Int.sort(), Bool.sort());
  rules.addFact(relation(0), 0);
  for (let i = 0; i < n; i++) {
    const x = Int.const(isVaried ? `x${i}` : 'x');
    if (isVaried || i === 0) rules.declareVar(x);
    rules.registerRelation(relation(i + 1));
    rules.addRule(
      relation(i)
        .call(x)
        .implies(relation(i + 1).call(x)),
    );
  }
  return rules;
}

export const rules: Operations = {
  rules: [500, whole(chain)],
  'rules, with a `declareVar` for each': [200, whole((ctx, n) => chain(ctx, n, true))],
  'facts, and a query': [
    300,
    whole(({ Fixedpoint, Function: Fun, BitVec, Bool }, n) => {
      const [facts, holds] = [new Fixedpoint(), Fun.declare('holds', BitVec.sort(16), Bool.sort())];
      times(n, (i) => facts.addFact(holds, i));
      return expectAnswer(facts.query(holds.call(1)), 'sat');
    }),
  ],
  'printing, `getRules`': [100, on(chain, (all) => [`${all}`, all.getRules()])],
  '`toSmtlib2` and back': [100, on(chain, (all, { Fixedpoint }) => new Fixedpoint().fromString(all.toSmtlib2()))],
};
