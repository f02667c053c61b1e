import { Lexer } from '../../smtlib/syntax/lexer';
import type { Piece } from '../../smtlib/syntax/stream';
import { declaredNamesIn, definesDatatypes, termNamesIn } from './declared-names';
import { argumentsOf, isPreamble } from './interpreter';
import { isKnownLogic, isLeftOut } from './logics';

/** A symbol's parts: Z3 derives `is-C` from a constructor and `S!val!0` from a sort. */
const symbolParts = /^(is-)?([^!]+)(!*?)(!val!\d+)?$/;

/**
 * Lets a script declare the built-in names that its logic leaves out, such as `List` or `exp`.
 *
 * The executable sets its built-ins up after `set-logic`. The library has them all from the start,
 * and would refuse the sort, or take the function for its own. So Z3 is given `exp!` for the
 * script's `exp`, and `exp!!` for its `exp!`: different symbols stay different.
 */
export class LogicNames {
  private logic: string | undefined;
  private isBlank = true;
  private readonly declared = new Set<string>();
  private hasMarked = false;

  /** The command as Z3 must get it. */
  mark(piece: Piece): Piece {
    if (piece.name === 'reset') {
      [this.logic, this.isBlank, this.hasMarked] = [undefined, true, false];
      this.declared.clear();
      return piece;
    }
    if (isPreamble(piece)) {
      const [logic = ''] = piece.name === 'set-logic' && this.isBlank ? argumentsOf(piece) : [];
      if (isKnownLogic(logic)) this.logic ??= logic;
      return piece;
    }
    this.isBlank = false;
    if (this.logic === undefined) return piece;
    for (const name of declaredNamesIn(piece).concat(termNamesIn(piece))) {
      if (!isLeftOut(name.startsWith('is-') ? name.slice(3) : name, this.logic)) continue;
      this.declared.add(name);
      if (definesDatatypes(piece)) this.declared.add(`is-${name}`);
    }
    if (this.declared.size === 0 && !/[^\s(]!/.test(piece.text)) return piece;
    const text = this.respell(piece.text, (bare, marks) =>
      marks !== '' || this.declared.has(bare) ? `${marks}!` : marks,
    );
    this.hasMarked ||= text !== piece.text;
    return { ...piece, text };
  }

  /** What Z3 printed, in the script's own names. */
  restore(output: string): string {
    return this.hasMarked ? this.respell(output, (_, marks) => marks.slice(1), true) : output;
  }

  private respell(text: string, remark: (bare: string, marks: string) => string, isOutput = false): string {
    const lexer = new Lexer(text);
    let [result, from] = ['', 0];
    for (let kind = lexer.next(); kind !== 'end'; kind = lexer.next()) {
      const inset = Number(kind !== 'word');
      const content = text.slice(lexer.start + inset, lexer.end - inset);
      let spelled = content;
      if (kind === 'word' || kind === 'quoted') {
        const [, prefix = '', root = '', marks = '', suffix = ''] = symbolParts.exec(content) ?? [];
        if (isLeftOut(root, this.logic ?? '')) spelled = prefix + root + remark(prefix + root, marks) + suffix;
      } else if (isOutput && kind === 'string' && text.startsWith('(error "line ', lexer.start - '(error '.length)) {
        spelled = this.respell(content, remark);
      }
      if (spelled !== content) {
        result += text.slice(from, lexer.start + inset) + spelled;
        from = lexer.end - inset;
      }
    }
    return result + text.slice(from);
  }
}
