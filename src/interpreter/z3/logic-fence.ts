/**
 * Z3 leaves out the theories that a logic lacks, and then takes their symbols for unknowns. Its executable refuses
 * most such terms, but its library does not. So a logic chooses the strategy only while a script keeps within it.
 */
import { Lexer } from '../../smtlib/syntax/lexer';
import { isCheck } from '../../smtlib/syntax/script';
import type { Piece } from '../../smtlib/syntax/stream';
import { declaredNamesIn, definesDatatypes } from '../commands/declared-names';
import { itemsIn } from '../commands/interpreter';
import { isLeftOut } from '../commands/logics';

/** The logics for which Z3 sets up less than for any other. */
const narrowLogics =
  /^(QF_(UF|[IR]DL|UFIDL|(UF)?L[IR]A|N[IRT]A|AX|AUFLIA|A?(UF)?BV|FP|FPBV|BVFP|S|DT|FFA?|FD)|AUF(LIA|[LN]IRA)[+-]?|UFNIA|UFLRA|[LN]RA|LIA|(UF)?BV)$/;

/** Words that are certainly within the logics that match. One that is missing costs only the strategy. */
const vocabulary: [logics: RegExp, words: RegExp][] = [
  [/^/, /Bool|true|false|not|and|x?or|=>?|ite|distinct|!|as/],
  [/IA|IRA|IDL|_S$/, /Int|\d+|[-+*]|-\d+|[<>]=?/],
  [/IA|IRA|_S$/, /div|mod|abs|divisible/],
  [/RA|RDL|NTA/, /Real|-?\d+(\.\d+)?|[-+*/]|[<>]=?/],
  [/IRA/, /to_real|to_int|is_int/],
  [/NTA/, /a?(sin|cos|tan)h?|exp|log|pi/],
  [/BV|FP|FD/, /BitVec|#[xb]\w+|bv\d+|bv(?!2)[a-z]+|concat|extract|repeat|(zero|sign)_extend|rotate_(left|right)/],
  [/FD/, /at-(most|least)|pb(le|ge|eq)/],
  [/^(QF_)?A/, /Array|select|store/],
  [
    /FP/,
    /FloatingPoint|Float\d+|RoundingMode|R[NT][EAZPN]|round[A-Z]\w+|fp(\.(?!to_real)\w+)?|to_fp|[+-](oo|zero)|NaN/,
  ],
  [/_S$/, /String|RegLan|(str|re)\..+/],
  [/DT/, /is/],
  [/FF/, /FiniteField|ff\.\w+|ff-?\d+|#f\w+/],
];

/** A name that means the same to Z3's parser, and for which its solver has every theory. */
export const widened = (logic: string): string => `UF_${logic}`;

/** Tells whether commands keep within a logic. In doubt they do not. */
export class LogicFence {
  private readonly builtIns: RegExp;
  /** The script's own names. */
  private readonly known = new Set<string>();

  private constructor(readonly logic: string) {
    const words = vocabulary.filter(([logics]) => logics.test(logic)).map(([, { source }]) => source);
    this.builtIns = new RegExp(`^(${words.join('|')})$`);
  }

  static around(logic: string): LogicFence | undefined {
    return narrowLogics.test(logic) ? new LogicFence(logic) : undefined;
  }

  /** Must see the commands in order. */
  admits(piece: Piece): boolean {
    const { name, text } = piece;
    if (name === 'assert') return this.admitsWords(text, 2);
    if (name === 'declare-const') return this.admitsWords(text, 2, true);
    // A check is not stated again, so the names that it gives would be lost.
    if (isCheck(piece) && text.includes(':named')) return false;
    if (/^(push|pop|reset-assertions|set-(option|info|logic)|(declare|define)-tactic|apply)$/.test(name)) return true;
    if (name === 'check-sat-using') return this.admitsWords(itemsIn(text).slice(2).join(' '), 0);
    if (name === 'include' || name.endsWith('-rec')) return false;
    if (definesDatatypes(piece) && !this.logic.includes('DT')) return false;
    if (name === 'declare-sort') {
      if (!/UF|AX/.test(this.logic)) return false;
      for (const declared of declaredNamesIn(piece)) this.learn(declared);
      return true;
    }
    if (name === 'declare-fun' && !this.logic.includes('UF') && itemsIn(itemsIn(text)[2] ?? '').length > 0)
      return false;
    for (const declared of declaredNamesIn(piece)) this.learn(declared);
    if (name === 'define-fun') for (const pair of itemsIn(itemsIn(text)[2] ?? '')) this.admitsWords(pair, 1, true);
    return this.admitsWords(text, 2);
  }

  /** A name that is also built in may mean either. */
  private learn(name: string): void {
    if (!isLeftOut(name, this.logic) && !/^(-?\d|#)/.test(name)) this.known.add(name);
  }

  private admitsWords(text: string, skipped: number, startsWithName = false): boolean {
    const lexer = new Lexer(text);
    for (let i = 0; i < skipped; i++) lexer.next();
    /** The depths of the lists of bindings that are open. */
    const binders: number[] = [];
    let [depth, isName, isIndex] = [0, startsWithName, false];
    for (let kind = lexer.next(); kind !== 'end'; kind = lexer.next()) {
      if (kind === 'open') {
        isName = binders.at(-1) === depth++;
      } else if (kind === 'close') {
        if (binders.at(-1) === depth--) binders.pop();
        isName = isIndex = false;
      } else if (kind === 'string' || kind === 'invalid') {
        if (this.logic !== 'QF_S') return false;
      } else if (isName) {
        this.learn(lexer.name());
        isName = false;
      } else {
        const word = lexer.name();
        if (this.known.has(word) || this.builtIns.test(word)) continue;
        if (word === 'let' || (/^(forall|exists)$/.test(word) && !this.logic.startsWith('QF_')))
          binders.push(depth + 1);
        else if (word === '_') isIndex = true;
        else if (word.startsWith(':')) isName = /^:(named|qid|skolemid|id)$/.test(word);
        else if (!isIndex || !/^\d+$/.test(word)) return false;
      }
    }
    return true;
  }
}
