import type { Operation } from '../../lanes/operation';
import type { Z3_context } from '../../low-level/generated/z3-types';
import { startJob } from '../../low-level/jobs';
import { steps, Z3 } from '../../low-level/z3';
import type { Piece } from '../../smtlib/syntax/stream';
import { type Reply, relocated } from '../commands/interpreter';

/** The executable writes these to its standard error. */
const diagnostic = /^(; .* line: \d+ position: \d+|WARNING: .*)\n/gm;

/** Z3's own interpreter in a new context. It takes a script in parts, and reports errors at their places in the whole. */
export class Z3Session {
  private readonly context: Z3_context = Z3.mk_context_rc(Z3.mk_config());
  /** The line that Z3 has counted up to. */
  private line = 1;

  /** The text starts where `first` does. */
  async run(text: string, first: Piece, operation: Operation): Promise<Reply> {
    // Each text starts a line, because Z3 counts a column for the end of the one before.
    const startLine = this.line + 1;
    this.line = startLine + text.split('\n').length - 1;
    const job = startJob(this.context, operation.remaining(), () => {
      const step = steps.run_smtlib2_commands(this.context, `\n${text}`);
      return (outcome) => {
        operation.stopped ??= outcome.stopped;
        return outcome.stopped ? { rv: '', failed: false } : outcome.get(step);
      };
    });
    const { rv, failed } = await operation.follow(job);
    if (first.name === 'echo' && !failed) return { output: rv, failed };
    return { output: relocated(rv.replace(diagnostic, ''), first, startLine), failed };
  }

  close(): void {
    Z3.del_context(this.context);
  }
}
