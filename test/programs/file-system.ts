/** Folders and their entries: datatypes that refer to each other, and fields named like members of a sort. */
import assert from 'node:assert/strict';
import { createContext } from 'z3-native';

const { Int, String: Str, Datatype, Const, updateField, solve } = createContext();
const [node, entries] = [Datatype('Node'), Datatype('Entries')];
const [Node, Entries] = Datatype.createDatatypes(
  node.declare('file', ['name', Str.sort()], ['id', Int.sort()]).declare('folder', ['content', entries]),
  entries.declare('none').declare('more', ['first', node], ['others', entries]),
);

export async function main(): Promise<void> {
  const [root, readme] = [Const('root', Node), Const('readme', Node)];
  const renamed = updateField(readme, Node.name, Node.name.call(readme).concat('.md'));
  const model = await solve(
    readme.eq(Node.file.call('README', 7)),
    root.eq(Node.folder.call(Entries.more.call(renamed, Entries.none))),
    Node.id.call(Entries.first.call(Node.content.call(root))).gt(0),
  );
  assert.ok(typeof model !== 'string');
  const top = model.value(root);
  assert.ok(top.tag === 'folder' && top.fields.content.tag === 'more');
  const { first } = top.fields.content.fields;
  assert.equal(first.tag === 'file' && first.fields.name.toLowerCase(), 'readme.md');
}
