/** Refuses text that would make Z3 end the process. All else is the low-level caller's business. */
import { existsSync, realpathSync } from 'node:fs';
import { UnsupportedError } from '../low-level/errors';
import { isFatalParameter } from '../low-level/parameter-names';
import { Nesting } from './commands';
import { readVerbatim } from './files';
import { Lexer } from './lexer';
import { Source } from './source';

const MAX_INCLUDE_DEPTH = 64;

function checkIncluded(source: Source, lexer: Lexer, including: readonly string[]): void {
  const path = source.text.slice(lexer.start + 1, lexer.end - 1).replaceAll('""', '"');
  if (!existsSync(path)) return;
  const file = realpathSync(path);
  if (including.includes(file)) throw source.error(lexer.start, `${path} includes itself`);
  if (including.length === MAX_INCLUDE_DEPTH)
    throw source.error(lexer.start, 'includes are nested too deeply', 'limit');
  refuseExits(readVerbatim(file), [...including, file]);
}

/** Looks at every token, whatever its depth and whether or not the text is well formed, as Z3 may. */
export function refuseExits(source: Source, including: readonly string[] = []): void {
  const lexer = new Lexer(source.text);
  const nesting = new Nesting(source);
  let previous = '';
  for (let kind = lexer.next(); kind !== 'end'; kind = lexer.next()) {
    const word = kind === 'word' || kind === 'quoted' ? lexer.name() : kind === 'open' ? '(' : '';
    nesting.see(kind, lexer);
    if (kind === 'string' && previous === 'include') checkIncluded(source, lexer, including);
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
