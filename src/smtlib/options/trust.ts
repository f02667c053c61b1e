/** Which options a stranger's text may set: those known to be harmless, and those that Z3 would not take anyway. */
import type { Z3_context, Z3_param_descrs } from '../../low-level/generated/z3-types';
import { isFatalParameter, normalizeParameter } from '../../low-level/parameter-names';
import { loadZ3, Z3 } from '../../low-level/z3';
import { times } from '../../terms/guards/checks';
import { dumpParameters, harmlessParameters, localParameters, pathParameters } from './reviewed';

/** SMT-LIB's options, and those of Z3's interpreter, except for the two channels. */
const scriptOptions = `error_behavior expand_definitions global_declarations global_decls int_real_coercions
  interactive_mode numeral_as_real print_success print_warning produce_assertions produce_assignments produce_models
  produce_proofs produce_unsat_assumptions produce_unsat_cores random_seed reproducible_resource_limit verbosity`;

const withoutModule = (name: string): string => name.slice(name.indexOf('.') + 1);

/** Solvers and tactics take a parameter without its module too. */
const spellings = (names: readonly string[]): string[] => names.flatMap((name) => [name, withoutModule(name)]);

const harmless = new Set([...spellings(harmlessParameters), ...localParameters, ...scriptOptions.split(/\s+/)]);

/** Options that are harmless with these values only. */
const guarded = new Map<string, RegExp>([
  ...spellings(dumpParameters).map((name) => [name, /^false$/] as const),
  ...spellings(pathParameters).map((name) => [name, /^(""|\|\||)$/] as const),
  ...['regular', 'diagnostic'].map((kind) => [`${kind}_output_channel`, /^"(|stdout|stderr|\/dev\/null)"$/] as const),
]);

function descriptionsIn(c: Z3_context): Z3_param_descrs[] {
  return [
    Z3.solver_get_param_descrs(c, Z3.mk_solver(c)),
    Z3.optimize_get_param_descrs(c, Z3.mk_optimize(c)),
    Z3.fixedpoint_get_param_descrs(c, Z3.mk_fixedpoint(c)),
    Z3.simplify_get_param_descrs(c),
    ...times(Z3.get_num_tactics(c), (i) => Z3.tactic_get_param_descrs(c, Z3.mk_tactic(c, Z3.get_tactic_name(c, i)))),
    ...times(Z3.get_num_simplifiers(c), (i) =>
      Z3.simplifier_get_param_descrs(c, Z3.mk_simplifier(c, Z3.get_simplifier_name(c, i))),
    ),
  ];
}

let described: ReadonlySet<string> | undefined;

/** What the loaded Z3's solvers, tactics and simplifiers take. It is slow to gather, and needed only for a name off the list. */
export function describedParameters(): ReadonlySet<string> {
  if (described) return described;
  loadZ3();
  const c = Z3.mk_context_rc(Z3.mk_config());
  try {
    const names = descriptionsIn(c).flatMap((descrs) =>
      times(Z3.param_descrs_size(c, descrs), (i) => Z3.get_symbol_string(c, Z3.param_descrs_get_name(c, descrs, i))),
    );
    described = new Set(names.map(normalizeParameter));
    return described;
  } finally {
    Z3.del_context(c);
  }
}

/**
 * Why only a trusted text may set an option to a value, if so. The name is normalized, and the value as it is written.
 * `isGlobal` says that no solver or tactic will be asked for the name.
 */
export function distrustOf(name: string, value: string, isGlobal = false): string | undefined {
  // These never reach Z3.
  if (isFatalParameter(name)) return undefined;
  // Without its module, `opt.dump_models` is also a harmless global parameter.
  if (isGlobal && harmlessParameters.includes(name)) return undefined;
  const values = guarded.get(name) ?? (harmless.has(name) ? undefined : guarded.get(withoutModule(name)));
  if (values) return values.test(value) ? undefined : 'can touch files';
  if (harmless.has(name)) return undefined;
  loadZ3();
  const isTaken =
    Z3.global_param_get(name) !== null ||
    (!isGlobal && spellings([name]).some((each) => !harmless.has(each) && describedParameters().has(each)));
  return isTaken ? 'is not known to be harmless' : undefined;
}
