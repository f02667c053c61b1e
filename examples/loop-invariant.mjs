// Verifies a loop with Horn clauses:
//
//   let i = 0, total = 0;
//   while (i < n) { i += 1; total += 2; }
import { createContext } from 'z3-native';

const { Int, Bool, And, Implies, Fixedpoint, Function: Func, prove } = createContext();
const [i, total, n] = Int.consts('i total n');
const loop = Func.declare('loop', Int.sort(), Int.sort(), Int.sort(), Bool.sort());

const rules = new Fixedpoint();
rules.registerRelation(loop);
rules.declareVar(i, total, n);
rules.addRule(Implies(n.ge(0), loop.call(0, 0, n)));
rules.addRule(Implies(And(loop.call(i, total, n), i.lt(n)), loop.call(i.add(1), total.add(2), n)));

const endsWith = (outcome) => And(loop.call(i, total, n), i.ge(n), outcome);

const safe = await rules.verify(endsWith(total.neq(n.mul(2))));
const invariant = safe.invariant(loop, i, total, n);
const explains = await prove(total.eq(n.mul(2)), { assuming: [invariant, i.ge(n)] });
console.log(`${invariant}`);
console.log(`total is always 2n: ${safe.status}; that the invariant shows it: ${explains.status}`);

const unsafe = await rules.verify(endsWith(total.eq(4)));
console.log(`total is never 4: ${unsafe.status}, by ${unsafe.trace.map(({ fact }) => fact).join(' ')}`);
