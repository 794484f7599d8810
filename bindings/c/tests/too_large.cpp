// A population that does not fit is refused.
#include <sys/resource.h>

#include <flowblock.hpp>

#include "check.h"

using namespace flowblock;

int main() {
  // The sequences alone would take 8 TB, in case the cap is not honoured.
  const size_t size = 1000000;
  const rlimit cap{rlim_t{1} << 38, rlim_t{1} << 38};
  setrlimit(RLIMIT_AS, &cap);
  const Instance instance = Instance::from_jobs(std::vector<int64_t>(size, 1), size);
  const std::vector<const FlowblockInstance *> members(size, instance.get());
  FlowblockPopulation *population = nullptr;
  CHECK(flowblock_population_new(members.data(), size, "makespan", nullptr, &population) == FLOWBLOCK_INVALID);
  CHECK(!population && strstr(flowblock_last_error(), "not enough memory for the population"));
}
