// An evaluator names its method.
#include <flowblock.hpp>

#include "check.h"

using namespace flowblock;

int main() {
  const Instance instance = Instance::named("ta001");
  const Evaluator flowtime(instance), makespan(instance, "makespan");
  CHECK(flowtime.method() == "blocking" && Evaluator(makespan).method() == "wavefront");

  const char *first, *second;
  OK(flowblock_evaluator_method(flowtime.get(), &first));
  OK(flowblock_evaluator_method(makespan.get(), &second));
  CHECK(!strcmp(first, "blocking") && !strcmp(second, "wavefront"));
  CHECK(flowblock_evaluator_method(flowtime.get(), nullptr) == FLOWBLOCK_BAD_POINTER);
}
