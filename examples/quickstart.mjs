import { createContext } from 'z3-native';

const { Int, Solver, formula } = createContext();
const [x, y] = Int.consts('x y');

const solver = new Solver();
solver.add(formula`1 < ${y} < ${x} && ${x} * ${y} == 91`);

console.log(await solver.check()); // sat
console.log(solver.model().value({ x, y })); // { x: 13n, y: 7n }
