/**
 * Z3 takes longer to set a parser up than to solve a small problem. So a context keeps one for each
 * logic, and reads small texts in a scope of it that the next text closes.
 */
import { Z3Error } from '../../low-level/errors';
import type { Z3_ast_vector, Z3_parser_context } from '../../low-level/generated/z3-types';
import type { Held } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { Core } from '../../terms/core/core';
import { newParser } from '../../terms/definitions/parsers';
import type { Command } from '../syntax/commands';

/** The last text's declarations stay in memory. */
const MAX_LENGTH = 65_536;
const MAX_LOGICS = 8;

/** A `pop` undoes all that these do. It would also take a datatype from the terms that use it. */
const scoped = /^(declare-(const|fun)|define-(const|fun)|assert)$/;

const parsers = new WeakMap<object, { functions: number; byLogic: Map<string, Held<Z3_parser_context>> }>();

/** To close the scope of a macro would also undefine a recursive function that has taken its name since. */
function parsersOf<Name extends string>(core: Core<Name>): Map<string, Held<Z3_parser_context>> {
  const functions = core.definitions.recursive.size;
  const known = parsers.get(core);
  if (known?.functions === functions) return known.byLogic;
  for (const parser of known?.byLogic.values() ?? []) parser.release();
  const byLogic = new Map<string, Held<Z3_parser_context>>();
  parsers.set(core, { functions, byLogic });
  return byLogic;
}

/** Undefined if the text needs a parser of its own, as it does to report an error. */
export function parseInSharedParser<Name extends string>(
  core: Core<Name>,
  commands: readonly Command[],
  write: (command: Command) => string,
): Z3_ast_vector | undefined {
  const first = commands[0]?.name === 'set-logic' ? 1 : 0;
  if ((commands.at(-1)?.end ?? 0) > MAX_LENGTH || !commands.every(({ name }, i) => i < first || scoped.test(name)))
    return undefined;
  const texts = commands.map(write);
  const [logic, text] = [texts.slice(0, first).join(''), texts.slice(first).join('')];
  // What a label means depends on the global parameters at the time that the parser was made.
  if (text.includes(':named')) return undefined;
  const byLogic = parsersOf(core);
  const known = byLogic.get(logic);
  if (!known && byLogic.size === MAX_LOGICS) return undefined;
  const parser = known ?? newParser(core);
  byLogic.set(logic, parser);
  try {
    return Z3.parser_context_from_shallow_string(core.ptr, parser.ptr, `${known ? '(pop)' : logic}(push)${text}`);
  } catch (error) {
    byLogic.delete(logic);
    parser.release();
    if (error instanceof Z3Error && error.code === 'parser-error') return undefined;
    throw error;
  }
}
