/* Batches of cost vectors, with and without a circuit. */
#include "expect.h"

static void expect_result(steinbit_solver *solver, size_t index, double expected, size_t size) {
  const uint32_t *edges;
  size_t count;
  double cost;
  OK(steinbit_select_result(solver, index));
  OK(steinbit_get_cost_real(solver, &cost));
  OK(steinbit_get_tree(solver, &edges, &count));
  EXPECT(cost == expected && count == size);
}

static void batches_on_the_hub(steinbit_solver *solver) {
  const int64_t costs[] = {5, 5, 3, 3, 3, /**/ 4, 4, 3, 3, 3, /**/ 9, 9, 9, 9, 9, /**/ 1, -1, 1, 1, 1};
  const double reals[] = {5, 5, 0.5, 0.5, 0.5, /**/ 0.25, 0.5, 3, 3, 3, /**/ 1, 1, 1, 1, 1};
  steinbit_status statuses[4];
  int64_t forced_in[5], forced_out[5];
  OK(steinbit_set_cutoff(solver, 15));
  OK(steinbit_solve_batch(solver, costs, 3, 5, statuses));
  EXPECT(statuses[1] == STEINBIT_STATUS_OPTIMAL && statuses[2] == STEINBIT_STATUS_CUT_OFF);
  expect_result(solver, 0, 9, 3);
  expect_result(solver, 1, 8, 2);
  REFUSED(steinbit_select_result(solver, 3), RANGE, "`index`");
  EXPECT(steinbit_get_edge_bounds(solver, forced_in, forced_out, 5, NULL) == STEINBIT_ERROR_STATE);

  REFUSED(steinbit_solve_batch(solver, costs, 4, 5, statuses), COST, "edge 1 is negative");
  REFUSED(steinbit_solve_batch(solver, costs, 3, 4, statuses), RANGE, "4 costs");
  REFUSED(steinbit_solve_batch(solver, costs, 0, 5, statuses), RANGE, "`vectors`");
  REFUSED(steinbit_solve_batch(solver, costs, SIZE_MAX, 5, statuses), RANGE, "`vectors`");
  REFUSED(steinbit_solve_batch(solver, NULL, 3, 5, statuses), NULL, "`costs`");
  REFUSED(steinbit_solve_batch(solver, costs, 3, 5, NULL), NULL, "`statuses`");
  expect_result(solver, 0, 9, 3);

  OK(steinbit_solve_batch_real(solver, reals, 3, 5, statuses));
  expect_result(solver, 1, 0.75, 2);
  expect_result(solver, 0, 1.5, 3);
  OK(steinbit_set_costs(solver, costs + 5, 5));
  EXPECT(optimum(solver) == 8);
  REFUSED(steinbit_select_result(solver, 0), STATE, "no batch");
}

int main(void) {
  steinbit_solver *solver = hub();
  batches_on_the_hub(solver);
  OK(steinbit_prepare(solver));
  batches_on_the_hub(solver);
  steinbit_free(solver);
  EXPECT(steinbit_select_result(NULL, 0) == STEINBIT_ERROR_NULL);
  return 0;
}
