import { normalizeParameter } from '../../low-level/parameter-names';
import { distrustOf } from '../options/trust';
import { Lexer } from './lexer';
import type { Source } from './source';

/** In these commands a keyword is an attribute or a question. In any other it may set an option. */
const setsNoOption =
  /^(assert(-soft)?|check-sat(-assuming)?|(declare|define)-(?!tactic)[a-z-]+|echo|get-(info|option|value)|m(ax|in)imize|rule|set-info)$/;

/** After an error Z3 can take any list for a command, so these count at every depth. */
const setsOptions = /^(set-option|check-sat-using|apply|(declare|define)-tactic|set-simplifier|simplify|query|eval)$/;

/** Throws unless a whole script keeps away from files. It looks at every token, as the text may be malformed. */
export function refuseFileAccess(source: Source): void {
  if (!/:|include|get-proof-graph/.test(source.text)) return;
  const lexer = new Lexer(source.text);
  /** `head` and `option` are the last token, if it began a list or named an option. */
  let [head, option, start, justOpened, isGlobal] = ['', '', 0, false, false];
  /** From `optionDepth` inwards, keywords are options. */
  let [depth, optionDepth] = [0, Infinity];
  for (let kind = lexer.next(); kind !== 'end'; kind = lexer.next()) {
    const word = kind === 'open' ? '(' : lexer.name();
    const isCommand = head === 'get-proof-graph' || (head === 'include' && kind === 'string');
    const distrust =
      option && distrustOf(normalizeParameter(option), source.text.slice(lexer.start, lexer.end), isGlobal);
    const fault = isCommand ? 'can touch files' : distrust;
    if (fault)
      throw source.error(start, `${isCommand ? head : option} ${fault}, so it needs a trusted script`, 'file-access');
    if (justOpened && depth < optionDepth && (depth === 1 ? !setsNoOption.test(word) : setsOptions.test(word)))
      optionDepth = depth;
    option = depth >= optionDepth && word.startsWith(':') ? word : '';
    isGlobal = head === 'set-option' && depth === 1;
    if (kind === 'open') depth++;
    if (kind === 'close' && depth > 0 && --depth < optionDepth) optionDepth = Infinity;
    [head, start, justOpened] = [justOpened ? word : '', lexer.start, kind === 'open'];
  }
}
