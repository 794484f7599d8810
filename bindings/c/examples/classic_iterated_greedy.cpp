// The iterated greedy of Ruiz and Stützle (2007) for makespan with unlimited buffers. Its moves are
// priced by its own Taillard acceleration or by flowblock. Both print the same sequence.
//
//     classic_iterated_greedy own|flowblock [INSTANCE [ITERATIONS]]
#include <flowblock.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>
#include <memory>
#include <numeric>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

using Sequence = std::vector<size_t>;

struct Times {
  size_t jobs, machines;
  std::vector<int64_t> cells;
  const int64_t *of(size_t job) const { return &cells[job * machines]; }
};

// The two things that the search asks of its evaluator. Ties go to the earliest position.
struct Moves {
  virtual ~Moves() = default;
  // Puts a new job at its best position, and gives the makespan.
  virtual int64_t insert(Sequence &sequence, size_t job) = 0;
  // Takes each job of `order` in turn to its best position if that gains, and gives the makespan.
  virtual int64_t reinsert_each(Sequence &sequence, const Sequence &order, int64_t makespan) = 0;
};

class OwnMoves : public Moves {
  const Times &times;
  std::vector<int64_t> heads, tails;

  // Taillard's acceleration: the least makespan with `job` inserted, and where.
  std::pair<int64_t, size_t> best_insertion(const Sequence &sequence, size_t job) {
    const size_t m = times.machines, len = sequence.size();
    std::fill_n(&tails[len * m], m, 0);
    for (size_t k = len; k-- > 0;) {
      const int64_t *work = times.of(sequence[k]);
      int64_t time = 0;
      for (size_t i = m; i-- > 0;) tails[k * m + i] = time = std::max(time, tails[(k + 1) * m + i]) + work[i];
    }
    std::fill(heads.begin(), heads.end(), 0);
    std::pair<int64_t, size_t> best{INT64_MAX, 0};
    for (size_t k = 0; k <= len; k++) {
      const int64_t *own = times.of(job), *next = times.of(k < len ? sequence[k] : job);
      int64_t end = 0, head = 0, makespan = 0;
      for (size_t i = 0; i < m; i++) {
        end = std::max(end, heads[i]) + own[i];
        makespan = std::max(makespan, end + tails[k * m + i]);
        heads[i] = head = std::max(head, heads[i]) + next[i];
      }
      best = std::min(best, {makespan, k});
    }
    return best;
  }

 public:
  explicit OwnMoves(const Times &times) : times(times), heads(times.machines), tails(times.cells.size()) {}

  int64_t insert(Sequence &sequence, size_t job) override {
    auto [makespan, position] = best_insertion(sequence, job);
    sequence.insert(sequence.begin() + position, job);
    return makespan;
  }

  int64_t reinsert_each(Sequence &sequence, const Sequence &order, int64_t makespan) override {
    for (size_t job : order) {
      auto home = sequence.erase(std::find(sequence.begin(), sequence.end(), job));
      auto [found, position] = best_insertion(sequence, job);
      sequence.insert(found < makespan ? sequence.begin() + position : home, job);
      makespan = std::min(makespan, found);
    }
    return makespan;
  }
};

static void check(FlowblockStatus status) {
  if (status != FLOWBLOCK_OK) throw std::runtime_error(flowblock_last_error());
}

class FlowblockMoves : public Moves {
  // One job for each lane of the widest backend.
  static constexpr size_t BATCH = 32;
  FlowblockEvaluator *evaluator;

 public:
  explicit FlowblockMoves(const Times &times) {
    FlowblockInstance *instance;
    check(flowblock_instance_new(times.cells.data(), times.jobs, times.machines, nullptr, &instance));
    std::unique_ptr<FlowblockInstance, void (*)(FlowblockInstance *)> owner(instance, flowblock_instance_free);
    check(flowblock_instance_set_buffers(instance, "unlimited"));
    check(flowblock_evaluator_new(instance, "makespan", nullptr, &evaluator));
  }
  FlowblockMoves(const FlowblockMoves &) = delete;
  ~FlowblockMoves() override { flowblock_evaluator_free(evaluator); }

  int64_t insert(Sequence &sequence, size_t job) override {
    size_t position;
    int64_t makespan;
    check(flowblock_evaluator_set_sequence(evaluator, sequence.data(), sequence.size()));
    check(flowblock_evaluator_best(evaluator, FLOWBLOCK_INSERT, job, 0, 0, FLOWBLOCK_NONE, INT64_MAX, false,
                                   &position, &makespan));
    sequence.insert(sequence.begin() + position, job);
    return makespan;
  }

  // Most jobs cannot gain, so this prices a batch of them at once and skips to the first that can.
  int64_t reinsert_each(Sequence &sequence, const Sequence &order, int64_t makespan) override {
    uint32_t kinds[BATCH];
    size_t homes[BATCH], targets[BATCH], len;
    int64_t makespans[BATCH];
    std::fill_n(kinds, BATCH, FLOWBLOCK_REINSERT);
    check(flowblock_evaluator_set_sequence(evaluator, sequence.data(), sequence.size()));
    for (size_t next = 0; next < order.size();) {
      size_t count = std::min(BATCH, order.size() - next);
      for (size_t k = 0; k < count; k++) check(flowblock_evaluator_position(evaluator, order[next + k], &homes[k]));
      check(flowblock_evaluator_best_each(evaluator, kinds, homes, nullptr, count, 0, FLOWBLOCK_NONE, makespan,
                                          false, targets, makespans));
      size_t first = 0;
      while (first < count && targets[first] == FLOWBLOCK_NONE) first++;
      if (first < count) {
        check(flowblock_evaluator_apply(evaluator, FLOWBLOCK_REINSERT, homes[first], 0, targets[first]));
        makespan = makespans[first];
      }
      next += std::min(first + 1, count);
    }
    check(flowblock_evaluator_sequence(evaluator, sequence.data(), sequence.size(), &len));
    return makespan;
  }
};

struct Solution {
  Sequence sequence;
  int64_t makespan = 0;
};

static void descend(Solution &solution, Moves &moves, std::mt19937_64 &random) {
  Sequence order = solution.sequence;
  for (int64_t before = INT64_MAX; solution.makespan < before;) {
    before = solution.makespan;
    // std::shuffle differs between standard libraries.
    for (size_t k = order.size(); k > 1; k--) std::swap(order[k - 1], order[random() % k]);
    solution.makespan = moves.reinsert_each(solution.sequence, order, before);
  }
}

static Solution neh(const Times &times, Moves &moves) {
  auto total = [&](size_t job) { return std::accumulate(times.of(job), times.of(job) + times.machines, int64_t{0}); };
  Sequence order(times.jobs);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) { return total(a) > total(b); });
  Solution solution;
  for (size_t job : order) solution.makespan = moves.insert(solution.sequence, job);
  return solution;
}

static Solution iterated_greedy(const Times &times, int iterations, Moves &moves) {
  const size_t jobs_removed = 4;
  const double mean_time = std::accumulate(times.cells.begin(), times.cells.end(), 0.0) / times.cells.size();
  const double temperature = 0.4 * mean_time / 10;
  std::mt19937_64 random(1);
  Solution current = neh(times, moves);
  descend(current, moves, random);
  Solution best = current;
  for (int iteration = 0; iteration < iterations; iteration++) {
    Solution trial = current;
    Sequence removed;
    while (removed.size() < std::min(jobs_removed, times.jobs)) {
      auto taken = trial.sequence.begin() + random() % trial.sequence.size();
      removed.push_back(*taken);
      trial.sequence.erase(taken);
    }
    for (size_t job : removed) trial.makespan = moves.insert(trial.sequence, job);
    descend(trial, moves, random);
    if (trial.makespan < best.makespan) best = trial;
    if (std::ldexp(random(), -64) <= std::exp((current.makespan - trial.makespan) / temperature)) current = trial;
  }
  return best;
}

static Times taillard(const char *name) {
  FlowblockInstance *instance;
  check(flowblock_instance_named(name, &instance));
  std::unique_ptr<FlowblockInstance, void (*)(FlowblockInstance *)> owner(instance, flowblock_instance_free);
  Times times;
  check(flowblock_instance_size(instance, &times.jobs, &times.machines));
  times.cells.resize(times.jobs * times.machines);
  for (size_t job = 0; job < times.jobs; job++)
    check(flowblock_instance_times(instance, job, &times.cells[job * times.machines], times.machines));
  return times;
}

int main(int argc, char **argv) try {
  std::string mode = argc > 1 ? argv[1] : "";
  if (mode != "own" && mode != "flowblock")
    throw std::runtime_error("usage: classic_iterated_greedy own|flowblock [INSTANCE [ITERATIONS]]");
  Times times = taillard(argc > 2 ? argv[2] : "ta081");

  auto began = std::chrono::steady_clock::now();
  std::unique_ptr<Moves> moves;
  if (mode == "own") moves = std::make_unique<OwnMoves>(times);
  else moves = std::make_unique<FlowblockMoves>(times);
  Solution best = iterated_greedy(times, argc > 3 ? std::stoi(argv[3]) : 2000, *moves);
  std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - began;

  std::cout << "makespan " << best.makespan << "\nsequence";
  for (size_t job : best.sequence) std::cout << ' ' << job;
  std::cout << std::endl;
  std::cerr << mode << ": " << elapsed.count() << " s\n";
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 2;
}
