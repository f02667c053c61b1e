// Proves bit tricks for all 32-bit words, or finds the word that breaks one.
import { createContext } from 'z3-native';

const { BitVec, Or, formula, prove } = createContext();
const [x, y] = BitVec.consts('x y', 32);

const sign = x.shr(31);
const isPowerOfTwo = Or(Array.from({ length: 32 }, (_, bit) => x.eq(2 ** bit)));
const exactAverage = x.zeroExt(1).add(y.zeroExt(1)).extract(32, 1);

const tricks = {
  'absolute value without a branch': formula`(${x} ^ ${sign}) - ${sign} == (${x} < 0 ? -${x} : ${x})`,
  'average without overflow': formula`(${x} & ${y}) + ((${x} ^ ${y}) >>> 1) == ${exactAverage}`,
  'x & (x - 1) tests for a power of two': formula`((${x} & (${x} - 1)) == 0) == ${isPowerOfTwo}`,
};

for (const [name, claim] of Object.entries(tricks)) {
  const { status, counterexample } = await prove(claim);
  console.log(`${name}: ${counterexample ? `fails for x = ${counterexample.value(x)}` : status}`);
}
