// flowblock for C++17: owning types over flowblock.h, which says what each call computes.
//
// - Jobs, machines, positions and nodes count from 0.
// - A call that fails changes nothing, and throws flowblock::Error.
// - A list may be a vector, array or span of any integer type, or be written in braces.
// - get() gives an object's handle, for the functions of flowblock.h that have no method here.
#ifndef FLOWBLOCK_HPP
#define FLOWBLOCK_HPP

#include <flowblock.h>

#include <algorithm>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace flowblock {

class Error : public std::runtime_error {
  FlowblockStatus status_;

 public:
  Error(FlowblockStatus status, const std::string &message) : std::runtime_error(message), status_(status) {}
  FlowblockStatus status() const noexcept { return status_; }
};

// Throws if a function of flowblock.h has failed.
inline void check(FlowblockStatus status) {
  if (status != FLOWBLOCK_OK) throw Error(status, flowblock_last_error());
}

// An argument's entries: the caller's own if they are of type T, and otherwise a copy.
template <class T>
class List {
  std::vector<T> converted_;
  const T *data_ = nullptr;
  size_t size_ = 0;

 public:
  List() = default;
  List(const T *data, size_t size) : data_(data), size_(size) {}
  List(std::initializer_list<T> entries) : converted_(entries), data_(converted_.data()), size_(entries.size()) {}
  // It is only for passing on, and may point into itself.
  List(const List &) = delete;

  template <class Entries, class Entry = std::decay_t<decltype(*std::data(std::declval<const Entries &>()))>,
            class = std::enable_if_t<std::is_same_v<Entry, T> || std::is_integral_v<Entry>>>
  List(const Entries &entries) : size_(std::size(entries)) {
    if constexpr (std::is_same_v<Entry, T>) {
      data_ = std::data(entries);
    } else {
      converted_.assign(std::data(entries), std::data(entries) + size_);
      data_ = converted_.data();
      // A number that does not fit changes its sign.
      for (size_t index = 0; index < size_; index++)
        if (is_negative(data_[index]) != is_negative(std::data(entries)[index]))
          throw Error(FLOWBLOCK_INVALID, std::to_string(std::data(entries)[index]) + " is out of range here");
    }
  }

  const T *data() const { return data_; }
  size_t size() const { return size_; }

 private:
  template <class Number>
  static bool is_negative(Number number) {
    return number != 0 && !(number > 0);
  }
};

using Jobs = const List<size_t> &;
using Amounts = const List<int64_t> &;
using Sequence = std::vector<size_t>;

namespace detail {

template <class Handle, void (*release)(Handle *)>
class Owner {
  struct Release {
    void operator()(Handle *handle) const { release(handle); }
  };
  std::unique_ptr<Handle, Release> handle_;

 protected:
  // Takes the handle that `make` gives in its last argument.
  template <class Make, class... Arguments>
  explicit Owner(Make make, Arguments... arguments) {
    Handle *made;
    check(make(arguments..., &made));
    handle_.reset(made);
  }

 public:
  Handle *get() { return handle_.get(); }
  const Handle *get() const { return handle_.get(); }
};

// What `call` gives in its last argument.
template <class T, class Call, class... Arguments>
T value(Call call, Arguments... arguments) {
  T result;
  check(call(arguments..., &result));
  return result;
}

// The `size` entries that `call` gives in its last two arguments.
template <class T, class Call, class... Arguments>
std::vector<T> values(size_t size, Call call, Arguments... arguments) {
  std::vector<T> result(size);
  check(call(arguments..., result.data(), size));
  return result;
}

inline void check_length(const char *what, size_t expected, size_t found) {
  if (found == expected) return;
  throw Error(FLOWBLOCK_BAD_LENGTH,
              "expected " + std::to_string(expected) + " " + what + ", found " + std::to_string(found));
}

// Rows of one length, end to end.
template <class Rows>
std::vector<int64_t> flattened(const Rows &rows) {
  std::vector<int64_t> cells;
  for (const auto &row : rows) {
    Amounts times = row;
    check_length("times in each row", std::size(*std::begin(rows)), times.size());
    cells.insert(cells.end(), times.data(), times.data() + times.size());
  }
  return cells;
}

}  // namespace detail

// Processing times, and the line that they run on, which is blocking unless set otherwise.
class Instance : public detail::Owner<FlowblockInstance, flowblock_instance_free> {
  using Owner::Owner;

  static FlowblockStatus from_cells(const List<int64_t> *times, size_t jobs, FlowblockInstance **made) {
    size_t machines = jobs == 0 ? 0 : times->size() / jobs;
    detail::check_length("times", jobs * machines, times->size());
    return flowblock_instance_new(times->data(), jobs, machines, nullptr, made);
  }

  std::pair<size_t, size_t> size() const {
    size_t jobs, machines;
    check(flowblock_instance_size(get(), &jobs, &machines));
    return {jobs, machines};
  }

  template <class Set>
  Instance &set(Set setter, Amounts amounts) {
    check(setter(get(), amounts.data(), amounts.size()));
    return *this;
  }

  void check_tables(Amounts setups, size_t size) const {
    // No list is long enough for tables whose size would overflow.
    bool fits = size == 0 || size <= SIZE_MAX / size / machines();
    detail::check_length("setups", fits ? machines() * size * size : SIZE_MAX, setups.size());
  }

 public:
  Instance(const Instance &other) : Owner(flowblock_instance_clone, other.get()) {}
  Instance(Instance &&) = default;
  Instance &operator=(const Instance &other) { return *this = Instance(other); }
  Instance &operator=(Instance &&) = default;

  // From one row of times for each job, such as a vector of vectors.
  template <class Rows = std::vector<std::vector<int64_t>>>
  static Instance from_jobs(const Rows &rows) {
    return from_jobs(detail::flattened(rows), std::size(rows));
  }
  // From those rows end to end.
  static Instance from_jobs(Amounts times, size_t jobs) { return Instance(from_cells, &times, jobs); }
  // A built-in instance: "ta001" to "ta150", or "ta001:3" with due dates.
  static Instance named(const std::string &name) { return Instance(flowblock_instance_named, name.c_str()); }

  size_t jobs() const { return size().first; }
  size_t machines() const { return size().second; }
  std::vector<int64_t> times(size_t job) const {
    return detail::values<int64_t>(machines(), flowblock_instance_times, get(), job);
  }

  // "0" for blocking, "2", "unlimited", "no-wait", or a list such as "2,0,unlimited".
  Instance &set_buffers(const std::string &buffers) & {
    check(flowblock_instance_set_buffers(get(), buffers.c_str()));
    return *this;
  }
  Instance &set_due_dates(Amounts dates) & { return set(flowblock_instance_set_due_dates, dates); }
  Instance &set_weights(Amounts weights) & { return set(flowblock_instance_set_weights, weights); }
  Instance &set_release_dates(Amounts dates) & { return set(flowblock_instance_set_release_dates, dates); }
  Instance &set_ready_times(Amounts times) & { return set(flowblock_instance_set_ready_times, times); }
  // Setups by machine, job before and job, end to end.
  Instance &set_setups(Amounts setups) & {
    check_tables(setups, jobs());
    check(flowblock_instance_set_setups(get(), setups.data(), jobs(), nullptr));
    return *this;
  }
  // The same between `count` families, with each job's.
  Instance &set_setups(Amounts setups, size_t count, Jobs families) & {
    check_tables(setups, count);
    detail::check_length("families", jobs(), families.size());
    check(flowblock_instance_set_setups(get(), setups.data(), count, families.data()));
    return *this;
  }

  // On a temporary, a setter gives the object itself, since a reference to it would dangle.
  Instance set_buffers(const std::string &buffers) && { return std::move(set_buffers(buffers)); }
  Instance set_due_dates(Amounts dates) && { return std::move(set_due_dates(dates)); }
  Instance set_weights(Amounts weights) && { return std::move(set_weights(weights)); }
  Instance set_release_dates(Amounts dates) && { return std::move(set_release_dates(dates)); }
  Instance set_ready_times(Amounts times) && { return std::move(set_ready_times(times)); }
  Instance set_setups(Amounts setups) && { return std::move(set_setups(setups)); }
  Instance set_setups(Amounts setups, size_t count, Jobs families) && {
    return std::move(set_setups(setups, count, families));
  }
};

// A change to a sequence that still lacks its target: where the job, or the block's first job, ends up.
struct Move {
  FlowblockMove kind;
  size_t index, size;

  static Move insert(size_t job) { return {FLOWBLOCK_INSERT, job, 0}; }
  static Move reinsert(size_t position) { return {FLOWBLOCK_REINSERT, position, 0}; }
  static Move swap(size_t position) { return {FLOWBLOCK_SWAP, position, 0}; }
  static Move block(size_t start, size_t size) { return {FLOWBLOCK_BLOCK, start, size}; }
};

// A target, and the cost of the sequence after moving there.
struct Candidate {
  size_t position;
  int64_t cost;
};

// The targets from `begin` up to `end`, by default all.
struct Range {
  size_t begin = 0, end = FLOWBLOCK_NONE;
};

enum class Tie { earliest, latest };

inline constexpr int64_t no_cutoff = std::numeric_limits<int64_t>::max();

namespace detail {

inline std::optional<Candidate> candidate(size_t position, int64_t cost) {
  if (position == FLOWBLOCK_NONE) return std::nullopt;
  return Candidate{position, cost};
}

// The target that `call` finds. Its first arguments, the `subject`, say on which sequence.
template <class Call, class... Subject>
std::optional<Candidate> scan(Call call, Move move, int64_t cutoff, Range range, Tie tie, Subject... subject) {
  size_t position;
  int64_t cost;
  check(call(subject..., move.kind, move.index, move.size, range.begin, range.end, cutoff, tie == Tie::latest,
             &position, &cost));
  return candidate(position, cost);
}

}  // namespace detail

// A sequence, partial or complete, with the cache that prices moves on it.
class Evaluator : public detail::Owner<FlowblockEvaluator, flowblock_evaluator_free> {
  size_t jobs_, machines_;

 public:
  explicit Evaluator(const Instance &instance, const std::string &objective = "flowtime",
                     const std::string &backend = "auto")
      : Owner(flowblock_evaluator_new, instance.get(), objective.c_str(), backend.c_str()),
        jobs_(instance.jobs()),
        machines_(instance.machines()) {}
  Evaluator(const Evaluator &other)
      : Owner(flowblock_evaluator_clone, other.get()), jobs_(other.jobs_), machines_(other.machines_) {}
  Evaluator(Evaluator &&) = default;
  Evaluator &operator=(const Evaluator &other) { return *this = Evaluator(other); }
  Evaluator &operator=(Evaluator &&) = default;

  // The method that prices the insertions of one job, such as "blocking" or "wavefront".
  std::string method() const { return detail::value<const char *>(flowblock_evaluator_method, get()); }
  int64_t cost() const { return detail::value<int64_t>(flowblock_evaluator_cost, get()); }
  Sequence sequence() const {
    Sequence jobs(jobs_);
    jobs.resize(detail::value<size_t>(flowblock_evaluator_sequence, get(), jobs.data(), jobs_));
    return jobs;
  }
  std::optional<size_t> position(size_t job) const {
    size_t found = detail::value<size_t>(flowblock_evaluator_position, get(), job);
    return found == FLOWBLOCK_NONE ? std::nullopt : std::optional(found);
  }
  // When the job at `position` leaves each machine.
  std::vector<int64_t> departures(size_t position) {
    return detail::values<int64_t>(machines_, flowblock_evaluator_departures, get(), position);
  }

  // These three give the new cost.
  int64_t set_sequence(Jobs sequence) {
    check(flowblock_evaluator_set_sequence(get(), sequence.data(), sequence.size()));
    return cost();
  }
  int64_t apply(Move move, size_t to) {
    check(flowblock_evaluator_apply(get(), move.kind, move.index, move.size, to));
    return cost();
  }
  // Moves each job in turn to its earliest best position if that gains, or with `sideways` in any case.
  int64_t reinsert_each(Jobs jobs, bool sideways = false) {
    return detail::value<int64_t>(flowblock_evaluator_reinsert_each, get(), jobs.data(), jobs.size(), sideways);
  }
  // Takes out the job at `position`, and gives it.
  size_t remove(size_t position) { return detail::value<size_t>(flowblock_evaluator_remove, get(), position); }

  // What the sequence would cost after a move.
  int64_t cost_of(Move move, size_t to) {
    return detail::value<int64_t>(flowblock_evaluator_cost_of, get(), move.kind, move.index, move.size, to);
  }
  // The same if it is less than `cutoff`. It gives up as soon as it can.
  std::optional<int64_t> cost_below(Move move, size_t to, int64_t cutoff) {
    auto cost =
        detail::value<int64_t>(flowblock_evaluator_cost_below, get(), move.kind, move.index, move.size, to, cutoff);
    return cost < cutoff ? std::optional(cost) : std::nullopt;
  }
  // The cost at each target.
  std::vector<int64_t> costs(Move move, Range range = {}) {
    std::vector<int64_t> found(jobs_);
    found.resize(detail::value<size_t>(flowblock_evaluator_costs, get(), move.kind, move.index, move.size,
                                       range.begin, range.end, found.data(), jobs_));
    return found;
  }
  // The cheapest target that costs less than `cutoff`. The one that changes nothing never counts.
  std::optional<Candidate> best(Move move, int64_t cutoff = no_cutoff, Range range = {}, Tie tie = Tie::earliest) {
    return detail::scan(flowblock_evaluator_best, move, cutoff, range, tie, get());
  }
  // The earliest such target, or the latest.
  std::optional<Candidate> first(Move move, int64_t cutoff, Range range = {}, Tie tie = Tie::earliest) {
    return detail::scan(flowblock_evaluator_first, move, cutoff, range, tie, get());
  }
  // What best() would give for each move. It is much faster for many moves.
  std::vector<std::optional<Candidate>> best_each(const std::vector<Move> &moves, int64_t cutoff = no_cutoff,
                                                  Range range = {}, Tie tie = Tie::earliest) {
    const size_t count = moves.size();
    std::vector<uint32_t> kinds(count);
    std::vector<size_t> indices(count), sizes(count), positions(count);
    std::vector<int64_t> costs(count);
    for (size_t row = 0; row < count; row++) {
      kinds[row] = moves[row].kind;
      indices[row] = moves[row].index;
      sizes[row] = moves[row].size;
    }
    check(flowblock_evaluator_best_each(get(), kinds.data(), indices.data(), sizes.data(), count, range.begin,
                                        range.end, cutoff, tie == Tie::latest, positions.data(), costs.data()));
    std::vector<std::optional<Candidate>> found(count);
    for (size_t row = 0; row < count; row++) found[row] = detail::candidate(positions[row], costs[row]);
    return found;
  }

  // The cost of any sequence. The current one does not change.
  int64_t evaluate(Jobs sequence) {
    return detail::value<int64_t>(flowblock_evaluator_evaluate, get(), sequence.data(), sequence.size());
  }
  // The costs of `count` sequences of one length, which lie end to end.
  std::vector<int64_t> evaluate_batch(Jobs sequences, size_t count) {
    size_t len = count == 0 ? 0 : sequences.size() / count;
    detail::check_length("jobs", count * len, sequences.size());
    std::vector<int64_t> costs(count);
    check(flowblock_evaluator_evaluate_batch(get(), sequences.data(), count, len, costs.data()));
    return costs;
  }
};

// A sequence for each of many members, which take each step together. A step's list has an entry for
// each member. One that is false in `active`, if that is given, sits the step out.
class Population : public detail::Owner<FlowblockPopulation, flowblock_population_free> {
  size_t members_, jobs_;

  static std::vector<const FlowblockInstance *> handles(const std::vector<Instance> &instances) {
    std::vector<const FlowblockInstance *> found;
    for (const Instance &instance : instances) found.push_back(instance.get());
    return found;
  }

  template <class Call, class... Results>
  void step(Call call, Jobs entries, const std::vector<bool> &active, Results... results) {
    std::unique_ptr<bool[]> flags;
    if (!active.empty()) {
      detail::check_length("flags", entries.size(), active.size());
      flags = std::make_unique<bool[]>(active.size());
      std::copy(active.begin(), active.end(), flags.get());
    }
    check(call(get(), entries.data(), flags.get(), entries.size(), results...));
  }

 public:
  // The instances have one size and the same buffers, and may be copies of one.
  explicit Population(const std::vector<Instance> &instances, const std::string &objective = "flowtime",
                      const std::string &backend = "auto")
      : Owner(flowblock_population_new, handles(instances).data(), instances.size(), objective.c_str(),
              backend.c_str()),
        members_(instances.size()),
        jobs_(instances.empty() ? 0 : instances[0].jobs()) {}
  Population(const Population &other)
      : Owner(flowblock_population_clone, other.get()), members_(other.members_), jobs_(other.jobs_) {}
  Population(Population &&) = default;
  Population &operator=(const Population &other) { return *this = Population(other); }
  Population &operator=(Population &&) = default;

  size_t members() const { return members_; }
  std::vector<int64_t> costs() const { return detail::values<int64_t>(members_, flowblock_population_costs, get()); }
  Sequence sequence(size_t member) const {
    Sequence jobs(jobs_);
    jobs.resize(detail::value<size_t>(flowblock_population_sequence, get(), member, jobs.data(), jobs_));
    return jobs;
  }
  void set_sequence(size_t member, Jobs sequence) {
    check(flowblock_population_set_sequence(get(), member, sequence.data(), sequence.size()));
  }
  void copy_sequence(size_t from, size_t to) { check(flowblock_population_copy_sequence(get(), from, to)); }

  // Each job goes to the earliest best of all positions.
  void insert(Jobs jobs, const std::vector<bool> &active = {}) { step(flowblock_population_insert, jobs, active); }
  void reinsert(Jobs positions, const std::vector<bool> &active = {}) {
    step(flowblock_population_reinsert, positions, active);
  }
  // Gives the jobs that were taken out, or FLOWBLOCK_NONE for a member that sat out.
  std::vector<size_t> remove(Jobs positions, const std::vector<bool> &active = {}) {
    std::vector<size_t> jobs(positions.size());
    step(flowblock_population_remove, positions, active, jobs.data());
    return jobs;
  }
};

// These own a handle, whose functions are called through check() and get().
struct Appender : detail::Owner<FlowblockAppender, flowblock_appender_free> {
  explicit Appender(const Instance &instance, const std::string &backend = "auto")
      : Owner(flowblock_appender_new, instance.get(), backend.c_str()) {}
};
struct Beam : detail::Owner<FlowblockBeam, flowblock_beam_free> {
  explicit Beam(const Instance &instance, const std::string &objective = "flowtime",
                const std::string &backend = "auto")
      : Owner(flowblock_beam_new, instance.get(), objective.c_str(), backend.c_str()) {}
};
struct Brancher : detail::Owner<FlowblockBrancher, flowblock_brancher_free> {
  explicit Brancher(const Instance &instance, const std::string &objective = "flowtime",
                    const std::string &backend = "auto")
      : Owner(flowblock_brancher_new, instance.get(), objective.c_str(), backend.c_str()) {}
};

// What to minimise and when to stop.
class Options : public detail::Owner<FlowblockOptions, flowblock_options_free> {
  template <class Set, class... Values>
  Options &set(Set setter, Values... values) {
    check(setter(get(), values...));
    return *this;
  }

 public:
  explicit Options(const std::string &objective = "flowtime", const std::string &backend = "auto")
      : Owner(flowblock_options_new, objective.c_str(), backend.c_str()) {}

  Options &time_limit(double seconds) & { return set(flowblock_options_time_limit, seconds); }
  Options &iterations(uint64_t count) & { return set(flowblock_options_iterations, count); }
  Options &target(int64_t value) & { return set(flowblock_options_target, value); }
  Options &seed(uint64_t seed) & { return set(flowblock_options_seed, seed); }
  Options &threads(size_t count) & { return set(flowblock_options_threads, count); }
  Options &memory_limit(size_t bytes) & { return set(flowblock_options_memory_limit, bytes); }
  Options &start(Jobs sequence) & { return set(flowblock_options_start, sequence.data(), sequence.size()); }
  Options &hint(Jobs sequence) & { return set(flowblock_options_hint, sequence.data(), sequence.size()); }
  Options &fix(size_t count) & { return set(flowblock_options_fix, count); }

  // On a temporary, a setter gives the object itself, since a reference to it would dangle.
  Options time_limit(double seconds) && { return std::move(time_limit(seconds)); }
  Options iterations(uint64_t count) && { return std::move(iterations(count)); }
  Options target(int64_t value) && { return std::move(target(value)); }
  Options seed(uint64_t value) && { return std::move(seed(value)); }
  Options threads(size_t count) && { return std::move(threads(count)); }
  Options memory_limit(size_t bytes) && { return std::move(memory_limit(bytes)); }
  Options start(Jobs sequence) && { return std::move(start(sequence)); }
  Options hint(Jobs sequence) && { return std::move(hint(sequence)); }
  Options fix(size_t count) && { return std::move(fix(count)); }

  // Makes every search with these options return its best so far. Any thread may call it.
  void cancel() const { check(flowblock_options_cancel(get())); }
};

struct Solution {
  Sequence sequence;
  int64_t value = 0;
  // It equals the value only if that is proved optimal.
  int64_t lower_bound = 0;
  // Whether a limit ended an algorithm that would have come to its own end.
  bool cut_off = false;
};

// Runs an algorithm, such as "neh" or "bs:x=n".
inline Solution solve(const Instance &instance, const std::string &algorithm = "auto",
                      const Options &options = Options()) {
  Solution found{Sequence(instance.jobs())};
  check(flowblock_solve(instance.get(), algorithm.c_str(), options.get(), found.sequence.data(), instance.jobs(),
                        &found.value, &found.lower_bound, &found.cut_off));
  return found;
}

// The cost of a sequence by the plain reference.
inline int64_t reference_cost(const Instance &instance, Jobs sequence, const std::string &objective = "flowtime") {
  return detail::value<int64_t>(flowblock_reference_cost, instance.get(), objective.c_str(), sequence.data(),
                                sequence.size());
}

// What the methods of Evaluator with these names should give on `sequence`, by the plain reference.
inline std::vector<int64_t> reference_costs(const Instance &instance, Jobs sequence, Move move,
                                            const std::string &objective = "flowtime") {
  std::vector<int64_t> found(sequence.size() + 1);
  found.resize(detail::value<size_t>(flowblock_reference_costs, instance.get(), objective.c_str(), sequence.data(),
                                     sequence.size(), move.kind, move.index, move.size, found.data(), found.size()));
  return found;
}
inline std::optional<Candidate> reference_best(const Instance &instance, Jobs sequence, Move move,
                                               const std::string &objective = "flowtime", int64_t cutoff = no_cutoff,
                                               Range range = {}, Tie tie = Tie::earliest) {
  return detail::scan(flowblock_reference_best, move, cutoff, range, tie, instance.get(), objective.c_str(),
                      sequence.data(), sequence.size());
}
inline std::optional<Candidate> reference_first(const Instance &instance, Jobs sequence, Move move,
                                                const std::string &objective = "flowtime", int64_t cutoff = no_cutoff,
                                                Range range = {}, Tie tie = Tie::earliest) {
  return detail::scan(flowblock_reference_first, move, cutoff, range, tie, instance.get(), objective.c_str(),
                      sequence.data(), sequence.size());
}

}  // namespace flowblock

#endif  // FLOWBLOCK_HPP
