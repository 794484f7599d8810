// An iterated greedy for flowtime, whose own scalar insertion can be switched to flowblock's.
//
//     iterated_greedy own|flowblock [INSTANCE [ITERATIONS]]
#include <flowblock.h>

#include <algorithm>
#include <functional>
#include <iostream>
#include <memory>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

using Sequence = std::vector<size_t>;
using Row = std::vector<int64_t>;
// Puts a job at its earliest best position, and gives the new flowtime.
using Insert = std::function<int64_t(Sequence &, size_t)>;

static void check(FlowblockStatus status) {
  if (status != FLOWBLOCK_OK) throw std::runtime_error(flowblock_last_error());
}

static int64_t append(Row &row, const Row &times) {
  int64_t time = row[0];
  for (size_t machine = 0; machine < row.size(); machine++) {
    time += times[machine];
    if (machine + 1 < row.size()) time = std::max(time, row[machine + 1]);
    row[machine] = time;
  }
  return time;
}

static int64_t insert_own(const std::vector<Row> &times, Sequence &sequence, size_t job) {
  Row prefix(times[job].size()), row;
  int64_t prefix_cost = 0, best = INT64_MAX;
  size_t best_position = 0;
  for (size_t position = 0; position <= sequence.size(); position++) {
    row = prefix;
    int64_t cost = prefix_cost + append(row, times[job]);
    for (size_t later = position; later < sequence.size(); later++) cost += append(row, times[sequence[later]]);
    if (cost < best) best = cost, best_position = position;
    if (position < sequence.size()) prefix_cost += append(prefix, times[sequence[position]]);
  }
  sequence.insert(sequence.begin() + best_position, job);
  return best;
}

static int64_t insert_flowblock(FlowblockEvaluator *evaluator, Sequence &sequence, size_t job) {
  size_t position;
  int64_t cost;
  // The evaluator keeps whatever the new sequence shares with its last one.
  check(flowblock_evaluator_set_sequence(evaluator, sequence.data(), sequence.size()));
  check(flowblock_evaluator_best(evaluator, FLOWBLOCK_INSERT, job, 0, 0, FLOWBLOCK_NONE, INT64_MAX, false,
                                 &position, &cost));
  sequence.insert(sequence.begin() + position, job);
  return cost;
}

static void iterated_greedy(size_t jobs, int iterations, const Insert &insert) {
  Sequence best;
  int64_t best_cost = 0;
  for (size_t job = 0; job < jobs; job++) best_cost = insert(best, job);
  std::mt19937_64 random(1);
  for (int iteration = 0; iteration < iterations; iteration++) {
    Sequence sequence = best, removed;
    while (removed.size() < std::min<size_t>(4, jobs)) {
      auto taken = sequence.begin() + random() % sequence.size();
      removed.push_back(*taken);
      sequence.erase(taken);
    }
    int64_t cost = 0;
    for (size_t job : removed) cost = insert(sequence, job);
    if (cost <= best_cost) best = sequence, best_cost = cost;
  }
  std::cout << "flowtime " << best_cost << "\nsequence";
  for (size_t job : best) std::cout << ' ' << job;
  std::cout << '\n';
}

int main(int argc, char **argv) try {
  std::string mode = argc > 1 ? argv[1] : "";
  if (mode != "own" && mode != "flowblock")
    throw std::runtime_error("usage: iterated_greedy own|flowblock [INSTANCE [ITERATIONS]]");

  FlowblockInstance *instance;
  check(flowblock_instance_named(argc > 2 ? argv[2] : "ta081", &instance));
  std::unique_ptr<FlowblockInstance, void (*)(FlowblockInstance *)> instance_owner(instance, flowblock_instance_free);
  FlowblockEvaluator *evaluator;
  check(flowblock_evaluator_new(instance, "flowtime", nullptr, &evaluator));
  std::unique_ptr<FlowblockEvaluator, void (*)(FlowblockEvaluator *)> evaluator_owner(evaluator, flowblock_evaluator_free);

  size_t jobs, machines;
  check(flowblock_instance_size(instance, &jobs, &machines));
  std::vector<Row> times(jobs, Row(machines));
  for (size_t job = 0; job < jobs; job++) check(flowblock_instance_times(instance, job, times[job].data(), machines));

  iterated_greedy(jobs, argc > 3 ? std::stoi(argv[3]) : 1000, [&](Sequence &sequence, size_t job) {
    return mode == "own" ? insert_own(times, sequence, job) : insert_flowblock(evaluator, sequence, job);
  });
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 2;
}
