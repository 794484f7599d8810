// The reference for moves agrees with values worked by hand, and with an evaluator.
#include <flowblock.hpp>

#include "check.h"

using namespace flowblock;

static bool same(std::optional<Candidate> one, std::optional<Candidate> other) {
  if (!one || !other) return !one && !other;
  return one->position == other->position && one->cost == other->cost;
}

int main() {
  const Instance small = Instance::from_jobs({{1}, {5}, {3}});
  CHECK(reference_costs(small, {0, 1}, Move::insert(2)) == (std::vector<int64_t>{16, 14, 16}));
  CHECK(same(reference_best(small, {0, 1}, Move::insert(2)), Candidate{1, 14}));
  CHECK(same(reference_first(small, {0, 1}, Move::insert(2), "flowtime", 17), Candidate{0, 16}));

  const Instance instance = Instance::named("ta001");
  const Sequence sequence = {4, 9, 0, 7, 2, 11, 3, 8};
  Evaluator evaluator(instance, "makespan");
  const int64_t cost = evaluator.set_sequence(sequence);
  for (Move move : {Move::insert(1), Move::reinsert(2), Move::swap(2), Move::block(2, 3)}) {
    CHECK(reference_costs(instance, sequence, move, "makespan") == evaluator.costs(move));
    for (int64_t cutoff : {no_cutoff, cost + 40, int64_t(0)})
      for (Range range : {Range{}, Range{1, 5}})
        for (Tie tie : {Tie::earliest, Tie::latest}) {
          CHECK(same(reference_best(instance, sequence, move, "makespan", cutoff, range, tie),
                     evaluator.best(move, cutoff, range, tie)));
          CHECK(same(reference_first(instance, sequence, move, "makespan", cutoff, range, tie),
                     evaluator.first(move, cutoff, range, tie)));
        }
  }

  int64_t costs[8];
  size_t count;
  auto status = [&](uint32_t kind, size_t index) {
    return flowblock_reference_costs(instance.get(), nullptr, sequence.data(), 8, kind, index, 0, costs, 8, &count);
  };
  CHECK(status(FLOWBLOCK_SWAP, 7) == FLOWBLOCK_OK && count == 8);
  CHECK(status(FLOWBLOCK_INSERT, 1) == FLOWBLOCK_BAD_LENGTH);
  CHECK(status(FLOWBLOCK_INSERT, 4) == FLOWBLOCK_INVALID && status(FLOWBLOCK_SWAP, 8) == FLOWBLOCK_INVALID);
}
