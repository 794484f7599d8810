// Makespan and flowtime on a no-wait line, in constant time for each target.
#pragma once

#include <algorithm>

#include "no_wait.hpp"

// Whether a target can be priced from three gaps alone.
constexpr bool IS_TOUR = IS_NO_WAIT && !HAS_RELEASE_DATES && OBJECTIVE != TARDINESS;

class Tour {
  public:
    explicit Tour(const Problem& problem) : problem(problem), line(problem) {
        if (!HAS_GAP_TABLE) return;
        for (int job = 0; job < problem.jobs; job++)
            for (int before = NO_JOB; before < problem.jobs; before++) by_job.push_back(line.gap(before, job));
    }

    const std::vector<int>& jobs() const { return order; }

    void set(const std::vector<int>& jobs) {
        order = jobs;
        gaps.resize(size());
        for (int position = 0; position < size(); position++) mend_gap(position);
    }

    int remove(int position) {
        const int job = order[position];
        order.erase(order.begin() + position);
        gaps.erase(gaps.begin() + position);
        mend_gap(position);
        return job;
    }

    Cost insert(int job) {
        const Target best = best_target(job, size());
        put(job, best.position);
        return cost = best.cost;
    }

    Cost reinsert(int job) {
        const int from = std::find(order.begin(), order.end(), job) - order.begin();
        if (from + 1 < size()) gaps[from + 1] = line.gap(job_before(from), order[from + 1]);
        const Target best = best_target(job, from);
        mend_gap(from + 1);
        if (best.position != from && (OBJECTIVE == MAKESPAN || best.cost < cost)) put(remove(from), best.position);
        return cost = best.cost;
    }

  private:
    struct Target {
        Cost cost;
        int position;
    };

    int job_before(int position) const { return position > 0 ? order[position - 1] : NO_JOB; }
    int size() const { return order.size(); }
    Cost weight(int job) const { return HAS_WEIGHTS ? problem.weights[job] : 1; }

    // As `line.gap`, from a table in which the gaps into one job lie together.
    Time gap_into(int job, int before) const {
        return HAS_GAP_TABLE ? by_job[std::size_t(job) * (problem.jobs + 1) + 1 + before] : line.gap(before, job);
    }

    void mend_gap(int position) {
        if (position < size()) gaps[position] = line.gap(job_before(position), order[position]);
    }

    void put(int job, int position) {
        order.insert(order.begin() + position, job);
        gaps.insert(gaps.begin() + position, 0);
        mend_gap(position);
        mend_gap(position + 1);
    }

    // The earliest best target for `job` among the jobs but any at the position `skipped`.
    Target best_target(int job, int skipped) const {
        constexpr bool IS_SUM = OBJECTIVE != MAKESPAN;
        Cost later_weight = skipped < size() ? -weight(job) : 0, end = 0, others = 0;
        for (int other : order) later_weight += weight(other);
        // Until the end, its cost is only the rise over that of the others.
        Target best{NO_CUTOFF, 0};
        int before = NO_JOB, to = 0;
        const auto price = [&](int first, int last) {
            for (int position = first; position < last; position++, to++) {
                const int after = order[position];
                const Cost into = gap_into(job, before), delay = into + line.gap(job, after) - gaps[position];
                const Cost rise = IS_SUM ? weight(job) * (end + into) + delay * later_weight : delay;
                if (rise < best.cost) best = {rise, to};
                before = after;
                end += gaps[position];
                others += weight(after) * end;
                later_weight -= weight(after);
            }
        };
        price(0, skipped);
        price(skipped + 1, size());
        const Cost last_gap = gap_into(job, before), rise = IS_SUM ? weight(job) * (end + last_gap) : last_gap;
        if (rise < best.cost) best = {rise, to};
        return {best.cost + (IS_SUM ? others : end), best.position};
    }

    const Problem& problem;
    const GapLine line;
    std::vector<Time> by_job;
    std::vector<int> order;
    // Before the job at each position.
    std::vector<Time> gaps;
    Cost cost = 0;
};
