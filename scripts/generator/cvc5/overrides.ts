import type { ApiDescription } from '../description';
import { FunctionTable, type KindOverride, type Overrides, signature } from '../overrides';

const counted = (prefix: string, facts?: KindOverride): KindOverride => ({
  retain: `${prefix}_copy`,
  release: `${prefix}_release`,
  returnedCounted: true,
  ...facts,
});

export function overrides(api: ApiDescription): Overrides {
  const { functions, skipped, give, need, skip } = new FunctionTable();
  const named = (pattern: RegExp): string[] => Object.keys(api.functions).filter((name) => pattern.test(name));

  give('new', { replacement: 'makeSolver' });
  give('interrupt', { action: 'interrupt', signature: signature('void', 'Cvc5 cvc5') });
  give(named(/^(check_s|get_(timeout_core|quantifier_elim|interpolant|abduct)|find_synth)/), {
    long: true,
    stoppable: true,
  });
  give('cmd_invoke', { long: true, stoppable: true, subject: 'cvc5' });
  // These recurse over terms.
  give(
    named(
      /^(simplify|assert_formula|push|pop|get_(values?|model|proof|unsat_core\w*)|(term|proof|cmd)_to_string|term_substitute\w+|parser_next_\w+|define_fun\w*)$/,
    ),
    { deep: true },
  );

  give('get_tm parser_get_solver parser_get_sm', { borrows: true });
  give('parser_new', { keeps: ['sm'] });
  give('parser_next_command parser_next_term', { carriers: { error_msg: 'message' }, nullable: ['rv'] });
  give('mk_const mk_var mk_param_sort mk_uninterpreted_sort mk_uninterpreted_sort_constructor_sort', {
    nullable: ['symbol'],
  });
  give(named(/^get_(interpolant|abduct)|^find_synth/), { nullable: ['rv'] });

  give(named(/^parser_set_\w+_input$/), {
    requires: [['lang != CVC5_INPUT_LANGUAGE_UNKNOWN', 'lang must be a language']],
  });
  give('term_get_bv_value mk_ff_sort mk_ff_elem', {
    requires: [['base >= 2 && base <= 36', 'base must be from 2 to 36']],
  });
  give('parser_set_file_input', { requires: [['std::ifstream(filename).good()', 'filename must be a readable file']] });
  give('mk_term', { requires: [['!isIndexed(tm, kind)', 'kind must be an operator without indices; see mk_op']] });
  for (const [name, kind] of Object.entries({ mk_term: 'kind', mk_term_from_op: 'op_get_kind(op)' }))
    give(name, { requires: [[`canApply(${kind}, children)`, 'the first child must be the operator to apply']] });
  for (const [name, replacement] of Object.entries({
    mk_dt_cons_decl: 'makeConstructor',
    mk_dt_decl: 'makeDeclaration',
    mk_dt_decl_with_params: 'makeParametricDeclaration',
    dt_cons_decl_add_selector: 'addSelector',
    dt_decl_add_constructor: 'addConstructor',
    mk_dt_sort: 'makeDatatype',
    mk_dt_sorts: 'makeDatatypes',
    declare_dt: 'declareDatatype',
    mk_term: 'makeTerm',
    mk_term_from_op: 'makeTermFromOp',
    mk_grammar: 'makeGrammar',
    grammar_add_rule: 'addRule',
    grammar_add_rules: 'addRules',
    grammar_add_any_constant: 'addAnyConstant',
    grammar_add_any_variable: 'addAnyVariable',
  }))
    give(name, { replacement });
  need(named(/^dt_cons_decl_add_/), '!isResolved(decl)', 'the constructor is already part of a sort');
  need('mk_dt_decl_with_params', 'areParameters(params)', 'params must be distinct sorts from mk_param_sort');
  const unlike = 'a sort and its replacement must take equally many parameters';
  need('sort_substitute', 'canReplace({&s, 1}, {&replacement, 1})', unlike);
  need('sort_substitute_sorts', 'canReplace(sorts, replacements)', unlike);
  need(
    'define_fun_rec define_fun_rec_from_const',
    'isClosedBy(vars, term)',
    'each free variable of the body must be among vars',
  );
  const abstract = 'a term has no value if a part of its sort is abstract';
  need('get_value', 'haveConcreteSorts({&term, 1})', abstract);
  need('get_values block_model_values', 'haveConcreteSorts(terms)', abstract);
  need('get_model', 'haveConcreteSorts(consts)', abstract);
  need('declare_pool', 'haveSort(init_value, sort)', 'the initial values must have the sort');
  need(named(/_with_grammar$/), 'isWellFounded(grammar)', 'each symbol of the grammar must derive a finite term');
  need(
    'synth_fun_with_grammar',
    'fitsFunction(grammar, bound_vars, sort)',
    "the grammar's variables and first symbol must have the function's sorts",
  );
  give('dt_cons_get_instantiated_term', {
    requires: [['canInstantiate(cons, sort)', "sort must be an instance of the constructor's datatype"]],
  });
  need(
    'proof_to_string',
    'std::string_view(get_option(cvc5, "produce-proofs")) == "true"',
    'the solver must produce proofs',
  );
  need('proof_to_string', 'canPrint(cvc5, proof, format)', 'a part of a proof prints only in the formats none and dot');

  const spoiled = 'the solver has failed, and may have lost assertions; make a new one';
  need(
    named(/^(check_s|push$|pop$|simplify|get_(quantifier_elim|interpolant|abduct|timeout_core))/),
    '!isSpoiled(cvc5)',
    spoiled,
  );
  need('cmd_invoke', '!isSpoiled(cvc5) || !needsAssertions(cmd)', spoiled);
  const outdated = 'it needs a check, made after any reset_assertions or get_timeout_core';
  need(
    named(/^(get_(value|model|unsat_|proof|difficulty|learned_|instantiations)|block_model|is_model_|proof_to_string)/),
    '!isOutdated(cvc5)',
    outdated,
  );
  need(named(/^parser_next_/), '!hasLostInput(parser)', 'the parser has no input, since setting it failed');

  give('mk_string_from_char32', {
    replacement: 'makeString',
    signature: signature('Cvc5Term', 'Cvc5TermManager tm, size size, inArray:size uint32 s'),
  });
  give('term_get_u32string_value', {
    replacement: 'codePointsOf',
    signature: signature('uint32', 'Cvc5Term term, out size size', 'size'),
  });
  give('get_option_info', {
    replacement: 'describeOption',
    signature: signature('string', 'Cvc5 cvc5, string option'),
  });
  give('define_funs_rec', {
    replacement: 'defineRecursively',
    signature: signature(
      'void',
      `Cvc5 cvc5, size nfuns, inArray:nfuns Cvc5Term funs, inArray:nfuns size nvars, size total,
       inArray:total Cvc5Term vars, inArray:nfuns Cvc5Term terms, bool global`,
    ),
  });

  skip(
    'print_stats_safe term_manager_print_stats_safe',
    'Meant for signal handlers: it aborts if it cannot write. Use stats_to_string.',
  );
  skip('mk_skolem get_num_idxs_for_skolem_id', 'cvc5 checks neither the id nor the indices, and crashes on most.');
  skip('mk_nullable_lift', 'cvc5 checks neither the kind nor the arguments, and crashes on most.');
  skip('has_error get_error_message reset_error', 'Errors are thrown.');
  skip('term_manager_release parser_release', 'It would free objects that have handles; use scope().');
  skip('term_get_string_value mk_string_from_wchar', 'Deprecated in favour of the functions on code points.');
  skip('option_info_to_string', 'get_option_info returns this text.');
  skip('add_plugin', 'One of its callbacks has no user data, so it could not find its JavaScript function.');

  const dependent = { dependent: true };
  return {
    kinds: {
      Cvc5TermManager: { context: true, release: 'term_manager_delete' },
      Cvc5: { release: 'delete', stage: 3 },
      Cvc5SymbolManager: { release: 'symbol_manager_delete', stage: 2 },
      Cvc5InputParser: { release: 'parser_delete', stage: 1, dependent: true },
      Cvc5Term: counted('term', { optionallyCounted: true }),
      Cvc5Sort: counted('sort'),
      Cvc5Op: counted('op'),
      Cvc5Datatype: counted('dt'),
      Cvc5DatatypeDecl: counted('dt_decl'),
      Cvc5DatatypeSelector: counted('dt_sel'),
      Cvc5DatatypeConstructor: counted('dt_cons'),
      Cvc5DatatypeConstructorDecl: counted('dt_cons_decl'),
      Cvc5Result: counted('result', dependent),
      Cvc5SynthResult: counted('synth_result', dependent),
      Cvc5Proof: counted('proof', dependent),
      Cvc5Grammar: counted('grammar', dependent),
      Cvc5Command: counted('cmd', dependent),
      Cvc5Statistics: counted('stats', dependent),
      Cvc5Stat: counted('stat', dependent),
    },
    defaultKinds: {},
    functions,
    skipped,
    carriers: { message: { class: 'ParserMessage', type: 'string', role: 'supplied' } },
  };
}
