/* Prizes, vertex costs and negative edges: from arrays and from text, and what a result says. */
#include "expect.h"

static void expect_vertices(steinbit_solver *solver, const uint32_t *expected, size_t size) {
  const uint32_t *vertices;
  size_t count;
  OK(steinbit_get_tree_vertices(solver, &vertices, &count));
  EXPECT(count == size && memcmp(vertices, expected, size * sizeof *expected) == 0);
}

static void values_on_the_hub(steinbit_solver *solver) {
  const uint32_t centre = 3, beyond = 4, all[] = {0, 1, 2, 3};
  const int64_t dear[] = {1, 0, 0, 2}, prize = 7, huge = INT64_MAX;
  const double not_a_number[] = {0, NAN, 0, 0}, endless = INFINITY, half = 0.5;
  int64_t edges, vertices, lost;
  double real_edges, real_vertices, real_lost;
  OK(steinbit_set_vertex_costs(solver, dear, 4));
  EXPECT(optimum(solver) == 11);
  expect_vertices(solver, all, 3);
  OK(steinbit_set_prizes_at(solver, &centre, &prize, 1));
  EXPECT(optimum(solver) == 12);
  OK(steinbit_get_cost_split(solver, &edges, &vertices, &lost));
  EXPECT(edges == 9 && vertices == 3 && lost == 0);
  OK(steinbit_get_vertex_values(solver, 3, &vertices, &lost));
  EXPECT(vertices == 2 && lost == 7);

  REFUSED(steinbit_set_prizes_real(solver, not_a_number, 4), COST, "prize of vertex 1 is not a number");
  REFUSED(steinbit_set_prizes_at_real(solver, &centre, &endless, 1), COST, "vertex 3 is infinite");
  REFUSED(steinbit_set_vertex_costs_at(solver, &centre, &huge, 1), COST, "cost of vertex 3 overflows");
  REFUSED(steinbit_set_prizes(solver, dear, 3), RANGE, "3 values were given for 4 vertices");
  REFUSED(steinbit_set_prizes_at(solver, &beyond, &prize, 1), RANGE, "vertex 4");
  REFUSED(steinbit_set_vertex_costs_real(solver, NULL, 4), NULL, "`costs`");
  REFUSED(steinbit_get_cost_split(solver, &edges, NULL, &lost), NULL, "`vertices`");
  EXPECT(optimum(solver) == 12);

  OK(steinbit_fix_vertex(solver, 3, STEINBIT_FIXING_OUT));
  OK(steinbit_set_vertex_costs_at_real(solver, &all[0], &half, 1));
  EXPECT(solve(solver) == STEINBIT_STATUS_OPTIMAL);
  REFUSED(steinbit_get_cost_split(solver, &edges, &vertices, &lost), STATE, "_real");
  OK(steinbit_get_cost_split_real(solver, &real_edges, &real_vertices, &real_lost));
  EXPECT(real_edges == 10 && real_vertices == 0.5 && real_lost == 7);
  OK(steinbit_get_vertex_values_real(solver, 0, &real_vertices, &real_lost));
  EXPECT(real_vertices == 0.5 && real_lost == 0);
  OK(steinbit_set_vertex_costs(solver, NULL, 0));
  OK(steinbit_set_prizes(solver, NULL, 0));
  EXPECT(optimum(solver) == 10);
}

static void no_terminals_and_negative_edges(steinbit_solver *solver) {
  const uint32_t triangle[] = {0, 1, 1, 2, 2, 0}, all[] = {0, 1, 2}, *column;
  const int64_t prizes[] = {0, 1, 0}, costs[] = {-2, -3, -4};
  size_t count;
  OK(steinbit_set_graph(solver, 3, triangle, 3));
  OK(steinbit_set_prizes(solver, prizes, 3));
  EXPECT(optimum(solver) == 0);
  expect_vertices(solver, &all[1], 1);
  REFUSED(steinbit_set_costs(solver, costs, 3), COST, "edge 0 is negative");
  OK(steinbit_allow_negative_costs(solver, true));
  OK(steinbit_set_costs(solver, costs, 3));
  OK(steinbit_set_columns(solver, 1));
  EXPECT(optimum(solver) == -7);
  expect_vertices(solver, all, 3);
  OK(steinbit_get_column_vertices(solver, 0, &column, &count));
  EXPECT(count == 1 && column[0] == 1);
  REFUSED(steinbit_allow_negative_costs(solver, false), COST, "edge 0 is negative");
}

static void from_text(steinbit_solver *solver) {
  const char list[] = "a,b,-1\nb,c,9\n", prizes[] = "name,prize\nc,20\n", costs[] = "b 10\n";
  const char subgraph[] = "SECTION Graph\nNodes 2\nE 1 2\nEND\nSECTION Terminals\nT 1 -1\nT 2 4\nEND\n";
  const char *option = "--negative-costs";
  char answer[32];
  bool maximum;
  REFUSED(steinbit_read_buffer(solver, list, strlen(list)), FORMAT, "--negative-costs");
  OK(steinbit_read_buffer_with(solver, list, strlen(list), &option, 1));
  OK(steinbit_read_prizes(solver, prizes, strlen(prizes)));
  OK(steinbit_read_vertex_costs(solver, costs, strlen(costs)));
  REFUSED(steinbit_read_prizes(solver, "d 1", 3), FORMAT, "unknown vertex \"d\"");
  EXPECT(optimum(solver) == 0);
  OK(steinbit_format_answer(solver, answer, sizeof answer, NULL));
  EXPECT(strcmp(answer, "VALUE 0\nc\n") == 0);

  OK(steinbit_read_buffer(solver, subgraph, strlen(subgraph)));
  OK(steinbit_is_maximum(solver, &maximum));
  EXPECT(maximum && optimum(solver) == -4);
  OK(steinbit_format_answer(solver, answer, sizeof answer, NULL));
  EXPECT(strcmp(answer, "VALUE 4\n2\n") == 0);
  OK(steinbit_verify_answer(solver, answer, strlen(answer)));
}

int main(void) {
  steinbit_solver *solver = hub();
  values_on_the_hub(solver);
  no_terminals_and_negative_edges(solver);
  from_text(solver);
  steinbit_free(solver);
  return 0;
}
