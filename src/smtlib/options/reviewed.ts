/**
 * Z3's parameters, by what they can do. A test fails when the loaded Z3 has one that is neither here nor fatal. Before
 * calling it harmless, look in Z3's source for whether it leads to a file or to the process's standard output.
 */

const words = (text: string): string[] => text.split(/\s+/);

/** Their value names a file. Only an empty one is harmless. */
export const pathParameters = words(`trace_file_name dot_proof_file sat.drat.file sat.inprocess.out tptp.dump_smt2
  tptp.root solver.cancel_backup_file solver.proof.log solver.smtlib2_log opt.solution_prefix fp.spacer.trace_file`);

/** When they are on, Z3 writes files under names of its own, or to the process's standard output. */
export const dumpParameters = words(`trace solver.axioms2files solver.lemmas2console solver.instantiations2console
  opt.dump_benchmarks opt.dump_models nlsat.dump_mathematica nlsat.log_lemmas nlsat.log_lemma_smtrat
  fp.spacer.dump_benchmarks fp.spacer.iuc.debug_proof smt.arith.dump_lemmas smt.arith.dump_bound_lemmas
  smt.arith.nl.log`);

/** By module. */
const harmless: Record<string, string> = {
  '': `auto_config debug_ref_count dump_models encoding memory_high_watermark memory_high_watermark_mb model
    model_validate proof rlimit smtlib2_compliant stats suppress_platform_verbose timeout type_check unsat_core
    verbose warning well_sorted_check`,
  ackermannization: `eager inc_sat_backend sat_backend`,
  algebraic: `factor factor_max_prime factor_num_primes factor_search_size min_mag zero_accuracy`,
  combined_solver: `ignore_solver1 solver2_timeout solver2_unknown`,
  factor: `max_prime max_search_size num_primes`,
  fp: `bmc.linear_unrolling_depth datalog.all_or_nothing_deltas datalog.check_relation datalog.compile_with_widening
    datalog.dbg_fpr_nonempty_relation_signature datalog.default_relation datalog.default_table
    datalog.default_table_checked datalog.default_table_checker datalog.explanations_on_relation_level
    datalog.initial_restart_timeout datalog.magic_sets_for_queries datalog.output_profile datalog.print.tuples
    datalog.profile_timeout_milliseconds datalog.similarity_compressor datalog.similarity_compressor_threshold
    datalog.subsumption datalog.timeout datalog.unbound_compressor datalog.use_map_names engine generate_proof_trace
    print_answer print_boogie_certificate print_certificate print_fixedpoint_extensions print_low_level_smt2
    print_statistics print_with_variable_declarations rlimit spacer.arith.solver spacer.blast_term_ite_inflation
    spacer.ctp spacer.dump_threshold spacer.elim_aux spacer.eq_prop spacer.expand_bnd spacer.gg.concretize
    spacer.gg.conjecture spacer.gg.subsume spacer.global spacer.gpdr spacer.gpdr.bfs spacer.ground_pobs spacer.iuc
    spacer.iuc.arith spacer.iuc.old_hyp_reducer spacer.iuc.print_farkas_stats spacer.iuc.split_farkas_literals
    spacer.keep_proxy spacer.logic spacer.max_level spacer.max_num_contexts spacer.mbqi spacer.min_level
    spacer.native_mbp spacer.order_children spacer.p3.share_invariants spacer.p3.share_lemmas spacer.propagate
    spacer.push_pob spacer.push_pob_max_depth spacer.q3 spacer.q3.instantiate spacer.q3.qgen.normalize
    spacer.q3.use_qgen spacer.random_seed spacer.reach_dnf spacer.reset_pob_queue spacer.restart_initial_threshold
    spacer.restarts spacer.simplify_lemmas_post spacer.simplify_lemmas_pre spacer.simplify_pob
    spacer.use_array_eq_generalizer spacer.use_bg_invs spacer.use_derivations spacer.use_euf_gen
    spacer.use_inc_clause spacer.use_inductive_generalizer spacer.use_iuc spacer.use_lemma_as_cti
    spacer.use_lim_num_gen spacer.validate_lemmas spacer.weak_abs tab.selection validate xform.array_blast
    xform.array_blast_full xform.bit_blast xform.coalesce_rules xform.coi xform.compress_unbound xform.elim_term_ite
    xform.elim_term_ite.inflation xform.fix_unbound_vars xform.inline_eager xform.inline_linear
    xform.inline_linear_branch xform.instantiate_arrays xform.instantiate_arrays.enforce
    xform.instantiate_arrays.nb_quantifier xform.instantiate_arrays.slice_technique xform.instantiate_quantifiers
    xform.magic xform.quantify_arrays xform.scale xform.slice xform.subsumption_checker xform.tail_simplifier_pve
    xform.transform_arrays xform.unfold_rules`,
  lp: `dio dio_branching_period dio_calls_period dio_calls_period_decrease dio_cuts_enable_gomory
    dio_cuts_enable_hnf dio_gomory_enable_period dio_ignore_big_nums dio_run_gcd dio_undo_max_work int_hammer_period
    lcube lcube_flips random_hammers`,
  model: `compact completion inline_def partial user_functions v1 v2`,
  model_evaluator: `array_as_stores array_equalities completion max_memory max_steps`,
  nlsat: `add_all_coeffs canonicalize check_lemmas factor inline_vars lazy lws lws_spt_threshold
    lws_witness_subs_disc lws_witness_subs_lc max_conflicts max_memory minimize_conflicts randomize reorder seed
    shuffle_vars simple_check simplify_conflicts variable_ordering_strategy zero_disc`,
  nnf: `ignore_labels max_memory mode sk_hack`,
  opt: `elim_01 elim_quantifiers_rlimit enable_core_rotate enable_lns enable_sat enable_sls incremental
    lns_conflicts maxlex.enable maxres.add_upper_bound_block maxres.hill_climb maxres.lp_relaxation
    maxres.lp_relaxation_rlimit maxres.max_core_size maxres.max_correction_set_size maxres.max_num_cores
    maxres.maximize_assignment maxres.pivot_on_correction_set maxres.wmax maxsat_engine optsmt_bisect_rounds
    optsmt_dual_bound_rlimit optsmt_dual_bounds optsmt_engine optsmt_lex_after_unbounded optsmt_nlsat
    optsmt_nlsat_supremum_rlimit optsmt_unbounded_curve pareto_cone_rlimit pareto_nlsat pareto_nlsat_max_lemmas
    pareto_nlsat_reuse pb.compile_equality pp.neat pp.wcnf priority rc2.totalizer rlimit timeout`,
  parallel: `ablate_backtracking conquer.backtrack_frequency conquer.batch_size conquer.delay conquer.restart.max
    core_minimize cube.lookahead enable num_bb_threads simplify.exp simplify.inprocess.max simplify.max_conflicts
    simplify.restart.max threads.max`,
  parser: `error_for_visual_studio ignore_bad_patterns ignore_user_patterns`,
  pi: `arith arith_weight avoid_skolems block_loop_patterns decompose_patterns enabled max_multi_patterns
    non_nested_arith_weight pull_quantifiers use_database warnings`,
  pp: `bounded bv_literals bv_neg decimal decimal_precision fixed_indent flat_assoc fp_real_literals max_depth
    max_indent max_num_lines max_ribbon max_width min_alias_size no_lets pretty_proof simplify_implies single_line`,
  rcf: `clean_denominators inf_precision initial_precision lazy_algebraic_normalization max_precision use_prem`,
  rewriter: `algebraic_number_evaluator arith_ineq_lhs arith_lhs bit2bool blast_distinct blast_distinct_threshold
    blast_eq_value blast_select_store bv_extract_prop bv_ineq_consistency_test_max bv_ite2id bv_le2extract
    bv_le_extra bv_not_simpl bv_sort_ac cache_all coalesce_chars div0_ackermann_limit elim_and elim_ite elim_rem
    elim_sign_ext elim_to_real enable_der eq2ineq expand_nested_stores expand_power expand_select_ite
    expand_select_store expand_store_eq expand_tan flat flat_and_or gcd_rounding hi_div0 hi_fp_unspecified hoist_ite
    hoist_mul ignore_patterns_on_ground_qbody ite_extra_rules local_ctx local_ctx_limit max_degree max_memory
    max_power_expansion max_recfun_unfoldings max_steps mul2concat mul_to_power pull_cheap_ite push_ite_arith
    push_ite_bv push_to_real rewrite_patterns som som_blowup sort_disjunctions sort_store sort_sums split_concat_eq
    unfold_recursive_functions`,
  sat: `abce acce anf anf.delay anf.exlin asymm_branch asymm_branch.all asymm_branch.delay asymm_branch.limit
    asymm_branch.rounds asymm_branch.sampled ate backtrack.conflicts backtrack.scopes bca bce bce_at bce_delay
    blocked_clause_limit branching.anti_exploration branching.heuristic branching.stale_lowest burst_search
    cardinality.encoding cardinality.solver cce core.minimize core.minimize_partial ddfw.init_clause_weight
    ddfw.reinit_base ddfw.restart_base ddfw.threads ddfw.use_reward_pct ddfw_search dimacs.core drat.activity
    drat.binary drat.check_sat drat.check_unsat drat.disable dyn_sub_res elim_vars enable_pre_simplify euf
    force_cleanup gc gc.burst gc.defrag gc.increment gc.initial gc.k gc.small_lbd inprocess.max local_search
    local_search_dbg_flips local_search_mode local_search_threads lookahead.cube.cutoff lookahead.cube.depth
    lookahead.cube.fraction lookahead.cube.freevars lookahead.cube.psat.clause_base lookahead.cube.psat.trigger
    lookahead.cube.psat.var_exp lookahead.delta_fraction lookahead.double lookahead.global_autarky
    lookahead.preselect lookahead.reward lookahead.use_learned lookahead_scores lookahead_simplify
    lookahead_simplify.bca max_conflicts max_memory minimize_lemmas override_incremental pb.lemma_format
    pb.min_arity pb.resolve pb.solver phase phase.sticky prob_search probing probing_binary probing_cache
    probing_cache_limit probing_limit propagate.prefetch random_freq random_seed reorder.activity_scale reorder.base
    reorder.itau rephase.base resolution.cls_cutoff1 resolution.cls_cutoff2 resolution.limit
    resolution.lit_cutoff_range1 resolution.lit_cutoff_range2 resolution.lit_cutoff_range3 resolution.occ_cutoff
    resolution.occ_cutoff_range1 resolution.occ_cutoff_range2 resolution.occ_cutoff_range3 restart
    restart.emafastglue restart.emaslowglue restart.factor restart.fast restart.initial restart.margin restart.max
    retain_blocked_clauses scc scc.tr search.sat.conflicts search.unsat.conflicts simplify.delay smt smt.proof.check
    subsumption subsumption.limit threads variable_decay`,
  sls: `arith_allow_plateau arith_use_clausal_lookahead arith_use_lookahead bv_allow_rotation bv_use_lookahead
    bv_use_top_level_assertions dt_axiomatic early_prune max_memory max_repairs max_restarts paws_init paws_sp
    random_offset random_seed rescore restart_base restart_init scale_unsat str_update_strategy track_unsat vns_mc
    vns_repick walksat walksat_repick walksat_ucb walksat_ucb_constant walksat_ucb_forget walksat_ucb_init
    walksat_ucb_noise wp`,
  smt: `arith.auto_config_simplex arith.bprop_on_pivoted_rows arith.branch_cut_ratio arith.eager_eq_axioms
    arith.enable_hnf arith.epsilon arith.greatest_error_pivot arith.ignore_int arith.int_eq_branch arith.min
    arith.nl arith.nl.branching arith.nl.cross_nested arith.nl.delay arith.nl.expensive_patching arith.nl.expp
    arith.nl.gr_q arith.nl.grobner arith.nl.grobner_adaptive arith.nl.grobner_cnfl_to_report
    arith.nl.grobner_eqs_growth arith.nl.grobner_exp_delay arith.nl.grobner_expand_terms
    arith.nl.grobner_expr_degree_growth arith.nl.grobner_expr_size_growth arith.nl.grobner_frequency
    arith.nl.grobner_gcd_test arith.nl.grobner_max_simplified arith.nl.grobner_perfect_squares
    arith.nl.grobner_propagate_quotients arith.nl.grobner_row_length_limit arith.nl.grobner_subs_fixed
    arith.nl.horner arith.nl.horner_frequency arith.nl.horner_row_length_limit arith.nl.horner_subs_fixed
    arith.nl.linearize_violated_monomials arith.nl.monomial_binomial_sign arith.nl.monomial_sandwich
    arith.nl.monomial_sandwich.max_fanout arith.nl.nra arith.nl.nra_check_assignment
    arith.nl.nra_check_assignment_max_fail arith.nl.optimize_bounds arith.nl.optimize_bounds_lp_max_vars
    arith.nl.order arith.nl.order.binomial_sign arith.nl.propagate_linear_monomials arith.nl.reduce_pseudo_linear
    arith.nl.rounds arith.nl.tangents arith.nl.tangents.box_corners arith.nl.transcendental
    arith.nl.transcendental_tolerance arith.print_ext_var_names arith.print_stats arith.propagate_eqs
    arith.propagation_mode arith.random_initial_value arith.rep_freq arith.simplex_strategy arith.solver
    arith.validate array.extensional array.weak auto_config bound_simplifier bv.delay bv.enable_int2bv bv.reflect
    bv.size_reduce bv.solver bv.watch_diseq candidate_models case_split case_split_relevant_first clause_proof
    core.extend_nonlocal_patterns core.extend_patterns core.extend_patterns.max_distance core.minimize core.validate
    cube_depth dack dack.eq dack.factor dack.gc dack.gc_inv_decay dack.threshold delay_units delay_units_threshold
    distribute_forall dt_lazy_splits elim_unconstrained ematching ff.adaptive_basis ff.adaptive_matrix
    ff.adaptive_reduction ff.basis_bits ff.basis_cache ff.basis_max_bytes ff.batch ff.bit_bounds ff.bit_propagation
    ff.boolean_split ff.bounded_elimination ff.bv_fallback_limit ff.compact_encoding ff.compact_matrix
    ff.compact_retry ff.disjunctive_bits ff.div_masks ff.f4 ff.f4_budget ff.f4_max_quotient ff.f4_short_budget
    ff.f4_slice ff.f4_value_split ff.factor_split ff.fused_reduction ff.geobucket ff.gm_pairs ff.lazy_matrix
    ff.linear_split ff.max_factor_splits ff.max_steps ff.max_terms ff.model_search ff.quotient_field
    ff.root_completion ff.root_split ff.small_coefficients ff.sparse_matrix_reducers ff.sparse_witness
    ff.sugar_pairs ff.tiny ff.tiny_budget ff.unique ff.unique_depth ff.unique_equalities ff.unique_nodes
    ff.unique_work finite_set.reuse_witness ho_matching ho_matching_bound ho_qmatcher induction lemma_gc_strategy
    logic macro_finder max_conflicts mbqi mbqi.force_template mbqi.id mbqi.max_cexs mbqi.max_cexs_incr
    mbqi.max_iterations mbqi.trace pb.conflict_frequency pb.learn_complements phase_caching_off phase_caching_on
    phase_selection propagate_values pull_nested_quantifiers q.lift_ite q.lite qi.cost qi.eager_threshold
    qi.lazy_threshold qi.max_instances qi.max_multi_patterns qi.max_persistent_instances qi.persist_instances
    qi.profile qi.profile_freq qi.quick_checker qi.update_generation qsat_use_qel quasi_macros random_seed
    recfun_finder refine_inj_axioms relevancy restart.max restart_factor restart_strategy restricted_quasi_macros
    seq.block_compression seq.eq_approx seq.mem_monadic_endgame seq.mem_parikh seq.monadic_leaf
    seq.monadic_leaf_budget seq.monadic_leaf_budget_root seq.monadic_leaf_root seq.monadic_leaf_root_period
    seq.power_trichotomy seq.regex_budget seq.regex_orientation seq.regex_precheck seq.regex_split
    seq.regex_transition_mode seq.regular seq.regular_max_steps sls.enable sls.parallel solve_eqs solve_eqs.linear
    solve_eqs.non_ground string_solver term_enumeration theory_aware_branching theory_case_split threads
    threads.cube_frequency threads.max_conflicts up.persist_clauses`,
  solver: `proof.check proof.check_rup proof.save proof.trim slice timeout`,
  tactic: `blast_term_ite.max_inflation blast_term_ite.max_steps default_tactic lia2card.max_ite_nesting
    lia2card.max_range propagate_values.max_rounds qfbv.aig.max_memory qfbv.postblast.aig.enabled
    qfbv.postblast.simp.enabled qfbv.postblast.solve_eqs.enabled qfbv.preamble.canonical_sums.enabled
    qfbv.preamble.canonical_sums.size_guard qfbv.preamble.canonical_sums.size_guard_max_bits
    qfbv.preamble.hoist.enabled qfbv.preamble.hoist.hoist_mul qfbv.preamble.hoist.som qfbv.preamble.simp2.enabled
    qfbv.preamble.simp2.flat qfbv.preamble.simp2.hoist_mul qfbv.preamble.simp2.push_ite_bv qfbv.preamble.simp2.som
    qfbv.preamble.solve_eqs.enabled qfbv.preamble.solve_eqs.max_occs randomizer.seed solve_eqs.context_solve
    solve_eqs.ite_solver solve_eqs.max_occs solve_eqs.theory_solver`,
  tptp: `leibniz_instantiation unfold_lambda_macros`,
};

/** With their modules. */
export const harmlessParameters = Object.entries(harmless).flatMap(([module, names]) =>
  words(names).map((name) => (module ? `${module}.${name}` : name)),
);

/** Harmless too, but only solvers, tactics and simplifiers have them. */
export const localParameters = words(`add_bound_lower add_bound_upper blast_add blast_full blast_mul blast_quant
  bound_max_refinements bound_threshold cofactor_equalities common_patterns compile_equality complete context_solve
  diff_neq_max_k distributivity distributivity_blowup elim_inverses elim_root_objects eliminate_mod
  eliminate_variables_as_block epsilon fail_if_inconclusive ff.enum_bits ff.f4_in_sat ff.max_branches ff.preprocess
  fm_cutoff1 fm_cutoff2 fm_extra fm_limit fm_occ fm_real_only ite_chaing ite_extra ite_solver
  keep_cardinality_constraints lambda_macros_max_occs learned leibniz_max_witnesses lia2pb_max_bits lia2pb_partial
  lia2pb_total_bits max_args max_bits max_bound max_lemmas max_nodes max_rounds nla2bv_bv_size nla2bv_divisor
  nla2bv_max_bv_size nla2bv_root norm_int_only nth_root_precision numeral pb2bv_all_clauses_limit
  pb2bv_cardinality_limit preprocess print_nodes produce_models produce_proofs propagate_eq qe_nonlinear
  recover_01_max_bits seq_regular.max_steps size_guard size_guard_max_bits solve_eqs_max_occs split_factors
  split_largest_clause theory_solver`);
