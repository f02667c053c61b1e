import { Z3Error } from '../../low-level/errors';
import type { Z3_ast, Z3_parser_context } from '../../low-level/generated/z3-types';
import { Held } from '../../low-level/lifetime';
import { Z3 } from '../../low-level/z3';
import type { Core } from '../../terms/core/core';
import type { Expr } from '../../terms/core/expr';
import { itemsOf } from '../../terms/walking/transfer';
import { ScriptParameters } from '../commands/parameters';

/** A text this short that defines no sorts is read sooner than a thread with a larger stack starts. */
const MAX_SHALLOW = 1024;

const COMPLIANT = 'smtlib2_compliant';

export const isGloballyCompliant = (): boolean => Z3.global_param_get(COMPLIANT) === 'true';

export interface Parsed {
  /** One with a name is `name => formula`. */
  readonly assertions: Z3_ast[];
  /** As Z3 prints them, with the text starting on line 2. */
  readonly errors: string;
}

/** Z3's own parser in a context that it has to itself. As in the executable, it has scopes and goes on after an error. */
export class ScriptParser {
  private readonly parser: Held<Z3_parser_context>;

  constructor(
    private readonly core: Core<'main'>,
    isCompliant: boolean,
  ) {
    // A parser reads the global parameter as it is made, and only then.
    const parameters = new ScriptParameters();
    if (isGloballyCompliant() !== isCompliant)
      parameters.setting(COMPLIANT, () => Z3.global_param_set(COMPLIANT, `${isCompliant}`));
    try {
      this.parser = new Held(Z3.mk_parser_context(core.ptr));
    } finally {
      parameters.restore();
    }
    this.read('(set-option :print-success false)(set-option :produce-unsat-cores true)');
  }

  read(text: string): Parsed {
    const { core, parser } = this;
    const isShallow = text.length <= MAX_SHALLOW && !/sort|datatype/.test(text);
    const run = isShallow ? Z3.parser_context_from_shallow_string : Z3.parser_context_from_string;
    const parse = (commands: string): Z3_ast[] => itemsOf(core.ptr, run(core.ptr, parser.ptr, commands));
    core.definitions.isUntranslatable ||= text.includes('declare-type-var');
    core.freshNames.avoid(text);
    try {
      return { assertions: parse(`\n${text}`), errors: '' };
    } catch (error) {
      if (!(error instanceof Z3Error) || error.code !== 'parser-error') throw error;
      // Z3 still holds the assertions that it could read.
      return { assertions: parse(''), errors: `${error.message.trimEnd()}\n` };
    } finally {
      core.definitions.additions++;
    }
  }

  /** Throws Z3's first complaint. */
  terms(texts: readonly string[]): Expr[] {
    const { assertions, errors } = this.read(carrying(texts));
    const [, complaint = errors] = /^\(error "((?:[^"\\]|\\.)*)"/s.exec(errors) ?? [];
    if (errors) throw new Z3Error(complaint.replaceAll('\\"', '"'));
    return this.carried(assertions);
  }

  /** Those of the terms that can be read. */
  readableTerms(texts: readonly string[]): Expr[] {
    return this.carried(this.read(carrying(texts)).assertions);
  }

  private carried(assertions: readonly Z3_ast[]): Expr[] {
    return assertions.map((handle) => this.core.bool(handle).arg(0));
  }
}

/** The parser hands back assertions only, so each term travels inside one. */
const carrying = (terms: readonly string[]): string =>
  terms.map((term) => `(assert (let ((term ${term})) (= term term)))`).join('');
