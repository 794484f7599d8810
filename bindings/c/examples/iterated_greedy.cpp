// An iterated greedy for flowtime, whose own scalar insertion can be switched to flowblock's.
//
//     iterated_greedy own|flowblock [INSTANCE [ITERATIONS]]
#include <algorithm>
#include <flowblock.hpp>
#include <functional>
#include <iostream>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

using flowblock::Sequence;
using Row = std::vector<int64_t>;
// Puts a job at its earliest best position, and gives the new flowtime.
using Insert = std::function<int64_t(Sequence &, size_t)>;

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

static int64_t insert_flowblock(flowblock::Evaluator &evaluator, Sequence &sequence, size_t job) {
  // The evaluator keeps whatever the new sequence shares with its last one.
  evaluator.set_sequence(sequence);
  auto [position, cost] = *evaluator.best(flowblock::Move::insert(job));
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

  auto instance = flowblock::Instance::named(argc > 2 ? argv[2] : "ta081");
  flowblock::Evaluator evaluator(instance, "flowtime");
  std::vector<Row> times;
  for (size_t job = 0; job < instance.jobs(); job++) times.push_back(instance.times(job));

  iterated_greedy(instance.jobs(), argc > 3 ? std::stoi(argv[3]) : 1000, [&](Sequence &sequence, size_t job) {
    return mode == "own" ? insert_own(times, sequence, job) : insert_flowblock(evaluator, sequence, job);
  });
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 2;
}
