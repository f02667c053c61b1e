/** Live objects of every kind in one context, in ordinary and unusual states. Each pool is made on first use. */
export function fixture(Z3: any) {
  const config = Z3.mk_config();
  // Some of the formulas below are undecidable.
  Z3.set_param_value(config, 'rlimit', '20000');
  const c = Z3.mk_context_rc(config);
  const once = <T>(make: () => T) => {
    let value: T;
    return () => (value ??= make());
  };
  const symbol = (name: string) => Z3.mk_string_symbol(c, name);
  const [bool, int, real, bv8] = [Z3.mk_bool_sort(c), Z3.mk_int_sort(c), Z3.mk_real_sort(c), Z3.mk_bv_sort(c, 8)];
  const constant = (name: string, sort: number) => Z3.mk_const(c, symbol(name), sort);
  const [p, x, y] = [constant('p', bool), constant('x', int), constant('y', int)];
  const one = Z3.mk_int(c, 1, int);
  const f = Z3.mk_func_decl(c, symbol('f'), [int], int);
  const relation = Z3.mk_func_decl(c, symbol('R'), [int], bool);
  const fx = Z3.mk_app(c, f, [x]);
  const positive = Z3.mk_gt(c, x, one);

  const list = once(() => Z3.mk_list_sort(c, symbol('L'), int));
  const sorts = once(() => [
    ...[bool, int, real, bv8, Z3.mk_bv_sort(c, 1), Z3.mk_array_sort(c, int, int), Z3.mk_set_sort(c, int)],
    ...[Z3.mk_array_sort_n(c, [int, int], int), Z3.mk_string_sort(c), Z3.mk_seq_sort(c, int), Z3.mk_char_sort(c)],
    ...[Z3.mk_re_sort(c, Z3.mk_string_sort(c)), Z3.mk_fpa_sort_32(c), Z3.mk_fpa_rounding_mode_sort(c), list().rv],
    ...[Z3.mk_uninterpreted_sort(c, symbol('U')), Z3.mk_finite_domain_sort(c, symbol('D'), 4n)],
    ...[Z3.mk_finite_set_sort(c, int), Z3.mk_type_variable(c, symbol('T')), Z3.mk_complex_sort(c)],
    ...[Z3.mk_finite_field_sort(c, '7'), Z3.mk_tuple_sort(c, symbol('Pair'), [symbol('first')], [int]).rv],
  ]);
  const pattern = once(() => Z3.mk_pattern(c, [fx]));
  const terms = once(() => [
    ...sorts().map((sort, i) => constant(`k${i}`, sort)),
    ...[p, x, one, fx, positive, Z3.mk_true(c), Z3.mk_int(c, 0, int), Z3.mk_real(c, -1, 3), Z3.mk_int(c, 5, bv8)],
    ...[Z3.mk_string(c, 'ab'), Z3.mk_fpa_rne(c), Z3.mk_fpa_numeral_double(c, 1.5, Z3.mk_fpa_sort_32(c))],
    ...[Z3.mk_fpa_nan(c, Z3.mk_fpa_sort_32(c)), Z3.algebraic_root(c, Z3.mk_real(c, 2, 1), 2), Z3.mk_bound(c, 0, real)],
    ...[Z3.mk_bound(c, 1, bool), Z3.mk_forall_const(c, 1, [x], [pattern()], Z3.mk_gt(c, fx, x))],
    ...[
      Z3.mk_lambda_const(c, [x], fx),
      Z3.mk_as_array(c, f),
      Z3.mk_app(c, relation, [x]),
      Z3.mk_app(c, list().nil_decl, []),
    ],
  ]);
  const decls = once(() => [
    ...[f, relation, Z3.get_app_decl(c, x), Z3.get_app_decl(c, positive), Z3.get_app_decl(c, one), list().cons_decl],
    ...[list().head_decl, Z3.mk_rec_func_decl(c, symbol('rec'), [int], int), Z3.get_app_decl(c, Z3.mk_add(c, [x, y]))],
    ...[Z3.mk_func_decl(c, symbol('edge'), [bv8, bv8], bool), Z3.get_app_decl(c, Z3.mk_string(c, 'ab'))],
  ]);
  const solver = (make: string, ...formulas: number[]) => {
    const made = Z3[make](c);
    for (const formula of formulas) Z3.solver_assert(c, made, formula);
    if (formulas.length > 0) Z3.solver_checkSync(c, made);
    return made;
  };
  const model = once(() =>
    Z3.solver_get_model(c, solver('mk_solver', positive, Z3.mk_gt(c, fx, Z3.mk_app(c, f, [y])))),
  );
  const interpretation = once(() => Z3.model_get_func_interp(c, model(), f));
  const vector = (...items: number[]) => {
    const made = Z3.mk_ast_vector(c);
    for (const item of items) Z3.ast_vector_push(c, made, item);
    return made;
  };
  const goal = (...formulas: number[]) => {
    const made = Z3.mk_goal(c, true, false, false);
    for (const formula of formulas) Z3.goal_assert(c, made, formula);
    return made;
  };
  const filled = (made: number, ...steps: ((object: number) => unknown)[]) => {
    for (const step of steps) step(made);
    return made;
  };
  const constructors = once(() => [
    Z3.mk_constructor(c, symbol('leaf'), symbol('is_leaf'), [], [], []),
    Z3.mk_constructor(c, symbol('node'), symbol('is_node'), [symbol('next')], [null], [0]),
    Z3.mk_constructor(c, symbol('stray'), symbol('is_stray'), [symbol('far')], [null], [7]),
    filled(Z3.mk_constructor(c, symbol('box'), symbol('is_box'), [symbol('in')], [int], [0]), (made) =>
      Z3.mk_datatype(c, symbol('Box'), [made]),
    ),
  ]);
  const optimize = (...formulas: number[]) =>
    filled(
      Z3.mk_optimize(c),
      (o) => formulas.map((formula) => Z3.optimize_assert(c, o, formula)),
      (o) => Z3.optimize_minimize(c, o, x),
      (o) => Z3.optimize_assert_soft(c, o, p, '1', null),
    );
  const rules = (goalTerm?: number) =>
    filled(
      Z3.mk_fixedpoint(c),
      (d) => Z3.fixedpoint_register_relation(c, d, relation),
      (d) => Z3.fixedpoint_add_rule(c, d, Z3.mk_app(c, relation, [one]), null),
      (d) => goalTerm && Z3.fixedpoint_querySync(c, d, Z3.mk_app(c, relation, [goalTerm])),
    );
  const rcf = (value: number) => Z3.rcf_mk_small_int(c, value);

  const makers: Record<string, () => unknown[]> = {
    Z3_context: () => [c],
    Z3_config: () => [Z3.mk_config()],
    Z3_symbol: () => [symbol('name'), symbol(''), symbol('L'), symbol('QF_LIA'), Z3.mk_int_symbol(c, 3)],
    Z3_sort: sorts,
    Z3_func_decl: decls,
    expression: terms,
    Z3_ast: () => [...terms(), int, f, pattern()],
    Z3_pattern: () => [pattern()],
    Z3_constructor: constructors,
    Z3_constructor_list: () =>
      [[], [0], [0, 1], [1], [0, 2]].map((picks) =>
        Z3.mk_constructor_list(
          c,
          picks.map((i) => constructors()[i]),
        ),
      ),
    Z3_model: () => [model(), Z3.mk_model(c)],
    Z3_func_interp: () => [interpretation()],
    Z3_func_entry: () => [Z3.func_interp_get_entry(c, interpretation(), 0)],
    Z3_params: () => [
      Z3.mk_params(c),
      filled(Z3.mk_params(c), (made) => Z3.params_set_uint(c, made, symbol('unheard_of'), 1)),
    ],
    Z3_param_descrs: () => [Z3.simplify_get_param_descrs(c)],
    Z3_parser_context: () => [Z3.mk_parser_context(c)],
    Z3_goal: () => [goal(), goal(positive, p), goal(Z3.mk_false(c))],
    Z3_tactic: () => [Z3.mk_tactic(c, 'simplify'), Z3.tactic_fail(c), Z3.mk_tactic(c, 'smt')],
    Z3_probe: () => [Z3.mk_probe(c, 'size')],
    Z3_simplifier: () => [Z3.mk_simplifier(c, 'solve-eqs')],
    Z3_apply_result: () => [Z3.tactic_applySync(c, Z3.tactic_skip(c), goal(p))],
    Z3_stats: () => [Z3.solver_get_statistics(c, solver('mk_solver', positive))],
    Z3_solver: () => [
      ...[
        solver('mk_solver'),
        solver('mk_simple_solver'),
        solver('mk_solver', positive),
        solver('mk_simple_solver', positive, p),
      ],
      ...[solver('mk_simple_solver', p, Z3.mk_not(c, p)), Z3.mk_solver_from_tactic(c, Z3.tactic_skip(c))],
      Z3.mk_solver_for_logic(c, symbol('QF_FD')),
      filled(Z3.mk_simple_solver(c), (s) =>
        Z3.solver_propagate_init(
          c,
          s,
          () => {},
          () => {},
        ),
      ),
    ],
    Z3_optimize: () => [
      ...[Z3.mk_optimize(c), optimize(positive)],
      ...[[positive], [Z3.mk_false(c)]].map((formulas) =>
        filled(optimize(...formulas), (o) => Z3.optimize_checkSync(c, o, [])),
      ),
    ],
    Z3_fixedpoint: () => [Z3.mk_fixedpoint(c), rules(), rules(one), rules(Z3.mk_int(c, 2, int))],
    Z3_ast_vector: () => [
      vector(),
      vector(p),
      vector(x),
      vector(positive, one),
      vector(int, f),
      filled(vector(), (v) => Z3.ast_vector_resize(c, v, 1)),
    ],
    Z3_ast_map: () => [Z3.mk_ast_map(c), filled(Z3.mk_ast_map(c), (m) => Z3.ast_map_insert(c, m, x, int))],
    Z3_rcf_num: () => [
      rcf(0),
      rcf(-2),
      Z3.rcf_mk_pi(c),
      Z3.rcf_mk_infinitesimal(c),
      Z3.rcf_mk_roots(c, [rcf(-2), rcf(0), rcf(1)]).roots[1],
    ],
    // These exist only during a callback; callbacks.test.ts passes live ones.
    Z3_solver_callback: () => [x],
    bool: () => [true, false],
    int32: () => [0, 1, -1, 3, 2 ** 31 - 1, -(2 ** 31)],
    uint32: () => [0, 1, 2, 7, 2 ** 31, 2 ** 32 - 1],
    int64: () => [0n, 1n, -1n, 2n ** 63n - 1n, -(2n ** 63n)],
    uint64: () => [0n, 1n, 2n ** 64n - 1n],
    float: () => [0, -1.5, Number.NaN, Infinity, 1e300],
    double: () => [0, -1.5, Number.NaN, Infinity, 1e300],
    string: () => [
      '',
      '1',
      '-1/0',
      '1e999999999',
      '1.2.3/',
      'simplify',
      'é\\u{110000}',
      '(assert (> x',
      '(assert true)',
      'p cnf 1 1\n1 x',
      'missing/file',
    ],
    callback: () => [() => {}],
  };
  const pools = new Map<string, unknown[]>();
  const pool = (kind: string) => pools.get(kind) ?? (pools.set(kind, makers[kind]()).get(kind) as unknown[]);
  return { c, pool };
}
