/* Times steinbit as a pricing oracle, beside the code that its users would otherwise write: `make
 * bench-pricing`.
 *
 * The graph is a routing grid of two layers, with vias and a few blocked tracks. Each round sets new
 * prices, and each net new terminals. The baseline is Dijkstra's algorithm with a binary heap that
 * stops at its target, and for more pins one pass for each subset of them (Erickson, Monma and
 * Veinott). The two take turns, and must agree on every optimum. */
#define _POSIX_C_SOURCE 199309L

#include "../c_examples/check.h"
#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_PINS = 8, NETS = 20 };

typedef struct {
  uint32_t side, pins, window, rounds;
} Case;

typedef struct {
  uint32_t to;
  double price;
} Link;

typedef struct {
  double key;
  uint32_t vertex;
} Entry;

typedef struct {
  uint32_t vertices, edges, *ends, *first, *link_edge;
  Link *links;
  double *prices;
  /* The baseline's memory: a row of distances for each subset, and the heap. */
  double *rows;
  uint32_t *touched;
  Entry *heap;
  size_t heap_size;
} Grid;

static uint64_t seed = 1;

static double uniform(void) {
  seed = seed * 6364136223846793005u + 1442695040888963407u;
  return (double)(seed >> 11) / 9007199254740992.0;
}

static uint32_t below(uint32_t bound) { return (uint32_t)(uniform() * bound); }

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void *array(size_t count, size_t size) {
  void *memory = calloc(count, size);
  if (!memory) exit(1);
  return memory;
}

static void add_edge(Grid *grid, uint32_t u, uint32_t v) {
  grid->ends[2 * grid->edges] = u;
  grid->ends[2 * grid->edges++ + 1] = v;
}

/* The lower layer runs across and the upper one down. Every 20th stretch of the inner tracks is blocked. */
static Grid make_grid(Case test) {
  uint32_t side = test.side, layer = side * side;
  Grid grid = {.vertices = 2 * layer, .ends = array(6 * layer, sizeof(uint32_t))};
  for (uint32_t cell = 0; cell < layer; cell++) {
    uint32_t x = cell % side, y = cell / side;
    add_edge(&grid, cell, layer + cell);
    if (x + 1 < side && (y % 8 == 0 || below(20))) add_edge(&grid, cell, cell + 1);
    if (y + 1 < side && (x % 8 == 0 || below(20))) add_edge(&grid, layer + cell, layer + cell + side);
  }
  grid.first = array(grid.vertices + 2, sizeof(uint32_t));
  grid.links = array(2 * grid.edges, sizeof(Link));
  grid.link_edge = array(2 * grid.edges, sizeof(uint32_t));
  for (uint32_t end = 0; end < 2 * grid.edges; end++) grid.first[grid.ends[end] + 2]++;
  for (uint32_t v = 0; v < grid.vertices; v++) grid.first[v + 2] += grid.first[v + 1];
  for (uint32_t end = 0; end < 2 * grid.edges; end++) {
    uint32_t at = grid.first[grid.ends[end] + 1]++;
    grid.links[at].to = grid.ends[end ^ 1];
    grid.link_edge[at] = end / 2;
  }
  grid.prices = array(grid.edges, sizeof(double));
  grid.rows = array((size_t)grid.vertices << (test.pins - 1), sizeof(double));
  grid.touched = array(grid.vertices, sizeof(uint32_t));
  grid.heap = array(grid.vertices + 2 * grid.edges, sizeof(Entry));
  for (uint32_t v = 0; v < grid.vertices; v++) grid.rows[v] = INFINITY;
  return grid;
}

static void free_grid(Grid *grid) {
  void *arrays[] = {grid->ends,   grid->first, grid->link_edge, grid->links,
                    grid->prices, grid->rows,  grid->touched,   grid->heap};
  for (size_t at = 0; at < sizeof arrays / sizeof *arrays; at++) free(arrays[at]);
}

static void draw_prices(Grid *grid) {
  for (uint32_t e = 0; e < grid->edges; e++) grid->prices[e] = below(5) ? 1 : 1 + 3 * uniform();
  for (uint32_t at = 0; at < 2 * grid->edges; at++) grid->links[at].price = grid->prices[grid->link_edge[at]];
}

static inline void push(Grid *grid, Entry entry) {
  size_t at = grid->heap_size++;
  for (; at > 0 && grid->heap[(at - 1) / 2].key > entry.key; at = (at - 1) / 2) grid->heap[at] = grid->heap[(at - 1) / 2];
  grid->heap[at] = entry;
}

static inline Entry pop(Grid *grid) {
  Entry *heap = grid->heap, least = heap[0], last = heap[--grid->heap_size];
  size_t at = 0;
  for (size_t child = 1; child < grid->heap_size; at = child, child = 2 * child + 1) {
    child += heap[child + 1].key < heap[child].key;
    if (last.key <= heap[child].key) break;
    heap[at] = heap[child];
  }
  heap[at] = last;
  return least;
}

/* Runs until it settles `target`. Returns the number of vertices that it has listed as new. */
static inline size_t dijkstra(Grid *grid, double *distance, uint32_t target) {
  size_t touched = 0;
  while (grid->heap_size) {
    Entry entry = pop(grid);
    if (entry.vertex == target) break;
    if (entry.key > distance[entry.vertex]) continue;
    for (uint32_t at = grid->first[entry.vertex]; at < grid->first[entry.vertex + 1]; at++) {
      Link link = grid->links[at];
      double further = entry.key + link.price;
      if (further >= distance[link.to]) continue;
      if (distance[link.to] == INFINITY) grid->touched[touched++] = link.to;
      distance[link.to] = further;
      push(grid, (Entry){further, link.to});
    }
  }
  grid->heap_size = 0;
  return touched;
}

/* It clears only what it has touched, so it too costs nothing for the rest of the graph. */
static double shortest_path(Grid *grid, uint32_t source, uint32_t target) {
  double *distance = grid->rows;
  push(grid, (Entry){distance[source] = 0, source});
  size_t touched = dijkstra(grid, distance, target);
  double length = distance[target];
  while (touched) distance[grid->touched[--touched]] = INFINITY;
  distance[source] = INFINITY;
  return length;
}

static double baseline(Grid *grid, const uint32_t *pins, uint32_t count) {
  if (count == 2) return shortest_path(grid, pins[0], pins[1]);
  size_t n = grid->vertices;
  uint32_t all = (1u << (count - 1)) - 1, root = pins[count - 1];
  for (uint32_t set = 1; set <= all; set++) {
    double *restrict row = grid->rows + set * n;
    for (size_t v = 0; v < n; v++) row[v] = INFINITY;
    for (uint32_t pin = 0; pin + 1 < count; pin++)
      if (set == 1u << pin) row[pins[pin]] = 0;
    for (uint32_t part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set) {
      const double *a = grid->rows + part * n, *b = grid->rows + (set ^ part) * n;
      for (size_t v = 0; v < n; v++) row[v] = a[v] + b[v] < row[v] ? a[v] + b[v] : row[v];
    }
    for (uint32_t v = 0; v < n; v++)
      if (row[v] < INFINITY) push(grid, (Entry){row[v], v});
    dijkstra(grid, row, set == all ? root : UINT32_MAX);
  }
  return grid->rows[all * n + root];
}

/* Distinct pins on the lower layer, within one window. */
static void draw_net(Case test, uint32_t *pins) {
  uint32_t left = below(test.side - test.window + 1), top = below(test.side - test.window + 1);
  for (uint32_t count = 0; count < test.pins;) {
    uint32_t pin = (top + below(test.window)) * test.side + left + below(test.window), same = 0;
    while (same < count && pins[same] != pin) same++;
    if (same == count) pins[count++] = pin;
  }
}

static void run(Case test) {
  Grid grid = make_grid(test);
  steinbit_solver *solver = steinbit_new();
  CHECK(solver, steinbit_set_graph(solver, grid.vertices, grid.ends, grid.edges));
  double theirs = 0, ours = 0, pricing = 0;
  /* The first round warms both up, and is not counted. */
  for (uint32_t round = 0; round <= test.rounds; round++) {
    uint32_t pins[NETS][MOST_PINS];
    double expected[NETS], found[NETS];
    steinbit_status status[NETS];
    for (int net = 0; net < NETS; net++) draw_net(test, pins[net]);
    draw_prices(&grid);
    double start = now();
    for (int net = 0; net < NETS; net++) expected[net] = baseline(&grid, pins[net], test.pins);
    double solved = now();
    CHECK(solver, steinbit_set_costs_real(solver, grid.prices, grid.edges));
    double priced = now();
    for (int net = 0; net < NETS; net++) {
      CHECK(solver, steinbit_set_terminals(solver, pins[net], test.pins));
      CHECK(solver, steinbit_solve(solver, &status[net]));
      if (steinbit_get_cost_real(solver, &found[net])) found[net] = INFINITY;
    }
    if (round > 0) theirs += solved - start, pricing += priced - solved, ours += now() - priced;
    for (int net = 0; net < NETS; net++) {
      bool agree = expected[net] == INFINITY ? status[net] == STEINBIT_STATUS_INFEASIBLE
                                             : fabs(found[net] - expected[net]) <= 1e-9 * expected[net];
      if (agree) continue;
      fprintf(stderr, "steinbit finds %.12g, and the baseline %.12g\n", found[net], expected[net]);
      exit(1);
    }
  }
  double nets = test.rounds * NETS;
  printf("| %u x %u x 2 | %u, within %u x %u | %.1f | %.1f | %.1f | %.0f |\n", test.side, test.side,
         test.pins, test.window, test.window, 1e6 * theirs / nets, 1e6 * ours / nets, theirs / ours,
         1e6 * pricing / test.rounds);
  steinbit_free(solver);
  free_grid(&grid);
}

int main(void) {
  const Case cases[] = {{60, 2, 60, 50},   {60, 3, 60, 20},  {60, 5, 60, 5},
                        {30, 8, 30, 3},    {200, 2, 15, 200}, {200, 5, 15, 1}};
  puts("| grid | pins | baseline, µs | steinbit, µs | speed-up | new prices, µs |");
  puts("| --- | --- | ---: | ---: | ---: | ---: |");
  for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) run(cases[at]);
  return 0;
}
