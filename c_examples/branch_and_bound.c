/* GLPK solves a Steiner ILP by branch and bound, first alone, then with steinbit closing the nodes
 * that it predicts to be easy, and last with edges fixed by steinbit's bounds.
 * docs/embedding.md walks through it.
 *
 *     cc branch_and_bound.c $(pkg-config --cflags --libs steinbit) -lglpk -o branch_and_bound
 *
 * The ILP has a binary x for each edge and y for each vertex, and one edge fewer than vertices. The
 * first terminal sends a unit of flow to every other chosen vertex, over chosen edges. So its
 * solutions are exactly the Steiner trees. The relaxation is weak, which gives GLPK a real search.
 */
#define SIDE 6
#include "check.h"
#include "grid.h"
#include <glpk.h>
#include <math.h>
#include <string.h>

static const uint32_t terminals[] = {AT(0, 0), AT(0, 3), AT(1, 2), AT(2, 0), AT(2, 4),
                                     AT(3, 2), AT(3, 5), AT(4, 1), AT(4, 4), AT(5, 3)};
enum { TERMINALS = sizeof terminals / sizeof *terminals };

/* GLPK numbers columns from 1. Arc a runs along edge a / 2, from ends[a] to ends[a ^ 1]. */
#define X(edge) (1 + (int)(edge))
#define Y(vertex) (1 + EDGES + (int)(vertex))
#define FLOW(arc) (1 + EDGES + VERTICES + (int)(arc))
enum { COLUMNS = 3 * EDGES + VERTICES };

/* A constraint in the making. */
typedef struct {
  int length, columns[1 + COLUMNS];
  double values[1 + COLUMNS];
} Row;

static void term(Row *row, int column, double value) {
  row->length++;
  row->columns[row->length] = column;
  row->values[row->length] = value;
}

static void add_row(glp_prob *lp, Row *row, int type, double bound) {
  int index = glp_add_rows(lp, 1);
  glp_set_mat_row(lp, index, row->length, row->columns, row->values);
  glp_set_row_bnds(lp, index, type, bound, bound);
  row->length = 0;
}

static glp_prob *make_ilp(void) {
  glp_prob *lp = glp_create_prob();
  Row row = {0};
  glp_add_cols(lp, COLUMNS);
  for (int column = X(0); column < FLOW(0); column++) glp_set_col_kind(lp, column, GLP_BV);
  for (int t = 0; t < TERMINALS; t++) glp_set_col_bnds(lp, Y(terminals[t]), GLP_FX, 1, 1);

  for (int arc = 0; arc < 2 * EDGES; arc++) {
    glp_set_obj_coef(lp, X(arc / 2), (double)costs[arc / 2]);
    glp_set_col_bnds(lp, FLOW(arc), GLP_LO, 0, 0);
    term(&row, FLOW(arc), 1);
    term(&row, X(arc / 2), 1 - VERTICES);
    add_row(lp, &row, GLP_UP, 0);
    term(&row, X(arc / 2), 1);
    term(&row, Y(ends[arc]), -1);
    add_row(lp, &row, GLP_UP, 0);
  }
  for (uint32_t v = 0; v < VERTICES; v++) {
    if (v == terminals[0]) continue;
    for (int arc = 0; arc < 2 * EDGES; arc++) {
      if (ends[arc] == v) term(&row, FLOW(arc), -1);
      if (ends[arc ^ 1] == v) term(&row, FLOW(arc), 1);
    }
    term(&row, Y(v), -1);
    add_row(lp, &row, GLP_FX, 0);
  }
  for (int e = 0; e < EDGES; e++) term(&row, X(e), -1);
  for (int v = 0; v < VERTICES; v++) term(&row, Y(v), 1);
  add_row(lp, &row, GLP_FX, 1);
  return lp;
}

typedef struct {
  steinbit_solver *solver; /* NULL for GLPK alone */
  uint64_t easy;           /* the most predicted work for which steinbit is called */
  int nodes, calls;
  bool has_tree; /* whether `point` holds a tree that GLPK has not seen */
  double point[1 + COLUMNS];
} Search;

/* Sets y and the flows for the part of the tree in x beyond `vertex`, and returns its size. */
static int send_flow(double *point, uint32_t vertex) {
  int size = 1;
  point[Y(vertex)] = 1;
  for (int arc = 0; arc < 2 * EDGES; arc++) {
    if (ends[arc] == vertex && point[X(arc / 2)] > 0 && point[Y(ends[arc ^ 1])] < 1) {
      int beyond = send_flow(point, ends[arc ^ 1]);
      point[FLOW(arc)] = beyond;
      size += beyond;
    }
  }
  return size;
}

static steinbit_fixing fixing_of(glp_prob *lp, int column) {
  if (glp_get_col_lb(lp, column) > 0.5) return STEINBIT_FIXING_IN;
  return glp_get_col_ub(lp, column) < 0.5 ? STEINBIT_FIXING_OUT : STEINBIT_FIXING_FREE;
}

/* Solves the current node if it is easy. The bound becomes a row, and the tree a point for GLPK. */
static void solve_node(Search *search, glp_prob *lp) {
  steinbit_solver *solver = search->solver;
  uint64_t work, bytes;
  steinbit_status status;

  /* GLPK jumps between nodes, so start from no fixings. */
  CHECK(solver, steinbit_backtrack(solver, 0));
  for (uint32_t e = 0; e < EDGES; e++) {
    CHECK(solver, steinbit_fix_edge(solver, e, fixing_of(lp, X(e))));
  }
  for (uint32_t v = 0; v < VERTICES; v++) {
    CHECK(solver, steinbit_fix_vertex(solver, v, fixing_of(lp, Y(v))));
  }
  CHECK(solver, steinbit_estimate(solver, &work, &bytes));
  if (work > search->easy) return;

  if (glp_mip_status(lp) == GLP_FEAS) {
    CHECK(solver, steinbit_set_cutoff(solver, (int64_t)(glp_mip_obj_val(lp) + 0.5)));
  }
  CHECK(solver, steinbit_solve(solver, &status));
  search->calls++;

  Row row = {0};
  double bound = 1; /* For an infeasible node the row stays empty, and says 0 >= 1. */
  if (status != STEINBIT_STATUS_INFEASIBLE) {
    CHECK(solver, steinbit_get_lower_bound_real(solver, &bound));
    for (int e = 0; e < EDGES; e++) term(&row, X(e), (double)costs[e]);
  }
  add_row(lp, &row, GLP_LO, bound);

  CHECK(solver, steinbit_has_tree(solver, &search->has_tree));
  if (search->has_tree) {
    const uint32_t *tree;
    size_t size;
    CHECK(solver, steinbit_get_tree(solver, &tree, &size));
    memset(search->point, 0, sizeof search->point);
    for (size_t i = 0; i < size; i++) search->point[X(tree[i])] = 1;
    send_flow(search->point, terminals[0]);
  }
}

static void callback(glp_tree *tree, void *user) {
  Search *search = user;
  glp_ios_tree_size(tree, NULL, NULL, &search->nodes);
  if (glp_ios_reason(tree) == GLP_IROWGEN && search->solver) {
    bool *seen = glp_ios_node_data(tree, glp_ios_curr_node(tree));
    if (!*seen) solve_node(search, glp_ios_get_prob(tree));
    *seen = true;
  } else if (glp_ios_reason(tree) == GLP_IHEUR && search->has_tree) {
    /* The incumbent now meets the node's bound, so GLPK closes the node. */
    glp_ios_heur_sol(tree, search->point);
    search->has_tree = false;
  }
}

/* Reduced-cost fixing: fixes the edges that are in no minimum tree or in all, and counts the former.
 * A clone prepares and solves, which leaves the search's own solver as it is. */
static int drop_edges(steinbit_solver *original, glp_prob *lp) {
  steinbit_solver *solver;
  steinbit_status status;
  int64_t optimum, forced_in[EDGES], forced_out[EDGES];
  int dropped = 0;
  CHECK(original, steinbit_clone(original, &solver));
  CHECK(solver, steinbit_backtrack(solver, 0));
  CHECK(solver, steinbit_set_cutoff(solver, INT64_MAX));
  CHECK(solver, steinbit_prepare(solver));
  CHECK(solver, steinbit_solve(solver, &status));
  CHECK(solver, steinbit_get_cost(solver, &optimum));
  CHECK(solver, steinbit_get_edge_bounds(solver, forced_in, forced_out, EDGES, NULL));
  for (int e = 0; e < EDGES; e++) {
    if (forced_in[e] > optimum) glp_set_col_bnds(lp, X(e), GLP_FX, 0, 0), dropped++;
    if (forced_out[e] > optimum) glp_set_col_bnds(lp, X(e), GLP_FX, 1, 1);
  }
  steinbit_free(solver);
  return dropped;
}

/* Runs GLPK, prints a line of the table, and returns the optimum. */
static double run(const char *name, Search *search, glp_prob *lp) {
  double start = glp_time();
  glp_iocp parameters;
  glp_init_iocp(&parameters);
  parameters.cb_func = callback;
  parameters.cb_info = search;
  parameters.cb_size = sizeof(bool);
  if (glp_simplex(lp, NULL) || glp_intopt(lp, &parameters) || glp_mip_status(lp) != GLP_OPT) {
    fprintf(stderr, "%s: no optimum\n", name);
    exit(1);
  }
  double optimum = glp_mip_obj_val(lp);
  printf("%-15s %8.0f %8d %8d %8.3f\n", name, optimum, search->nodes, search->calls,
         glp_difftime(glp_time(), start));
  glp_delete_prob(lp);
  return optimum;
}

int main(void) {
  Search alone = {0}, helped = {0}, after_fixing = {0};
  uint64_t work, bytes;
  make_grid();
  glp_term_out(GLP_OFF);

  steinbit_solver *solver = steinbit_new();
  CHECK(solver, steinbit_set_graph(solver, VERTICES, ends, EDGES));
  CHECK(solver, steinbit_set_costs(solver, costs, EDGES));
  CHECK(solver, steinbit_set_terminals(solver, terminals, TERMINALS));

  /* steinbit could solve this root outright. To show a search, call it only for easier nodes, and
   * leave out steinbit_prepare, which on so narrow a graph makes all nodes equally easy. */
  CHECK(solver, steinbit_estimate(solver, &work, &bytes));
  helped.solver = solver;
  helped.easy = work - 1;
  /* An estimate can be too low. A solve that hits this limit still gives a valid bound. */
  CHECK(solver, steinbit_set_work_limit(solver, 100 * work));

  printf("%-15s %8s %8s %8s %8s\n", "", "optimum", "nodes", "calls", "seconds");
  double expected = run("GLPK alone", &alone, make_ilp());
  double found = run("with steinbit", &helped, make_ilp());
  glp_prob *reduced = make_ilp();
  int dropped = drop_edges(solver, reduced);
  double fixed = run("after fixing", &after_fixing, reduced);
  printf("fixing dropped %d of %d edges\n", dropped, EDGES);
  steinbit_free(solver);
  glp_free_env();
  if (fabs(found - expected) > 0.5 || fabs(fixed - expected) > 0.5) {
    fprintf(stderr, "the optima differ\n");
    return 1;
  }
  return 0;
}
