import { createContext } from 'z3-native';

const { Int, Solver } = createContext();
const [x, y] = Int.consts('x y');

const solver = new Solver();
solver.add(x.gt(y), y.gt(1), x.mul(y).eq(91));

console.log(await solver.check()); // sat
console.log(solver.model().value({ x, y })); // { x: 13n, y: 7n }
