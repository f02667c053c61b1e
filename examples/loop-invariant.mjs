// Verifies a loop with Horn clauses:
//
//   let i = 0, total = 0;
//   while (i < n) { i += 1; total += 2; }
import { createContext } from 'z3-native';

const { Int, Bool, Implies, Fixedpoint, Function: Func, formula, prove } = createContext();
const [i, total, n] = Int.consts('i total n');
const loop = Func.declare('loop', Int.sort(), Int.sort(), Int.sort(), Bool.sort());
const reached = loop.call(i, total, n);

const rules = new Fixedpoint();
rules.registerRelation(loop);
rules.declareVar(i, total, n);
rules.addRule(Implies(n.ge(0), loop.call(0, 0, n)));
rules.addRule(Implies(formula`${reached} && ${i} < ${n}`, loop.call(i.add(1), total.add(2), n)));

const endsWith = (outcome) => formula`${reached} && ${i} >= ${n} && ${outcome}`;

const safe = await rules.verify(endsWith(formula`${total} != 2 * ${n}`));
const invariant = safe.invariant(loop, i, total, n);
const explains = await prove(formula`${total} == 2 * ${n}`, { assuming: [invariant, i.ge(n)] });
console.log(invariant.toInfix());
console.log(`total is always 2n: ${safe.status}; that the invariant shows it: ${explains.status}`);

const unsafe = await rules.verify(endsWith(total.eq(4)));
console.log(`total is never 4: ${unsafe.status}, by ${unsafe.trace.map(({ fact }) => fact).join(' ')}`);
