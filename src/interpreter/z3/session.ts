import type { Operation } from '../../lanes/operation';
import type { Z3_context } from '../../low-level/generated/z3-types';
import { type Recorder, runJob, startJob } from '../../low-level/jobs';
import { normalizeParameter } from '../../low-level/parameter-names';
import { steps, Z3 } from '../../low-level/z3';
import type { Piece } from '../../smtlib/syntax/stream';
import { argumentsOf, joined, MAX_BATCH, type Reply, relocated, SILENCE } from '../commands/interpreter';
import { isGlobalOption } from '../commands/options';
import type { ScriptParameters } from './parameters';

/** The executable writes these to its standard error. */
const diagnostic = /^(; .* line: \d+ position: \d+|WARNING: .*)\n/gm;

/** An option of no more characters cannot nest deeply, and so needs no thread with a larger stack. */
const MAX_SHALLOW = 200;

/** The global parameter that a command sets or asks for, if any. */
function parameterIn(piece: Piece): string | undefined {
  const [keyword = ''] = /^[gs]et-option$/.test(piece.name) ? argumentsOf(piece) : [];
  return keyword && isGlobalOption(keyword) ? normalizeParameter(keyword) : undefined;
}

/** Z3's own interpreter in a new context. It takes a script in parts, and reports errors at their places in the whole. */
export class Z3Session {
  private readonly context: Z3_context;
  /** The line that Z3 has counted up to. */
  private line = 1;

  /** The `opening` commands run silently before the first others. */
  constructor(
    private readonly parameters: ScriptParameters,
    private opening: readonly Piece[],
  ) {
    this.context = parameters.during(() => Z3.mk_context_rc(Z3.mk_config()));
  }

  async run(pieces: readonly Piece[], operation: Operation): Promise<Reply> {
    const { opening } = this;
    this.opening = [];
    if (opening.length > 0) await this.run(opening, operation);
    let reply = SILENCE;
    for (let next = 0; next < pieces.length && !operation.stopped; ) {
      let end = next;
      while (end < Math.min(pieces.length, next + MAX_BATCH) && !this.needsParameters(pieces[end] as Piece)) end++;
      const batch = pieces.slice(next, Math.max(end, next + 1));
      const printed = end > next ? this.runOnThread(batch, operation) : this.runOption(batch[0] as Piece, operation);
      reply = joined(reply, await printed);
      next += batch.length;
    }
    return reply;
  }

  close(): void {
    Z3.del_context(this.context);
  }

  private needsParameters(piece: Piece): boolean {
    return parameterIn(piece) !== undefined && (piece.name === 'set-option' || this.parameters.hasCopied);
  }

  private runOnThread(pieces: readonly Piece[], operation: Operation): Promise<Reply> {
    return operation.follow(startJob(this.context, operation.remaining(), this.recorder(pieces, operation)));
  }

  private async runOption(piece: Piece, operation: Operation): Promise<Reply> {
    // Z3 runs one command at a time in the process, and this thread must not be the one to wait for that.
    await this.runOnThread([{ ...piece, text: '' }], operation);
    if (operation.stopped) return SILENCE;
    const mayBeDeep = piece.text.length > MAX_SHALLOW;
    const run = (): Reply => runJob(this.context, Infinity, mayBeDeep, this.recorder([piece], operation));
    return this.parameters.during(run, piece.name === 'set-option' ? parameterIn(piece) : undefined);
  }

  /** A step for each command, since a job can stop between any two steps. */
  private recorder(pieces: readonly Piece[], operation: Operation): Recorder<Reply> {
    return () => {
      const recorded = pieces.map((piece) => {
        // Each text starts a line, because Z3 counts a column for the end of the one before.
        const startLine = this.line + 1;
        this.line += piece.text.split('\n').length;
        return { piece, startLine, step: steps.run_smtlib2_commands(this.context, `\n${piece.text}`) };
      });
      return (outcome) => {
        operation.stopped ??= outcome.stopped;
        if (outcome.stopped) return SILENCE;
        const replies = recorded.map(({ piece, startLine, step }) => {
          const { rv, failed } = outcome.get(step);
          const isVerbatim = rv === '' || (piece.name === 'echo' && !failed);
          return { output: isVerbatim ? rv : relocated(rv.replace(diagnostic, ''), piece, startLine), failed };
        });
        return replies.reduce(joined);
      };
    };
  }
}
