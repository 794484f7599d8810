// Many moves at once get the same answers as each alone.
#include "check.h"

enum { JOBS = 49, MOVES = JOBS + 3 };

static uint32_t kinds[MOVES] = {[JOBS] = FLOWBLOCK_BLOCK, FLOWBLOCK_INSERT, FLOWBLOCK_SWAP};
static size_t indices[MOVES] = {[JOBS] = 7, JOBS, 7}, sizes[MOVES] = {[JOBS] = 4}, positions[MOVES];
static int64_t costs[MOVES];

// Gives the number of moves that have a target.
static int compare(FlowblockEvaluator *evaluator, size_t begin, size_t end, int64_t cutoff, bool latest) {
  int found = 0;
  OK(flowblock_evaluator_best_each(evaluator, kinds, indices, sizes, MOVES, begin, end, cutoff, latest, positions, costs));
  for (int move = 0; move < MOVES; move++) {
    size_t position;
    int64_t cost;
    OK(flowblock_evaluator_best(evaluator, kinds[move], indices[move], sizes[move], begin, end, cutoff, latest,
                                &position, &cost));
    CHECK(positions[move] == position && costs[move] == cost);
    found += position != FLOWBLOCK_NONE;
  }
  return found;
}

int main(void) {
  FlowblockInstance *shop;
  FlowblockEvaluator *evaluator;
  int64_t cost;
  for (size_t job = 0; job < JOBS; job++) kinds[job] = FLOWBLOCK_REINSERT, indices[job] = job;
  OK(flowblock_instance_named("ta031", &shop));
  OK(flowblock_evaluator_new(shop, NULL, NULL, &evaluator));
  OK(flowblock_evaluator_set_sequence(evaluator, indices, JOBS));
  OK(flowblock_evaluator_cost(evaluator, &cost));

  CHECK(compare(evaluator, 0, FLOWBLOCK_NONE, INT64_MAX, false) == MOVES);
  CHECK(compare(evaluator, 7, FLOWBLOCK_NONE, INT64_MAX, true) == MOVES);
  int gaining = compare(evaluator, 3, 20, cost, false);
  CHECK(0 < gaining && gaining < MOVES);

  // Without sizes the block is empty, and the results stay as they were.
  costs[0] = -1;
  CHECK(flowblock_evaluator_best_each(evaluator, kinds, indices, NULL, MOVES, 0, FLOWBLOCK_NONE, cost, false, positions,
                                      costs) == FLOWBLOCK_INVALID && costs[0] == -1);
  CHECK(flowblock_evaluator_best_each(evaluator, NULL, indices, NULL, 1, 0, FLOWBLOCK_NONE, cost, false, positions,
                                      costs) == FLOWBLOCK_BAD_POINTER);
  OK(flowblock_evaluator_best_each(evaluator, NULL, NULL, NULL, 0, 0, FLOWBLOCK_NONE, cost, false, NULL, NULL));

  flowblock_evaluator_free(evaluator);
  flowblock_instance_free(shop);
  puts("neighbourhoods: many moves are priced as each alone");
  return 0;
}
