/** Synthesizes an arithmetic expression with a given value: a recursive datatype and a recursive function. */
import assert from 'node:assert/strict';
import { createContext, type SortValue } from 'z3-native';

const { Int, Datatype, RecFunc, Const, If, solve } = createContext();
const draft = Datatype('Tree');
const Tree = draft
  .declare('leaf', ['digit', Int.sort()])
  .declare('plus', ['left', draft], ['right', draft])
  .declare('twice', ['operand', draft])
  .create();

const tree = Const('tree', Tree);
const worth = RecFunc.declare('worth', Tree, Int.sort());
const sum = worth.call(Tree.left.call(tree)).add(worth.call(Tree.right.call(tree)));
const compound = If(Tree.is_plus.call(tree), sum, worth.call(Tree.operand.call(tree)).mul(2));
RecFunc.addDefinition(worth, [tree], If(Tree.is_leaf.call(tree), Tree.digit.call(tree), compound));

function evaluate(node: SortValue<typeof Tree>): bigint {
  switch (node.tag) {
    case 'leaf':
      return node.fields.digit;
    case 'plus':
      return evaluate(node.fields.left) + evaluate(node.fields.right);
    case 'twice':
      return 2n * evaluate(node.fields.operand);
  }
}

export async function main(): Promise<void> {
  const digit = Int.const('digit');
  const shape = Tree.plus.call(Tree.twice.call(Tree.leaf.call(digit)), Tree.leaf.call(3));
  const model = await solve(tree.eq(shape), worth.call(tree).eq(17));
  assert.ok(typeof model !== 'string');
  assert.equal(evaluate(model.value(tree)), 17n);
}
