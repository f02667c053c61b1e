/** Refuses text that would make Z3 end the process. All else is the low-level caller's business. */
import { existsSync, realpathSync } from 'node:fs';
import { UnsupportedError } from '../../low-level/errors';
import { isFatalParameter, normalizeParameter } from '../../low-level/parameter-names';
import { type Command, Nesting, partsOf, textOf } from './commands';
import { readVerbatim } from './files';
import { Lexer } from './lexer';
import { SortScope } from './sorts';
import { Source } from './source';

const MAX_INCLUDE_DEPTH = 64;

function checkIncluded(source: Source, lexer: Lexer, including: readonly string[], sorts: SortScope): void {
  const path = source.text.slice(lexer.start + 1, lexer.end - 1).replaceAll('""', '"');
  if (!existsSync(path)) return;
  const file = realpathSync(path);
  if (including.includes(file)) throw source.error(lexer.start, `${path} includes itself`);
  if (including.length === MAX_INCLUDE_DEPTH)
    throw source.error(lexer.start, 'includes are nested too deeply', 'limit');
  refuseExits(readVerbatim(file), [...including, file], sorts);
}

/** They crash on ordinary goals. The binding guards them only where they are made by a call. */
const fragileTactics = /(?<![^\s()|"])(euf-completion|smtfd|bv1-blast)(?![^\s()|"])/;

/** Its solver is the tactic `smtfd`. */
export const FRAGILE_LOGIC = 'SMTFD';

/** Why a value may not follow this word, if it chooses a solver that crashes or answers wrongly. */
function faultOfChoice(previous: string, value: string): string | undefined {
  if (value !== FRAGILE_LOGIC && value !== 'tab' && value !== 'clp') return undefined;
  const chooses = value === FRAGILE_LOGIC ? /^set-logic$|^:(.*\.)?logic$/i : /^:(.*\.)?engine$/i;
  if (!chooses.test(previous)) return undefined;
  return `${value} could ${value === 'clp' ? 'give a wrong answer' : 'end the process'}, so it is not allowed`;
}

/** The name of a tactic that could crash, if the command would use one. */
export function fragileTacticIn(text: string, command: Command): string | undefined {
  const { name } = command;
  if (!/^(apply|check-sat-using|(declare|define)-tactic|set-simplifier|set-option)$/.test(name)) return undefined;
  const [, first, ...rest] = partsOf(text, command);
  if (name === 'set-option' && !normalizeParameter(textOf(text, first)).endsWith('default_tactic')) return undefined;
  const from = (/^(set-option|de)/.test(name) ? rest[0] : first)?.start ?? command.end;
  for (const lexer = new Lexer(text, from); lexer.end < command.end && lexer.next() !== 'end'; ) {
    const [found] = fragileTactics.exec(lexer.name()) ?? [];
    if (found) return found;
  }
  return undefined;
}

function checkCommand(source: Source, command: Command, sorts: SortScope): void {
  sorts.read(source, command);
  const tactic = fragileTacticIn(source.text, command);
  if (tactic) throw source.error(command.start, `${tactic} could end the process, so it is not allowed`, 'unsupported');
}

/**
 * Looks at every token, whatever its depth and whether or not the text is well formed, as Z3 may.
 * The parts of one script must share their `sorts`.
 */
export function refuseExits(source: Source, including: readonly string[] = [], sorts = new SortScope()): void {
  const lexer = new Lexer(source.text);
  const nesting = new Nesting(source);
  let previous = '';
  let [name, start] = ['', 0];
  for (let kind = lexer.next(); kind !== 'end'; kind = lexer.next()) {
    const word = kind === 'word' || kind === 'quoted' ? lexer.name() : kind === 'open' ? '(' : '';
    const { depth } = nesting;
    nesting.see(kind, lexer);
    if (depth === 0) {
      name = '';
      start = lexer.start;
    } else if (depth === 1 && previous === '(') name = word;
    if (depth === 1 && kind === 'close') checkCommand(source, { name, start, end: lexer.end }, sorts);
    const fault = faultOfChoice(previous, kind === 'string' ? lexer.name().slice(1, -1) : word);
    if (fault) throw source.error(lexer.start, fault, 'unsupported');
    if (kind === 'string' && previous === 'include') checkIncluded(source, lexer, including, sorts);
    // After an error Z3 could take it for a command.
    if (word === 'set-logic' && previous === '(' && depth > 1)
      throw source.error(lexer.start, 'set-logic cannot be used inside another command');
    const fatal =
      (word.startsWith(':') && isFatalParameter(word)) ||
      (word === 'immediate-exit' && previous === ':error-behavior') ||
      (word === 'infer' && previous === '(' && nesting.depth === 1);
    if (fatal) throw source.error(lexer.start, `${word} could end the process, so it is not allowed`, 'unsupported');
    previous = word;
  }
}

/** Checks the text, or the file, that a low-level function is about to hand to Z3. */
export function refuseExitsIn(functionName: string, argument: string): void {
  if (!functionName.endsWith('_file')) {
    refuseExits(new Source(argument));
  } else if (functionName.startsWith('optimize') && /\.(opb|wcnf|lp)$/.test(argument)) {
    throw new UnsupportedError('Z3 ends the process on a malformed OPB, WCNF or LP file, so only SMT-LIB is read');
  } else if (existsSync(argument)) {
    refuseExits(readVerbatim(argument));
  }
}
