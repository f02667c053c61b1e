import { Z3Error } from '../../low-level/errors';
import { isFatalParameter, normalizeParameter } from '../../low-level/parameter-names';
import { Z3 } from '../../low-level/z3';
import type { Piece } from '../../smtlib/syntax/stream';
import { argumentsOf, stringIn } from './interpreter';

type Kind = readonly [values: RegExp, expected: string];

const flag: Kind = [/^(true|false)$/, 'true/false'];
const numeral: Kind = [/^\d+$/, 'numeral'];
const string: Kind = [/^"/, 'string'];

/** SMT-LIB's options, and those of Z3 that change how a script reads, with the executable's defaults. */
const known = new Map<string, [Kind, string]>([
  ['diagnostic_output_channel', [string, 'stderr']],
  [
    'error_behavior',
    [[/^(immediate-exit|continued-execution)$/, 'immediate-exit/continued-execution'], 'continued-execution'],
  ],
  ['global_declarations', [flag, 'false']],
  ['int_real_coercions', [flag, 'true']],
  ['numeral_as_real', [flag, 'false']],
  ['print_success', [flag, 'false']],
  ['produce_assertions', [flag, 'false']],
  ['produce_assignments', [flag, 'false']],
  ['produce_models', [flag, 'true']],
  ['produce_proofs', [flag, 'false']],
  ['produce_unsat_assumptions', [flag, 'false']],
  ['produce_unsat_cores', [flag, 'false']],
  ['random_seed', [numeral, '0']],
  ['regular_output_channel', [string, 'stdout']],
  ['reproducible_resource_limit', [numeral, '0']],
  ['smtlib2_compliant', [flag, 'false']],
  ['verbosity', [numeral, '0']],
]);

const synonyms = new Map([
  ['global_decls', 'global_declarations'],
  ['interactive_mode', 'produce_assertions'],
  ['unsat_core', 'produce_unsat_cores'],
]);

/**
 * Options that Z3 never sees. Some would send its output elsewhere, mix its progress into it, or
 * end the process. The last two it takes only in a context of its own making.
 */
const ownOptions =
  /^((regular|diagnostic)_output_channel|verbos(e|ity)|error_behavior|(print_)?warning|global_declarations|produce_assertions)$/;

export const isKeptFromZ3 = (option: string): boolean => ownOptions.test(option) || isFatalParameter(option);

/** Whether Z3 would set a global parameter for this keyword. */
export function isGlobalOption(keyword: string): boolean {
  const name = normalizeParameter(keyword);
  return !isKeptFromZ3(name) && !name.includes('\0') && Z3.global_param_get(name) !== null;
}

/** The option that a `set-option` or `get-option` names. */
export function optionIn(piece: Piece): string {
  const name = normalizeParameter(argumentsOf(piece)[0] ?? '');
  return synonyms.get(name) ?? name;
}

/** The options that a script has set. As in Z3, they outlast a `reset`. */
export class Options {
  private readonly values = new Map<string, string>();

  /** Runs a `set-option`, or throws. */
  set(piece: Piece): void {
    const [keyword = '', value, ...surplus] = argumentsOf(piece);
    if (!keyword.startsWith(':') || value === undefined || surplus.length > 0)
      throw new Z3Error('set-option takes a keyword and a value');
    const name = optionIn(piece);
    const [values, expected] = known.get(name)?.[0] ?? [];
    if (values?.test(value) === false) throw new Z3Error(`invalid option value, ${expected} expected`);
    this.assign(name, stringIn(value) ?? value);
  }

  assign(name: string, value: string): void {
    this.values.set(name, value);
    if (name === 'smtlib2_compliant' && value === 'true') this.values.set('print_success', value);
  }

  get(name: string): string | undefined {
    return this.values.get(name) ?? known.get(name)?.[1];
  }

  isOn(name: string): boolean {
    return this.get(name) === 'true';
  }
}
