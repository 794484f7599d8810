// What the C tests share.
#include <flowblock.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                     \
  do {                                                                                       \
    if (!(condition)) {                                                                      \
      fprintf(stderr, "line %d: %s (%s)\n", __LINE__, #condition, flowblock_last_error()); \
      exit(1);                                                                               \
    }                                                                                        \
  } while (0)
#define OK(call) CHECK((call) == FLOWBLOCK_OK)

static const int64_t TIMES[] = {2, 3, 4, 3, 2, 4, 4, 3, 2};
static const int64_t DUE[] = {9, 10, 11};
