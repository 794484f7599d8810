// A branch and bound on the brancher finds what enumeration and `exact` find.
#include "check.h"

enum { JOBS = 6, MACHINES = 3, SETS = 1 << JOBS };

int main(void) {
  FlowblockInstance *shop;
  FlowblockBrancher *brancher, *copy, *stranger;
  FlowblockPrefixes *groups[SETS] = {NULL}, *refused = NULL;
  FlowblockOptions *options;
  int64_t times[JOBS * MACHINES], least, cost, bound;
  size_t count, depth, sequence[JOBS];
  double share_done;
  bool built;
  for (int cell = 0; cell < JOBS * MACHINES; cell++) times[cell] = cell * cell * 7 % 23;
  OK(flowblock_instance_new(times, JOBS, MACHINES, NULL, &shop));
  OK(flowblock_reference_least_cost(shop, NULL, NULL, 0, &least));
  OK(flowblock_brancher_new(shop, NULL, NULL, &brancher));
  OK(flowblock_brancher_strengthen(brancher, 0, &built));
  CHECK(!built);
  OK(flowblock_brancher_strengthen(brancher, 1 << 20, &built));
  CHECK(built);
  OK(flowblock_brancher_clone(brancher, &copy));

  OK(flowblock_brancher_root(brancher, &groups[0]));
  for (size_t set = 1; set < SETS; set++) {
    const FlowblockPrefixes *parents[JOBS];
    size_t jobs[JOBS], pairs = 0;
    for (size_t job = 0; job < JOBS; job++) {
      const FlowblockPrefixes *parent = set >> job & 1 ? groups[set ^ 1u << job] : NULL;
      if (!parent) continue;
      OK(flowblock_prefixes_size(parent, &count, &depth));
      if (count > 0) parents[pairs] = parent, jobs[pairs++] = job;
    }
    if (pairs > 0) OK(flowblock_brancher_branch(copy, parents, jobs, pairs, least + 1, &groups[set]));
  }
  OK(flowblock_prefixes_size(groups[SETS - 1], &count, &depth));
  OK(flowblock_prefixes_costs(groups[SETS - 1], &cost, &bound, 1));
  CHECK(count == 1 && depth == JOBS && cost == least && bound == least);
  OK(flowblock_prefixes_sequence(groups[SETS - 1], 0, sequence, JOBS));
  OK(flowblock_reference_cost(shop, NULL, sequence, JOBS, &cost));
  CHECK(cost == least);

  const FlowblockPrefixes *root = groups[0], *missing = NULL;
  OK(flowblock_brancher_new(shop, NULL, NULL, &stranger));
  CHECK(flowblock_brancher_branch(stranger, &root, sequence, 1, INT64_MAX, &refused) == FLOWBLOCK_INVALID);
  CHECK(flowblock_brancher_branch(copy, &missing, sequence, 1, INT64_MAX, &refused) == FLOWBLOCK_BAD_POINTER);
  CHECK(refused == NULL);

  OK(flowblock_options_new(NULL, NULL, &options));
  OK(flowblock_options_threads(options, 2));
  OK(flowblock_solve(shop, "exact", options, sequence, JOBS, &cost, NULL, NULL));
  OK(flowblock_options_progress(options, &bound, &share_done));
  CHECK(cost == least && bound == least && share_done == 1.0);

  for (size_t set = 0; set < SETS; set++) flowblock_prefixes_free(groups[set]);
  flowblock_options_free(options);
  flowblock_brancher_free(stranger);
  flowblock_brancher_free(copy);
  flowblock_brancher_free(brancher);
  flowblock_instance_free(shop);
  puts("branching: a search of our own finds the optimum");
  return 0;
}
