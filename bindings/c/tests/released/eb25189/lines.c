// Buffers, setups, weights, release dates and ready times, with values worked out by hand.
#include "check.h"

#define SAME(found, ...) CHECK(memcmp(found, (int64_t[]){__VA_ARGS__}, sizeof((int64_t[]){__VA_ARGS__})) == 0)

static const size_t ORDER[] = {0, 1, 2};

static FlowblockInstance *three_jobs_on_two_machines(void) {
  FlowblockInstance *shop;
  OK(flowblock_instance_new((int64_t[]){1, 9, 1, 1, 9, 1}, 3, 2, NULL, &shop));
  return shop;
}

// The cost of ORDER, on which the evaluator and the reference must agree.
static int64_t cost_of(const FlowblockInstance *shop, const char *objective) {
  FlowblockEvaluator *evaluator;
  int64_t cost, expected;
  OK(flowblock_evaluator_new(shop, objective, NULL, &evaluator));
  OK(flowblock_evaluator_evaluate(evaluator, ORDER, 3, &cost));
  OK(flowblock_reference_cost(shop, objective, ORDER, 3, &expected));
  CHECK(cost == expected);
  flowblock_evaluator_free(evaluator);
  return cost;
}

static void buffers(void) {
  FlowblockInstance *shop = three_jobs_on_two_machines();
  char text[10];
  CHECK(cost_of(shop, "makespan") == 20);
  OK(flowblock_instance_set_buffers(shop, "1"));
  CHECK(cost_of(shop, "makespan") == 12);
  OK(flowblock_instance_set_buffers(shop, "no-wait"));
  CHECK(cost_of(shop, "makespan") == 20);
  OK(flowblock_instance_set_buffers(shop, "unlimited"));
  CHECK(flowblock_instance_set_buffers(shop, NULL) == FLOWBLOCK_BAD_POINTER);
  CHECK(flowblock_instance_set_buffers(shop, "-1") == FLOWBLOCK_INVALID);
  CHECK(flowblock_instance_set_buffers(shop, "1,2") == FLOWBLOCK_BAD_LENGTH);
  CHECK(flowblock_instance_buffers(shop, text, 9) == FLOWBLOCK_BAD_LENGTH);
  OK(flowblock_instance_buffers(shop, text, 10));
  CHECK(strcmp(text, "unlimited") == 0 && cost_of(shop, "makespan") == 12);
  flowblock_instance_free(shop);
}

static void setups(void) {
  FlowblockInstance *shop = three_jobs_on_two_machines();
  int64_t by_family[] = {1, 2, 7, 7, 3, 4, 7, 7}, by_job[18] = {[1] = 20}, found[18];
  size_t families[3], size;
  OK(flowblock_instance_families(shop, families, 3, &size));
  OK(flowblock_instance_setups(shop, found, 2));
  CHECK(size == 1 && families[2] == 0 && found[0] == 0 && found[1] == 0);

  CHECK(flowblock_instance_set_setups(shop, by_family, 2, NULL) == FLOWBLOCK_BAD_LENGTH);
  CHECK(flowblock_instance_set_setups(shop, by_family, SIZE_MAX, NULL) == FLOWBLOCK_BAD_LENGTH);
  CHECK(flowblock_instance_set_setups(shop, NULL, 0, NULL) == FLOWBLOCK_BAD_LENGTH);
  CHECK(flowblock_instance_set_setups(shop, by_family, 2, ORDER) == FLOWBLOCK_INVALID);
  OK(flowblock_instance_set_setups(shop, by_family, 2, (size_t[]){0, 0, 1}));
  OK(flowblock_instance_families(shop, families, 3, &size));
  OK(flowblock_instance_setups(shop, found, 8));
  CHECK(size == 2 && families[1] == 0 && families[2] == 1 && memcmp(found, by_family, sizeof by_family) == 0);
  CHECK(cost_of(shop, "flowtime") == 10 + 14 + 25);

  int64_t setup_starts[6], lengths[6], starts[6], completions[6], departures[6];
  CHECK(flowblock_timetable(shop, ORDER, 3, NULL, NULL, starts, NULL, NULL, 5) == FLOWBLOCK_BAD_LENGTH);
  OK(flowblock_timetable(shop, ORDER, 3, setup_starts, lengths, starts, completions, departures, 6));
  SAME(setup_starts, 0, 0, 1, 10, 13, 14);
  SAME(lengths, 0, 0, 1, 3, 2, 4);
  SAME(starts, 0, 1, 2, 13, 15, 24);
  SAME(completions, 1, 10, 3, 14, 24, 25);
  SAME(departures, 1, 10, 13, 14, 24, 25);

  OK(flowblock_instance_set_setups(shop, by_job, 3, NULL));
  OK(flowblock_instance_families(shop, families, 3, &size));
  CHECK(size == 3 && memcmp(families, ORDER, sizeof ORDER) == 0);
  CHECK(cost_of(shop, "flowtime") == 10 + 23 + 32);
  flowblock_instance_free(shop);
}

static void weights_and_dates(void) {
  FlowblockInstance *shop = three_jobs_on_two_machines();
  int64_t found[3];
  OK(flowblock_instance_weights(shop, found, 3));
  SAME(found, 1, 1, 1);
  CHECK(flowblock_instance_set_weights(shop, found, 2) == FLOWBLOCK_BAD_LENGTH);
  CHECK(flowblock_instance_set_weights(shop, (int64_t[]){1, -1, 1}, 3) == FLOWBLOCK_INVALID);
  CHECK(flowblock_instance_set_weights(shop, (int64_t[]){1, INT64_MAX, 1}, 3) == FLOWBLOCK_INVALID);
  OK(flowblock_instance_set_weights(shop, (int64_t[]){2, 0, 3}, 3));
  OK(flowblock_instance_set_due_dates(shop, (int64_t[]){9, 0, 18}, 3));
  CHECK(cost_of(shop, "flowtime") == 10 + 11 + 20);
  CHECK(cost_of(shop, "weighted-flowtime") == 2 * 10 + 3 * 20);
  CHECK(cost_of(shop, "weighted-tardiness") == 2 * 1 + 3 * 2);

  OK(flowblock_instance_set_ready_times(shop, (int64_t[]){0, 5}, 2));
  OK(flowblock_instance_set_release_dates(shop, (int64_t[]){1, 0, 30}, 3));
  CHECK(cost_of(shop, "flowtime") == (14 - 1) + 15 + (40 - 30));
  OK(flowblock_instance_weights(shop, found, 3));
  SAME(found, 2, 0, 3);
  OK(flowblock_instance_ready_times(shop, found, 3));
  SAME(found, 0, 5);
  OK(flowblock_instance_release_dates(shop, found, 3));
  SAME(found, 1, 0, 30);
  flowblock_instance_free(shop);
}

static void edge_cases(void) {
  FlowblockInstance *shop = NULL;
  char text[2000] = "";
  for (size_t index = 0; strcmp(text, "no-wait") != 0; index++) {
    OK(flowblock_instance_line_edge_case(1, index, &shop));
    OK(flowblock_instance_buffers(shop, text, sizeof text));
    flowblock_instance_free(shop);
  }
  CHECK(flowblock_instance_line_edge_case(1, 100000, &shop) == FLOWBLOCK_INVALID);
}

int main(void) {
  edge_cases();
  buffers();
  setups();
  weights_and_dates();
  puts("lines: every kind is evaluated");
  return 0;
}
