/** Calls of every function and method that z3-solver declares, with ordinary and sloppy arguments. */
import ts from 'typescript';
import { interfaces } from '../declarations';
import { lists, literals, operands, ordinary, others, sizes, sorts, structures, subjects, terms } from './values';

/** Their results depend on the search, or on what is around the process. `scenarios` calls them. */
const stateful =
  /^(Solver|Optimize|Fixedpoint)\.(check|query\w*|cube|getConsequences|congruence\w+|solveFor|fromFile|trail\w*|units|nonUnits|statistics|help|getAnswer|getNumLevels|\w+Cover\w*|get(Low|Upp)er\w*)$|^Context\.(interrupt|setPrintMode|TypeVariable|When|FailIf|Cond|solve|simplify|polynomialSubresultants)$|^Tactic\.apply$|\.(addSimplifier|translate)$|\.release$/;

const sloppy = [...literals, ...terms, ...lists];

/** What to try in the place of an ordinary argument. z3-solver corrupts its heap on a handle of another kind. */
function standInsFor(usual: string, parameter: string): string[] {
  if (/\((e?bits|sbits|count|size|prec\w*|k|n|idx): (number|Bits)/.test(parameter) && !/Pb|At[ML]/.test(parameter))
    return sizes;
  if (/: (number|boolean|T)\)/.test(parameter)) return literals;
  if (/: any\)|^Params.*\(value/.test(parameter)) return literals;
  if (sorts.includes(usual)) return /Float|FP|ReCreation|reSort/.test(parameter) ? [] : sorts;
  if (/^(Goal|FuncInterp)\.add|updateValue|mkChar\w|Power\(re|\(fields/.test(parameter)) return [];
  if (/^'|^unique/.test(usual)) return literals.filter((literal) => /^('|\d+$|undefined)/.test(literal));
  if (usual.startsWith('[RCFNum')) return ['[]', '[RCFNum(1)]'];
  if (usual.startsWith('[')) return [...lists, 'i', 'p'];
  if (/^(f|edge|Box\.content)$/.test(usual)) return subjects.FuncDecl;
  if (/Tactic\('\w+'\)$/.test(usual)) return ["'simplify'", "'nothing'"];
  if (usual.startsWith('RCFNum')) return literals;
  return /^(new |ctx|model|goal|Datatype|\()/.test(usual) ? [] : sloppy;
}

function argumentLists(owner: string, parameters: readonly ts.ParameterDeclaration[]): string[][] {
  const places = parameters.flatMap(({ name, type, dotDotDotToken }) => {
    const declared = `${type?.getText()}`.replace(/\s+/g, ' ');
    const text = `${owner}(${name.getText()}: ${dotDotDotToken ? declared.replace(/\[\]$/, '') : declared})`;
    const value = (ordinary.find(([pattern]) => pattern.test(text)) as [RegExp, string])[1];
    if (/^\w+, \w+$/.test(value)) return value.split(', ').map((each) => [each, text]);
    const isRepeated = dotDotDotToken && declared.endsWith('[]') && parameters.length === 1;
    return Array<string[]>(isRepeated ? 2 : 1).fill([value, text]);
  });
  const usual = places.map(([value]) => value);
  const isPredicate = /^Context\.is/.test(owner) && parameters[0].type?.getText() === 'unknown';
  const everything = [...sloppy, ...structures, ...sorts, ...others];
  const isGeneric = /^Context\.(If|Eq|Distinct|Sum|Sub|Product|Div|Mod|[LG][TE])$/.test(owner);
  return [
    ...Array.from({ length: usual.length + 1 }, (_, count) => usual.slice(0, count)),
    [...usual, usual.at(-1) ?? '1'],
    ...usual.flatMap((value, at) =>
      (isPredicate && at === 0 ? everything : standInsFor(value, places[at][1])).map((other) => usual.with(at, other)),
    ),
    ...(isGeneric ? operands.flatMap((left) => operands.map((right) => [...usual.slice(0, -2), left, right])) : []),
  ];
}

function callsOf(name: string, member: ts.TypeElement): string[] {
  const key = member.name?.getText();
  const { type, parameters } = member as ts.MethodSignature;
  const isNew = type !== undefined && ts.isConstructorTypeNode(type);
  const isCall = isNew || ts.isMethodSignature(member) || ts.isCallSignatureDeclaration(member);
  if (!isCall || stateful.test(`${name}.${key}`)) return [];
  const variants = argumentLists(`${name}.${key}`, isNew ? type.parameters : parameters);
  const more = name === 'Expr' && parameters.length === 0 ? structures : [];
  return [...(subjects[name] ?? []), ...more].flatMap((subject) => {
    const callee = `${isNew ? 'new ' : ''}${[subject, key].filter(Boolean).join('.')}`;
    return variants.map((list) => `${callee}(${list.join(', ')})`);
  });
}

const predicates = interfaces
  .flatMap(({ members }) => members.map((member) => `${member.name?.getText()}`))
  .filter((name) => /^is[A-Z_]/.test(name));

export const calls = [
  ...new Set([
    ...interfaces.flatMap(({ name, members }) => members.flatMap((member) => callsOf(name.text, member))),
    ...[...terms, ...structures, ...sorts].flatMap((subject) =>
      [...new Set(predicates)].map((name) => `${subject}.${name}()`),
    ),
  ]),
];
