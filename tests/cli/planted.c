// An evaluator in 32 bits for `flowblock check`, with a fault on request:
//     planted ASK OBJECTIVE BUFFERS FAULT
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_JOBS = 500, MOST_MACHINES = 60 };

static const char *ask, *objective, *buffers, *fault;
static int n, m, times[MOST_JOBS][MOST_MACHINES], due[MOST_JOBS], weight[MOST_JOBS];
static int start[MOST_JOBS][MOST_MACHINES];

static int is(const char *text, const char *word) { return strcmp(text, word) == 0; }
static int later(int a, int b) { return a > b ? a : b; }

static int next(void) {
  long long number;
  if (scanf("%lld", &number) != 1) exit(0);
  return (int)number;
}

static int cost(const int *sequence, int k) {
  static int leave[MOST_MACHINES];
  const int places = is(buffers, "unlimited") || is(buffers, "no-wait") ? k : atoi(buffers);
  const int machines = is(fault, "sixteen-machines") && m > 16 ? 16 : m;
  const int skips_zeros = is(fault, "skipped-zero");
  int total = 0, end = 0;
  if (!is(fault, "stale-row")) memset(leave, 0, sizeof leave);
  for (int at = 0; at < k; at++) {
    const int job = sequence[at], *time = times[job];
    end = 0;
    if (is(buffers, "no-wait"))
      for (int i = 0, work = 0; i < machines; work += time[i++]) end = later(end, leave[i] - work);
    for (int i = 0; i < machines; i++) {
      start[at][i] = skips_zeros && time[i] == 0 ? end : later(end, leave[i]);
      leave[i] = end = start[at][i] + time[i];
    }
    for (int i = 0; i + 1 < machines && at >= places; i++)
      leave[i] = later(leave[i], start[at - places][i + 1]);
    total += weight[job] * later(0, end - due[job]);
  }
  if (is(fault, "sixteen-bits")) total = (short)total;
  return is(objective, "makespan") ? end : total;
}

// The cost once the `size` jobs from `from` on begin at `to`.
static int cost_of_block(const int *sequence, int k, int from, int size, int to) {
  int moved[MOST_JOBS], other = 0;
  if (is(fault, "block-off-by-one") && size > 1 && to > from) to--;
  for (int at = 0; at < k; at++) {
    if (other == from) other += size;
    moved[at] = at >= to && at < to + size ? sequence[from + at - to] : sequence[other++];
  }
  return cost(moved, k);
}

static void insert(int *sequence, int k) {
  const int last = is(fault, "missed-last") && k > 0 ? k - 1 : k;
  int best = 0, least = 0;
  sequence[k] = next();
  for (int to = 0; to <= last; to++) {
    const int found = cost_of_block(sequence, k + 1, k, 1, to);
    if (to == 0 || found < least || (found == least && is(fault, "latest-tie"))) best = to, least = found;
  }
  printf("%d %d", best, least);
}

static void swap(int *sequence, int k) {
  const int from = next(), job = sequence[from];
  for (int to = 0; to < k; to++) {
    sequence[from] = sequence[to], sequence[to] = job;
    printf("%d ", cost(sequence, k));
    sequence[to] = sequence[from], sequence[from] = job;
  }
}

static void move_block(const int *sequence, int k) {
  const int from = next(), size = is(ask, "block") ? next() : 1;
  const int last = k - size - (is(fault, "missed-last") && k > size);
  for (int to = 0; to <= last; to++) printf("%d ", cost_of_block(sequence, k, from, size, to));
}

static void misbehave(void) {
  if (is(fault, "crash") && n >= 5 && m >= 3) fprintf(stderr, "no room for %d jobs\n", n), abort();
  if (is(fault, "quits") && n >= 4) exit(0);
  if (is(fault, "not-a-number") && times[n - 1][m - 1] > 50) printf("nan ");
  if (is(fault, "hang") && n >= 3 && m >= 2)
    for (volatile int for_ever = 1; for_ever;) {}
}

int main(int count, char **arguments) {
  if (count != 5) return 2;
  ask = arguments[1], objective = arguments[2], buffers = arguments[3], fault = arguments[4];
  do {
    int sequence[MOST_JOBS];
    n = next(), m = next();
    for (int cell = 0; cell < n * m; cell++) times[cell / m][cell % m] = next();
    for (int job = 0; job < n; job++) due[job] = strstr(objective, "tardiness") ? next() : 0;
    for (int job = 0; job < n; job++) weight[job] = strstr(objective, "weighted") ? next() : 1;
    const int k = next();
    for (int at = 0; at < k; at++) sequence[at] = next();

    misbehave();
    if (is(ask, "cost")) printf("%d", cost(sequence, k));
    else if (is(ask, "insert")) insert(sequence, k);
    else if (is(ask, "swap")) swap(sequence, k);
    else move_block(sequence, k);
    printf("\n");
    if (!is(fault, "no-flush")) fflush(stdout);
  } while (!is(fault, "one-question"));
  return 0;
}
