// Solves one of Taillard's instances. The arguments alone decide the result, on any processor.
//
//     solve [INSTANCE [OBJECTIVE [ALGORITHM [ITERATIONS]]]]
#include <flowblock.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static void check(FlowblockStatus status) {
  if (status == FLOWBLOCK_OK) return;
  fprintf(stderr, "%s\n", flowblock_last_error());
  exit(2);
}

int main(int argc, char **argv) {
  FlowblockInstance *instance;
  check(flowblock_instance_named(argc > 1 ? argv[1] : "ta001", &instance));

  FlowblockOptions *options;
  check(flowblock_options_new(argc > 2 ? argv[2] : "flowtime", NULL, &options));
  check(flowblock_options_iterations(options, argc > 4 ? strtoull(argv[4], NULL, 10) : 20));

  size_t jobs, machines;
  check(flowblock_instance_size(instance, &jobs, &machines));
  size_t *sequence = malloc(jobs * sizeof *sequence);
  int64_t value;
  check(flowblock_solve(instance, argc > 3 ? argv[3] : "auto", options, sequence, jobs, &value, NULL, NULL));

  printf("value %" PRId64 "\nsequence", value);
  for (size_t position = 0; position < jobs; position++) printf(" %zu", sequence[position]);
  printf("\n");

  free(sequence);
  flowblock_options_free(options);
  flowblock_instance_free(instance);
  return 0;
}
