// Failures are reported at any time in a thread's life, and at any length.
#include <pthread.h>

#include "check.h"

static const char *earlier;

static void fail_with(const char *name) {
  FlowblockInstance *instance;
  CHECK(flowblock_instance_named(name, &instance) == FLOWBLOCK_INVALID);
}

// Runs when thread-local destructors have already run.
static void at_the_end(size_t threads) {
  CHECK(strstr(earlier, "'early'") && strstr(flowblock_last_error(), "'early'"));
  fail_with("late");
  CHECK(strstr(flowblock_last_error(), "'late'"));

  FlowblockInstance *shop;
  FlowblockOptions *options;
  size_t sequence[3];
  int64_t value;
  OK(flowblock_instance_new(TIMES, 3, 3, DUE, &shop));
  OK(flowblock_options_new(NULL, NULL, &options));
  OK(flowblock_options_threads(options, threads));
  OK(flowblock_options_iterations(options, 2));
  OK(flowblock_solve(shop, "ig-ris", options, sequence, 3, &value, NULL, NULL));
  CHECK(value == 35);
  flowblock_options_free(options);
  flowblock_instance_free(shop);
  puts("errors: reported while a thread ends");
}

static void at_process_exit(void) { at_the_end(2); }

// One thread only: glibc leaks the 32 bytes in which Rust registers a thread's first spawn this late.
static void at_thread_exit(void *unused) {
  (void)unused;
  at_the_end(1);
}

static void *fail_early(void *key) {
  fail_with("early");
  earlier = flowblock_last_error();
  if (key) CHECK(pthread_setspecific(*(pthread_key_t *)key, key) == 0);
  return NULL;
}

static void a_long_message_ends_with_a_whole_character(void) {
  char name[4002] = "x";
  for (int letter = 0; letter < 2000; letter++) strcat(name, "\xC3\xA9");
  for (int skipped = 0; skipped < 2; skipped++) {
    fail_with(name + skipped);
    size_t len = strlen(flowblock_last_error());
    CHECK(len > 1000 && flowblock_last_error()[len - 1] == '\xA9');
  }
}

int main(void) {
  pthread_key_t key;
  pthread_t thread;
  CHECK(pthread_key_create(&key, at_thread_exit) == 0);
  CHECK(pthread_create(&thread, NULL, fail_early, &key) == 0 && pthread_join(thread, NULL) == 0);
  CHECK(strcmp(flowblock_last_error(), "") == 0);
  a_long_message_ends_with_a_whole_character();
  fail_early(NULL);
  return atexit(at_process_exit);
}
