/** Loads and stores words in a memory of bytes: arrays, constant arrays and lambdas. */
import assert from 'node:assert/strict';
import { type BitVec, type BitVecSort, createContext, type SMTArray } from 'z3-native';

const ctx = createContext();
type Memory = SMTArray<'main', [BitVecSort<16>], BitVecSort<8>>;

const load = (memory: Memory, at: BitVec<16>): BitVec<16> => ctx.Concat(memory.select(at.add(1)), memory.select(at));
const save = (memory: Memory, at: BitVec<16>, word: BitVec<16>): Memory =>
  memory.store(at, word.extract(7, 0)).store(at.add(1), word.extract(15, 8));

export async function main(): Promise<void> {
  const [at, word, index] = ctx.BitVec.consts('at word index', 16);
  const blank = ctx.Array.K(at.sort, ctx.BitVec.val(0, 8));
  assert.equal((await ctx.prove(load(save(blank, at, word), at).eq(word))).status, 'valid');

  const inverted = ctx.Lambda([index], save(blank, at, word).select(index).not());
  const counts = ctx.Array.K(ctx.String.sort(), 0).store('seen', 1);
  const model = await ctx.solve(at.eq(2), word.eq(0x1234), load(inverted, at).ugt(0));
  assert.ok(typeof model !== 'string');
  const low: bigint = model.value(inverted.select(2).and(0xff));
  const seen: bigint = model.value(counts.select('seen').add(1));
  assert.deepEqual([low, seen], [0xcbn, 2n]);
}
