import type { ApiDescription } from '../description';
import { FunctionTable, gmpCarriers, type Overrides, signature } from '../overrides';

const STATUS_INTERRUPTED = 5;

export function overrides(api: ApiDescription): Overrides {
  const { functions, skipped, give, need, skip } = new FunctionTable();
  const named = (pattern: RegExp): string[] => Object.keys(api.functions).filter((name) => pattern.test(name));

  // Each instance is a copy of the library, which `load()` opens and `exit` closes.
  give('open_instance', { replacement: 'openInstance', signature: signature('yices_instance') });
  give('exit', { replacement: 'closeInstance' });
  skip('init reset', 'The table that load() returns does these, by opening a new instance.');
  give('build_info', {
    replacement: 'describeBuild',
    signature: signature('string', 'yices_instance instance, out string arch, out string mode, out string date'),
  });

  const searches = named(/^check_context/).filter((name) => name !== 'check_context_with_interpolation');
  give(named(/^check_(context|formula)/), { long: true });
  give(searches, { stoppable: true, whenInterrupted: STATUS_INTERRUPTED, nullable: ['params'] });
  give('push_unless_unsat', {
    replacement: 'pushUnlessUnsat',
    signature: signature('bool', 'yices_instance instance, context_t ctx'),
  });
  for (const [name, replacement] of Object.entries({
    new_context: 'makeContext',
    reset_context: 'resetContext',
    push: 'pushScope',
    pop: 'popScope',
    check_context: 'checkContext',
    check_context_with_assumptions: 'checkAssuming',
  }))
    give(name, { replacement });
  give('stop_search', { action: 'interrupt' });
  give('check_context_with_interpolation', {
    replacement: 'interpolate',
    signature: signature(
      'smt_status_t',
      `yices_instance instance, context_t ctx_A, context_t ctx_B, param_t params, int32 build_model,
       out term_t interpolant, out model_t model`,
    ),
    nullable: ['params', 'interpolant', 'model'],
    requires: [['ctx_A != ctx_B', 'the two contexts must differ']],
  });
  give('check_formula check_formulas', { nullable: ['logic', 'delegate', 'model'], roles: { model: 'out' } });
  give('check_context_with_model_and_hint', { requires: [['m <= t.size()', 'm must be at most the number of terms']] });
  need(
    named(/^model_set_(int|rational|mp[zq])/),
    'term_is_arithmetic(instance, var)',
    'var must be an integer or a real',
  );
  need(
    named(/^(print|pp)_term_values/),
    'canPrintValues(instance, mdl, a)',
    'each function and each term of a scalar or uninterpreted type must have a value in the model',
  );
  // These recurse over terms.
  give(
    named(
      /^(assert_formula|parse_t|subst_term|get_\w*value|get_model$|formulas?_true|term_array_value|model_term_|implicant|generalize|export_|garbage|pp_|print_(model|term)|\w+_to_string|term_is_ground)/,
    ),
    { deep: true },
  );

  give(named(/^(type|term|val)_is_|^(has_|is_thread_safe|test_subtype|compatible_types)|_true_in_model$/), {
    returns: 'truth',
  });
  const counts = /^(type_num_children|term_num_children|proj_index|export_formulas?_to_dimacs)$/;
  for (const [name, { result }] of Object.entries(api.functions))
    if (result === 'int32' && !functions[name]?.returns && !counts.test(name)) give(name, { returns: 'status' });

  give('error_code error_string clear_error print_error print_error_fd error_report', { readsError: true });
  give('error_report', {
    replacement: 'reportError',
    signature: signature(
      'error_code_t',
      'yices_instance instance, out uint32 line, out uint32 column, out int64 badval',
    ),
  });

  give('new_context', { nullable: ['config'] });
  give('get_type_by_name get_term_by_name get_type_name get_term_name get_model_interpolant', { nullable: ['rv'] });
  give('sum_component bvsum_component', { nullable: ['term'] });

  // Outputs that the header writes like inputs.
  give('rational_const_value', { roles: { q: 'out' } });
  give('sum_component', { roles: { coeff: 'out' } });
  give('get_mpz_value get_mpq_value val_get_mpz val_get_mpq', { roles: { val: 'out' } });
  give('subst_term_array', { overwritten: ['t'] });
  give('term_array_value', { roles: { b: 'outArray' } });
  give('bv_const_value get_bv_value bvsum_component', { sizes: { val: 'term_bitsize(instance, t)' } });
  give('val_get_bv', { sizes: { val: 'val_bitsize(instance, mdl, &frame[2])' } });
  give('val_expand_tuple', { sizes: { child: 'val_tuple_arity(instance, mdl, &frame[2])' } });
  give('val_expand_mapping', { sizes: { tup: 'val_mapping_arity(instance, mdl, &frame[2])' } });
  for (const [name, { params }] of Object.entries(api.functions)) {
    const vectors = params.filter(({ type }) => /vector_t$|^FILE$/.test(type));
    if (vectors.length > 0) give(name, { roles: Object.fromEntries(vectors.map((param) => [param.name, 'out'])) });
  }
  give('val_tag', { replacement: 'tagOf', signature: signature('yval_tag_t', 'yices_instance instance, size v') });

  skip(named(/^(init|delete|reset)_\w+_vector$|^free_string$/), 'Vectors and strings are converted and freed for you.');
  skip('set_out_of_mem_callback', 'The binding needs its own callback, to keep Yices from exiting.');
  skip('model_set_algebraic_number', "It takes one of libpoly's structures, which no function here can build.");

  return {
    instance: 'yices_instance',
    kinds: {
      yices_instance: { context: true, release: 'exit' },
      // Counted, so that garbage_collect spares whatever has a handle.
      term_t: { index: true, retain: 'incref_term', release: 'decref_term' },
      type_t: { index: true, retain: 'incref_type', release: 'decref_type' },
      context_t: { release: 'free_context' },
      model_t: { release: 'free_model' },
      ctx_config_t: { release: 'free_config' },
      param_t: { release: 'free_param_record' },
    },
    defaultKinds: {},
    functions,
    skipped,
    carriers: {
      ...gmpCarriers,
      'mpz_t inArray': { class: 'BigIntegers', type: 'string' },
      'mpq_t inArray': { class: 'BigRationals', type: 'string' },
      'lp_algebraic_number_t out': { class: 'Algebraic', type: 'string' },
      'FILE out': { class: 'Stream', type: 'string' },
      'term_vector_t out': { class: 'Vector', type: 'term_t', role: 'outList' },
      'type_vector_t out': { class: 'Vector', type: 'type_t', role: 'outList' },
      // A yval_t is two ints that Yices checks itself, so it travels as one number.
      'yval_vector_t out': { class: 'Vector', type: 'size', role: 'outList' },
      'yval_t in': { class: 'Addressed', type: 'size' },
      'yval_t out': { type: 'size' },
      'yval_t outList': { type: 'size' },
    },
  };
}
