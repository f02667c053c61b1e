/** Proves bit tricks for several widths: functions that are generic in the width, and widths that are computed. */
import assert from 'node:assert/strict';
import { type BitVec, createContext } from 'z3-native';

const ctx = createContext();

function magnitude<Bits extends number>(x: BitVec<Bits>): BitVec<Bits> {
  return ctx.If(x.slt(0), x.neg(), x);
}

function ones<Bits extends number>(x: BitVec<Bits>): BitVec<Bits> {
  const bits = Array.from({ length: x.size() }, (_, i) => x.extract(i, i).zeroExt(x.size() - 1));
  return ctx.Sum(...bits);
}

function swapped(word: BitVec<16>): BitVec<16> {
  const high: BitVec<8> = word.extract(15, 8);
  return ctx.Concat(word.extract(7, 0), high);
}

export async function main(): Promise<void> {
  for (const width of [4, 8]) {
    const x = ctx.BitVec.const('x', width);
    const sign = x.shr(width - 1);
    assert.equal((await ctx.prove(magnitude(x).eq(x.xor(sign).sub(sign)))).status, 'valid');
    assert.equal((await ctx.prove(ones(x.and(x.sub(1))).ule(ones(x)))).status, 'valid');
  }
  const word = ctx.BitVec.const('word', 16);
  assert.equal((await ctx.prove(swapped(word).eq(word.rotateLeft(8)))).status, 'valid');
}
