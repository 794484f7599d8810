// The recurrence and its mirror, on any line where jobs may wait.
//
// A head is the row of a job's departures from the stages, and a tail that of the longest paths from
// its starts to the end. Heads are computed forwards, and tails by the same recurrence backwards.
#pragma once

#include "stages.hpp"

class StageLine {
  public:
    using Row = std::array<Time, STAGES>;

    explicit StageLine(const Problem& problem)
        : problem(problem), times(problem.jobs),
          setup_table(std::size_t(problem.setup_rows) * problem.family_count) {
        for (int stage = 0, machine = 0; stage < STAGES; machine += STAGE[stage++].is_machine) {
            if (!STAGE[stage].is_machine) continue;
            if (HAS_READY_TIMES) first_head[stage] = problem.ready_times[machine];
            for (int job = 0; job < problem.jobs; job++)
                times[job][stage] = problem.times[std::size_t(job) * MACHINES + machine];
            for (int row = 0; row < problem.setup_rows; row++)
                for (int family = 0; family < problem.family_count; family++)
                    setup_table[pair(row, family)][stage] = problem.setup(machine, row, family);
        }
    }

    // Writes the row of `job` to `next`, from the `row` of its `neighbour`. The two may be one.
    template <Direction WAY>
    ALWAYS_INLINE void advance(const Row& row, Row& next, int neighbour, int job) const {
        Walk<WAY> walk = begin<WAY>(neighbour, job);
        walk.enter(0, row[stage_at(WAY, 0)]);
#pragma GCC unroll 128
        for (int step = 1; step < STAGES; step++)
            next[stage_at(WAY, step - 1)] = walk.enter(step, row[stage_at(WAY, step)]);
        next[stage_at(WAY, STAGES - 1)] = walk.end;
    }

    // Appends two jobs, the second a stage behind the first, which halves the loads and stores of
    // the row. Gives their completions.
    ALWAYS_INLINE std::array<Time, 2> append_two(const Row& head, Row& next, int before, int first_job,
                                                 int second_job) const {
        Walk<FORWARDS> first = begin<FORWARDS>(before, first_job);
        Walk<FORWARDS> second = begin<FORWARDS>(first_job, second_job);
        first.enter(0, head[0]);
        if constexpr (STAGES == 1) {
            second.enter(0, first.end);
        } else {
            second.enter(0, first.enter(1, head[1]));
#pragma GCC unroll 128
            for (int stage = 2; stage < STAGES; stage++)
                next[stage - 2] = second.enter(stage - 1, first.enter(stage, head[stage]));
            next[STAGES - 2] = second.enter(STAGES - 1, first.end);
        }
        next[STAGES - 1] = second.end;
        return {first.end, second.end};
    }

    // Gives the longest path through `job`, between the `row` of its `neighbour` and the `opposite`
    // row of `other`. In the same loop it advances `row` by `other`, for the next target.
    template <Direction WAY>
    ALWAYS_INLINE Time price_and_advance(const Row& row, Row& next, int neighbour, int job, int other,
                                         const Row& opposite) const {
        Walk<WAY> own = begin<WAY>(neighbour, job);
        // After the last target the row is of no use, so any job will do.
        Walk<WAY> passing = begin<WAY>(neighbour, other == NO_JOB ? job : other);
        const Row& onwards = setups<WAY>(job, other);
        own.enter(0, row[stage_at(WAY, 0)]);
        passing.enter(0, row[stage_at(WAY, 0)]);
        Time longest = 0;
#pragma GCC unroll 128
        for (int step = 1; step < STAGES; step++) {
            const int left = stage_at(WAY, step - 1);
            const Time free = row[stage_at(WAY, step)];
            longest = later(longest, own.enter(step, free) + at(onwards, left) + opposite[left]);
            next[left] = passing.enter(step, free);
        }
        const int last = stage_at(WAY, STAGES - 1);
        longest = later(longest, own.end + at(onwards, last) + opposite[last]);
        next[last] = passing.end;
        if (HAS_RELEASE_DATES && WAY == BACKWARDS) longest = later(longest, problem.release_dates[job] + own.end);
        return longest;
    }

    static Time completion(const Row& head) { return head[STAGES - 1]; }

    // The longest path from the release of `job`, which has this tail.
    ALWAYS_INLINE Time release_path(int job, const Row& tail) const {
        return problem.release_dates[job] + tail[0];
    }

    static constexpr int ROW_LENGTH = STAGES;
    Row first_head{};

  private:
    static constexpr Row NO_SETUPS{};

    static constexpr int stage_at(Direction way, int step) { return way == FORWARDS ? step : STAGES - 1 - step; }

    ALWAYS_INLINE static Time at(const Row& row, int stage) { return is_machine(stage) ? row[stage] : 0; }

    // One job on its way through the stages.
    template <Direction WAY> struct Walk {
        const Row& times;
        const Row& setups;
        // When its work on the stage that it is on ends. Before the first, this is its release date.
        Time end;

        // Takes it to its next stage, which is `free` from then. Gives its departure from the one before.
        ALWAYS_INLINE Time enter(int step, Time free) {
            const int stage = stage_at(WAY, step);
            const Time arrival = end, set_up = free + at(setups, stage);
            const Time start = step > 0 || HAS_RELEASE_DATES ? later(arrival, set_up) : set_up;
            end = start + at(times, stage);
            return step > 0 && blocks(WAY == FORWARDS ? stage - 1 : stage) ? start : arrival;
        }
    };

    template <Direction WAY> ALWAYS_INLINE Walk<WAY> begin(int neighbour, int job) const {
        const Time release = HAS_RELEASE_DATES && WAY == FORWARDS ? problem.release_dates[job] : 0;
        return {times[job], setups<WAY>(neighbour, job), release};
    }

    std::size_t pair(int row, int family) const { return std::size_t(row) * problem.family_count + family; }

    template <Direction WAY> ALWAYS_INLINE const Row& setups(int neighbour, int job) const {
        if (!HAS_SETUPS || neighbour == NO_JOB || job == NO_JOB) return NO_SETUPS;
        const int before = WAY == FORWARDS ? neighbour : job, after = WAY == FORWARDS ? job : neighbour;
        return setup_table[pair(problem.setup_row(before), problem.families[after])];
    }

    const Problem& problem;
    std::vector<Row> times;
    std::vector<Row> setup_table;
};
