/** Turns z3-solver's type declarations into a program that uses every one of them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../../scripts/lib/project';

function parse(path: string) {
  const text = readFileSync(join(root, 'node_modules/z3-solver/build', path), 'utf8');
  return ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true).statements;
}

const highLevel = parse('high-level/types.d.ts');
const isExported = (node) => node.name && node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword);
const text = (node) => node.getText().replace(/\s+/g, ' ');

export const interfaces = highLevel.filter(ts.isInterfaceDeclaration);

export const exportedNames = [...highLevel, ...parse('low-level/types.__GENERATED__.d.ts')]
  .filter(isExported)
  .map((node: any) => node.name.text)
  .concat('Z3Core', 'Z3LowLevel');

/** What a type parameter stands for in a program that is not generic. */
const examples = {
  Name: "'app'",
  Bits: '8',
  T: '0',
  Ptr: 'Z3_ast',
  S: 'ArithSort<Name>',
  DomainSort: '[ArithSort<Name>]',
  QVarSorts: '[ArithSort<Name>]',
  QSort: 'BoolSort<Name>',
  RangeSort: 'BitVecSort<8, Name>',
  ElemSort: 'ArithSort<Name>',
  OnTrueRef: 'Arith<Name>',
  OnFalseRef: 'number',
  E: 'Bool<Name>',
};

export type Style = 'concrete' | 'generic in the name' | 'generic';

/** One line that uses a member and demands its declared result. */
function use(style: Style, subject: string, outer: readonly any[], member: any) {
  const isFunction = member.type && (ts.isFunctionTypeNode(member.type) || ts.isConstructorTypeNode(member.type));
  const signature = isFunction ? member.type : member.parameters && !ts.isGetAccessor(member) ? member : undefined;
  const parameters = signature?.parameters ?? [];
  const names = parameters.map((each) => `${each.dotDotDotToken ? '...' : ''}${text(each.name)}`);
  const target = member.name ? `subject.${text(member.name)}` : 'subject';
  const isNew = signature && (ts.isConstructSignatureDeclaration(signature) || ts.isConstructorTypeNode(signature));
  const expression = ts.isIndexSignatureDeclaration(member)
    ? 'subject[index]'
    : signature
      ? `${isNew ? 'new ' : ''}${target}(${names})`
      : target;
  const { type } = signature ?? member;
  const typeParameters = [...outer, ...(signature?.typeParameters ?? [])];
  const isOpen = ({ name }) => style === 'generic' || (style !== 'concrete' && name.text === 'Name');
  const open = typeParameters
    .filter(isOpen)
    .map((each) => `${text(each.name)}${each.constraint ? ` extends ${text(each.constraint)}` : ''}`);
  const fixed = typeParameters
    .filter((each) => !isOpen(each))
    .map((each) => `type ${text(each.name)} = ${examples[each.name.text] ?? text(each.default ?? each.constraint)};`);
  const body = ts.isTypePredicateNode(type)
    ? `{ if (${expression}) { const result: ${text(type.type)} = ${names[0]}; } }`
    : `{ const result: ${{ this: subject, void: 'unknown' }[text(type)] ?? text(type)} = ${expression}; }`;
  return `(function ${open.length ? `<${open}>` : ''}() { ${fixed.join(' ')} (${[`subject: ${subject}`, ...parameters.map(text)]}) => ${body}; });`;
}

export function highLevelUses(style: Style) {
  return interfaces.flatMap(({ name, typeParameters = [] as any, members, heritageClauses = [] as any }) => {
    const subject = `${name.text}${typeParameters.length ? `<${typeParameters.map((each) => each.name.text)}>` : ''}`;
    const parents = heritageClauses
      .flatMap(({ types }) => types)
      .map((type) => ({ type, kind: ts.SyntaxKind.Unknown }));
    // Our unions of these tags are wider, because we have more classes.
    const used = members.filter((member) => !/__typename: .*\|/.test(text(member)));
    return [...used, ...parents].map((member) => use(style, subject, typeParameters, member));
  });
}

const wrapper = parse('low-level/wrapper.__GENERATED__.d.ts');
const init: any = wrapper.find(ts.isFunctionDeclaration);
const table = init.type.typeArguments[0].members.find(({ name }) => name.text === 'Z3');

/** The types of the parameters of each low-level function. */
export const lowLevelParameters = new Map<string, string[]>(
  table.type.members.map(({ name, type }) => [name.text, type.parameters.map((each) => text(each.type))]),
);

export function lowLevelUses() {
  const aliases = wrapper.filter(ts.isTypeAliasDeclaration).map(text);
  return [aliases.join(' '), ...table.type.members.map((member) => use('concrete', 'Z3Core', [], member))] as string[];
}
