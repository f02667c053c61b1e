import type { ApiDescription } from '../description';
import { FunctionTable, gmpCarriers, type Overrides, signature } from '../overrides';

const MSAT_UNKNOWN = -1;

export function overrides(api: ApiDescription): Overrides {
  const { functions, skipped, give, need, skip } = new FunctionTable();
  const named = (pattern: RegExp): string[] => Object.keys(api.functions).filter((name) => pattern.test(name));

  give('create_env', { replacement: 'createEnvironment' });
  // It shares its sibling's terms, and so its thread.
  give('create_shared_env', { replacement: 'createSharedEnvironment', kinds: { rv: 'shared_env' } });
  give('reset_env', { replacement: 'resetEnvironment' });
  give('get_model', { replacement: 'makeModel' });
  give('destroy_model', { replacement: 'destroyModel' });
  give('model_eval model_create_iterator', { requires: [['!hasOutlivedReset(m)', 'the model ended with reset_env']] });
  give('model_create_iterator', { replacement: 'iterateOverModel' });
  give('create_model_iterator', { replacement: 'iterateOverEnvironment' });
  give('destroy_model_iterator', { replacement: 'destroyIterator' });
  give(named(/^model_iterator/), { requires: [['!readsEndedModel(i)', 'the model ended with reset_env']] });
  give('get_proof_manager', { replacement: 'makeProofManager' });
  give('destroy_proof_manager', { replacement: 'destroyProofManager' });
  give('get_proof', { requires: [['!hasOutlivedReset(m)', 'the proof manager ended with reset_env']] });
  give('make_copy_from', { target: 'e' });
  give('interrupt', { action: 'interrupt', signature: signature('void', 'msat_env e') });

  give('solve solve_with_assumptions', { long: true, whenInterrupted: MSAT_UNKNOWN });
  give('all_sat all_sat_ext solve_diversify simplify get_interpolant', { long: true });
  give('all_sat all_sat_ext solve_diversify visit_term', { subject: 'e' });
  give('solve_diversify', { kinds: { it: 'lent_iterator' } });
  give(named(/smtlib|^from_string$|^get_model$/), { deep: true });

  // A callback may read and build terms, but not change what is being searched.
  give(named(/^(term|decl|type|make|is)_|^get_\w+_type$|^model_iterator/), { reentrant: true });
  give(named(/backtrack_point$|^(reset_env|assert_formula|visit_term)$|itp_group|for_branching/), {
    notInCallback: true,
  });

  give(named(/^(term_|proof_)?is_|^type_equals$|has_next$/), { returns: 'truth' });
  const counts = /^(all_sat|solve_diversify|create_itp_group)/;
  for (const [name, { result }] of Object.entries(api.functions))
    if (result === 'int32' && !functions[name]?.returns && !counts.test(name)) give(name, { returns: 'status' });

  give('find_decl', { nullable: ['rv'] });
  give('to_smtlib2_ext to_smtlib2_ext_file', { nullable: ['logic_name'] });
  give('term_to_number', { roles: { out: 'out' } });
  give('term_is_int_modular_congruence', { roles: { out_mod: 'out' } });
  give(named(/^parse_config_file$|from_smtlib\d_file$/), { roles: { f: 'in' } });
  give(named(/to_smtlib\w+_file$/), { roles: { out: 'out' } });
  give('is_enum_type', { freed: ['out_domain'] });
  give(named(/^named_list_from/), { freed: ['out_names', 'out_terms'] });
  give(named(/^annotated_list_from/), { freed: ['out_annots', 'out_terms'], doubled: ['out_annots'] });
  give(named(/^annotated_list_to/), { doubled: ['annots'] });

  give(named(/^(solve|all_sat|pop_backtrack_point)/), {
    requires: [['!isSpoiled(e)', 'a search failed and may have lost assertions; call reset_env first']],
  });
  need('get_enum_type', '!domain.empty()', 'domain must not be empty');
  give('make_uf', { requires: [['args.size() == decl_get_arity(func)', 'args must be as many as the arity']] });
  give('make_term', { requires: [['args.size() == decl_get_arity(d)', 'args must be as many as the arity']] });
  give(
    named(/^(get_fp_type|make_fp_(cast|from_\w+|\w+_inf|nan|\w+_number))$/).filter(
      (name) => !name.includes('roundingmode'),
    ),
    {
      requires: [['isFloatFormat(call)', 'the exponent must have 2 to 30 bits, and the mantissa 1 or more']],
    },
  );
  give('make_bv_rol make_bv_ror', { requires: [['amount < widthOf(e, t)', 'amount must be less than the width']] });
  give(named(/^(get_bv_type|make_(bv_\w*number|fp_to_[su]?bv|int_to_bv))$/), {
    requires: [['width > 0', 'width must be positive']],
  });
  give('term_get_arg', { requires: [['n < term_arity(t)', 'n must be less than the arity']] });
  give('decl_get_arg_type', { requires: [['n < decl_get_arity(d)', 'n must be less than the arity']] });
  give('proof_get_child', {
    requires: [['!proof_is_term(p) && i < proof_get_arity(p)', 'i must be less than the arity']],
  });
  give('proof_get_term', { requires: [['proof_is_term(p)', 'p must be a term']] });
  give('proof_get_name proof_get_arity', { requires: [['!proof_is_term(p)', 'p must not be a term']] });

  skip('free', 'Strings and arrays are converted and freed for you.');
  skip('set_termination_test', 'The binding needs its own test; use interrupt.');
  skip('gc_env', 'It would free terms, types and declarations that have handles; destroy the environment instead.');
  skip(
    named(/dpll|^get_unsat_core_ext$/),
    'Serves an external SAT solver, whose callbacks write into arrays that MathSAT owns.',
  );

  return {
    kinds: {
      msat_env: { context: true, release: 'destroy_env' },
      shared_env: { parent: 'msat_env', label: 'msat_env', ownLifetime: true, release: 'destroy_env', stage: 3 },
      msat_config: { shared: true, release: 'destroy_config' },
      // They last as long as their environment.
      msat_term: { optionallyCounted: true },
      msat_decl: {},
      msat_type: {},
      msat_model: { release: 'destroy_model', dependent: true, stage: 1 },
      msat_model_iterator: { release: 'destroy_model_iterator', dependent: true },
      lent_iterator: { parent: 'msat_model_iterator', label: 'msat_model_iterator', ownLifetime: true, borrowed: true },
      msat_proof_manager: { release: 'destroy_proof_manager', dependent: true },
      msat_proof: { dependent: true },
    },
    defaultKinds: {},
    functions,
    skipped,
    carriers: {
      ...gmpCarriers,
      'FILE in': { class: 'Stream', type: 'string' },
      'FILE out': { class: 'Stream', type: 'string' },
    },
  };
}
