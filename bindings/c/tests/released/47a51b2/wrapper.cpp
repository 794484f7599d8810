// The C++ header passes on each argument, frees each handle, and throws the library's messages.
#include <array>
#include <flowblock.hpp>
#if __cplusplus >= 202002L
#include <span>
#endif

#include "check.h"

using namespace flowblock;
using Costs = std::vector<int64_t>;

#define REFUSED(call, code, cause)                                \
  try {                                                           \
    call;                                                         \
    CHECK(!"it was refused");                                     \
  } catch (const Error &error) {                                  \
    CHECK(error.status() == code && strstr(error.what(), cause)); \
  }

static Instance small() { return Instance::from_jobs({{1, 9}, {1, 1}, {9, 1}}); }

static bool same(std::optional<Candidate> found, size_t position, int64_t cost) {
  return found && found->position == position && found->cost == cost;
}

static void lists_of_any_integers() {
  Evaluator evaluator(Instance::from_jobs(TIMES, 3));
  size_t plain[] = {2, 0, 1};
  CHECK(evaluator.evaluate({2, 0, 1}) == 41 && evaluator.evaluate(plain) == 41);
  CHECK(evaluator.evaluate(std::vector<int>{2, 0, 1}) == 41);
  CHECK(evaluator.evaluate(std::array<uint16_t, 3>{2, 0, 1}) == 41);
  CHECK(evaluator.evaluate({plain, 1}) == 9 && evaluator.evaluate({0, 1}) == 22 && evaluator.evaluate({}) == 0);
#if __cplusplus >= 202002L
  CHECK(evaluator.evaluate(std::span(plain)) == 41);
#endif
  CHECK(evaluator.evaluate_batch({0, 1, 2, 2, 0, 1}, 2) == Costs({37, 41}));
  CHECK(Instance::from_jobs(std::vector<std::vector<int>>{{1, 2}, {3, 4}}).times(1) == Costs({3, 4}));
  static_assert(!std::is_convertible_v<std::vector<double>, Amounts>, "times are never cut to whole numbers");

  REFUSED(evaluator.evaluate(std::vector<int>{0, -1}), FLOWBLOCK_INVALID, "-1 is out of range");
  REFUSED(small().set_due_dates(std::vector<uint64_t>{1, 2, UINT64_MAX}), FLOWBLOCK_INVALID, "out of range");
  REFUSED(evaluator.evaluate_batch({0, 1, 2}, 2), FLOWBLOCK_BAD_LENGTH, "found 3");
  REFUSED(Instance::from_jobs({{1, 2}, {3}, {4, 5, 6}}), FLOWBLOCK_BAD_LENGTH, "expected 2 times in each row");
  REFUSED(Instance::from_jobs(TIMES, 2), FLOWBLOCK_BAD_LENGTH, "found 9");
  REFUSED(Instance::from_jobs(std::vector<Costs>()), FLOWBLOCK_INVALID, "at least one job");
}

static void lines() {
  auto cost = [](const Instance &shop, const char *objective) { return reference_cost(shop, {0, 1, 2}, objective); };
  Costs by_family = {1, 2, 7, 7, 3, 4, 7, 7}, by_job(18);
  by_job[1] = 20;
  CHECK(small().jobs() == 3 && small().machines() == 2);
  Instance buffered = small().set_buffers("1"), copy = small();
  copy = buffered;
  CHECK(cost(copy, "makespan") == 12 && cost(copy.set_buffers("0"), "makespan") == 20);
  CHECK(cost(buffered, "makespan") == 12);
  CHECK(cost(small().set_setups(by_family, 2, {0, 0, 1}), "flowtime") == 10 + 14 + 25);
  CHECK(cost(small().set_setups(by_job), "flowtime") == 10 + 23 + 32);
  CHECK(cost(small().set_weights({2, 0, 3}).set_due_dates({9, 0, 18}), "weighted-tardiness") == 2 * 1 + 3 * 2);
  CHECK(cost(small().set_ready_times({0, 5}).set_release_dates({1, 0, 30}), "flowtime") == 13 + 15 + 10);
  REFUSED(small().set_setups(by_family), FLOWBLOCK_BAD_LENGTH, "expected 18 setups");
  REFUSED(small().set_setups({}, SIZE_MAX / 2 + 1, {0, 0, 1}), FLOWBLOCK_BAD_LENGTH, "setups");
  REFUSED(small().set_setups(by_family, 2, {0, 1}), FLOWBLOCK_BAD_LENGTH, "expected 3 families");
}

static void moves() {
  Evaluator evaluator(Instance::from_jobs(TIMES, 3), "flowtime", "portable");
  CHECK(evaluator.set_sequence({0, 1}) == 22 && !evaluator.position(2));
  CHECK(evaluator.costs(Move::insert(2)) == Costs({41, 35, 37}));
  CHECK(evaluator.costs(Move::insert(2), {1, 2}) == Costs({35}));
  CHECK(same(evaluator.best(Move::insert(2)), 1, 35) && !evaluator.best(Move::insert(2), 35));
  CHECK(same(evaluator.best(Move::insert(2), no_cutoff, {2}), 2, 37));
  CHECK(evaluator.apply(Move::insert(2), 0) == 41 && evaluator.position(2) == 0u);
  CHECK(evaluator.cost_of(Move::reinsert(0), 2) == 37 && evaluator.departures(0) == Costs({4, 7, 9}));
  auto each = evaluator.best_each({Move::block(1, 2), Move::swap(0)}, 38, {0, 1});
  CHECK(each.size() == 2 && same(each[0], 0, 37) && !each[1]);
  REFUSED(evaluator.apply(Move::insert(2), 0), FLOWBLOCK_INVALID, "job 2 is repeated");
  REFUSED(Evaluator(small(), "flowtim"), FLOWBLOCK_INVALID, "'flowtime'");

  Evaluator copy = evaluator, ties(Instance::from_jobs({{1}, {1}, {1}}));
  CHECK(copy.remove(0) == 2 && copy.sequence() == Sequence({0, 1}) && evaluator.cost() == 41);
  ties.set_sequence({0, 1});
  copy = ties;
  CHECK(same(copy.best(Move::insert(2), no_cutoff, {}, Tie::latest), 2, 6));
  CHECK(same(copy.best_each({Move::insert(2)}, no_cutoff, {}, Tie::latest)[0], 2, 6));
}

static void steps_of_a_search() {
  Evaluator evaluator(Instance::from_jobs(TIMES, 3));
  evaluator.set_sequence({0, 1});
  // The targets cost 41, 35 and 37.
  Move change = Move::insert(2);
  CHECK(same(evaluator.first(change, 42), 0, 41) && same(evaluator.first(change, 41), 1, 35));
  CHECK(same(evaluator.first(change, 41, {}, Tie::latest), 2, 37) && same(evaluator.first(change, 41, {2}), 2, 37));
  CHECK(!evaluator.first(change, 35));
  CHECK(evaluator.cost_below(change, 2, 38) == 37 && !evaluator.cost_below(change, 2, 37));
  REFUSED(evaluator.cost_below(change, 3, 38), FLOWBLOCK_INVALID, "position 3");
  REFUSED(evaluator.reinsert_each({0, 2}), FLOWBLOCK_INVALID, "job 2");
  evaluator.apply(change, 0);
  CHECK(evaluator.reinsert_each({2}) == 35 && evaluator.sequence() == Sequence({0, 2, 1}));
  // A call that has nowhere to put its result moves nothing.
  size_t job = 2;
  evaluator.set_sequence({2, 0, 1});
  CHECK(flowblock_evaluator_reinsert_each(evaluator.get(), &job, 1, false, nullptr) == FLOWBLOCK_BAD_POINTER);
  CHECK(evaluator.cost() == 41);

  Evaluator ties(Instance::from_jobs({{1}, {1}, {1}}));
  ties.set_sequence({0, 1, 2});
  CHECK(ties.reinsert_each({2}) == 6 && ties.sequence() == Sequence({0, 1, 2}));
  CHECK(ties.reinsert_each({2}, true) == 6 && ties.sequence() == Sequence({2, 0, 1}));
}

static void population() {
  Instance shop = Instance::from_jobs(TIMES, 3);
  Population members({shop, shop, Instance::from_jobs({{1, 1, 1}, {1, 1, 1}, {1, 1, 1}})});
  members.set_sequence(0, {0, 1});
  members.copy_sequence(0, 2);
  CHECK(members.members() == 3 && members.costs() == Costs({22, 0, 7}));
  members.insert({2, 2, 2});
  CHECK(members.costs() == Costs({35, 9, 12}) && members.sequence(0) == Sequence({0, 2, 1}));
  Population copy = members;
  CHECK(members.remove({1, 99, 2}, {true, false, true}) == Sequence({2, FLOWBLOCK_NONE, 1}));
  CHECK(members.costs() == Costs({22, 9, 7}) && copy.costs() == Costs({35, 9, 12}));
  members = copy;
  members.set_sequence(1, {2, 0, 1});
  members.reinsert({0, 0, 2}, {false, false, true});
  CHECK(members.costs() == Costs({35, 41, 12}) && members.sequence(2) == Sequence({1, 2, 0}));
  members.reinsert({0, 0, 0});
  CHECK(members.costs() == Costs({35, 35, 12}));
  REFUSED(members.remove({0, 3, 0}), FLOWBLOCK_INVALID, "member 1: position 3");
  REFUSED(members.remove({0, 0}), FLOWBLOCK_BAD_LENGTH, "expected 3 positions");
  REFUSED(members.insert({0, 0, 0}, {true}), FLOWBLOCK_BAD_LENGTH, "expected 3 flags");
  REFUSED(Population({shop, small()}), FLOWBLOCK_BAD_LENGTH, "member 1");
  CHECK(members.costs() == Costs({35, 35, 12}));
}

static void other_handles() {
  Appender appender(small());
  Beam beam(small(), "makespan");
  Brancher brancher(small());
  int64_t completion;
  size_t nodes, depth;
  bool built;
  check(flowblock_appender_push(appender.get(), 0, &completion));
  check(flowblock_beam_size(beam.get(), &nodes, &depth));
  check(flowblock_brancher_strengthen(brancher.get(), 0, &built));
  CHECK(completion == 10 && nodes == 1 && !built);
  REFUSED(check(flowblock_appender_push(appender.get(), 0, &completion)), FLOWBLOCK_INVALID, "repeated");
}

static void solving() {
  Instance shop = Instance::from_jobs(TIMES, 3);
  Solution proof = solve(shop, "exact");
  CHECK(proof.sequence == Sequence({0, 2, 1}) && proof.value == 35 && proof.lower_bound == 35 && !proof.cut_off);
  CHECK(solve(shop, "exact", Options().hint({7, 2}).fix(1).threads(2).memory_limit(1 << 20)).value == 39);
  CHECK(solve(shop, "ig", Options().start({2, 0, 1}).target(41).time_limit(60)).value <= 41);
  auto seeded = [](uint64_t seed) {
    return solve(Instance::named("ta011"), "ig", Options("makespan").seed(seed).iterations(3)).sequence;
  };
  CHECK(seeded(1) == seeded(1) && seeded(1) != seeded(2));
  CHECK(solve(Instance::named("ta121"), "spt").sequence.size() == 200);
  Options cancelled;
  cancelled.cancel();
  CHECK(solve(shop, "neh", cancelled).cut_off);
  REFUSED(Options().time_limit(-1), FLOWBLOCK_INVALID, "time");
}

int main() {
  lists_of_any_integers();
  lines();
  moves();
  steps_of_a_search();
  population();
  other_handles();
  solving();
  puts("wrapper: the C++ header works");
}
