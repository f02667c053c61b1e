import { type FunctionOverride, FunctionTable, type KindOverride, type Overrides, signature } from '../overrides';
import { requirements } from './requirements';

const counted = [
  ...['solver', 'optimize', 'fixedpoint', 'model', 'func_interp', 'func_entry', 'goal', 'tactic', 'probe'],
  ...['simplifier', 'apply_result', 'params', 'param_descrs', 'ast_vector', 'ast_map', 'parser_context'],
];

const kinds: Record<string, KindOverride> = {
  Z3_context: { context: true, release: 'del_context' },
  Z3_config: { shared: true, release: 'del_config' },
  Z3_symbol: { shared: true, nullIsValue: true },
  Z3_ast: { retain: 'inc_ref', release: 'dec_ref', optionallyCounted: true },
  // Most functions that say Z3_ast crash on a sort or a declaration.
  expression: { parent: 'Z3_ast', label: 'Z3_ast (expression)' },
  Z3_pattern: { parent: 'expression' },
  Z3_sort: { parent: 'Z3_ast', subtype: true },
  Z3_func_decl: { parent: 'Z3_ast', subtype: true },
  Z3_constructor: { release: 'del_constructor' },
  Z3_constructor_list: { release: 'del_constructor_list' },
  Z3_rcf_num: { release: 'rcf_del', nullIsValue: true },
  Z3_solver_callback: { borrowed: true },
  ...Object.fromEntries(
    counted.map((name) => [`Z3_${name}`, { retain: `${name}_inc_ref`, release: `${name}_dec_ref` }]),
  ),
  Z3_stats: { retain: 'stats_inc_ref', release: 'stats_dec_ref', portable: true },
};

const { functions, give } = new FunctionTable();

const anyAst = (...names: string[]): FunctionOverride => ({
  kinds: Object.fromEntries(names.map((name) => [name, 'Z3_ast'])),
  classify: names.includes('rv'),
});

const Z3_L_UNDEF = 0;

// Long-running calls. These are the ones that z3-solver makes asynchronous.
give(
  `solver_check solver_check_assumptions solver_get_consequences optimize_check
   fixedpoint_query fixedpoint_query_relations fixedpoint_query_from_lvl`,
  { long: true, whenInterrupted: Z3_L_UNDEF },
);
give(
  `simplify simplify_ex solver_cube tactic_apply tactic_apply_ex algebraic_roots algebraic_eval
   polynomial_subresultants`,
  { long: true },
);
// It points Z3's global output streams at a local buffer.
give('eval_smtlib2_string', { long: true, exclusive: true });

give('run_smtlib2_commands', {
  ...{ long: true, exclusive: true, deep: true, defines: true, replacement: 'runCommands' },
  signature: signature('string', 'Z3_context c, string str, out bool failed'),
});

// Z3 recurses over sorts when it reads or prints them.
give(
  `parse_smtlib2_string parse_smtlib2_file parser_context_from_string solver_from_string solver_from_file
   optimize_from_string optimize_from_file fixedpoint_from_string fixedpoint_from_file eval_smtlib2_string`,
  { deep: true },
);

// For text that defines no sorts. A hop to a larger stack would cost more than the parse.
give('parser_context_from_shallow_string', {
  replacement: 'parser_context_from_string',
  signature: signature('Z3_ast_vector', 'Z3_context c, Z3_parser_context pc, string s'),
});

// What the runtime or the adapter does in Z3's place.
give('interrupt solver_interrupt', { action: 'interrupt' });
give('get_error_code', { action: 'errorCode' });
give('get_error_msg', { action: 'errorMessage', replacement: 'describeError' });
give('mk_context mk_context_rc', { replacement: 'makeContext', nullable: ['c'] });
give('mk_context', { uncountedContext: true });
give('global_param_get', { replacement: 'getGlobalParameter' });
give('global_param_set', { replacement: 'setGlobalParameter' });
give('global_param_reset_all', { replacement: 'resetGlobalParameters' });
give('set_param_value', { replacement: 'setConfigParameter' });
give('update_param_value', { replacement: 'updateContextParameter' });
give('reset_memory finalize_memory', { replacement: 'trimMemory' });
give('enable_concurrent_dec_ref', { replacement: 'keepReleasesDeferred' });
give('get_implied_equalities', { replacement: 'findImpliedEqualities' });
give('get_decl_kind', { replacement: 'operatorOf' });
give('model_eval', { replacement: 'evaluate' });
give('model_get_const_interp', { replacement: 'getConstant' });
give('get_fresh_counter', { replacement: 'getFreshCounter', signature: signature('uint32', 'Z3_context c') });
give('find_step_counter', {
  replacement: 'findStepCounter',
  signature: signature('bool', 'Z3_context c, double expected'),
});
give('set_fresh_counter', {
  replacement: 'setFreshCounter',
  signature: signature('void', 'Z3_context c, uint32 value'),
});
give('model_get_small_value', {
  replacement: 'getSmallValue',
  signature: signature('double', 'Z3_context c, Z3_model m, Z3_ast t'),
});
give('mk_tactic', { replacement: 'makeTactic' });
give('mk_simplifier', { replacement: 'makeSimplifier' });
give('mk_solver', { replacement: 'makeSolver' });
give('mk_simple_solver', { replacement: 'makeSimpleSolver' });
give('mk_solver_from_tactic', { replacement: 'makeSolverFromTactic' });
give('mk_solver_for_logic', { replacement: 'makeSolverForLogic' });
give('solver_translate', { replacement: 'translateSolver' });
give('solver_add_simplifier', { replacement: 'addSimplifier' });
give('solver_assert_and_track', { replacement: 'assertAndTrack' });
give('solver_get_consequences', { replacement: 'findConsequences' });
give('solver_cube', { replacement: 'nextCube' });
give('params_set_symbol', { replacement: 'setSymbolParameter' });
give('params_set_bool', { replacement: 'setBooleanParameter' });
give('mk_constructor', { replacement: 'makeConstructor' });
give('mk_constructor_list', { replacement: 'makeConstructorList' });
give('add_func_interp', { replacement: 'addInterpretation' });
give('model_get_func_interp', { replacement: 'getInterpretation' });
give('func_interp_get_entry', { replacement: 'getEntry' });
give('solver_propagate_init', { supplied: { fresh_eh: 'copyPropagator' } });

// Where a Z3_ast may also be a sort or a declaration.
give('inc_ref dec_ref get_ast_hash get_ast_kind is_app ast_to_string is_as_array', anyAst('a'));
give('ast_vector_set ast_vector_push', anyAst('a'));
give('get_ast_id', anyAst('t'));
give('is_eq_ast', anyAst('t1', 't2'));
give('translate', anyAst('a', 'rv'));
give('ast_vector_get get_decl_ast_parameter sort_to_ast func_decl_to_ast', anyAst('rv'));
give('ast_map_contains ast_map_erase', anyAst('k'));
give('ast_map_find', anyAst('k', 'rv'));
give('ast_map_insert', anyAst('k', 'v'));
give('to_func_decl', { kinds: { a: 'Z3_func_decl' } });

// Null pointers. The headers no longer mark these with `_opt`.
give('model_get_const_interp model_get_func_interp func_interp_get_else', { nullable: ['rv'] });
give('mk_constructor', { nullable: ['sorts'] });
give('goal_convert_model', { nullable: ['m'] });
give('mk_fresh_const mk_fresh_func_decl', { nullable: ['prefix'] });
give('fixedpoint_add_rule fixedpoint_update_rule', { nullable: ['name'] });
give('optimize_assert_soft', { nullable: ['id'] });
give('mk_quantifier_ex mk_quantifier_const_ex', { nullable: ['quantifier_id', 'skolem_id'] });

// Ownership.
give('translate goal_translate solver_translate optimize_translate', { target: 'target' });
give('model_translate', { target: 'dst' });
give('ast_vector_translate', { target: 't' });
give('mk_constructor_list', { keeps: ['constructors'] });
give('optimize_register_model_eh', { keeps: ['m'] });
give('solver_translate solver_add_simplifier optimize_translate', { withoutCallbacks: true });
give('solver_propagate_register', { reentrant: true });

give('mk_lstring', { bytes: { s: 'len' } });
give('get_lstring', { bytes: { rv: 'length' } });
give('rcf_mk_roots', { filledToResult: ['roots'] });

// Translation copies a datatype or recursive function only to a context that lacks its name.
give(
  `mk_tuple_sort mk_enumeration_sort mk_list_sort mk_datatype mk_datatypes mk_polymorphic_datatype
   mk_rec_func_decl add_rec_def eval_smtlib2_string parse_smtlib2_string parse_smtlib2_file
   parser_context_from_string solver_from_string solver_from_file optimize_from_string optimize_from_file
   fixedpoint_from_string fixedpoint_from_file`,
  { defines: true },
);

for (const [names, requires] of requirements) give(names, { requires });

const externalRelations = 'Serves external Datalog relations, whose callbacks write into arrays that Z3 owns.';

export const overrides = (): Overrides => ({
  kinds,
  defaultKinds: { Z3_ast: 'expression', Z3_app: 'expression' },
  functions,
  skipped: {
    set_error_handler: 'The binding needs its own handler; errors are thrown or left for get_error_code.',
    fixedpoint_init: externalRelations,
    fixedpoint_set_reduce_assign_callback: externalRelations,
    fixedpoint_set_reduce_app_callback: externalRelations,
  },
});
