/** Z3 keeps most options for the whole process. So a script that sets one runs alone, and the others side by side. */
import type { Operation } from '../lanes/operation';
import { addon } from '../low-level/addon';
import { loadZ3 } from '../low-level/z3';
import { Lexer } from '../smtlib/syntax/lexer';
import type { Source } from '../smtlib/syntax/source';
import { isGlobalOption } from './commands/options';

/** Milliseconds between looks at the line, in which scripts of other threads give no notice. */
const POLL = 2;

/** This thread's, in the order of their calls. Only the first has to look. */
const waiting = new Set<Operation>();

const firstWaiting = (): Operation | undefined => waiting.values().next().value;

async function waitForTurn(operation: Operation, ticket: number): Promise<void> {
  waiting.add(operation);
  while (!operation.stopped && !addon.hasTurn(ticket))
    await operation.pause(firstWaiting() === operation ? POLL : Infinity);
  waiting.delete(operation);
  firstWaiting()?.wake();
}

/** Other backends set only the parameter that Z3's parser needs. What an included file sets is not known yet. */
export function setsGlobalOptions({ text }: Source, isOnZ3: boolean): boolean {
  if (!/set-option|include/.test(text)) return false;
  loadZ3();
  const lexer = new Lexer(text);
  for (let previous = ''; lexer.next() !== 'end'; previous = lexer.name()) {
    const word = lexer.name();
    if (isOnZ3 && previous === '(' && word === 'include') return true;
    if (previous === 'set-option' && (isOnZ3 || /compliant/i.test(word)) && isGlobalOption(word)) return true;
  }
  return false;
}

/** Does the work in the script's turn, or as soon as it is stopped, when no command runs any more. */
export async function inTurn<Result>(
  operation: Operation,
  isAlone: boolean,
  work: () => Promise<Result>,
): Promise<Result> {
  loadZ3();
  const ticket = addon.joinLine(isAlone);
  try {
    if (!addon.hasTurn(ticket)) await waitForTurn(operation, ticket);
    return await work();
  } finally {
    addon.leaveLine(ticket);
    firstWaiting()?.wake();
  }
}
