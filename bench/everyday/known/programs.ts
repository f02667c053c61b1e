import type { BitVec } from 'z3-native';
import { at, type Problems, Random, times } from '../problem';

export const programs: Problems = {
  'preimage of a hash'({ Solver, BitVec, And }) {
    const [solver, letters] = [new Solver(), times(7, (i) => BitVec.const(`letter${i}`, 32))];
    solver.add(letters.map((letter) => And(letter.ugt(96), letter.ult(123))));
    const hash = letters.reduce(
      (sum: BitVec<32>, letter) => sum.xor(letter).mul(16_777_619),
      BitVec.val(0x811c9dc5, 32),
    );
    const wanted = [...'lantern'].reduce(
      (sum, letter) => Math.imul(sum ^ letter.charCodeAt(0), 16_777_619),
      0x811c9dc5,
    );
    solver.add(hash.eq(wanted >>> 0));
    return solver;
  },

  'division by multiplying'({ Solver, BitVec }) {
    const [solver, number] = [new Solver(), BitVec.const('number', 16)];
    const wide = number.zeroExt(16);
    solver.add(wide.mul(0xcccd).lshr(19).eq(wide.udiv(10)).not());
    return solver;
  },

  'a valid address'({ Solver, String: Str, Range, Union, ReConcat, Loop, Re, InRe }) {
    const [solver, address, user, host] = [new Solver(), Str.const('address'), Str.const('user'), Str.const('host')];
    const word = Loop(Union(Range('a', 'z'), Range('0', '9')), 3, 12);
    solver.add(address.eq(user.concat('@').concat(host)), address.length().gt(24));
    solver.add(InRe(user, ReConcat(word, Re.toRe('.'), word)), InRe(host, ReConcat(word, Re.toRe('.org'))));
    solver.add(user.contains('42'), host.contains(user.extract(0, 3)), address.indexOf('.', 0).gt(6));
    return solver;
  },

  'package versions'({ Solver, Int, Or, Implies, And }) {
    const [solver, random, versions] = [new Solver(), new Random('packages'), Int.vector('version', 150)];
    for (const [i, version] of versions.entries()) {
      solver.add(Or(times(6, (k) => version.eq(k))));
      times(i < 5 ? 0 : 5, (k) => {
        const [needed, oldest] = [at(versions, random.between(0, i - 1)), random.between(1, 4)];
        solver.add(Implies(version.eq(k + 1), And(needed.ge(oldest), needed.lt(oldest + 3))));
      });
    }
    const wish = () => at(versions, random.between(50, 149)).gt(random.between(0, 4));
    return { solver, questions: times(40, () => ({ adding: times(6, wish) })) };
  },
};
