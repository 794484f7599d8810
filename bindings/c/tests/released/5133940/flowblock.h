// flowblock: exact SIMD move evaluation for the blocking flow shop.
// Generated from bindings/c/src; docs/bindings.md says how.
//
// - Jobs, machines, positions and nodes count from 0.
// - A call that fails changes nothing, and flowblock_last_error() says why.
// - Every pointer must be null or valid for its length, and no two buffers may overlap. Null is an
//   error unless a function allows it or the length is 0.
// - A handle is freed once, by its own function. Handles do not depend on each other's lifetimes.
// - Instances and options may be read by several threads at once; other handles by one at a time.

#ifndef FLOWBLOCK_H
#define FLOWBLOCK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The `end` of a range that runs to the last target, and the position when no move was found.
#define FLOWBLOCK_NONE SIZE_MAX

// What a call came to. Later releases may add codes.
typedef enum {
  // It succeeded.
  FLOWBLOCK_OK = 0,
  // A pointer was null or misaligned.
  FLOWBLOCK_BAD_POINTER = 1,
  // A buffer was too short, or a length impossible.
  FLOWBLOCK_BAD_LENGTH = 2,
  // An argument was refused: a bad index, a repeated job, an unknown name and so on.
  FLOWBLOCK_INVALID = 3,
  // The processor lacks the backend.
  FLOWBLOCK_UNSUPPORTED = 4,
  // A fault in the library was caught. Free the handles that the call used.
  FLOWBLOCK_INTERNAL = 5,
} FlowblockStatus;

// The `kind` of a move, which comes with an `index` and a `size`. Only a block uses the size.
// A target is the position of the job, or of the block's first job, afterwards.
typedef enum {
  // Adds the job `index`.
  FLOWBLOCK_INSERT = 0,
  // Moves the job at position `index`.
  FLOWBLOCK_REINSERT = 1,
  // Exchanges the job at position `index` with the one at the target.
  FLOWBLOCK_SWAP = 2,
  // Moves `size` jobs from position `index` on.
  FLOWBLOCK_BLOCK = 3,
} FlowblockMove;

// A partial sequence that grows at its end, and what each unscheduled job would do there.
typedef struct FlowblockAppender FlowblockAppender;

// Partial sequences of one length, the nodes, whose children are scored together.
typedef struct FlowblockBeam FlowblockBeam;

// A sequence, partial or complete, with the cache that prices moves on it.
typedef struct FlowblockEvaluator FlowblockEvaluator;

// Processing times, with optional due dates.
typedef struct FlowblockInstance FlowblockInstance;

// What to minimise and when to stop.
typedef struct FlowblockOptions FlowblockOptions;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, as static text.
const char *flowblock_version(void);

// Why this thread's last failed call failed. The text lives until its next failure.
const char *flowblock_last_error(void);

// An empty sequence. `backend` is as for an evaluator.
FlowblockStatus flowblock_appender_new(const FlowblockInstance *instance,
                                       const char *backend,
                                       FlowblockAppender **appender);

// Frees an appender. Null is allowed.
void flowblock_appender_free(FlowblockAppender *appender);

// Goes back to the empty sequence.
FlowblockStatus flowblock_appender_clear(FlowblockAppender *appender);

// Appends `job`, and gives its completion time.
FlowblockStatus flowblock_appender_push(FlowblockAppender *appender,
                                        size_t job,
                                        int64_t *completion);

// Gives the unscheduled jobs and their `count`. The two functions below keep to their order.
FlowblockStatus flowblock_appender_unscheduled(const FlowblockAppender *appender,
                                               size_t *jobs,
                                               size_t capacity,
                                               size_t *count);

// Scores each unscheduled job by its `waste` (idle plus blocking time), its `completion`, and its
// idle time, blocking time and departure on each machine. Those three lists may be null.
FlowblockStatus flowblock_appender_scores(FlowblockAppender *appender,
                                          double waste,
                                          double completion,
                                          const double *idle,
                                          const double *blocking,
                                          const double *departure,
                                          size_t machines,
                                          double *scores,
                                          size_t capacity);

// Gives each unscheduled job's total `idle` and `blocking` time, each with room for `capacity`,
// and its `departures`, one row of all those jobs for each machine.
FlowblockStatus flowblock_appender_evaluate(FlowblockAppender *appender,
                                            int64_t *idle,
                                            int64_t *blocking,
                                            size_t capacity,
                                            int64_t *departures,
                                            size_t departures_capacity);

// One empty node. `objective` and `backend` are as for an evaluator.
FlowblockStatus flowblock_beam_new(const FlowblockInstance *instance,
                                   const char *objective,
                                   const char *backend,
                                   FlowblockBeam **beam);

// Frees a beam. Null is allowed.
void flowblock_beam_free(FlowblockBeam *beam);

// Goes back to one empty node.
FlowblockStatus flowblock_beam_reset(FlowblockBeam *beam);

// Gives the number of nodes, and the number of jobs in each.
FlowblockStatus flowblock_beam_size(const FlowblockBeam *beam, size_t *nodes, size_t *depth);

// Gives the cost of each node.
FlowblockStatus flowblock_beam_costs(const FlowblockBeam *beam, int64_t *costs, size_t capacity);

// Gives when the last job of `node` leaves each machine.
FlowblockStatus flowblock_beam_departures(const FlowblockBeam *beam,
                                          size_t node,
                                          int64_t *departures,
                                          size_t capacity);

// Gives the jobs of `node`.
FlowblockStatus flowblock_beam_sequence(const FlowblockBeam *beam,
                                        size_t node,
                                        size_t *sequence,
                                        size_t capacity);

// Gives up to `capacity` children with the lowest scores, lowest first, and their `count`.
// A score sums the node's and the job's, either of which may be null or hold infinity to rule
// children out, and the job's weighted `waste`, `completion` and `tardiness`.
FlowblockStatus flowblock_beam_best_children(FlowblockBeam *beam,
                                             const double *node_scores,
                                             size_t node_count,
                                             const double *job_scores,
                                             size_t job_count,
                                             double waste,
                                             double completion,
                                             double tardiness,
                                             size_t *nodes,
                                             size_t *jobs,
                                             double *scores,
                                             size_t capacity,
                                             size_t *count);

// Goes one job deeper: each of `count` pairs of a node and a job becomes a node.
FlowblockStatus flowblock_beam_advance(FlowblockBeam *beam,
                                       const size_t *nodes,
                                       const size_t *jobs,
                                       size_t count);

// Keeps the nodes whose entry in `keep` is true.
FlowblockStatus flowblock_beam_retain(FlowblockBeam *beam, const bool *keep, size_t count);

// An evaluator with an empty sequence. `objective` is "flowtime", "tardiness" or "makespan", and
// `backend` is "auto", "scalar", "portable", "avx2" or "avx512". Null is the first of each.
FlowblockStatus flowblock_evaluator_new(const FlowblockInstance *instance,
                                        const char *objective,
                                        const char *backend,
                                        FlowblockEvaluator **evaluator);

// Frees an evaluator. Null is allowed.
void flowblock_evaluator_free(FlowblockEvaluator *evaluator);

// Replaces the current sequence.
FlowblockStatus flowblock_evaluator_set_sequence(FlowblockEvaluator *evaluator,
                                                 const size_t *sequence,
                                                 size_t len);

// Gives the current sequence and its length.
FlowblockStatus flowblock_evaluator_sequence(const FlowblockEvaluator *evaluator,
                                             size_t *sequence,
                                             size_t capacity,
                                             size_t *len);

// Gives the cost of the current sequence.
FlowblockStatus flowblock_evaluator_cost(const FlowblockEvaluator *evaluator, int64_t *cost);

// Gives where `job` is, or FLOWBLOCK_NONE if it is not in the sequence.
FlowblockStatus flowblock_evaluator_position(const FlowblockEvaluator *evaluator,
                                             size_t job,
                                             size_t *position);

// Gives when the job at `position` leaves each machine.
FlowblockStatus flowblock_evaluator_departures(FlowblockEvaluator *evaluator,
                                               size_t position,
                                               int64_t *departures,
                                               size_t capacity);

// Makes a move with the target `to`.
FlowblockStatus flowblock_evaluator_apply(FlowblockEvaluator *evaluator,
                                          uint32_t kind,
                                          size_t index,
                                          size_t size,
                                          size_t to);

// Takes out the job at `position`, and gives it.
FlowblockStatus flowblock_evaluator_remove(FlowblockEvaluator *evaluator,
                                           size_t position,
                                           size_t *job);

// Gives what the sequence would cost after a move with the target `to`.
FlowblockStatus flowblock_evaluator_cost_of(FlowblockEvaluator *evaluator,
                                            uint32_t kind,
                                            size_t index,
                                            size_t size,
                                            size_t to,
                                            int64_t *cost);

// Gives the cost of a move at each target from `begin` up to `end`, and their `count`.
FlowblockStatus flowblock_evaluator_costs(FlowblockEvaluator *evaluator,
                                          uint32_t kind,
                                          size_t index,
                                          size_t size,
                                          size_t begin,
                                          size_t end,
                                          int64_t *costs,
                                          size_t capacity,
                                          size_t *count);

// Gives the cheapest target from `begin` up to `end` that costs less than `cutoff`, with ties to
// the earliest or the `latest`. INT64_MAX is no cutoff. The target that changes nothing never
// counts. Without such a target, `position` is FLOWBLOCK_NONE and `cost` is the cutoff.
FlowblockStatus flowblock_evaluator_best(FlowblockEvaluator *evaluator,
                                         uint32_t kind,
                                         size_t index,
                                         size_t size,
                                         size_t begin,
                                         size_t end,
                                         int64_t cutoff,
                                         bool latest,
                                         size_t *position,
                                         int64_t *cost);

// Gives the cost of any sequence. The current one does not change.
FlowblockStatus flowblock_evaluator_evaluate(FlowblockEvaluator *evaluator,
                                             const size_t *sequence,
                                             size_t len,
                                             int64_t *cost);

// Gives the costs of `count` sequences of `len` jobs each, which lie one after another.
FlowblockStatus flowblock_evaluator_evaluate_batch(FlowblockEvaluator *evaluator,
                                                   const size_t *sequences,
                                                   size_t count,
                                                   size_t len,
                                                   int64_t *costs);

// Copies `times`, which holds one row of `machines` times for each job. `due_dates` may be null.
FlowblockStatus flowblock_instance_new(const int64_t *times,
                                       size_t jobs,
                                       size_t machines,
                                       const int64_t *due_dates,
                                       FlowblockInstance **instance);

// One of Taillard's instances: "ta001" to "ta120", or "ta001:3" with due dates.
FlowblockStatus flowblock_instance_named(const char *name, FlowblockInstance **instance);

// The instance at `index` among those that flowblock's own tests use. Past the last it fails.
FlowblockStatus flowblock_instance_edge_case(uint64_t seed,
                                             size_t index,
                                             FlowblockInstance **instance);

// Frees an instance. Null is allowed.
void flowblock_instance_free(FlowblockInstance *instance);

// Gives the numbers of jobs and machines.
FlowblockStatus flowblock_instance_size(const FlowblockInstance *instance,
                                        size_t *jobs,
                                        size_t *machines);

// Gives the times of `job` on each machine.
FlowblockStatus flowblock_instance_times(const FlowblockInstance *instance,
                                         size_t job,
                                         int64_t *times,
                                         size_t capacity);

// Gives the due date of each job. It fails if there are none.
FlowblockStatus flowblock_instance_due_dates(const FlowblockInstance *instance,
                                             int64_t *due_dates,
                                             size_t capacity);

// The cost of a sequence by the plain reference. A null `objective` is flowtime.
FlowblockStatus flowblock_reference_cost(const FlowblockInstance *instance,
                                         const char *objective,
                                         const size_t *sequence,
                                         size_t len,
                                         int64_t *cost);

// The name of the algorithm at `index` as static text, or null past the last.
const char *flowblock_algorithm_name(size_t index);

// Options with seed 0, one thread and 1 GiB. `objective` and `backend` are as for an evaluator.
// With no limit set, a metaheuristic runs for jobs times machines milliseconds.
FlowblockStatus flowblock_options_new(const char *objective,
                                      const char *backend,
                                      FlowblockOptions **options);

// Frees options. Null is allowed.
void flowblock_options_free(FlowblockOptions *options);

// Stops after this long.
FlowblockStatus flowblock_options_time_limit(FlowblockOptions *options, double seconds);

// Stops after this many iterations. Without a time limit, a seed then replays exactly.
FlowblockStatus flowblock_options_iterations(FlowblockOptions *options, uint64_t count);

// Stops at this value or below.
FlowblockStatus flowblock_options_target(FlowblockOptions *options, int64_t value);

// Seeds the random choices.
FlowblockStatus flowblock_options_seed(FlowblockOptions *options, uint64_t seed);

// Runs a randomised algorithm on this many threads.
FlowblockStatus flowblock_options_threads(FlowblockOptions *options, size_t threads);

// Caps the bytes in beams, populations and search trees.
FlowblockStatus flowblock_options_memory_limit(FlowblockOptions *options, size_t bytes);

// Copies a complete sequence that the result is never worse than.
FlowblockStatus flowblock_options_start(FlowblockOptions *options,
                                        const size_t *sequence,
                                        size_t len);

// Makes every search with these options, now or later, return its best so far. Any thread may call it.
FlowblockStatus flowblock_options_cancel(const FlowblockOptions *options);

// Runs `algorithm`, such as "bs:x=n", or "auto" if it is null. `options` may be null. Gives the
// best sequence and its value, a `lower_bound` that equals the value only if that is proved
// optimal, and whether the algorithm was `cut_off` before its own end. Those two may be null.
FlowblockStatus flowblock_solve(const FlowblockInstance *instance,
                                const char *algorithm,
                                const FlowblockOptions *options,
                                size_t *sequence,
                                size_t capacity,
                                int64_t *value,
                                int64_t *lower_bound,
                                bool *cut_off);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* FLOWBLOCK_H */
