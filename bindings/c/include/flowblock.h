// flowblock: exact SIMD move evaluation for flow shops, blocking or with buffers.
// Generated from bindings/c/src; docs/bindings.md says how.
//
// - Jobs, machines, positions and nodes count from 0.
// - A call that fails changes nothing, and flowblock_last_error() says why.
// - Every pointer must be null or valid for its length, and no two buffers may overlap. Null is an
//   error unless a function allows it or the length is 0.
// - A handle is freed once, by its own function. Handles do not depend on each other's lifetimes.
// - Instances and options may be read by several threads at once; other handles by one at a time.
//   A call that changes a handle must be the only one to use it.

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

// The step of a branch and bound: it appends, bounds and compares prefixes.
typedef struct FlowblockBrancher FlowblockBrancher;

// A sequence, partial or complete, with the cache that prices moves on it.
typedef struct FlowblockEvaluator FlowblockEvaluator;

// Processing times, and the line that they run on, which is blocking unless set otherwise.
typedef struct FlowblockInstance FlowblockInstance;

// What to minimise and when to stop.
typedef struct FlowblockOptions FlowblockOptions;

// A sequence for each of many members, which take each step together. Every value and tie is what an
// evaluator for each member would give.
typedef struct FlowblockPopulation FlowblockPopulation;

// Partial sequences that all hold the same jobs. They never change, so threads may share them.
typedef struct FlowblockPrefixes FlowblockPrefixes;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, as static text.
const char *flowblock_version(void);

// Why this thread's last failed call failed. The text lives until its next failure, even
// in an `atexit` handler or a destructor.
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

// A brancher with the bounds that need no table. `objective` and `backend` are as for an evaluator.
FlowblockStatus flowblock_brancher_new(const FlowblockInstance *instance,
                                       const char *objective,
                                       const char *backend,
                                       FlowblockBrancher **brancher);

// A copy for another thread, which shares the tables and takes the same prefixes.
FlowblockStatus flowblock_brancher_clone(const FlowblockBrancher *brancher,
                                         FlowblockBrancher **copy);

// Frees a brancher. Null is allowed.
void flowblock_brancher_free(FlowblockBrancher *brancher);

// Builds the table for the strongest bounds that fit `bytes`, and says whether it `built` one.
FlowblockStatus flowblock_brancher_strengthen(FlowblockBrancher *brancher,
                                              size_t bytes,
                                              bool *built);

// Gives the empty prefix, whose bound holds for every sequence.
FlowblockStatus flowblock_brancher_root(FlowblockBrancher *brancher, FlowblockPrefixes **root);

// Appends to each of `count` groups of `parents` its job, which must leave all with the same set of
// jobs. Gives the `children` whose bound is below `cutoff`, less some that another dominates.
FlowblockStatus flowblock_brancher_branch(FlowblockBrancher *brancher,
                                          const FlowblockPrefixes *const *parents,
                                          const size_t *jobs,
                                          size_t count,
                                          int64_t cutoff,
                                          FlowblockPrefixes **children);

// Frees prefixes. Null is allowed.
void flowblock_prefixes_free(FlowblockPrefixes *prefixes);

// Gives the number of prefixes, and the number of jobs in each.
FlowblockStatus flowblock_prefixes_size(const FlowblockPrefixes *prefixes,
                                        size_t *count,
                                        size_t *depth);

// Gives the cost of each prefix, and a value that no sequence which begins with it costs less than.
// Each list has room for `capacity`.
FlowblockStatus flowblock_prefixes_costs(const FlowblockPrefixes *prefixes,
                                         int64_t *costs,
                                         int64_t *bounds,
                                         size_t capacity);

// Gives the jobs of the prefix `index`.
FlowblockStatus flowblock_prefixes_sequence(const FlowblockPrefixes *prefixes,
                                            size_t index,
                                            size_t *sequence,
                                            size_t capacity);

// An evaluator with an empty sequence. `objective` is "flowtime", "tardiness", "makespan",
// "weighted-flowtime" or "weighted-tardiness", and `backend` is "auto", "scalar", "portable",
// "avx2" or "avx512". Null is the first of each.
FlowblockStatus flowblock_evaluator_new(const FlowblockInstance *instance,
                                        const char *objective,
                                        const char *backend,
                                        FlowblockEvaluator **evaluator);

// An evaluator of its own with the same sequence, as for another thread.
FlowblockStatus flowblock_evaluator_clone(const FlowblockEvaluator *evaluator,
                                          FlowblockEvaluator **copy);

// Frees an evaluator. Null is allowed.
void flowblock_evaluator_free(FlowblockEvaluator *evaluator);

// Gives the name of the `method` that prices the insertions of one job, such as "blocking" or
// "wavefront". The text lives as long as the evaluator.
FlowblockStatus flowblock_evaluator_method(const FlowblockEvaluator *evaluator,
                                           const char **method);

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

// The same if it is less than `cutoff`, and otherwise the cutoff. It gives up as soon as it can.
FlowblockStatus flowblock_evaluator_cost_below(FlowblockEvaluator *evaluator,
                                               uint32_t kind,
                                               size_t index,
                                               size_t size,
                                               size_t to,
                                               int64_t cutoff,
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

// The same for the earliest target that costs less than `cutoff`, or the `latest`.
FlowblockStatus flowblock_evaluator_first(FlowblockEvaluator *evaluator,
                                          uint32_t kind,
                                          size_t index,
                                          size_t size,
                                          size_t begin,
                                          size_t end,
                                          int64_t cutoff,
                                          bool latest,
                                          size_t *position,
                                          int64_t *cost);

// Gives for each of `count` moves what flowblock_evaluator_best() would, in `positions` and
// `costs`. It is much faster for many moves. `sizes` may be null if no move is a block.
FlowblockStatus flowblock_evaluator_best_each(FlowblockEvaluator *evaluator,
                                              const uint32_t *kinds,
                                              const size_t *indices,
                                              const size_t *sizes,
                                              size_t count,
                                              size_t begin,
                                              size_t end,
                                              int64_t cutoff,
                                              bool latest,
                                              size_t *positions,
                                              int64_t *costs);

// Moves each of `count` jobs in turn to its earliest best position if that gains, and gives the new
// cost. With `sideways` a job goes to the earliest best of all positions, its own included.
FlowblockStatus flowblock_evaluator_reinsert_each(FlowblockEvaluator *evaluator,
                                                  const size_t *jobs,
                                                  size_t count,
                                                  bool sideways,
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

// A built-in instance: "ta001" to "ta150", or "ta001:3" with due dates.
FlowblockStatus flowblock_instance_named(const char *name, FlowblockInstance **instance);

// The instance at `index` among those that flowblock's own tests use. Past the last it fails.
FlowblockStatus flowblock_instance_edge_case(uint64_t seed,
                                             size_t index,
                                             FlowblockInstance **instance);

// The same among the instances with buffers, setups, weights, release dates or ready times.
FlowblockStatus flowblock_instance_line_edge_case(uint64_t seed,
                                                  size_t index,
                                                  FlowblockInstance **instance);

// A copy, which the setters change apart from the original. It shares the times, and so is cheap.
FlowblockStatus flowblock_instance_clone(const FlowblockInstance *instance,
                                         FlowblockInstance **copy);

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

// Sets where jobs may wait: a number of places after each machine ("0" is blocking, the default),
// "unlimited", "no-wait", or a list such as "2,0,unlimited" with an entry between each two
// machines. Like the other setters, it does not affect handles that were made from the instance.
FlowblockStatus flowblock_instance_set_buffers(FlowblockInstance *instance, const char *buffers);

// Gives the buffers as such text, with its closing zero. 21 bytes for each machine always suffice.
FlowblockStatus flowblock_instance_buffers(const FlowblockInstance *instance,
                                           char *buffers,
                                           size_t capacity);

// Copies `setups`, which holds a table of `size` by `size` for each machine, indexed by the job
// before and then the job. With `families`, which holds each job's, the tables are by family.
// Without, it is null and `size` is the number of jobs. The first job of a sequence has no setup.
FlowblockStatus flowblock_instance_set_setups(FlowblockInstance *instance,
                                              const int64_t *setups,
                                              size_t size,
                                              const size_t *families);

// Gives the family of each job, and the `size` of the setup tables. With setups by job, each job
// is a family. Without setups, all are in one.
FlowblockStatus flowblock_instance_families(const FlowblockInstance *instance,
                                            size_t *families,
                                            size_t capacity,
                                            size_t *size);

// Gives a table of setups between those families for each machine.
FlowblockStatus flowblock_instance_setups(const FlowblockInstance *instance,
                                          int64_t *setups,
                                          size_t capacity);

// Copies a due date for each job.
FlowblockStatus flowblock_instance_set_due_dates(FlowblockInstance *instance,
                                                 const int64_t *due_dates,
                                                 size_t len);

// Copies a weight from 0 for each job. Only the weighted objectives use them.
FlowblockStatus flowblock_instance_set_weights(FlowblockInstance *instance,
                                               const int64_t *weights,
                                               size_t len);

// Gives the weight of each job, which is 1 unless set.
FlowblockStatus flowblock_instance_weights(const FlowblockInstance *instance,
                                           int64_t *weights,
                                           size_t capacity);

// Copies the earliest start of each job. Flowtime counts from it.
FlowblockStatus flowblock_instance_set_release_dates(FlowblockInstance *instance,
                                                     const int64_t *release_dates,
                                                     size_t len);

// Gives the release date of each job, which is 0 unless set.
FlowblockStatus flowblock_instance_release_dates(const FlowblockInstance *instance,
                                                 int64_t *release_dates,
                                                 size_t capacity);

// Copies the earliest start on each machine.
FlowblockStatus flowblock_instance_set_ready_times(FlowblockInstance *instance,
                                                   const int64_t *ready_times,
                                                   size_t len);

// Gives the ready time of each machine, which is 0 unless set.
FlowblockStatus flowblock_instance_ready_times(const FlowblockInstance *instance,
                                               int64_t *ready_times,
                                               size_t capacity);

// Gives the timetable of a sequence, which may be partial: when each operation's setup starts, how
// long that takes, when work starts and is complete, and when the job leaves the machine. Each list
// has one row of machines for each position, room for `capacity`, and may be null.
FlowblockStatus flowblock_timetable(const FlowblockInstance *instance,
                                    const size_t *sequence,
                                    size_t len,
                                    int64_t *setup_starts,
                                    int64_t *setups,
                                    int64_t *starts,
                                    int64_t *completions,
                                    int64_t *departures,
                                    size_t capacity);

// A member with an empty sequence for each of the `instances`, which have one size and the same
// buffers, and may repeat. `objective` and `backend` are as for an evaluator. If there is not
// enough memory for it, or for a clone, the status is FLOWBLOCK_INVALID.
FlowblockStatus flowblock_population_new(const FlowblockInstance *const *instances,
                                         size_t members,
                                         const char *objective,
                                         const char *backend,
                                         FlowblockPopulation **population);

// A population of its own with the same sequences.
FlowblockStatus flowblock_population_clone(const FlowblockPopulation *population,
                                           FlowblockPopulation **copy);

// Frees a population. Null is allowed.
void flowblock_population_free(FlowblockPopulation *population);

// Replaces the sequence of `member`, with one that may be partial.
FlowblockStatus flowblock_population_set_sequence(FlowblockPopulation *population,
                                                  size_t member,
                                                  const size_t *sequence,
                                                  size_t len);

// Gives the member `to` the sequence of the member `from`.
FlowblockStatus flowblock_population_copy_sequence(FlowblockPopulation *population,
                                                   size_t from,
                                                   size_t to);

// Gives the sequence of `member` and its length.
FlowblockStatus flowblock_population_sequence(const FlowblockPopulation *population,
                                              size_t member,
                                              size_t *sequence,
                                              size_t capacity,
                                              size_t *len);

// Gives the cost of each member's sequence. New ones are evaluated together, so set them all first.
FlowblockStatus flowblock_population_costs(const FlowblockPopulation *population,
                                           int64_t *costs,
                                           size_t capacity);

// Inserts each member's entry of `jobs` at its earliest best position. If `active` is not null, a
// member whose entry there is false sits the step out. Each list has an entry for all `members`.
FlowblockStatus flowblock_population_insert(FlowblockPopulation *population,
                                            const size_t *jobs,
                                            const bool *active,
                                            size_t members);

// Likewise moves the job at each member's entry of `positions` to the earliest best of all
// positions, its own included.
FlowblockStatus flowblock_population_reinsert(FlowblockPopulation *population,
                                              const size_t *positions,
                                              const bool *active,
                                              size_t members);

// Likewise takes out the job at each member's entry of `positions`. It gives those `jobs`, with
// FLOWBLOCK_NONE for a member that sat out.
FlowblockStatus flowblock_population_remove(FlowblockPopulation *population,
                                            const size_t *positions,
                                            const bool *active,
                                            size_t members,
                                            size_t *jobs);

// The cost of a sequence by the plain reference. A null `objective` is flowtime.
FlowblockStatus flowblock_reference_cost(const FlowblockInstance *instance,
                                         const char *objective,
                                         const size_t *sequence,
                                         size_t len,
                                         int64_t *cost);

// The least cost of a complete sequence that begins with `prefix`, which may lack up to ten jobs.
FlowblockStatus flowblock_reference_least_cost(const FlowblockInstance *instance,
                                               const char *objective,
                                               const size_t *prefix,
                                               size_t len,
                                               int64_t *cost);

// The cost of a move at every target, and their `count`, by the plain reference.
FlowblockStatus flowblock_reference_costs(const FlowblockInstance *instance,
                                          const char *objective,
                                          const size_t *sequence,
                                          size_t len,
                                          uint32_t kind,
                                          size_t index,
                                          size_t size,
                                          int64_t *costs,
                                          size_t capacity,
                                          size_t *count);

// What flowblock_evaluator_best() should give for this sequence, by the plain reference.
FlowblockStatus flowblock_reference_best(const FlowblockInstance *instance,
                                         const char *objective,
                                         const size_t *sequence,
                                         size_t len,
                                         uint32_t kind,
                                         size_t index,
                                         size_t size,
                                         size_t begin,
                                         size_t end,
                                         int64_t cutoff,
                                         bool latest,
                                         size_t *position,
                                         int64_t *cost);

// The same for flowblock_evaluator_first().
FlowblockStatus flowblock_reference_first(const FlowblockInstance *instance,
                                          const char *objective,
                                          const size_t *sequence,
                                          size_t len,
                                          uint32_t kind,
                                          size_t index,
                                          size_t size,
                                          size_t begin,
                                          size_t end,
                                          int64_t cutoff,
                                          bool latest,
                                          size_t *position,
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

// Runs a randomised algorithm or a proof on this many threads.
FlowblockStatus flowblock_options_threads(FlowblockOptions *options, size_t threads);

// Caps the bytes in beams, populations and search trees.
FlowblockStatus flowblock_options_memory_limit(FlowblockOptions *options, size_t bytes);

// Copies a complete sequence that the result is never worse than.
FlowblockStatus flowblock_options_start(FlowblockOptions *options,
                                        const size_t *sequence,
                                        size_t len);

// Copies a start that may be partial or out of date, in place of any other. A search drops its
// repeats and the numbers past the last job, and inserts the jobs that it lacks.
FlowblockStatus flowblock_options_hint(FlowblockOptions *options,
                                       const size_t *sequence,
                                       size_t len);

// Keeps the first `count` jobs of the start, or of what is left of the hint, where they are. A
// lower bound then holds for the sequences that begin with them.
FlowblockStatus flowblock_options_fix(FlowblockOptions *options, size_t count);

// Makes every search with these options, now or later, return its best so far. Any thread may call it.
FlowblockStatus flowblock_options_cancel(const FlowblockOptions *options);

// Gives the lower bound of the latest search with these options, and the share of its proof that is
// done, from 0 to 1. Any thread may call it.
FlowblockStatus flowblock_options_progress(const FlowblockOptions *options,
                                           int64_t *lower_bound,
                                           double *share_done);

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
