import { Cvc5Kind } from 'z3-native/cvc5';
import type { Random } from '../../support/random';

export const script = '(declare-fun a () Bool)(declare-fun b () (_ BitVec 4))(assert (or a (= b #x1)))';

/** No interrupt reaches the solvers that cvc5 makes for synthesis, or its search for a grammar's next term. */
export function limitCvc5(api: any, solver: number): void {
  api.set_option(solver, 'tlimit-per', '100');
  api.set_option(solver, 'sygus-abort-size', '5');
}

/** What random calls would rarely reach: a solver that has answered, and objects that take several steps to build. */
export const fixtures: Record<string, (api: any, random: Random) => Record<string, number[]>> = {
  yices(api) {
    const [context_t, f] = [
      api.new_context(null),
      api.new_uninterpreted_term(api.function_type1(api.int_type(), api.bv_type(4))),
    ];
    api.assert_formula(context_t, api.eq(api.application1(f, api.zero()), api.bvconst_one(4)));
    api.check_contextSync(context_t, null);
    const model_t = api.get_model(context_t, 1);
    return { context_t: [context_t], model_t: [model_t], term_t: [f], numbers: [api.get_value(model_t, f)] };
  },
  mathsat(api, { below }) {
    const config = api.create_config();
    for (const option of ['model_generation', 'proof_generation']) api.set_option(config, option, 'true');
    const env = api.create_env(config);
    const formula = api.from_smtlib2(env, script);
    api.assert_formula(env, formula);
    if (below(2)) api.assert_formula(env, api.make_not(env, formula));
    api.solveSync(env);
    return { msat_env: [env], msat_term: [formula], msat_config: [config] };
  },
  cvc5(api, { below, pick }) {
    const manager = api.term_manager_new();
    const solver = api.new(manager);
    const feature = pick(['sygus', 'produce-proofs', 'produce-interpolants', 'produce-abducts']);
    for (const option of ['produce-models', feature]) api.set_option(solver, option, 'true');
    limitCvc5(api, solver);
    const [bool, int] = [api.get_boolean_sort(manager), api.get_integer_sort(manager)];
    const formula = api.mk_const(manager, bool, 'p');
    api.assert_formula(solver, feature === 'sygus' || below(2) ? formula : api.mk_false(manager));
    api.check_satSync(solver);

    const [parameter, unresolved] = [api.mk_param_sort(manager, 'T'), api.mk_unresolved_dt_sort(manager, 'x', 0)];
    const [box, wrap] = [
      api.mk_dt_decl_with_params(manager, 'Box', [parameter], false),
      api.mk_dt_cons_decl(manager, 'wrap'),
    ];
    api.dt_cons_decl_add_selector(wrap, 'a', parameter);
    api.dt_decl_add_constructor(box, wrap);

    const [variable, start] = ['v', 'start'].map((name) => api.mk_var(manager, bool, name));
    const grammar = api.mk_grammar(solver, [variable], [start]);
    api.grammar_add_rules(grammar, start, [variable, api.mk_term(manager, Cvc5Kind.CVC5_KIND_NOT, [start])]);
    const bound = api.mk_term(manager, Cvc5Kind.CVC5_KIND_VARIABLE_LIST, [variable]);
    const terms = [formula, variable, start, api.mk_term(manager, Cvc5Kind.CVC5_KIND_EXISTS, [bound, variable])];
    if (feature === 'sygus') terms.push(api.synth_fun(solver, 'f', [variable], bool));
    return {
      Cvc5TermManager: [manager],
      Cvc5: [solver],
      Cvc5Term: terms,
      Cvc5Sort: [bool, int, parameter, unresolved, api.mk_dt_sort(manager, box)],
      Cvc5Grammar: [grammar],
    };
  },
  bitwuzla(api, { below }) {
    const [manager, options] = [api.term_manager_new(), api.options_new()];
    for (const option of [1, 2, 3]) api.set_option(options, option, 1n);
    const solver = api.new(manager, options);
    const formula = api.mk_const(manager, api.mk_bool_sort(manager), 'p');
    api.assert(solver, below(2) ? formula : api.mk_false(manager));
    api.check_satSync(solver);
    return { BitwuzlaTermManager: [manager], Bitwuzla: [solver], BitwuzlaTerm: [formula], BitwuzlaOptions: [options] };
  },
};
