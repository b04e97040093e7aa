/* The examples' error handling: print a message, and exit. */
#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <steinbit.h>

#define CHECK(solver, call)                                                \
  do {                                                                     \
    if ((call) != STEINBIT_OK) {                                           \
      fprintf(stderr, "%s: %s\n", #call, steinbit_error_message(solver));  \
      exit(1);                                                             \
    }                                                                      \
  } while (0)

static inline void require(bool condition, const char *complaint) {
  if (condition) return;
  fprintf(stderr, "%s\n", complaint);
  exit(1);
}

#endif
