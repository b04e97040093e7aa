/* The log, the table of techniques, the gap limit and the seed. */
#include "expect.h"

typedef struct {
  int lines, ascents;
} Heard;

static void listen(const char *line, void *user) {
  Heard *heard = user;
  EXPECT(line[0] != 0 && strchr(line, '\n') == NULL);
  heard->lines++;
  heard->ascents += strstr(line, " ascent ") != NULL;
}

static void the_table_adds_up(steinbit_solver *solver) {
  size_t count;
  double work, sum = 0;
  char name[32];
  OK(steinbit_get_technique_count(solver, &count));
  for (size_t index = 0; index < count; index++) {
    OK(steinbit_get_technique_stat(solver, index, "work", &work));
    sum += work;
  }
  OK(steinbit_get_stat(solver, "work", &work));
  EXPECT(count > 3 && sum == work);
  OK(steinbit_format_technique_name(solver, 0, name, sizeof name, NULL));
  EXPECT(strcmp(name, "setup") == 0);
  REFUSED(steinbit_get_technique_stat(solver, count, "work", &work), RANGE, "`index`");
  REFUSED(steinbit_get_technique_stat(solver, 0, "luck", &work), RANGE, "this name");
}

int main(void) {
  steinbit_solver *solver = hypercube(7);
  Heard heard = {0, 0};
  int64_t cost, bound;
  OK(steinbit_set_log(solver, listen, &heard));
  OK(steinbit_set_seed(solver, 7));
  OK(steinbit_set_gap_limit(solver, 0.1));
  EXPECT(solve(solver) == STEINBIT_STATUS_GAP_LIMIT);
  EXPECT(strcmp(steinbit_status_name(STEINBIT_STATUS_GAP_LIMIT), "gap limit") == 0);
  OK(steinbit_get_cost(solver, &cost));
  OK(steinbit_get_lower_bound(solver, &bound));
  EXPECT(bound < cost && 10 * (cost - bound) <= cost);
  EXPECT(heard.lines > 6 && heard.ascents >= 2);
  the_table_adds_up(solver);

  heard.lines = 0;
  OK(steinbit_set_log(solver, NULL, NULL));
  EXPECT(solve(solver) == STEINBIT_STATUS_GAP_LIMIT && heard.lines == 0);
  REFUSED(steinbit_set_gap_limit(solver, 1.5), OPTION, "from 0 to 1");
  REFUSED(steinbit_set_gap_limit(solver, NAN), OPTION, "from 0 to 1");
  steinbit_free(solver);
  return 0;
}
