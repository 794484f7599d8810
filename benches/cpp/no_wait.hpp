// Without waiting, a job ends a fixed gap after the one before, unless its release holds it up.
#pragma once

#include <array>

#include "problem.hpp"

// As `StageLine`, but a head is one completion, and a tail the time from a completion to the last.
class GapLine {
  public:
    using Row = Time;

    explicit GapLine(const Problem& problem) : problem(problem), earliest_ends(problem.release_dates) {
        if (HAS_RELEASE_DATES)
            for (std::size_t cell = 0; cell < problem.times.size(); cell++)
                earliest_ends[cell / MACHINES] += problem.times[cell];
        if (!HAS_GAP_TABLE) return;
        for (int before = NO_JOB; before < problem.jobs; before++)
            for (int job = 0; job < problem.jobs; job++) table.push_back(work_out_gap(before, job));
    }

    ALWAYS_INLINE Time gap(int before, int job) const {
        return HAS_GAP_TABLE ? table[std::size_t(before + 1) * problem.jobs + job] : work_out_gap(before, job);
    }

    template <Direction WAY> ALWAYS_INLINE void advance(Row row, Row& next, int neighbour, int job) const {
        next = row + gap_on<WAY>(neighbour, job);
        if (HAS_RELEASE_DATES && WAY == FORWARDS) next = later(next, earliest_ends[job]);
    }

    ALWAYS_INLINE std::array<Time, 2> append_two(Row head, Row& next, int before, int first, int second) const {
        advance<FORWARDS>(head, head, before, first);
        advance<FORWARDS>(head, next, first, second);
        return {head, next};
    }

    template <Direction WAY>
    ALWAYS_INLINE Time price_and_advance(Row row, Row& next, int neighbour, int job, int other, Row opposite) const {
        Row own;
        advance<WAY>(row, own, neighbour, job);
        if (other != NO_JOB) advance<WAY>(row, next, neighbour, other);
        const Time path = own + gap_on<WAY>(job, other) + opposite;
        return HAS_RELEASE_DATES && WAY == BACKWARDS ? later(path, release_path(job, own)) : path;
    }

    static Time completion(Row head) { return head; }

    ALWAYS_INLINE Time release_path(int job, Row tail) const { return earliest_ends[job] + tail; }

    static constexpr int ROW_LENGTH = 1;
    Row first_head = 0;

  private:
    template <Direction WAY> ALWAYS_INLINE Time gap_on(int neighbour, int job) const {
        const int before = WAY == FORWARDS ? neighbour : job, after = WAY == FORWARDS ? job : neighbour;
        return after == NO_JOB ? 0 : gap(before, after);
    }

    Time time(int job, int machine) const { return problem.times[std::size_t(job) * MACHINES + machine]; }

    // On each machine, the job's work from there on must follow the departure of the job before.
    Time work_out_gap(int before, int job) const {
        Time gap = 0, lead = 0;
        for (int machine = MACHINES - 1; machine >= 0; machine--) {
            lead += time(job, machine);
            if (before == NO_JOB) {
                gap = later(gap, lead + (HAS_READY_TIMES ? problem.ready_times[machine] : 0));
                continue;
            }
            const Time setup =
                HAS_SETUPS ? problem.setup(machine, problem.setup_row(before), problem.families[job]) : 0;
            gap = later(gap, lead + setup);
            lead -= time(before, machine);
        }
        return gap;
    }

    const Problem& problem;
    std::vector<Time> earliest_ends, table;
};
