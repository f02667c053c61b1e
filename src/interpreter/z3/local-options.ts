/**
 * Options that must not be global beside other solvers: every context reads them again when it makes a solver, and
 * then keeps them. Each has a counterpart that Z3's interpreter keeps to itself, except the timeout, which we keep.
 */
import { normalizeParameter } from '../../low-level/parameter-names';
import { Z3 } from '../../low-level/z3';
import type { Piece } from '../../smtlib/syntax/stream';
import { UINT_MAX } from '../../terms/guards/checks';
import { argumentsOf, NOTHING, stringIn } from '../commands/interpreter';

/** `isEarly` says that Z3 takes the counterpart only before the first assertion. */
const locals = new Map<string, { unset: string; counterpart?: string; isEarly?: boolean }>([
  ['timeout', { unset: `${UINT_MAX}` }],
  ['rlimit', { unset: '0', counterpart: 'reproducible-resource-limit' }],
  ['model', { unset: 'true', counterpart: 'produce-models' }],
  ['proof', { unset: 'false', counterpart: 'produce-proofs', isEarly: true }],
  ['unsat_core', { unset: 'false', counterpart: 'produce-unsat-cores', isEarly: true }],
]);

const nameIn = (piece: Piece): string => normalizeParameter(argumentsOf(piece)[0] ?? '');

export class LocalOptions {
  private readonly values = new Map<string, string>();

  /** Milliseconds for each search. */
  get timeout(): number {
    const limit = Number(this.values.get('timeout') ?? 0);
    return limit === 0 || limit === UINT_MAX ? Infinity : limit;
  }

  /** The command that takes the place of a `set-option`, if any can. */
  replace(piece: Piece, isSolverInUse: boolean): string | undefined {
    const [keyword = '', word = '', ...surplus] = argumentsOf(piece);
    const [name, value] = [nameIn(piece), stringIn(word) ?? word];
    const local = locals.get(name);
    if (!local || !keyword.startsWith(':') || surplus.length > 0) return undefined;
    const isValid = /^\d/.test(local.unset) ? /^\d+$/.test(value) && +value <= UINT_MAX : /^(true|false)$/.test(value);
    // Z3 reports the error.
    if (!isValid) return undefined;
    // Only a global value overrides another.
    if (Z3.global_param_get(name) !== local.unset || (local.isEarly && isSolverInUse)) {
      this.values.delete(name);
      return undefined;
    }
    this.values.set(name, value);
    return local.counterpart ? `(set-option :${local.counterpart} ${value})` : NOTHING;
  }

  /** The answer to a `get-option`, if it is one of these. */
  answer(piece: Piece): string | undefined {
    return this.values.get(nameIn(piece));
  }
}
