import type { Requirement } from '../overrides';

const below = (index: string, count: string): Requirement => [`${index} < ${count}`, `${index} is out of range`];

const application = (name: string): Requirement => [`is_app(c, ${name})`, `${name} must be an application`];

/**
 * What Z3 assumes without checking: space-separated functions, and the conditions for each.
 * The conditions are C++; native/z3/requirements.h has their helpers.
 */
export const requirements: [functions: string, requires: Requirement[]][] = [
  ['to_app get_app_num_args app_to_ast', [application('a')]],
  ['get_pattern', [below('idx', 'get_pattern_num_terms(c, p)')]],
  ['get_quantifier_bound_name get_quantifier_bound_sort', [below('i', 'get_quantifier_num_bound(c, a)')]],
  ['get_quantifier_pattern_ast', [below('i', 'get_quantifier_num_patterns(c, a)')]],
  ['get_quantifier_no_pattern_ast', [below('i', 'get_quantifier_num_no_patterns(c, a)')]],
  ['apply_result_get_subgoal', [below('i', 'apply_result_get_num_subgoals(c, r)')]],
  [
    `solver_propagate_fixed solver_propagate_final solver_propagate_eq solver_propagate_diseq
     solver_propagate_created solver_propagate_decide solver_propagate_on_binding solver_propagate_register`,
    [['isBuilt(c, s)', 'the solver cannot be built']],
  ],
  ['solver_import_model_converter', [['isBuilt(ctx, src) && isBuilt(ctx, dst)', 'a solver cannot be built']]],
  ['open_log close_log', [['executingJobs() == 0', 'the log cannot change while a solver runs']]],
];
