// The workloads of micro.ts in C, on the same libz3: the limit for any binding.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "z3.h"

static Z3_context c;
static Z3_sort int_sort;
static Z3_ast xs[1000], x;
static Z3_solver shared;

static double micros(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

static Z3_ast keep(Z3_ast term) {
  Z3_inc_ref(c, term);
  return term;
}

static void new_context(void) {
  c = Z3_mk_context_rc(Z3_mk_config());
  int_sort = (Z3_sort)keep((Z3_ast)Z3_mk_int_sort(c));
  for (int i = 0; i < 1000; i++) xs[i] = keep(Z3_mk_const(c, Z3_mk_int_symbol(c, i), int_sort));
  x = xs[0];
}

static Z3_ast number(int value) { return keep(Z3_mk_int(c, value, int_sort)); }

static Z3_solver solver_with_sum(void) {
  Z3_solver solver = Z3_mk_solver(c);
  Z3_solver_inc_ref(c, solver);
  Z3_solver_assert(c, solver, keep(Z3_mk_eq(c, keep(Z3_mk_add(c, 2, xs)), number(10))));
  return solver;
}

static void check_above(Z3_solver solver, int bound) {
  Z3_ast value;
  int found;
  Z3_solver_assert(c, solver, keep(Z3_mk_gt(c, x, number(bound))));
  if (Z3_solver_check(c, solver) != Z3_L_TRUE) abort();
  Z3_model model = Z3_solver_get_model(c, solver);
  Z3_model_inc_ref(c, model);
  Z3_model_eval(c, model, x, false, &value);
  if (!Z3_get_numeral_int(c, value, &found) || found <= bound) abort();
  Z3_model_dec_ref(c, model);
}

static void getter(int i) { Z3_get_ast_id(c, xs[i % 1000]); }

static void low_term(int i) { keep(Z3_mk_le(c, xs[i % 1000], xs[i / 1000 % 1000])); }

static void three_terms(int i) {
  Z3_ast pair[2] = {xs[i % 1000], xs[i / 1000 % 1000]};
  pair[0] = keep(Z3_mk_add(c, 2, pair));
  pair[1] = number(3);
  keep(Z3_mk_le(c, keep(Z3_mk_mul(c, 2, pair)), number(i % 100)));
}

static void new_solver(int i) {
  Z3_solver solver = solver_with_sum();
  check_above(solver, i);
  Z3_solver_dec_ref(c, solver);
}

static void incremental(int i) {
  Z3_solver_push(c, shared);
  check_above(shared, i);
  Z3_solver_pop(c, shared, 1);
}

static double measure(int count, void (*work)(int)) {
  for (int i = 0; i < count / 4; i++) work(count + i);
  const double start = micros();
  for (int i = 0; i < count; i++) work(i);
  return (micros() - start) / count;
}

int main(void) {
  new_context();
  printf("{\"newSolver\": %f", measure(600, new_solver));
  shared = solver_with_sum();
  const double round = measure(3000, incremental);
  printf(", \"incremental\": %f, \"incrementalSync\": %f", round, round);
  new_context();
  printf(", \"highTerm\": %f", measure(70000, three_terms) / 3);
  new_context();
  printf(", \"getter\": %f", measure(2000000, getter));
  printf(", \"lowTerm\": %f}\n", measure(200000, low_term));
  return 0;
}
