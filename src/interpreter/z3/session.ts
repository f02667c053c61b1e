import type { Operation } from '../../lanes/operation';
import { addon } from '../../low-level/addon';
import type { Z3_context } from '../../low-level/generated/z3-types';
import { type Reader, type Recorder, runJob, startJob } from '../../low-level/jobs';
import { normalizeParameter } from '../../low-level/parameter-names';
import { steps, Z3 } from '../../low-level/z3';
import type { Piece } from '../../smtlib/syntax/stream';
import { argumentsOf, joined, MAX_BATCH, type Reply, relocated, SILENCE } from '../commands/interpreter';
import { isGlobalOption } from '../commands/options';
import type { ScriptParameters } from '../commands/parameters';

/** The executable writes these to its standard error. */
const diagnostic = /^(; .* line: \d+ position: \d+|WARNING: .*)\n/gm;

/** An option of no more characters cannot nest deeply, and so needs no thread with a larger stack. */
const MAX_SHALLOW = 200;

/** The global parameter that a command sets, if any. */
function parameterIn(piece: Piece): string | undefined {
  const [keyword = ''] = piece.name === 'set-option' ? argumentsOf(piece) : [];
  return keyword && isGlobalOption(keyword) ? normalizeParameter(keyword) : undefined;
}

/** Z3's own interpreter in a new context. It takes a script in parts, and reports errors at their places in the whole. */
export class Z3Session {
  private readonly context: Z3_context = Z3.mk_context_rc(Z3.mk_config());
  /** The line that Z3 has counted up to. */
  private line = 1;

  /** The `opening` commands run silently before the first others. */
  constructor(
    private readonly parameters: ScriptParameters,
    private opening: readonly Piece[],
  ) {}

  async run(pieces: readonly Piece[], operation: Operation): Promise<Reply> {
    const { opening } = this;
    this.opening = [];
    if (opening.length > 0) await this.run(opening, operation);
    let reply = SILENCE;
    for (let next = 0; next < pieces.length && !operation.stopped; ) {
      let end = next;
      while (end < Math.min(pieces.length, next + MAX_BATCH) && !parameterIn(pieces[end] as Piece)) end++;
      const batch = pieces.slice(next, Math.max(end, next + 1));
      const printed = end > next ? this.runOnThread(batch, operation) : this.runOption(batch[0] as Piece, operation);
      reply = joined(reply, await printed);
      next += batch.length;
    }
    return reply;
  }

  /** Undefined if the command has not ended after `limit` milliseconds. The script then goes on. */
  async runWithin(limit: number, piece: Piece, operation: Operation): Promise<Reply | undefined> {
    if (limit >= operation.remaining()) return this.run([piece], operation);
    const { line } = this;
    const job = startJob(this.context, limit, () => {
      const read = this.record([piece]);
      addon.followUp();
      // It runs only if the command did, and so Z3 has counted its lines.
      const after = steps.run_smtlib2_commands(this.context, '');
      return (outcome) => {
        if (outcome.at(after) === undefined) this.line = line;
        return outcome.stopped ? undefined : read(outcome);
      };
    });
    return operation.follow(job);
  }

  close(): void {
    Z3.del_context(this.context);
  }

  private runOnThread(pieces: readonly Piece[], operation: Operation): Promise<Reply> {
    return operation.follow(startJob(this.context, operation.remaining(), this.recorder(pieces, operation)));
  }

  /** On this thread, so that the program cannot set or read the parameter halfway. */
  private async runOption(piece: Piece, operation: Operation): Promise<Reply> {
    // Z3 runs one command at a time in the process, and this thread must not be the one to wait for that.
    await this.runOnThread([{ ...piece, text: '' }], operation);
    if (operation.stopped) return SILENCE;
    const mayBeDeep = piece.text.length > MAX_SHALLOW;
    const run = (): Reply => runJob(this.context, Infinity, mayBeDeep, this.recorder([piece], operation));
    return this.parameters.setting(parameterIn(piece) as string, run);
  }

  private recorder(pieces: readonly Piece[], operation: Operation): Recorder<Reply> {
    return () => {
      const read = this.record(pieces);
      return (outcome) => {
        operation.stopped ??= outcome.stopped;
        return outcome.stopped ? SILENCE : read(outcome);
      };
    };
  }

  /** A step for each command, since a job can stop between any two steps. */
  private record(pieces: readonly Piece[]): Reader<Reply> {
    const recorded = pieces.map((piece) => {
      // Each text starts a line, because Z3 counts a column for the end of the one before.
      const startLine = this.line + 1;
      this.line += piece.text.split('\n').length;
      return { piece, startLine, step: steps.run_smtlib2_commands(this.context, `\n${piece.text}`) };
    });
    return (outcome) => {
      const replies = recorded.map(({ piece, startLine, step }) => {
        const { rv, failed } = outcome.get(step);
        const isVerbatim = rv === '' || (piece.name === 'echo' && !failed);
        return { output: isVerbatim ? rv : relocated(rv.replace(diagnostic, ''), piece, startLine), failed };
      });
      return replies.reduce(joined);
    };
  }
}
