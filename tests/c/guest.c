/* The library as a guest: it leaves no thread behind, survives a fork, and can be stopped anywhere. */
#define _DEFAULT_SOURCE
#include "expect.h"
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

/* With several threads, the solver calls its clock from each of them. */
static pthread_t main_thread;
static volatile bool saw_worker;

static uint64_t still_clock(void *user) {
  (void)user;
  if (!pthread_equal(pthread_self(), main_thread)) saw_worker = true;
  return 0;
}

static void solve_on_two_threads(steinbit_solver *solver) {
  saw_worker = false;
  OK(steinbit_forget(solver));
  EXPECT(solve(solver) == STEINBIT_STATUS_WORK_LIMIT && saw_worker);
}

static void a_child_can_solve(void) {
  int status;
  steinbit_solver *solver = hypercube(6);
  OK(steinbit_set_clock(solver, still_clock, NULL));
  OK(steinbit_set_time_limit(solver, 1));
  OK(steinbit_set_threads(solver, 2));
  OK(steinbit_set_method(solver, STEINBIT_METHOD_TREEWIDTH));
  OK(steinbit_set_presolve(solver, false));
  OK(steinbit_set_work_limit(solver, 300000000));
  solve_on_two_threads(solver);
  pid_t child = fork();
  if (child == 0) {
    alarm(120);
    solve_on_two_threads(solver);
    steinbit_free(solver);
    _exit(0);
  }
  EXPECT(waitpid(child, &status, 0) == child && status == 0);
  steinbit_free(solver);
}

/* Only a circuit makes the bounds of the 4-cube exact, so they show whether preparing got that far. */
static bool prepares(steinbit_solver *solver) {
  int64_t forced_in[32], forced_out[32];
  bool exact;
  OK(steinbit_prepare(solver));
  OK(steinbit_clear_cancel(solver));
  OK(steinbit_set_time_limit(solver, INFINITY));
  OK(steinbit_set_memory_limit(solver, SIZE_MAX));
  EXPECT(optimum(solver) == 10);
  OK(steinbit_get_edge_bounds(solver, forced_in, forced_out, 32, &exact));
  return exact;
}

static void preparing_can_be_stopped(void) {
  steinbit_solver *solver = hypercube(4);
  OK(steinbit_cancel(solver));
  EXPECT(!prepares(solver));
  OK(steinbit_set_time_limit(solver, 0));
  EXPECT(!prepares(solver));
  OK(steinbit_set_memory_limit(solver, 12000));
  EXPECT(!prepares(solver));
  EXPECT(prepares(solver));
  steinbit_free(solver);
}

int main(void) {
  main_thread = pthread_self();
  a_child_can_solve();
  preparing_can_be_stopped();
  return 0;
}
