import type { ApiDescription } from '../description';
import { FunctionTable, type Overrides, signature } from '../overrides';

const BITWUZLA_UNKNOWN = 0;

export function overrides(api: ApiDescription): Overrides {
  const { functions, skipped, give, skip } = new FunctionTable();
  const named = (pattern: RegExp): string[] => Object.keys(api.functions).filter((name) => pattern.test(name));

  give('options_new', { replacement: 'makeOptions' });
  give('new', { replacement: 'makeSolver', nullable: ['options'] });
  give('interrupt', { action: 'interrupt', signature: signature('void', 'Bitwuzla bitwuzla') });
  give('check_sat check_sat_assuming', { long: true, whenInterrupted: BITWUZLA_UNKNOWN });
  give('check_sat_assuming', {
    requires: [
      ['std::ranges::all_of(args, term_is_bool)', 'args must be Boolean'],
      ['std::ranges::none_of(args, term_is_var)', 'args must not be variables'],
    ],
  });
  give('term_value_get_fp_ieee', { requires: [['term_is_fp_value(term)', 'term must be a floating-point value']] });
  give('simplify parser_parse', { long: true });
  give('pop', { replacement: 'popLevels' });
  give('get_term_mgr', { borrows: true });

  give('parser_new', {
    replacement: 'makeParser',
    requires: [
      [
        'language == std::string_view("smt2") || language == std::string_view("btor2")',
        'language must be smt2 or btor2',
      ],
      ['base == 2 || base == 10 || base == 16', 'base must be 2, 10 or 16'],
    ],
  });
  give('parser_delete', { replacement: 'deleteParser' });
  give('parser_parse_term', { replacement: 'parseTerm' });
  give('parser_parse_sort', { replacement: 'parseSort' });
  give('parser_get_bitwuzla', { replacement: 'solverOfParser', kinds: { rv: 'solver_of_parser' } });
  give(named(/^parser_parse/), { carriers: { error_msg: 'message' } });

  give('mk_const mk_var mk_uninterpreted_sort', { nullable: ['symbol'] });
  give('term_get_symbol sort_get_uninterpreted_symbol', { nullable: ['rv'] });
  give('substitute_terms', { overwritten: ['terms'] });
  give('get_option_info', {
    replacement: 'describeOption',
    signature: signature(
      'void',
      'BitwuzlaOptions options, BitwuzlaOption option, out string shrt, out string lng, out string description',
    ),
  });

  skip(named(/termination_callback/), 'The binding needs its own callback; use interrupt.');
  skip('set_abort_callback', 'The binding needs its own callback; errors are thrown.');
  skip('term_manager_release', 'It would free objects that have handles; use scope().');
  skip('options_set_diagnostic_output_stream', 'Solvers go on writing to the stream after its options are deleted.');

  return {
    kinds: {
      BitwuzlaTermManager: { context: true, release: 'term_manager_delete' },
      BitwuzlaOptions: { shared: true, release: 'options_delete' },
      Bitwuzla: { release: 'delete' },
      solver_of_parser: { parent: 'Bitwuzla', label: 'Bitwuzla', ownLifetime: true, dependent: true },
      BitwuzlaParser: { release: 'parser_delete' },
      BitwuzlaTerm: { retain: 'term_copy', release: 'term_release', returnedCounted: true },
      BitwuzlaSort: { retain: 'sort_copy', release: 'sort_release', returnedCounted: true },
    },
    defaultKinds: {},
    functions,
    skipped,
    carriers: {
      'FILE out': { class: 'Stream', type: 'string' },
      message: { class: 'ParserMessage', type: 'string', role: 'supplied' },
    },
  };
}
