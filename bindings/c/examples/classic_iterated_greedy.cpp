// The iterated greedy of Ruiz and Stützle (2007) for makespan with unlimited buffers. Its moves are
// priced by its own Taillard acceleration or by flowblock. Both print the same sequence.
//
//     classic_iterated_greedy own|flowblock [INSTANCE [ITERATIONS]]
#include <algorithm>
#include <chrono>
#include <cmath>
#include <flowblock.hpp>
#include <iostream>
#include <memory>
#include <numeric>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

using flowblock::Sequence;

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
  // Takes each job of `order` in turn to its best position, and gives the makespan.
  virtual int64_t reinsert_each(Sequence &sequence, const Sequence &order) = 0;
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

  int64_t reinsert_each(Sequence &sequence, const Sequence &order) override {
    int64_t makespan = 0;
    for (size_t job : order) {
      sequence.erase(std::find(sequence.begin(), sequence.end(), job));
      makespan = insert(sequence, job);
    }
    return makespan;
  }
};

class FlowblockMoves : public Moves {
  flowblock::Evaluator evaluator;

 public:
  explicit FlowblockMoves(const Times &times)
      : evaluator(flowblock::Instance::from_jobs(times.cells, times.jobs).set_buffers("unlimited"), "makespan") {}

  int64_t insert(Sequence &sequence, size_t job) override {
    evaluator.set_sequence(sequence);
    auto [position, makespan] = *evaluator.best(flowblock::Move::insert(job));
    sequence.insert(sequence.begin() + position, job);
    return makespan;
  }

  int64_t reinsert_each(Sequence &sequence, const Sequence &order) override {
    evaluator.set_sequence(sequence);
    int64_t makespan = evaluator.reinsert_each(order, /*sideways=*/true);
    sequence = evaluator.sequence();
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
    solution.makespan = moves.reinsert_each(solution.sequence, order);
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
  auto instance = flowblock::Instance::named(name);
  Times times{instance.jobs(), instance.machines(), {}};
  for (size_t job = 0; job < times.jobs; job++)
    for (int64_t time : instance.times(job)) times.cells.push_back(time);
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
