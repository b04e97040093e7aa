/* Loads the shared library, solves on two threads, and unloads it. A thread that still ran would
 * crash in code that is gone. `make check-examples` runs it. */
#include <dlfcn.h>
#include <stdio.h>
#include <steinbit.h>

enum { SIDE = 12, VERTICES = SIDE * SIDE };

/* ISO C has no cast from an object pointer to a function pointer. */
#define LOAD(name, result, ...)  \
  result (*name)(__VA_ARGS__);   \
  *(void **)&name = dlsym(library, "steinbit_" #name)

static bool solves(const char *path) {
  void *library = dlopen(path, RTLD_NOW);
  if (!library) return false;
  LOAD(new, steinbit_solver *, void);
  LOAD(set_graph, steinbit_result, steinbit_solver *, size_t, const uint32_t *, size_t);
  LOAD(set_terminals, steinbit_result, steinbit_solver *, const uint32_t *, size_t);
  LOAD(set_threads, steinbit_result, steinbit_solver *, size_t);
  LOAD(set_method, steinbit_result, steinbit_solver *, steinbit_method);
  LOAD(set_presolve, steinbit_result, steinbit_solver *, bool);
  LOAD(set_work_limit, steinbit_result, steinbit_solver *, uint64_t);
  LOAD(solve, steinbit_result, steinbit_solver *, steinbit_status *);
  LOAD(free, void, steinbit_solver *);
  uint32_t ends[4 * VERTICES], terminals[VERTICES];
  size_t end_count = 0, terminal_count = 0;
  for (uint32_t v = 0; v < VERTICES; v++) {
    if (v % SIDE > 0) ends[end_count++] = v, ends[end_count++] = v - 1;
    if (v >= SIDE) ends[end_count++] = v, ends[end_count++] = v - SIDE;
    if (v % 5 == 0) terminals[terminal_count++] = v;
  }
  steinbit_status status;
  steinbit_solver *solver = new();
  bool failed = set_graph(solver, VERTICES, ends, end_count / 2) ||
                set_terminals(solver, terminals, terminal_count) || set_threads(solver, 2) ||
                set_method(solver, STEINBIT_METHOD_TREEWIDTH) || set_presolve(solver, false) ||
                set_work_limit(solver, 100000000) || solve(solver, &status);
  free(solver);
  return dlclose(library) == 0 && !failed;
}

int main(int count, char **arguments) {
  for (int round = 0; round < 10; round++) {
    if (count < 2 || !solves(arguments[1])) return fputs("a round failed\n", stderr), 1;
  }
  return 0;
}
