// Calls every function of the first release, with good and bad arguments.
#include <math.h>

#include "check.h"

static void instances(FlowblockInstance *shop) {
  FlowblockInstance *other = NULL;
  size_t jobs, machines;
  int64_t row[3];
  CHECK(flowblock_instance_new(NULL, 3, 3, NULL, &other) == FLOWBLOCK_BAD_POINTER);
  CHECK(flowblock_instance_new(TIMES, SIZE_MAX, 3, NULL, &other) == FLOWBLOCK_BAD_LENGTH);
  CHECK(flowblock_instance_new(TIMES, 3, 0, NULL, &other) == FLOWBLOCK_INVALID);
  CHECK(flowblock_instance_named("ta999", &other) == FLOWBLOCK_INVALID && other == NULL);
  CHECK(flowblock_instance_edge_case(1, 100000, &other) == FLOWBLOCK_INVALID);
  OK(flowblock_instance_edge_case(1, 0, &other));
  OK(flowblock_instance_size(other, &jobs, &machines));
  CHECK(jobs == 1 && machines == 1);
  flowblock_instance_free(other);
  flowblock_instance_free(NULL);
  CHECK(flowblock_instance_times(shop, 1, row, 2) == FLOWBLOCK_BAD_LENGTH);
  OK(flowblock_instance_times(shop, 1, row, 3));
  CHECK(memcmp(row, TIMES + 3, sizeof row) == 0);
  OK(flowblock_instance_due_dates(shop, row, 3));
  CHECK(memcmp(row, DUE, sizeof row) == 0);
}

static void evaluators(FlowblockInstance *shop) {
  FlowblockEvaluator *evaluator;
  size_t batch[] = {0, 1, 2, 2, 0, 1}, sequence[3], count, position;
  int64_t cost, costs[3];
  CHECK(flowblock_evaluator_new(shop, "flowtim", NULL, &evaluator) == FLOWBLOCK_INVALID);
  CHECK(strstr(flowblock_last_error(), "'flowtime'"));
  OK(flowblock_evaluator_new(shop, NULL, "portable", &evaluator));
  OK(flowblock_evaluator_set_sequence(evaluator, batch, 2));
  OK(flowblock_evaluator_costs(evaluator, FLOWBLOCK_INSERT, 2, 0, 0, FLOWBLOCK_NONE, costs, 3, &count));
  CHECK(count == 3 && costs[0] == 41 && costs[2] == 37);
  CHECK(flowblock_evaluator_apply(evaluator, FLOWBLOCK_INSERT, 1, 0, 0) == FLOWBLOCK_INVALID);
  CHECK(flowblock_evaluator_apply(evaluator, 9, 0, 0, 0) == FLOWBLOCK_INVALID);
  CHECK(flowblock_evaluator_apply(NULL, FLOWBLOCK_INSERT, 2, 0, 0) == FLOWBLOCK_BAD_POINTER);
  OK(flowblock_evaluator_apply(evaluator, FLOWBLOCK_INSERT, 2, 0, 0));
  OK(flowblock_evaluator_best(evaluator, FLOWBLOCK_BLOCK, 1, 2, 0, FLOWBLOCK_NONE, 41, false, &position, &cost));
  CHECK(position == 0 && cost == 37);
  OK(flowblock_evaluator_best(evaluator, FLOWBLOCK_SWAP, 0, 0, 0, 3, 1, true, &position, &cost));
  CHECK(position == FLOWBLOCK_NONE);
  OK(flowblock_evaluator_cost_of(evaluator, FLOWBLOCK_REINSERT, 0, 0, 2, &cost));
  CHECK(cost == 37);
  OK(flowblock_evaluator_departures(evaluator, 0, costs, 3));
  CHECK(costs[0] == 4 && costs[2] == 9);
  CHECK(flowblock_evaluator_remove(evaluator, 0, NULL) == FLOWBLOCK_BAD_POINTER);
  OK(flowblock_evaluator_remove(evaluator, 0, &position));
  OK(flowblock_evaluator_sequence(evaluator, sequence, 3, &count));
  CHECK(position == 2 && count == 2 && sequence[1] == 1);
  OK(flowblock_evaluator_position(evaluator, 2, &position));
  OK(flowblock_evaluator_cost(evaluator, &cost));
  CHECK(position == FLOWBLOCK_NONE && cost == 9 + 13);
  OK(flowblock_evaluator_evaluate_batch(evaluator, batch, 2, 3, costs));
  OK(flowblock_evaluator_evaluate(evaluator, batch + 3, 3, &cost));
  CHECK(costs[0] == 37 && costs[1] == 41 && cost == 41);
  OK(flowblock_reference_cost(shop, "tardiness", batch, 3, &cost));
  CHECK(cost == 0 + 3 + 4);
  flowblock_evaluator_free(evaluator);
}

static void appenders(FlowblockInstance *shop) {
  FlowblockAppender *appender;
  size_t jobs[3], count;
  int64_t completion, idle[2], blocking[2], departures[6];
  double scores[2], last_machine[] = {0, 0, 1};
  OK(flowblock_appender_new(shop, NULL, &appender));
  OK(flowblock_appender_push(appender, 2, &completion));
  OK(flowblock_appender_clear(appender));
  OK(flowblock_appender_push(appender, 0, &completion));
  OK(flowblock_appender_unscheduled(appender, jobs, 3, &count));
  CHECK(completion == 9 && count == 2);
  size_t one = jobs[0] == 1 ? 0 : 1;
  OK(flowblock_appender_evaluate(appender, idle, blocking, 2, departures, 6));
  CHECK(idle[one] == 0 && blocking[one] == 2 && departures[4 + one] == 13);
  OK(flowblock_appender_scores(appender, 0.5, 0, NULL, NULL, last_machine, 3, scores, 2));
  CHECK(scores[one] == 14);
  CHECK(flowblock_appender_scores(appender, NAN, 0, NULL, NULL, NULL, 0, scores, 2) == FLOWBLOCK_INVALID);
  flowblock_appender_free(appender);
}

static void beams(FlowblockInstance *shop) {
  FlowblockBeam *beam;
  size_t nodes[6], jobs[6], count, depth;
  double scores[6];
  int64_t costs[6], cost;
  bool keep[] = {false, true, false, false, false, false};
  OK(flowblock_beam_new(shop, NULL, NULL, &beam));
  for (int level = 0; level < 3; level++) {
    OK(flowblock_beam_best_children(beam, NULL, 0, NULL, 0, 1, 1, 0, nodes, jobs, scores, 6, &count));
    OK(flowblock_beam_advance(beam, nodes, jobs, count));
  }
  OK(flowblock_beam_retain(beam, keep, 6));
  OK(flowblock_beam_costs(beam, costs, 6));
  OK(flowblock_beam_sequence(beam, 0, jobs, 6));
  OK(flowblock_reference_cost(shop, NULL, jobs, 3, &cost));
  CHECK(cost == costs[0]);
  CHECK(flowblock_beam_departures(beam, 1, costs, 6) == FLOWBLOCK_INVALID);
  OK(flowblock_beam_reset(beam));
  OK(flowblock_beam_size(beam, &count, &depth));
  CHECK(count == 1 && depth == 0);
  flowblock_beam_free(beam);
}

static void solvers(FlowblockInstance *shop) {
  FlowblockOptions *options;
  size_t sequence[3], start[] = {2, 1, 0};
  int64_t value, bound;
  bool cut_off;
  CHECK(strcmp(flowblock_algorithm_name(0), "auto") == 0 && !flowblock_algorithm_name(100000));
  OK(flowblock_solve(shop, "exact", NULL, sequence, 3, &value, &bound, NULL));
  CHECK(value == 35 && bound == 35 && sequence[1] == 2);
  CHECK(flowblock_solve(shop, "neh", NULL, sequence, 2, &value, NULL, NULL) == FLOWBLOCK_BAD_LENGTH);
  OK(flowblock_options_new("makespan", NULL, &options));
  CHECK(flowblock_options_time_limit(options, -1) == FLOWBLOCK_INVALID);
  OK(flowblock_options_time_limit(options, 60));
  OK(flowblock_options_iterations(options, 5));
  OK(flowblock_options_target(options, 1));
  OK(flowblock_options_seed(options, 7));
  OK(flowblock_options_threads(options, 1));
  OK(flowblock_options_memory_limit(options, 1 << 20));
  OK(flowblock_options_start(options, start, 3));
  OK(flowblock_solve(shop, "ig-mk:nr=2", options, sequence, 3, &value, NULL, &cut_off));
  CHECK(value == 15 && !cut_off);
  OK(flowblock_solve(shop, NULL, options, sequence, 3, &value, &bound, NULL));
  CHECK(value == 15 && bound == 15);
  OK(flowblock_options_cancel(options));
  OK(flowblock_solve(shop, "neh", options, sequence, 3, &value, NULL, &cut_off));
  CHECK(cut_off);
  flowblock_options_free(options);
}

int main(void) {
  FlowblockInstance *shop;
  OK(flowblock_instance_new(TIMES, 3, 3, DUE, &shop));
  instances(shop);
  evaluators(shop);
  appenders(shop);
  beams(shop);
  solvers(shop);
  flowblock_instance_free(shop);
  printf("flowblock %s: the C interface works\n", flowblock_version());
  return 0;
}
