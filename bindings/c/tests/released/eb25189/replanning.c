// Hints that are out of date, and jobs that have started.
#include "check.h"

int main(void) {
  FlowblockInstance *shop;
  FlowblockOptions *options;
  size_t sequence[3];
  int64_t value, bound;
  OK(flowblock_instance_new(TIMES, 3, 3, NULL, &shop));
  OK(flowblock_options_new(NULL, NULL, &options));
  OK(flowblock_options_fix(options, 1));
  CHECK(flowblock_solve(shop, "exact", options, sequence, 3, &value, NULL, NULL) == FLOWBLOCK_INVALID);

  // Job 7 is gone, job 2 is repeated, and jobs 0 and 1 are new.
  CHECK(flowblock_options_hint(options, NULL, 3) == FLOWBLOCK_BAD_POINTER);
  OK(flowblock_options_hint(options, (size_t[]){7, 2, 2}, 3));
  OK(flowblock_solve(shop, "exact", options, sequence, 3, &value, &bound, NULL));
  CHECK(sequence[0] == 2 && value == 9 + 13 + 17 && bound == value);
  OK(flowblock_options_fix(options, 0));
  OK(flowblock_solve(shop, "exact", options, sequence, 3, &value, NULL, NULL));
  CHECK(value == 35);

  flowblock_options_free(options);
  flowblock_instance_free(shop);
  puts("replanning: a hint is repaired, and its first job kept");
  return 0;
}
