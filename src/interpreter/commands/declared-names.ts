/** Finds the names that a command introduces. */
import { partsOf, textOf } from '../../smtlib/syntax/commands';
import { Lexer } from '../../smtlib/syntax/lexer';
import { isDeclaration } from '../../smtlib/syntax/script';
import { datatypesIn } from '../../smtlib/syntax/sorts';
import type { Piece } from '../../smtlib/syntax/stream';

/** The names that `:named` gives to terms, in the order in which Z3 defines them. */
export function termNamesIn({ text }: Piece): string[] {
  if (!text.includes(':named')) return [];
  const [lexer, names] = [new Lexer(text), [] as string[]];
  for (let kind = lexer.next(), isNext = false; kind !== 'end'; kind = lexer.next()) {
    if (isNext && (kind === 'word' || kind === 'quoted')) names.push(lexer.name());
    isNext = kind === 'word' && lexer.name() === ':named';
  }
  return names;
}

/** Whether this is plainly an assertion with a name for the whole of it. */
export function isNamedAssertion({ text }: Piece): boolean {
  return (
    /^\(assert\s+\(!\s/.test(text) && /\s:named\s+([^\s()|";]+|\|[^|]*\|)\s*\)\s*\)$/.test(text) && !/;|#\|/.test(text)
  );
}

/** The sorts, constructors and selectors. */
function datatypeNames({ text, name }: Piece): string[] {
  return datatypesIn(text, { name, start: 0, end: text.length }).flatMap(({ nameAt, alternatives }) => [
    textOf(text, nameAt),
    ...alternatives.flatMap(([constructor, fields]) => [constructor, ...fields.map(([selector]) => selector)]),
  ]);
}

export const definesDatatypes = ({ name }: Piece): boolean => name.startsWith('declare-datatype');

/** Of sorts and functions alike. */
export function declaredNamesIn(piece: Piece): string[] {
  const { text, name } = piece;
  if (!isDeclaration(piece) || name === 'set-logic') return [];
  if (definesDatatypes(piece)) return datatypeNames(piece);
  if (name === 'define-funs-rec') {
    const signatures = partsOf(text, partsOf(text, { start: 0, end: text.length })[1]);
    return signatures.map((signature) => textOf(text, partsOf(text, signature)[0]));
  }
  const lexer = new Lexer(text);
  for (let token = 0; token < 3; token++) lexer.next();
  return [lexer.name()];
}
