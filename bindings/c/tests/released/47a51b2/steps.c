// The steps of a user's own search, and copies that go their own way.
#include "check.h"

static void evaluator_steps(const FlowblockInstance *shop) {
  FlowblockEvaluator *evaluator, *copy;
  size_t position;
  int64_t cost;
  OK(flowblock_evaluator_new(shop, NULL, NULL, &evaluator));
  OK(flowblock_evaluator_set_sequence(evaluator, (size_t[]){0, 1}, 2));

  // Inserting job 2 costs 41, 35 and 37.
  OK(flowblock_evaluator_first(evaluator, FLOWBLOCK_INSERT, 2, 0, 0, FLOWBLOCK_NONE, 41, true, &position, &cost));
  CHECK(position == 2 && cost == 37);
  OK(flowblock_evaluator_cost_below(evaluator, FLOWBLOCK_INSERT, 2, 0, 1, 36, &cost));
  CHECK(cost == 35);
  OK(flowblock_evaluator_cost_below(evaluator, FLOWBLOCK_INSERT, 2, 0, 0, 36, &cost));
  CHECK(cost == 36);

  OK(flowblock_evaluator_set_sequence(evaluator, (size_t[]){2, 0, 1}, 3));
  OK(flowblock_evaluator_clone(evaluator, &copy));
  OK(flowblock_evaluator_reinsert_each(copy, (size_t[]){2}, 1, false, &cost));
  CHECK(cost == 35);
  OK(flowblock_evaluator_cost(evaluator, &cost));
  CHECK(cost == 41);
  flowblock_evaluator_free(copy);
  flowblock_evaluator_free(evaluator);
}

static void population_copies(const FlowblockInstance *shop) {
  FlowblockInstance *twin;
  FlowblockPopulation *population, *copy;
  int64_t costs[2];
  OK(flowblock_instance_clone(shop, &twin));
  OK(flowblock_population_new((const FlowblockInstance *[]){shop, twin}, 2, NULL, NULL, &population));
  OK(flowblock_population_set_sequence(population, 0, (size_t[]){0, 1}, 2));
  OK(flowblock_population_clone(population, &copy));
  OK(flowblock_population_copy_sequence(copy, 0, 1));
  OK(flowblock_population_costs(copy, costs, 2));
  CHECK(costs[0] == 22 && costs[1] == 22);
  OK(flowblock_population_costs(population, costs, 2));
  CHECK(costs[0] == 22 && costs[1] == 0);
  flowblock_population_free(copy);
  flowblock_population_free(population);
  flowblock_instance_free(twin);
}

int main(void) {
  FlowblockInstance *shop;
  OK(flowblock_instance_new(TIMES, 3, 3, NULL, &shop));
  evaluator_steps(shop);
  population_copies(shop);
  flowblock_instance_free(shop);
  puts("steps: first gains, single moves, passes and copies work");
  return 0;
}
