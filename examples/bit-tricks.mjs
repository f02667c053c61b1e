// Proves bit tricks for all 32-bit words, or finds the word that breaks one.
import { createContext } from 'z3-native';

const { BitVec, If, Or, prove } = createContext();
const [x, y] = BitVec.consts('x y', 32);

const sign = x.shr(31);
const isPowerOfTwo = Or(Array.from({ length: 32 }, (_, bit) => x.eq(2 ** bit)));
const exactAverage = x.zeroExt(1).add(y.zeroExt(1)).extract(32, 1);

const tricks = {
  'absolute value without a branch': x
    .xor(sign)
    .sub(sign)
    .eq(If(x.slt(0), x.neg(), x)),
  'average without overflow': x.and(y).add(x.xor(y).lshr(1)).eq(exactAverage),
  'x & (x - 1) tests for a power of two': x.and(x.sub(1)).eq(0).eq(isPowerOfTwo),
};

for (const [name, claim] of Object.entries(tricks)) {
  const { status, counterexample } = await prove(claim);
  console.log(`${name}: ${counterexample ? `fails for x = ${counterexample.value(x)}` : status}`);
}
