/* Each feature does from C what it does from Rust. */
#include "expect.h"

static void expect_conflict(steinbit_solver *solver, steinbit_conflict kind, uint32_t a, uint32_t b) {
  steinbit_conflict conflict;
  uint32_t first, second;
  bool found;
  EXPECT(solve(solver) == STEINBIT_STATUS_INFEASIBLE);
  OK(steinbit_get_conflict(solver, &conflict, &first, &second));
  OK(steinbit_has_tree(solver, &found));
  EXPECT(conflict == kind && first == a && second == b && !found);
}

static void fixings(void) {
  steinbit_solver *solver = hub();
  size_t checkpoint;
  OK(steinbit_fix_vertex(solver, 3, STEINBIT_FIXING_OUT));
  EXPECT(optimum(solver) == 10);
  OK(steinbit_get_checkpoint(solver, &checkpoint));
  OK(steinbit_fix_edge(solver, 1, STEINBIT_FIXING_OUT));
  expect_conflict(solver, STEINBIT_CONFLICT_DISCONNECTED, 0, 2);
  OK(steinbit_backtrack(solver, checkpoint));
  OK(steinbit_fix_edge(solver, 2, STEINBIT_FIXING_IN));
  expect_conflict(solver, STEINBIT_CONFLICT_FORBIDDEN_VERTEX, 3, 3);
  OK(steinbit_fix_vertex(solver, 3, STEINBIT_FIXING_FREE));
  OK(steinbit_fix_edge(solver, 0, STEINBIT_FIXING_IN));
  EXPECT(optimum(solver) == 11);
  OK(steinbit_fix_edge(solver, 3, STEINBIT_FIXING_IN));
  expect_conflict(solver, STEINBIT_CONFLICT_FORCED_CYCLE, 3, 3);
  OK(steinbit_backtrack(solver, 0));
  EXPECT(optimum(solver) == 9);
  OK(steinbit_set_terminals(solver, NULL, 0));
  EXPECT(optimum(solver) == 0);
  steinbit_free(solver);
}

static void costs_cutoff_and_start(void) {
  steinbit_solver *solver = hub();
  const double reals[] = {0.1, 0.2, 3, 3, 3};
  const int64_t huge[] = {(INT64_C(1) << 60) - 1, 0, INT64_C(1) << 60, INT64_C(1) << 60, 1};
  const uint32_t path[] = {0, 1}, *tree;
  size_t size;
  int64_t cost;
  double real;
  bool is_real;

  OK(steinbit_set_cutoff(solver, 9));
  EXPECT(solve(solver) == STEINBIT_STATUS_CUT_OFF);
  OK(steinbit_get_lower_bound(solver, &cost));
  EXPECT(cost == 9);
  OK(steinbit_set_cutoff_real(solver, 9.5));
  OK(steinbit_set_start(solver, path, 2));
  EXPECT(optimum(solver) == 9);
  OK(steinbit_get_tree(solver, &tree, &size));
  EXPECT(size == 3 && tree[0] == 2 && tree[1] == 3 && tree[2] == 4);
  OK(steinbit_check_tree(solver, tree, size));
  OK(steinbit_set_start(solver, tree, size));

  OK(steinbit_set_cutoff(solver, INT64_MAX));
  OK(steinbit_set_costs(solver, huge, 5));
  EXPECT(optimum(solver) == huge[0]);
  OK(steinbit_get_lower_bound_real(solver, &real));
  EXPECT((int64_t)real == (INT64_C(1) << 60) - 128);

  OK(steinbit_set_costs_real(solver, reals, 5));
  EXPECT(solve(solver) == STEINBIT_STATUS_OPTIMAL);
  OK(steinbit_has_real_costs(solver, &is_real));
  OK(steinbit_get_cost_real(solver, &real));
  EXPECT(is_real && real == 0.3);
  REFUSED(steinbit_get_cost(solver, &cost), STATE, "_real");
  steinbit_free(solver);
}

static bool stats_say(steinbit_solver *solver, const char *line) {
  char stats[4096];
  OK(steinbit_format_stats(solver, stats, sizeof stats, NULL));
  return strstr(stats, line) != NULL;
}

static void options_and_statistics(void) {
  steinbit_solver *solver = hypercube(4);
  const char *paths[] = {"cpu_path ", "cpu_path portable\n", "cpu_path avx2\n",
                         "cpu_path avx2-only\n", "cpu_path bmi2-only\n", "cpu_path neon\n"};
  uint64_t work, bytes;
  double value;
  OK(steinbit_prepare(solver));
  OK(steinbit_estimate(solver, &work, &bytes));
  EXPECT(work > 0 && bytes > 0);
  for (int method = STEINBIT_METHOD_AUTO; method <= STEINBIT_METHOD_BRANCH; method++) {
    OK(steinbit_set_method(solver, method));
    EXPECT(optimum(solver) == 10);
  }
  OK(steinbit_set_method(solver, STEINBIT_METHOD_TREEWIDTH));
  OK(steinbit_set_presolve(solver, false));
  OK(steinbit_set_threads(solver, 1));
  for (int cpu = STEINBIT_CPU_AUTO; cpu <= STEINBIT_CPU_NEON; cpu++) {
    if (steinbit_set_cpu(solver, cpu) == STEINBIT_ERROR_OPTION && cpu >= STEINBIT_CPU_AVX2) continue;
    EXPECT(optimum(solver) == 10);
    EXPECT(stats_say(solver, paths[cpu]) && stats_say(solver, "method treewidth\n"));
  }
  OK(steinbit_get_stat(solver, "edges_before", &value));
  EXPECT(value == 32 && stats_say(solver, "\nedges_before 32\n"));
  OK(steinbit_get_stat(solver, "removed.distance", &value));
  EXPECT(value == 0);
  steinbit_free(solver);
}

static uint64_t a_second_per_look(void *user) { return *(uint64_t *)user += 1000000000; }

static bool stop_at_once(const steinbit_progress *progress, void *user) {
  size_t count;
  EXPECT(steinbit_progress_lower_bound(progress) <= 9);
  EXPECT(steinbit_progress_upper_bound(progress) >= 9);
  EXPECT(steinbit_progress_seconds(progress) >= 0 && steinbit_progress_work(progress) > 0);
  EXPECT(steinbit_get_edge_count(user, &count) == STEINBIT_ERROR_BUSY);
  return false;
}

static void limits(void) {
  steinbit_solver *solver = hub();
  uint64_t now = 0;
  double seconds;
  OK(steinbit_set_work_limit(solver, 1));
  EXPECT(solve(solver) == STEINBIT_STATUS_WORK_LIMIT);
  OK(steinbit_set_work_limit(solver, UINT64_MAX));
  OK(steinbit_set_memory_limit(solver, 1));
  EXPECT(solve(solver) == STEINBIT_STATUS_MEMORY_LIMIT);
  OK(steinbit_set_memory_limit(solver, SIZE_MAX));
  OK(steinbit_set_clock(solver, a_second_per_look, &now));
  OK(steinbit_set_time_limit(solver, 0.5));
  EXPECT(solve(solver) == STEINBIT_STATUS_TIME_LIMIT);
  OK(steinbit_get_stat(solver, "seconds.total", &seconds));
  EXPECT(seconds >= 1);
  OK(steinbit_set_time_limit(solver, INFINITY));
  OK(steinbit_set_progress(solver, stop_at_once, solver));
  EXPECT(solve(solver) == STEINBIT_STATUS_CANCELLED);
  OK(steinbit_set_progress(solver, NULL, NULL));
  OK(steinbit_cancel(solver));
  EXPECT(solve(solver) == STEINBIT_STATUS_CANCELLED && solve(solver) == STEINBIT_STATUS_CANCELLED);
  OK(steinbit_clear_cancel(solver));
  EXPECT(optimum(solver) == 9);

  /* Limits outlive the graph. */
  OK(steinbit_set_work_limit(solver, 1));
  OK(steinbit_read_file(solver, "samples/campus.stp"));
  EXPECT(solve(solver) == STEINBIT_STATUS_WORK_LIMIT);
  steinbit_free(solver);
}

static void decompositions(void) {
  steinbit_solver *solver = hub();
  const size_t starts[] = {0, 3, 6};
  const uint32_t good[] = {0, 1, 3, 1, 2, 3}, bad[] = {0, 1, 3, 0, 2, 3}, links[] = {0, 1};
  REFUSED(steinbit_set_decomposition(solver, 2, starts, bad, links), DECOMPOSITION, "edge 1 2");
  OK(steinbit_set_decomposition(solver, 2, starts, good, links));
  EXPECT(optimum(solver) == 9);
  steinbit_free(solver);
}

static void texts(void) {
  steinbit_solver *solver = steinbit_new();
  const char *graph = "from,to,cost\nGym,Hub,4\nHub,Caf\xc3\xa9,3\n";
  const char *bags = "s td 1 3 3\nb 1 Gym Hub Caf\xc3\xa9\n";
  steinbit_status status;
  char text[4096];
  size_t length, vertices, edges, terminals;
  uint32_t u, v, terminal;
  int64_t cost;
  double real;

  OK(steinbit_read_buffer(solver, graph, strlen(graph)));
  REFUSED(steinbit_solve(solver, &status), STATE, "terminals");
  REFUSED(steinbit_verify_answer(solver, "VALUE 0\n", 8), STATE, "terminals");
  REFUSED(steinbit_read_terminals(solver, "Gym,Pool", 8), FORMAT, "Pool");
  OK(steinbit_read_terminals(solver, "Gym,Caf\xc3\xa9", 9));
  OK(steinbit_read_decomposition(solver, bags, strlen(bags)));
  EXPECT(optimum(solver) == 7);

  OK(steinbit_get_vertex_count(solver, &vertices));
  OK(steinbit_get_edge_count(solver, &edges));
  OK(steinbit_get_terminal_count(solver, &terminals));
  OK(steinbit_get_terminal(solver, 1, &terminal));
  EXPECT(vertices == 3 && edges == 2 && terminals == 2 && terminal == 2);
  OK(steinbit_get_edge(solver, 1, &u, &v));
  OK(steinbit_get_edge_cost(solver, 1, &cost));
  OK(steinbit_get_edge_cost_real(solver, 0, &real));
  EXPECT(u == 1 && v == 2 && cost == 3 && real == 4);

  OK(steinbit_format_answer(solver, text, sizeof text, &length));
  EXPECT(strcmp(text, "VALUE 7\nGym Hub\nHub Caf\xc3\xa9\n") == 0 && length == strlen(text));
  OK(steinbit_verify_answer(solver, text, length));
  text[6] = '6';
  REFUSED(steinbit_verify_answer(solver, text, length), TREE, "6");
  OK(steinbit_format_dot(solver, text, sizeof text, NULL));
  EXPECT(strstr(text, "graph") && strstr(text, "Gym"));

  /* A cut never splits a character, and the NUL needs room too. */
  REFUSED(steinbit_format_label(solver, 2, NULL, 0, &length), TRUNCATED, "fit");
  REFUSED(steinbit_format_label(solver, 2, text, length, NULL), TRUNCATED, "fit");
  EXPECT(length == 5 && strcmp(text, "Caf") == 0);
  OK(steinbit_format_label(solver, 2, text, length + 1, NULL));
  steinbit_free(solver);
}

int main(void) {
  EXPECT(strcmp(steinbit_version(), STEINBIT_VERSION) == 0);
  EXPECT(strcmp(steinbit_status_name(STEINBIT_STATUS_TIME_LIMIT), "time limit") == 0);
  fixings();
  costs_cutoff_and_start();
  options_and_statistics();
  limits();
  decompositions();
  texts();
  return 0;
}
