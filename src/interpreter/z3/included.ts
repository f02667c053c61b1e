import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { Z3Error } from '../../low-level/errors';
import { NOT_UTF8 } from '../../smtlib/syntax/commands';
import { Lexer } from '../../smtlib/syntax/lexer';
import { CommandStream, type Piece } from '../../smtlib/syntax/stream';
import { argumentsOf, stringIn } from '../commands/interpreter';

/** The commands of the file that an `include` names, if they may concern a logic or an option, or need a timer. Z3 can be left to read any other. */
export function commandsWithSettings(include: Piece, isTimed: boolean): Piece[] | undefined {
  const path = stringIn(argumentsOf(include)[0] ?? '');
  if (!path || !statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const bytes = readFileSync(path);
  const text = bytes.toString();
  if (!isTimed && !/set-logic|[gs]et-option|include/.test(text)) return undefined;
  if (!isUtf8(bytes))
    for (const lexer = new Lexer(text); lexer.next() !== 'end'; )
      if (lexer.name().includes('\ufffd')) throw new Z3Error(NOT_UTF8);
  const pieces = new CommandStream().push(text, true);
  const end = pieces.findIndex(({ name }) => name === 'exit');
  return end === -1 ? pieces : pieces.slice(0, end);
}
