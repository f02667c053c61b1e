/** Finds what a command defines for the whole context, so that it can get a name of its own. */
import { type DatatypeLayout, datatypeContent } from '../terms/definitions';
import { type Command, partsOf, type Span, textOf } from '../text/commands';
import { Lexer } from '../text/lexer';

export function definedFunctions(text: string, command: Command): string[] {
  const head = partsOf(text, command)[1];
  if (command.name === 'define-fun-rec') return [textOf(text, head)];
  return partsOf(text, head).map((signature) => textOf(text, partsOf(text, signature)[0]));
}

/** A sort as Z3 prints it. */
function printedSort(text: string, { start, end }: Span, renamed: ReadonlyMap<string, string>): string {
  const lexer = new Lexer(text, start);
  const tokens: string[] = [];
  while (lexer.end < end && lexer.next() !== 'end') tokens.push(renamed.get(lexer.name()) ?? lexer.name());
  return tokens.join(' ').replaceAll('( ', '(').replaceAll(' )', ')');
}

/** Each datatype's name and constructors, in the syntax of SMT-LIB 2.6 or of Z3 before it. */
function declarations(text: string, command: Command): [name: Span | undefined, constructors: Span[]][] {
  const [, heads, bodies] = partsOf(text, command);
  if (command.name === 'declare-datatype') return [[heads, partsOf(text, bodies)]];
  const names = partsOf(text, heads).map((head) => partsOf(text, head)[0]);
  return partsOf(text, bodies).map((body, i) => {
    const parts = partsOf(text, body);
    return names[i] ? [names[i], parts] : [parts[0], parts.slice(1)];
  });
}

/** `aliases` are the `define-sort` commands so far: the fields' sorts may depend on them. */
export function definedDatatypes(
  text: string,
  command: Command,
  renamed: ReadonlyMap<string, string>,
  aliases: readonly string[],
): { names: string[]; content: string } {
  const declared = declarations(text, command);
  const layout = declared.map(
    ([name, constructors]): DatatypeLayout => [
      textOf(text, name),
      constructors.map((alternative) => {
        const [head = alternative, ...fields] = partsOf(text, alternative);
        const named = fields.map((field) => partsOf(text, field));
        return [
          textOf(text, head),
          named.map(([field, sort]) => [textOf(text, field), sort ? printedSort(text, sort, renamed) : '']),
        ];
      }),
    ],
  );
  // Only its whole text tells a datatype with parameters from another.
  const [, heads] = partsOf(text, command);
  const hasParameters =
    layout.some(([, [first]]) => first?.[0] === 'par') || partsOf(text, heads).some((head) => text[head.start] !== '(');
  const dependsOn = hasParameters ? [...aliases, printedSort(text, command, renamed)] : aliases;
  return { names: layout.map(([name]) => name), content: datatypeContent(layout, dependsOn) };
}
