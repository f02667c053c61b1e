/** Why a solver call failed. Messages may change between versions; these do not. */
export type Z3ErrorCode =
  | 'assertion'
  | 'busy'
  | 'canceled'
  | 'closed'
  | 'crashed'
  | 'dec-ref'
  | 'exception'
  | 'file-access'
  | 'index-out-of-bounds'
  | 'internal'
  | 'invalid-argument'
  | 'invalid-pattern'
  | 'invalid-usage'
  | 'limit'
  | 'load-failed'
  | 'no-parser'
  | 'out-of-memory'
  | 'parser-error'
  | 'queue-full'
  | 'refused'
  | 'sort-error'
  | 'timeout'
  | 'unknown'
  | 'unsupported';

/** A failure of the solver. Misuse is a `TypeError` or `RangeError` instead. */
export class Z3Error extends Error {
  /** The name of its class. */
  override name = 'Z3Error';

  /** What kind of failure this is. */
  readonly code: Z3ErrorCode;

  constructor(message?: string, options?: { code?: Z3ErrorCode; cause?: unknown }) {
    super(message, options);
    this.code = options?.code ?? 'exception';
  }
}

/** Objects of different contexts were mixed. */
export class Z3AssertionError extends Z3Error {
  /** The name of its class. */
  override name = 'Z3AssertionError';

  constructor(message?: string) {
    super(message, { code: 'assertion' });
  }
}

/** The loaded library cannot do what was asked. */
export class UnsupportedError extends Z3Error {
  /** The name of its class. */
  override name = 'UnsupportedError';

  constructor(message?: string) {
    super(message, { code: 'unsupported' });
  }
}

/** @internal */
export function solverError(code: Z3ErrorCode, message: string): Z3Error {
  return code === 'unsupported' ? new UnsupportedError(message) : new Z3Error(message.trim(), { code });
}
