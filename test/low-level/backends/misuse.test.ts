// Calls on which a library itself would crash or answer wrongly, each beside the use that must go on working.
import { describe, expect, onTestFinished, test } from 'vitest';
import * as cvc5 from 'z3-native/cvc5';
import * as mathsat from 'z3-native/mathsat';
import * as yices from 'z3-native/yices';

describe('Yices', () => {
  const { STATUS_SAT, STATUS_UNSAT } = yices.smt_status_t;

  test('a model gives no fraction to what is not a number', () => {
    using y = yices.load();
    const [model, element] = [y.new_model(), y.new_uninterpreted_term(y.new_uninterpreted_type())];
    expect(() => y.model_set_rational32(model, element, 4, 2)).toThrow(/integer or a real/);
    expect(() => y.model_set_rational64(model, element, 4n, 2n)).toThrow(/integer or a real/);
    expect(() => y.model_set_mpq(model, element, '2')).toThrow(/integer or a real/);
    const real = y.new_uninterpreted_term(y.real_type());
    y.model_set_rational32(model, real, 1, 2);
    expect(y.get_mpq_value(model, real)).toBe('1/2');
  });

  test('an element or a function without a value is not printed', () => {
    using y = yices.load();
    const [model, scalar] = [y.new_model(), y.new_scalar_type(2)];
    for (const type of [scalar, y.new_uninterpreted_type(), y.function_type1(scalar, scalar)]) {
      const variable = y.new_variable(type);
      y.set_term_name(variable, 'v');
      expect(() => y.print_term_values(model, [variable])).toThrow(/must have a value/);
      expect(() => y.pp_term_values(model, [variable], 80, 10, 0)).toThrow(/must have a value/);
    }
    expect(y.print_term_values(model, [y.new_variable(y.int_type()), y.constant(scalar, 1)])).toMatch(/^\(= .*\)\n$/);
  });

  test('MCSAT refuses assumptions, with which it would ignore its assertions', () => {
    using y = yices.load();
    const [config, p] = [y.new_config(), y.new_uninterpreted_term(y.bool_type())];
    y.set_config(config, 'solver-type', 'mcsat');
    const context = y.new_context(config);
    y.assert_formula(context, y.not(p));
    expect(() => y.check_context_with_assumptionsSync(context, null, [p])).toThrow(/no assumptions/);
    expect(y.check_contextSync(context, null)).toBe(STATUS_SAT);
  });

  test('a conflict that needs no assumption outlasts the assumptions, but not its scope', () => {
    using y = yices.load();
    const fresh = () => y.new_uninterpreted_term(y.bool_type());
    for (const name of 'xyz') y.set_term_name(y.new_uninterpreted_term(y.int_type()), name);
    const formulas = [
      '(< z 0)',
      '(< (+ y z) 0)',
      '(or (= z 1) (> (* 3 x) 1))',
      '(< (+ (* 2 y) x) 0)',
      '(or (> (* 2 y) 2) (< (* 2 x) 0))',
    ].map((text) => y.parse_term(text));
    const context = y.new_context(null);
    const refute = () => {
      y.assert_formulas(context, formulas);
      expect([y.check_context_with_assumptionsSync(context, null, [fresh()]), y.get_unsat_core(context)]).toEqual([
        STATUS_UNSAT,
        [],
      ]);
    };
    y.push(context);
    refute();
    expect(y.check_contextSync(context, null)).toBe(STATUS_UNSAT);
    y.pop(context);
    y.push(context);
    refute();
    y.push(context);
    expect(y.check_context_with_assumptionsSync(context, null, [fresh()])).toBe(STATUS_UNSAT);
    y.pop(context);
    expect(y.check_contextSync(context, null)).toBe(STATUS_UNSAT);
    y.pop(context);
    expect(y.check_contextSync(context, null)).toBe(STATUS_SAT);
    refute();
    expect(y.check_contextSync(context, null)).toBe(STATUS_UNSAT);
    y.reset_context(context);
    expect(y.check_contextSync(context, null)).toBe(STATUS_SAT);
  });
});

test('MathSAT makes no enumeration without members', () => {
  const m = mathsat.load();
  const env = m.create_env(m.parse_config('model_generation = true'));
  expect(() => m.get_enum_type(env, 'None', [])).toThrow(/must not be empty/);
  const only = m.make_constant(env, m.declare_function(env, 'only', m.get_enum_type(env, 'One', ['one'])));
  m.solveSync(env);
  expect(m.term_repr(m.model_eval(m.get_model(env), only))).toBe('one');
  m.destroy_env(env);
});

describe('cvc5', () => {
  const c = cvc5.load();
  type Sort = cvc5.Cvc5Sort;
  type Term = cvc5.Cvc5Term;

  function session(...options: string[]) {
    const manager = c.term_manager_new();
    onTestFinished(() => c.term_manager_delete(manager));
    const solver = c.new(manager);
    for (const option of ['produce-models', ...options]) c.set_option(solver, option, 'true');
    const apply = (kind: string, ...children: Term[]) =>
      c.mk_term(manager, cvc5.Cvc5Kind[`CVC5_KIND_${kind}` as keyof typeof cvc5.Cvc5Kind], children);
    const int = c.get_integer_sort(manager);
    return {
      ...{ manager, solver, apply, int },
      bool: c.get_boolean_sort(manager),
      parameter: c.mk_param_sort(manager, 'T'),
      one: c.mk_integer_int64(manager, 1n),
      variable: (name: string, sort = int) => c.mk_var(manager, sort, name),
      variant(name: string, ...fields: Sort[]) {
        const variant = c.mk_dt_cons_decl(manager, name);
        for (const [i, field] of fields.entries()) c.dt_cons_decl_add_selector(variant, `${name}${i}`, field);
        return variant;
      },
      declare(name: string, parameters: Sort[], ...variants: cvc5.Cvc5DatatypeConstructorDecl[]) {
        const declaration = c.mk_dt_decl_with_params(manager, name, parameters, false);
        for (const variant of variants) c.dt_decl_add_constructor(declaration, variant);
        return declaration;
      },
      hasTwoValues(sort: Sort) {
        const different = apply('DISTINCT', c.mk_const(manager, sort, 'a'), c.mk_const(manager, sort, 'b'));
        return c.result_is_sat(c.check_sat_assumingSync(solver, [different]));
      },
    };
  }

  test('a constructor is used once, and does not change afterwards', () => {
    const { manager, solver, int, variant, declare, hasTwoValues } = session();
    const [nil, none] = [variant('nil'), variant('none')];
    expect(() => c.declare_dt(solver, 'D', [nil, nil])).toThrow(/only once/);
    expect(() => c.mk_dt_sort(manager, declare('D', [], nil, nil))).toThrow(/only once/);
    expect(() => c.mk_dt_sorts(manager, [declare('D', [], nil), declare('E', [], nil)])).toThrow(/only once/);
    const sort = c.declare_dt(solver, 'D', [nil, none]);
    expect(() => c.declare_dt(solver, 'E', [nil])).toThrow(/already resolved/);
    expect(() => c.dt_cons_decl_add_selector(nil, 'late', int)).toThrow(/already part of a sort/);
    expect(() => c.dt_cons_decl_add_selector_self(nil, 'late')).toThrow(/already part of a sort/);
    expect(() => c.dt_cons_decl_add_selector_unresolved(nil, 'late', 'D')).toThrow(/already part of a sort/);
    expect([c.dt_is_finite(c.sort_get_datatype(sort)), hasTwoValues(sort)]).toEqual([true, true]);
  });

  test('a datatype has values, and gets the parameters that it takes', () => {
    const { manager, solver, int, parameter, variant, declare, hasTwoValues } = session();
    const endless = variant('endless');
    c.dt_cons_decl_add_selector_self(endless, 'rest');
    expect(() => c.declare_dt(solver, 'D', [endless])).toThrow(/not well-founded/);
    expect(() => declare('D', [int])).toThrow(/mk_param_sort/);
    expect(() => declare('D', [parameter, parameter])).toThrow(/distinct/);
    const list = (parameters: Sort[], element: Sort) => {
      const rest = c.sort_instantiate(c.mk_unresolved_dt_sort(manager, 'List', 1), [element]);
      return c.mk_dt_sort(manager, declare('List', parameters, variant('nil'), variant('cons', element, rest)));
    };
    expect(() => list([], int)).toThrow(/takes 0 parameters, but a selector gives it 1/);
    expect(() => list([parameter], c.mk_set_sort(manager, parameter))).toThrow(/grows its parameters/);
    expect(hasTwoValues(c.sort_instantiate(list([parameter], parameter), [int]))).toBe(true);
  });

  test('a constructor is instantiated only by its own datatype', () => {
    const { manager, int, parameter, variant, declare } = session();
    const second = c.mk_param_sort(manager, 'U');
    const pair = c.mk_dt_sort(manager, declare('Pair', [parameter, second], variant('pair', parameter, second)));
    const box = c.mk_dt_sort(manager, declare('Box', [parameter], variant('box', parameter)));
    const make = c.dt_get_constructor(c.sort_get_datatype(pair), 0);
    expect(() => c.dt_cons_get_instantiated_term(make, c.sort_instantiate(box, [int]))).toThrow(/instance/);
    const half = c.dt_cons_get_instantiated_term(make, c.sort_instantiate(pair, [parameter, int]));
    expect(c.sort_dt_constructor_get_domain(c.term_get_sort(half))).toEqual([parameter, int]);
  });

  test.each(['instantiation', 'application', 'substitution'])('a tuple that comes of %s is whole', (way) => {
    const { manager, int, parameter, one, apply, variant, declare, hasTwoValues } = session();
    const tuple = c.mk_tuple_sort(manager, [parameter, c.mk_nullable_sort(manager, parameter)]);
    const generic = c.mk_dt_sort(manager, declare('D', [parameter], variant('a', parameter), variant('b', tuple)));
    const first = c.dt_cons_get_term(c.dt_get_constructor(c.sort_get_datatype(generic), 0));
    const sort =
      way === 'instantiation'
        ? c.sort_instantiate(generic, [int])
        : way === 'application'
          ? c.term_get_sort(apply('APPLY_CONSTRUCTOR', first, one))
          : c.sort_substitute(tuple, parameter, int);
    expect(hasTwoValues(sort)).toBe(true);
  });

  test('a sort constructor is replaced only by its like', () => {
    const { manager, int } = session();
    const [f, g] = ['F', 'G'].map((name) => c.mk_uninterpreted_sort_constructor_sort(manager, 1, name));
    const instance = c.sort_instantiate(f, [int]);
    expect(() => c.sort_substitute(instance, f, int)).toThrow(/equally many/);
    expect(c.sort_to_string(c.sort_substitute_sorts(instance, [f], [g]))).toBe('(G Int)');
  });

  test('a recursive function has no free variable, and a pool no term of another sort', () => {
    const { manager, solver, int, bool, one, apply, variable } = session();
    const [x, stray] = [variable('x'), variable('stray')];
    const f = c.mk_const(manager, c.mk_fun_sort(manager, [int], bool), 'f');
    const open = apply('LT', x, stray);
    expect(() => c.define_fun_rec(solver, 'g', [x], bool, open, false)).toThrow(/free variable/);
    expect(() => c.define_fun_rec_from_const(solver, f, [x], open, false)).toThrow(/free variable/);
    expect(() => c.define_funs_rec(solver, [f], [1], [x], [open], false)).toThrow(/free variable/);
    c.define_funs_rec(solver, [f], [1], [x], [apply('EXISTS', apply('VARIABLE_LIST', stray), open)], false);
    expect(c.result_is_unsat(c.check_sat_assumingSync(solver, [apply('NOT', apply('APPLY_UF', f, one))]))).toBe(true);
    expect(() => c.declare_pool(solver, 'pool', bool, [one])).toThrow(/must have the sort/);
    expect(c.term_to_string(c.declare_pool(solver, 'pool', int, [one]))).toBe('pool');
  });

  test('what is partly abstract has no value', () => {
    const { manager, solver } = session();
    const abstract = c.mk_abstract_sort(manager, cvc5.Cvc5SortKind.CVC5_SORT_KIND_BITVECTOR_SORT);
    const set = c.mk_const(manager, c.mk_set_sort(manager, abstract), 'set');
    c.check_satSync(solver);
    expect(() => c.get_value(solver, set)).toThrow(/abstract/);
    expect(() => c.get_values(solver, [set])).toThrow(/abstract/);
    expect(() => c.get_model(solver, [], [set])).toThrow(/abstract/);
    expect(c.result_is_sat(c.check_satSync(solver))).toBe(true);
  });

  test('an internal error is thrown, and ends only its solver', () => {
    const { manager, solver, variant, hasTwoValues } = session();
    const abstract = c.mk_abstract_sort(manager, cvc5.Cvc5SortKind.CVC5_SORT_KIND_BITVECTOR_SORT);
    const hiding = c.declare_dt(solver, 'D', [variant('d', c.mk_set_sort(manager, abstract))]);
    c.check_satSync(solver);
    expect(() => c.get_value(solver, c.mk_const(manager, hiding, 'd'))).toThrow(
      expect.objectContaining({ code: 'internal' }),
    );
    expect(() => hasTwoValues(hiding)).toThrow(/make a new one/);
    expect(c.result_is_sat(c.check_satSync(c.new(manager)))).toBe(true);
  });

  test('a grammar ends, and fits its function', () => {
    const { solver, int, bool, one, apply, variable } = session('sygus');
    const [x, y, start] = ['x', 'y', 'start'].map((name) => variable(name));
    const grammarOver = (variables: Term[]) => {
      const grammar = c.mk_grammar(solver, variables, [start]);
      c.grammar_add_rule(grammar, start, apply('ADD', start, start));
      c.grammar_add_any_variable(grammar, start);
      return grammar;
    };
    expect(() => c.synth_fun_with_grammar(solver, 'f', [], int, grammarOver([]))).toThrow(/finite term/);
    expect(() => c.find_synth_with_grammarSync(solver, 0, grammarOver([]))).toThrow(/finite term/);
    expect(() => c.synth_fun_with_grammar(solver, 'f', [x], int, grammarOver([x, y]))).toThrow(/function's sorts/);
    expect(() => c.synth_fun_with_grammar(solver, 'f', [x], bool, grammarOver([x]))).toThrow(/function's sorts/);
    const f = c.synth_fun_with_grammar(solver, 'f', [x], int, grammarOver([x]));
    c.add_sygus_constraint(solver, apply('EQUAL', apply('APPLY_UF', f, one), apply('ADD', one, one)));
    expect(c.synth_result_has_solution(c.check_synthSync(solver))).toBe(true);
    expect(c.term_to_string(c.get_synth_solution(solver, f))).toBe('(lambda ((x Int)) (+ x x))');
  });

  test('a part of a proof prints only in the formats that need no whole one', () => {
    const { manager, solver } = session('produce-proofs');
    c.assert_formula(solver, c.mk_false(manager));
    c.check_satSync(solver);
    const [whole] = c.get_proof(solver, cvc5.Cvc5ProofComponent.CVC5_PROOF_COMPONENT_FULL);
    const [part] = c.proof_get_children(whole);
    const print = (proof: cvc5.Cvc5Proof, format: string) =>
      c.proof_to_string(solver, proof, cvc5.Cvc5ProofFormat[`CVC5_PROOF_FORMAT_${format}` as never], [], []);
    for (const format of ['DEFAULT', 'CPC', 'ALETHE']) {
      expect(() => print(part, format)).toThrow(/part of a proof/);
      expect(print(whole, format)).toContain('false');
    }
    for (const format of ['NONE', 'DOT']) expect(print(part, format)).toContain('false');
  });

  const { CVC5_INPUT_LANGUAGE_SMT_LIB_2_6: smtlib } = cvc5.Cvc5InputLanguage;

  test('a parser whose input could not be set reads nothing', () => {
    const { manager, solver } = session();
    const [other, symbols] = [c.new(manager), c.symbol_manager_new(manager)];
    c.set_logic(solver, 'QF_BV');
    c.set_logic(other, 'QF_LIA');
    const [parser, mismatched] = [solver, other].map((each) => c.parser_new(each, symbols));
    c.parser_set_str_input(parser, smtlib, 'true', 'text');
    expect(() => c.parser_set_str_input(mismatched, smtlib, 'true', 'text')).toThrow(/mismatch/);
    expect(() => c.parser_next_command(mismatched)).toThrow(/no input/);
    expect(() => c.parser_next_term(mismatched)).toThrow(/no input/);
    expect(c.parser_next_term(parser)).toBe(c.mk_true(manager));
  });

  test('a solver that failed on an assertion eliminates no quantifier', () => {
    const { manager, solver, bool, apply, variable } = session();
    const p = variable('p', bool);
    const eliminate = () => c.get_quantifier_eliminationSync(solver, apply('EXISTS', apply('VARIABLE_LIST', p), p));
    expect(() => c.get_quantifier_eliminationSync(solver, p)).toThrow(/Expecting a quantified formula/);
    expect(eliminate()).toBe(c.mk_true(manager));
    c.assert_formula(solver, c.mk_sep_emp(manager));
    expect(eliminate).toThrow(/heap/);
    expect(eliminate).toThrow(/make a new one/);
    expect(() => c.check_satSync(solver)).toThrow(/make a new one/);
  });

  test('a command that fails on an assertion stops later checks, until a reset', () => {
    const { manager, solver } = session();
    const symbols = c.symbol_manager_new(manager);
    const parser = c.parser_new(solver, symbols);
    const script =
      '(set-logic QF_LRA)(declare-const x Real)(assert (< (* x x) 0))(check-sat)(check-sat)(reset)(set-logic QF_LRA)(check-sat)';
    c.parser_set_str_input(parser, smtlib, script, 'text');
    const next = () => c.cmd_invokeSync(c.parser_next_command(parser) as cvc5.Cvc5Command, solver, symbols);
    expect([next(), next(), next(), next()].join('')).toMatch(/^\(error .*non-linear/);
    expect(next).toThrow(/make a new one/);
    expect([next(), next(), next()]).toEqual(['', '', 'sat\n']);
  });
});
