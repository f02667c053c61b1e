import type { BitVec } from 'z3-native';
import { type Problems, times } from '../problem';

const POLYNOMIAL = 0xedb8_8320;

export const proofs: Problems = {
  'CRC by table'({ Solver, BitVec, Array: Arr, If }) {
    const [solver, table] = [new Solver(), Arr.const('table', BitVec.sort(4), BitVec.sort(32))];
    times(16, (nibble) => {
      let entry = nibble;
      for (let bit = 0; bit < 4; bit++) entry = (entry >>> 1) ^ (entry & 1 ? POLYNOMIAL : 0);
      solver.add(table.select(nibble).eq(entry >>> 0));
    });
    let slow: BitVec<32> = BitVec.val(0xffff_ffff, 32);
    let fast = slow;
    for (const byte of times(2, (i) => BitVec.const(`byte_${i}`, 8).zeroExt(24) as BitVec<32>)) {
      [slow, fast] = [slow.xor(byte), fast.xor(byte)];
      for (let bit = 0; bit < 8; bit++) slow = If(slow.and(1).eq(1), slow.lshr(1).xor(POLYNOMIAL), slow.lshr(1));
      for (let half = 0; half < 2; half++) fast = fast.lshr(4).xor(table.select(fast.extract(3, 0) as BitVec<4>));
    }
    solver.add(slow.neq(fast));
    return solver;
  },

  'integer square root'({ Solver, BitVec, And, Not, If }) {
    const [solver, width] = [new Solver(), 16];
    const number = BitVec.const('number', width);
    let rest: BitVec = number;
    let root: BitVec = BitVec.val(0, width);
    for (let bit = 2 ** (width - 2); bit >= 1; bit /= 4) {
      const fits = rest.uge(root.add(bit));
      [rest, root] = [If(fits, rest.sub(root.add(bit)), rest), If(fits, root.lshr(1).add(bit), root.lshr(1))];
    }
    const [wide, low] = [number.zeroExt(width), root.zeroExt(width)];
    solver.add(Not(And(low.mul(low).ule(wide), low.add(1).mul(low.add(1)).ugt(wide))));
    return solver;
  },
};
