import { Z3Error, type Z3ErrorCode } from '../../low-level/errors';

/** The most text that is read at once, in characters or bytes. */
export const MAX_TEXT_SIZE = 256 * 2 ** 20;

/** SMT-LIB text, and what an error needs to point into it. */
export class Source {
  /** `damaged` says that U+FFFD in the text stands for bytes that were not UTF-8. */
  constructor(
    readonly text: string,
    readonly file?: string,
    readonly damaged = false,
  ) {
    if (text.length > MAX_TEXT_SIZE) throw tooLarge(file);
  }

  /** Without a byte-order mark, and with plain line ends: Z3 ends a comment only at those. */
  normalized(): Source {
    const unmarked = this.text.startsWith('\ufeff') ? this.text.slice(1) : this.text;
    return new Source(unmarked.includes('\r') ? unmarked.replace(/\r\n?/g, '\n') : unmarked, this.file, this.damaged);
  }

  /** Lines count from 1. */
  lineOf(offset: number): number {
    let line = 1;
    for (let end = this.text.indexOf('\n'); end !== -1 && end < offset; end = this.text.indexOf('\n', end + 1)) line++;
    return line;
  }

  /** An error at an offset into the text. Columns count from 1. */
  error(offset: number, message: string, code: Z3ErrorCode = 'parser-error'): Z3Error {
    const column = offset === 0 ? 1 : offset - this.text.lastIndexOf('\n', offset - 1);
    return this.failure(`line ${this.lineOf(offset)} column ${column}: ${message}`, code);
  }

  failure(message: string, code: Z3ErrorCode = 'parser-error'): Z3Error {
    return new Z3Error(this.file === undefined ? message : `${this.file}: ${message}`, { code });
  }
}

export function tooLarge(file?: string): Z3Error {
  const limit = `${MAX_TEXT_SIZE / 2 ** 20} MiB`;
  return new Z3Error(`${file ?? 'The text'} is larger than the limit of ${limit}`, { code: 'limit' });
}
