// A population takes the caller's buffers, and checks each before it changes anything.
#include "check.h"

enum { MEMBERS = 70, JOBS = 3 };

int main(void) {
  FlowblockInstance *shop;
  FlowblockPopulation *population;
  const FlowblockInstance *shops[MEMBERS] = {NULL};
  size_t entries[MEMBERS], removed[MEMBERS], sequence[JOBS], len;
  int64_t costs[MEMBERS];
  bool active[MEMBERS];
  OK(flowblock_instance_new(TIMES, JOBS, 3, NULL, &shop));
  CHECK(flowblock_population_new(shops, MEMBERS, NULL, NULL, &population) == FLOWBLOCK_BAD_POINTER);
  for (size_t member = 0; member < MEMBERS; member++) shops[member] = shop, active[member] = member % 2;
  OK(flowblock_population_new(shops, MEMBERS, NULL, NULL, &population));
  flowblock_instance_free(shop);

  const size_t order[JOBS] = {1, 0, 2};
  for (size_t step = 0; step < JOBS; step++) {
    for (size_t member = 0; member < MEMBERS; member++) entries[member] = order[step];
    OK(flowblock_population_insert(population, entries, NULL, MEMBERS));
  }
  CHECK(flowblock_population_remove(population, entries, NULL, MEMBERS, NULL) == FLOWBLOCK_BAD_POINTER);
  CHECK(flowblock_population_reinsert(population, entries, active, MEMBERS - 1) == FLOWBLOCK_BAD_LENGTH);
  CHECK(flowblock_population_costs(population, costs, MEMBERS - 1) == FLOWBLOCK_BAD_LENGTH);
  CHECK(flowblock_population_sequence(population, 0, sequence, JOBS - 1, &len) == FLOWBLOCK_BAD_LENGTH);
  CHECK(flowblock_population_sequence(population, MEMBERS, sequence, JOBS, &len) == FLOWBLOCK_INVALID);

  // Each sequence is still 0, 2, 1, and each entry 2.
  OK(flowblock_population_remove(population, entries, active, MEMBERS, removed));
  OK(flowblock_population_costs(population, costs, MEMBERS));
  for (size_t member = 0; member < MEMBERS; member++) {
    CHECK(removed[member] == (active[member] ? 1 : FLOWBLOCK_NONE));
    CHECK(costs[member] == (active[member] ? 20 : 35));
  }
  flowblock_population_free(population);
  puts("population: the members step together");
  return 0;
}
