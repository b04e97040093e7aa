/* Costs of a few edges, columns, bounds for each edge, cloning, forgetting, sources and forests. */
#include "expect.h"

static double stat(steinbit_solver *solver, const char *name) {
  double value;
  OK(steinbit_get_stat(solver, name, &value));
  return value;
}

static void few_costs_and_columns(steinbit_solver *solver) {
  const uint32_t edge = 0, beyond = 5, star[] = {2, 3, 4}, *tree;
  const int64_t cheap = 2, negative = -1;
  int64_t cost;
  size_t count, size;
  REFUSED(steinbit_set_edge_costs(solver, &beyond, &cheap, 1), RANGE, "edge 5");
  REFUSED(steinbit_set_edge_costs(solver, &edge, &negative, 1), COST, "edge 0");
  REFUSED(steinbit_set_edge_costs(solver, NULL, &cheap, 1), NULL, "`edges`");
  OK(steinbit_set_edge_costs(solver, &edge, &cheap, 1));
  OK(steinbit_set_columns(solver, 4));
  OK(steinbit_set_start(solver, star, 3));
  EXPECT(optimum(solver) == 7);
  OK(steinbit_get_column_count(solver, &count));
  OK(steinbit_get_column(solver, count - 1, &tree, &size));
  OK(steinbit_get_column_cost(solver, count - 1, &cost));
  EXPECT(cost == 9 && size == 3 && memcmp(tree, star, sizeof star) == 0);
  REFUSED(steinbit_get_column(solver, count, &tree, &size), RANGE, "`index`");
}

static void bounds_of_a_clone(steinbit_solver *original) {
  const int64_t with[] = {10, 10, 9, 9, 9}, without[] = {9, 9, 10, 10, 10};
  int64_t forced_in[5], forced_out[5];
  double real_in[5], real_out[5];
  bool exact;
  steinbit_solver *solver;
  OK(steinbit_prepare(original));
  OK(steinbit_clone(original, &solver));
  steinbit_free(original);
  REFUSED(steinbit_get_edge_bounds(solver, forced_in, forced_out, 5, &exact), STATE, "solve first");
  EXPECT(optimum(solver) == 9);
  REFUSED(steinbit_get_edge_bounds(solver, forced_in, forced_out, 4, &exact), RANGE, "`count`");
  OK(steinbit_get_edge_bounds(solver, forced_in, forced_out, 5, &exact));
  EXPECT(exact && !memcmp(forced_in, with, sizeof with) && !memcmp(forced_out, without, sizeof without));
  OK(steinbit_fix_edge(solver, 0, STEINBIT_FIXING_OUT));
  REFUSED(steinbit_get_edge_bounds(solver, forced_in, forced_out, 5, NULL), STATE, "solve first");
  EXPECT(optimum(solver) == 9);
  OK(steinbit_get_edge_bounds_real(solver, real_in, real_out, 5, NULL));
  EXPECT(real_in[0] == INFINITY && real_out[2] == INFINITY && real_out[4] == 11);
  steinbit_free(solver);
}

static void solving_again_is_free_until_it_forgets(steinbit_solver *solver) {
  EXPECT(optimum(solver) == 10);
  double cold = stat(solver, "work");
  EXPECT(optimum(solver) == 10 && stat(solver, "work") < cold / 20);
  OK(steinbit_forget(solver));
  EXPECT(optimum(solver) == 10 && stat(solver, "work") > cold / 2);
  OK(steinbit_set_cpu(solver, STEINBIT_CPU_PORTABLE));
  EXPECT(optimum(solver) == 10 && stat(solver, "work") > cold / 2);
}

static void pieces(steinbit_solver *solver) {
  const uint32_t ends[] = {0, 1, 1, 2, 3, 4}, terminals[] = {0, 1, 2, 3, 4}, sources[] = {0, 2, 4};
  const uint32_t *outside;
  size_t groups, count;
  OK(steinbit_set_graph(solver, 5, ends, 3));
  OK(steinbit_set_terminals(solver, terminals, 5));
  EXPECT(solve(solver) == STEINBIT_STATUS_INFEASIBLE);
  OK(steinbit_get_groups(solver, &groups, &outside, &count));
  EXPECT(groups == 2 && count == 2 && outside[0] == 3 && outside[1] == 4);
  OK(steinbit_set_forest(solver, true));
  EXPECT(optimum(solver) == 3);
  OK(steinbit_set_forest(solver, false));
  OK(steinbit_set_sources(solver, sources, 3));
  EXPECT(optimum(solver) == 2);
}

int main(void) {
  steinbit_solver *small = hub(), *cube = hypercube(4);
  few_costs_and_columns(small);
  bounds_of_a_clone(hub());
  solving_again_is_free_until_it_forgets(cube);
  pieces(small);
  steinbit_free(small);
  steinbit_free(cube);
  return 0;
}
