import type { BitVec } from 'z3-native';
import { type Problems, times } from '../problem';

export const bits: Problems = {
  factoring({ Solver, BitVec }) {
    const [solver, left, right] = [new Solver(), BitVec.const('left', 40), BitVec.const('right', 40)];
    for (const factor of [left, right]) solver.add(factor.ugt(1), factor.ult(1 << 20));
    solver.add(left.mul(right).eq(611_953 * 746_773));
    return solver;
  },

  'counting bits'({ Solver, BitVec, Sum }) {
    const [solver, word] = [new Solver(), BitVec.const('word', 32)];
    const twos = word.sub(word.lshr(1).and(0x5555_5555));
    const fours = twos.lshr(2).and(0x3333_3333).add(twos.and(0x3333_3333));
    const bytes = fours.lshr(4).add(fours).and(0x0f0f_0f0f);
    const ones = times(32, (bit): BitVec<32> => word.lshr(bit).and(1));
    solver.add(Sum(ones).neq(bytes.mul(0x0101_0101).lshr(24)));
    return solver;
  },
};
