// Named algorithms give, on each kind of line, the results that this release gave. With the argument
// "print" it prints them instead, which is how seeded.inc was made from the released library.
#include <inttypes.h>

#include "check.h"

enum { JOBS = 20, MACHINES = 5, FAMILIES = 3 };

static const char *EXPECTED[] = {
#include "seeded.inc"
    NULL};

static const char *LINES[] = {"0", "2", "1,0,unlimited,3", "unlimited", "no-wait", "setups", "families", "dates"};
static const char *ALGORITHMS[] = {"neh", "pw-neh-ls", "bs", "vbih", "ig", "grasp-fpd"};
static const char *OBJECTIVES[] = {"flowtime", "tardiness", "makespan", "weighted-flowtime", "weighted-tardiness"};
#define COUNT(list) (sizeof(list) / sizeof *(list))

static FlowblockInstance *shop_on(const char *line) {
  FlowblockInstance *shop;
  int64_t amounts[MACHINES * JOBS * JOBS], weights[JOBS], release_dates[JOBS];
  size_t families[JOBS];
  for (size_t cell = 0; cell < COUNT(amounts); cell++) amounts[cell] = cell * cell * 7 % 53;
  for (size_t job = 0; job < JOBS; job++) {
    weights[job] = job * 3 % 5;
    release_dates[job] = job * 170 % 700;
    families[job] = job % FAMILIES;
  }
  OK(flowblock_instance_named("ta001:3", &shop));
  OK(flowblock_instance_set_weights(shop, weights, JOBS));
  if (strcmp(line, "setups") == 0) {
    OK(flowblock_instance_set_setups(shop, amounts, JOBS, NULL));
  } else if (strcmp(line, "families") == 0) {
    OK(flowblock_instance_set_setups(shop, amounts, FAMILIES, families));
  } else if (strcmp(line, "dates") == 0) {
    OK(flowblock_instance_set_release_dates(shop, release_dates, JOBS));
    OK(flowblock_instance_set_ready_times(shop, (int64_t[]){10, 0, 300, 0, 450}, MACHINES));
  } else {
    OK(flowblock_instance_set_buffers(shop, line));
  }
  return shop;
}

static void describe_result(char *text, const char *line, const char *algorithm, const char *objective) {
  FlowblockInstance *shop = shop_on(line);
  FlowblockOptions *options;
  size_t sequence[JOBS];
  int64_t value;
  OK(flowblock_options_new(objective, NULL, &options));
  OK(flowblock_options_seed(options, 7));
  OK(flowblock_options_iterations(options, 3));
  OK(flowblock_solve(shop, algorithm, options, sequence, JOBS, &value, NULL, NULL));
  text += sprintf(text, "%s %s %s %" PRId64 ":", line, algorithm, objective, value);
  for (size_t position = 0; position < JOBS; position++) text += sprintf(text, " %zu", sequence[position]);
  flowblock_options_free(options);
  flowblock_instance_free(shop);
}

int main(int argc, char **argv) {
  bool prints = argc > 1 && strcmp(argv[1], "print") == 0;
  size_t run = 0;
  for (size_t line = 0; line < COUNT(LINES); line++) {
    for (size_t algorithm = 0; algorithm < COUNT(ALGORITHMS); algorithm++, run++) {
      char found[200];
      describe_result(found, LINES[line], ALGORITHMS[algorithm], OBJECTIVES[run % COUNT(OBJECTIVES)]);
      if (prints) {
        printf("\"%s\",\n", found);
      } else if (!EXPECTED[run] || strcmp(found, EXPECTED[run]) != 0) {
        fprintf(stderr, "a seeded result has changed to %s\n", found);
        return 1;
      }
    }
  }
  if (!prints) puts("seeded: every line keeps its results");
  return 0;
}
