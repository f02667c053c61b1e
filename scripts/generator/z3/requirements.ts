import type { Requirement } from '../overrides';

const below = (index: string, count: string): Requirement => [`${index} < ${count}`, `${index} is out of range`];

const atMost = (name: string, limit: number): Requirement => [
  `${name} <= ${limit}`,
  `${name} must be at most ${limit}`,
];

const is = (test: string, name: string, what: string): Requirement => [
  `${test}(c, ${name})`,
  `${name} must be ${what}`,
];

const all = (test: string, name: string, what: string): Requirement => [
  `all(c, ${name}, ${test})`,
  `${name} must be ${what}`,
];

const holds = (test: string, name: string, what: string): Requirement => [
  `allInVector(c, ${name}, ${test})`,
  `${name} must hold ${what}, and no unset places`,
];

const numeral = (name: string): Requirement => [
  `isNumeralText(${name})`,
  `${name} must be a numeral such as -12, 1.5e3 or 2/3, with an exponent of at most five digits`,
];

const built = (solver: string): Requirement => [`isBuilt(c, ${solver})`, 'the solver cannot be built'];

const current = (name: string): Requirement => [
  `isCurrent(c, ${name})`,
  'this interpretation has been replaced in its model',
];

const translatable = (context: string): Requirement => [
  `isTranslatable(${context})`,
  'Z3 cannot translate out of a context that has type variables',
];

/** Not a condition: something to remember for one. */
const note = (call: string): Requirement => [call, ''];

const TOO_DEEP = 'sorts can be nested at most 1000 deep';

const shallow = (sort: string): Requirement => [`isShallow(c, ${sort})`, TOO_DEEP];

const sameWidth: Requirement = [
  'isBitVector(c, t1) && get_sort(c, t1) == get_sort(c, t2)',
  't1 and t2 must be bit-vectors of one width',
];

/** Beyond these, Z3 computes for hours or fills the memory, and cannot be interrupted. */
const MAX_WIDTH = 2 ** 16;
const MAX_DIGITS = 10_000;
const MAX_DEGREE = 1000;

const width = (expression: string): Requirement => [
  `${expression} <= ${MAX_WIDTH}`,
  `the width must be at most ${MAX_WIDTH}`,
];

/**
 * What Z3 assumes without checking: space-separated functions, and the conditions for each.
 * The conditions are C++; native/solvers/z3/requirements.h has their helpers.
 */
export const requirements: [functions: string, requires: Requirement[]][] = [
  // Kinds and indices.
  ['to_app get_app_num_args app_to_ast', [is('is_app', 'a', 'an application')]],
  ['get_pattern', [below('idx', 'get_pattern_num_terms(c, p)')]],
  ['get_quantifier_bound_name get_quantifier_bound_sort', [below('i', 'get_quantifier_num_bound(c, a)')]],
  ['get_quantifier_pattern_ast', [below('i', 'get_quantifier_num_patterns(c, a)')]],
  ['get_quantifier_no_pattern_ast', [below('i', 'get_quantifier_num_no_patterns(c, a)')]],
  ['apply_result_get_subgoal', [below('i', 'apply_result_get_num_subgoals(c, r)')]],
  ['params_set_bool params_set_uint params_set_double params_set_symbol', [is('isNamed', 'k', 'a string symbol')]],
  ['mk_app', [['!args.empty() || get_arity(c, d) == 0', 'the function takes arguments']]],
  ['params_set_symbol', [['!v || isNamed(c, v)', 'v must be a string symbol']]],
  [
    'mk_lambda mk_forall mk_exists mk_quantifier mk_quantifier_ex',
    [all('isPresent', 'decl_names', 'names that are not empty')],
  ],
  [
    `mk_lambda_const mk_forall_const mk_exists_const mk_quantifier_const mk_quantifier_const_ex
     qe_model_project qe_model_project_skolem qe_model_project_with_witness`,
    [all('isUnknown', 'bound', 'constants with names')],
  ],
  [
    'qe_model_project qe_model_project_skolem qe_model_project_with_witness',
    [['isFormula(c, body) && is_ground(c, body)', 'body must be a formula without quantifiers']],
  ],
  [
    'add_rec_def',
    [['args.size() == get_arity(c, f) && all(c, args, isUnknown)', 'args must be one constant for each argument']],
  ],

  // Numerals and widths.
  ['mk_numeral', [numeral('numeral')]],
  ['rcf_mk_rational', [numeral('val')]],
  ['optimize_assert_soft', [numeral('weight')]],
  ['mk_finite_field_sort', [numeral('prime')]],
  [
    'mk_numeral mk_int mk_unsigned_int mk_int64 mk_unsigned_int64',
    [['get_sort_kind(c, ty) != Z3_ROUNDING_MODE_SORT', 'a rounding mode is no number']],
  ],
  [
    'mk_bvadd_no_overflow mk_bvadd_no_underflow mk_bvsub_no_overflow mk_bvsub_no_underflow mk_bvsdiv_no_overflow',
    [sameWidth],
  ],
  ['mk_bv2int mk_repeat mk_sign_ext mk_zero_ext', [is('isBitVector', 't1', 'a bit-vector')]],
  ['mk_bv_sort mk_fpa_to_ubv mk_fpa_to_sbv', [width('sz')]],
  ['mk_int2bv', [width('n')]],
  ['mk_fpa_sort', [width('sbits')]],
  ['mk_repeat', [width('widthOf(c, t1) * i')]],
  ['mk_sign_ext mk_zero_ext', [width('widthOf(c, t1) + i')]],
  [
    'get_numeral_decimal_string get_algebraic_number_lower get_algebraic_number_upper',
    [atMost('precision', MAX_DIGITS)],
  ],
  ['rcf_num_to_decimal_string', [atMost('prec', MAX_DIGITS)]],
  ['algebraic_power algebraic_root rcf_power', [atMost('k', MAX_DEGREE)]],
  ['mk_char', [atMost('ch', 0x2ffff)]],
  ['mk_u32string', [['std::ranges::all_of(chars, isCharacter)', 'chars must be at most 0x2FFFF']]],

  // Nested sorts.
  ['mk_array_sort mk_const_array mk_empty_set mk_full_set', [shallow('domain')]],
  ['mk_array_sort mk_array_sort_n', [shallow('range')]],
  ['mk_array_sort_n', [['all(c, domain, isShallow)', TOO_DEEP]]],
  ['mk_set_sort', [shallow('ty')]],
  ['mk_finite_set_sort', [shallow('elem_sort')]],
  ['mk_seq_sort', [shallow('s')]],
  ['mk_re_sort', [shallow('seq')]],
  ['mk_const_array', [shallow('get_sort(c, v)')]],
  ['mk_seq_unit', [shallow('get_sort(c, a)')]],
  ['mk_finite_set_singleton', [shallow('get_sort(c, elem)')]],

  // Datatypes.
  ['mk_datatype mk_polymorphic_datatype', [['refersWithin(constructors, 1)', 'a sort_ref names no datatype']]],
  ['mk_datatypes', [['listsReferWithin(constructor_lists)', 'a sort_ref names no datatype']]],

  ['mk_datatypes', [['areDistinct(sort_names)', 'sort_names must all differ']]],

  // Models.
  [
    'func_interp_get_num_entries func_interp_get_entry func_interp_get_else func_interp_set_else func_interp_get_arity',
    [current('f')],
  ],
  ['func_interp_add_entry', [current('fi')]],
  ['func_entry_get_value func_entry_get_num_args func_entry_get_arg', [current('e')]],
  [
    'add_func_interp',
    [
      [
        'get_arity(c, f) > 0 && get_range(c, f) == get_sort(c, default_value)',
        'f must be a function with values of that sort',
      ],
    ],
  ],
  ['add_const_interp', [['get_range(c, f) == get_sort(c, a)', 'a must have the sort of f']]],

  // Vectors take any AST, and resizing leaves null pointers in them.
  ['ast_vector_resize', [atMost('n', 2 ** 28)]],
  ['ast_vector_to_string', [holds('isAnything', 'v', 'ASTs')]],
  ['ast_vector_translate', [['allInVector(s, v, isAnything)', 'v must have no unset places']]],
  ['func_interp_add_entry', [holds('isExpression', 'args', 'terms')]],
  ['solver_get_levels', [holds('isFormula', 'literals', 'formulas')]],
  [
    'solver_get_consequences',
    [holds('isFormula', 'assumptions', 'formulas'), holds('isExpression', 'variables', 'terms')],
  ],
  ['solver_cube', [holds('isFormula', 'vars', 'formulas')]],
  ['solver_solve_for', [holds('isExpression', 'variables', 'terms')]],
  ['qe_lite', [holds('isUnknown', 'vars', 'constants')]],

  // Type variables.
  ['mk_type_variable', [note('noteTypeVariable(c)')]],
  ['parse_smtlib2_string eval_smtlib2_string solver_from_string', [note('noteText(c, str)')]],
  ['parser_context_from_string fixedpoint_from_string optimize_from_string', [note('noteText(c, s)')]],
  ['parse_smtlib2_file solver_from_file', [note('noteFile(c, file_name)')]],
  ['fixedpoint_from_file optimize_from_file', [note('noteFile(c, s)')]],
  ['translate goal_translate solver_translate', [translatable('source')]],
  ['model_translate optimize_translate', [translatable('c')]],
  ['ast_vector_translate', [translatable('s')]],

  // Solvers.
  [
    `solver_propagate_fixed solver_propagate_final solver_propagate_eq solver_propagate_diseq
     solver_propagate_created solver_propagate_decide solver_propagate_on_binding solver_propagate_register
     solver_cube`,
    [built('s')],
  ],
  [
    'solver_propagate_consequence',
    [
      ['areFixed(cb, fixed)', 'each fixed term must be watched, and have been reported with its current value'],
      ['areEqual(cb, eq_lhs, eq_rhs)', 'each pair must be watched, and have been reported equal'],
      is('isFormula', 'conseq', 'a formula'),
    ],
  ],
  ['solver_next_split', [['isFormula(c, t) || isBitVector(c, t)', 't must be a formula or a bit-vector']]],
  ['solver_propagate_on_binding', [is('hasPropagator', 's', 'a solver with a propagator')]],
  ['solver_cube', [['backtrack_level > 0', 'backtrack_level must be at least 1']]],
  ['solver_import_model_converter', [['isBuilt(ctx, src) && isBuilt(ctx, dst)', 'a solver cannot be built']]],
  ['solver_check_assumptions optimize_check', [all('isFormula', 'assumptions', 'formulas')]],
  ['open_log close_log', [['executingJobs() == 0', 'the log cannot change while a solver runs']]],
];
