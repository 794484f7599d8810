// A chain of setters on a temporary gives an object that lives on, and on a variable changes that.
#include <flowblock.hpp>

#include "check.h"

using namespace flowblock;

static Instance small() { return Instance::from_jobs({{1, 9}, {1, 1}, {9, 1}}); }

// Valgrind reports any use of a handle that is gone.
#define CHECK_SETTER(Type, temporary, call, holds)                   \
  do {                                                               \
    static_assert(std::is_same_v<decltype(temporary.call), Type>);   \
    const auto &bound = temporary.call;                              \
    auto owned = temporary.call;                                     \
    Type variable = temporary;                                       \
    CHECK(&variable.call == &variable);                              \
    for (const Type *it : {&bound, &std::as_const(owned), &std::as_const(variable)}) CHECK(holds); \
  } while (0)

#define CHECK_COST(call, objective, expected) \
  CHECK_SETTER(Instance, small(), call, reference_cost(*it, {0, 1, 2}, objective) == expected)

#define CHECK_OPTION(call) \
  CHECK_SETTER(Options, Options("makespan").hint({1}), call, solve(small(), "exact", *it).value == 12)

int main() {
  CHECK_COST(set_buffers("1"), "makespan", 12);
  CHECK_COST(set_due_dates({9, 0, 18}), "tardiness", 1 + 11 + 2);
  CHECK_COST(set_weights({2, 0, 3}), "weighted-flowtime", 2 * 10 + 3 * 20);
  CHECK_COST(set_release_dates({0, 0, 30}), "makespan", 40);
  CHECK_COST(set_ready_times({5, 0}), "makespan", 25);
  CHECK_COST(set_setups(std::vector<int>(18, 1)), "makespan", 22);
  CHECK_COST(set_setups({0, 4, 0, 0, 0, 0, 0, 0}, 2, {0, 0, 1}), "makespan", 24);

  CHECK_OPTION(time_limit(60));
  CHECK_OPTION(iterations(1000));
  CHECK_OPTION(target(0));
  CHECK_OPTION(seed(1));
  CHECK_OPTION(threads(1));
  CHECK_OPTION(memory_limit(1 << 20));
  CHECK_OPTION(start({2, 1, 0}));
  CHECK_OPTION(hint({1, 0}));
  CHECK_OPTION(fix(0));
}
