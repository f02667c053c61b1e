/** Z3 keeps most options for the whole process. So a script that sets one runs alone, and the others side by side. */
import type { Operation } from '../lanes/operation';
import { loadZ3 } from '../low-level/z3';
import { Lexer } from '../smtlib/syntax/lexer';
import type { Source } from '../smtlib/syntax/source';
import { isGlobalOption } from './commands/options';

/** The scripts that run or wait, in the order of their calls, and whether each must be alone. */
const line = new Map<Operation, boolean>();
const running = new Set<Operation>();

function admit(): void {
  for (const [operation, isAlone] of line) {
    if (isAlone && running.size > 0) return;
    if (!running.has(operation)) operation.wake();
    running.add(operation);
    if (isAlone) return;
  }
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
  line.set(operation, isAlone);
  try {
    admit();
    while (!operation.stopped && !running.has(operation)) await operation.pause();
    return await work();
  } finally {
    line.delete(operation);
    running.delete(operation);
    admit();
  }
}
