// Flowtime and tardiness: prefixes are cached, and each suffix stops once it costs too much.
#pragma once

#include "order.hpp"
#include "rolling_row.hpp"

template <class Line> class Prefixes : public Order {
  public:
    explicit Prefixes(const Problem& problem)
        : problem(problem), line(problem), heads(problem.jobs + 1, line.first_head),
          paid(problem.jobs + 1) {}

    // Puts `job` at its earliest best position, and gives the cost.
    Cost insert(int job) {
        const Target best = best_target(job, size(), size(), {NO_CUTOFF, size()});
        put(job, best.position);
        return cost = best.cost;
    }

    // Moves `job` there only if that gains.
    Cost reinsert(int job) {
        const int from = position_of(job);
        const Target best = best_target(job, from, from + 1, {cost, from});
        move(from, best.position);
        return cost = best.cost;
    }

  private:
    using Row = typename Line::Row;

    // A longer row leaves no register to work in.
    static constexpr int LONGEST_SHORT_ROW = REGISTERS - 1;

    struct Target {
        Cost cost;
        int position;
    };

    ALWAYS_INLINE Cost charge(int job, Time completion) const {
        Cost term = completion;
        if (OBJECTIVE == TARDINESS) term = std::max(term - problem.due_dates[job], Cost{0});
        if (OBJECTIVE == FLOWTIME && HAS_RELEASE_DATES) term -= problem.release_dates[job];
        return HAS_WEIGHTS ? term * problem.weights[job] : term;
    }

    ALWAYS_INLINE Cost append(const Row& head, Row& next, int before, int job) const {
        line.template advance<FORWARDS>(head, next, before, job);
        return charge(job, Line::completion(next));
    }

    // Looks for a better target than `best` among the jobs but those from `gap_start` to `gap_end`.
    Target best_target(int job, int gap_start, int gap_end, Target best) {
        others.assign(order.begin(), order.begin() + gap_start);
        others.insert(others.end(), order.begin() + gap_end, order.end());
        const int count = others.size(), home = gap_end > gap_start ? gap_start : -1;
        cached_front = std::min(cached_front, gap_start);
        cache_heads(count);
        cached_front = gap_start;
        for (int to = 0; to <= count; to++) {
            if (to == home) continue;
            const Cost cost = cost_with(job, to, best.cost);
            if (cost < best.cost) best = {cost, to};
        }
        return best;
    }

    // The cost with `job` at `to` among the others, or any number from `cutoff` up.
    Cost cost_with(int job, int to, Cost cutoff) {
        RollingRow<Line, LONGEST_SHORT_ROW> rolling(spare_rows.data());
        Cost sum = paid[to] + append(heads[to], rolling.get(), to > 0 ? others[to - 1] : NO_JOB, job);
        int before = job;
        auto rest = others.begin() + to;
        for (; others.end() - rest >= 2 && sum < cutoff; rest += 2) {
            const auto [head, next] = rolling.roll();
            const auto [first_end, second_end] = line.append_two(head, next, before, rest[0], rest[1]);
            sum += charge(rest[0], first_end) + charge(rest[1], second_end);
            before = rest[1];
        }
        if (rest != others.end()) sum += append(rolling.get(), rolling.get(), before, *rest);
        return sum;
    }

    void cache_heads(int count) {
        for (int done = cached_front; done < count; done++) {
            const int before = done > 0 ? others[done - 1] : NO_JOB;
            paid[done + 1] = paid[done] + append(heads[done], heads[done + 1], before, others[done]);
        }
    }

    const Problem& problem;
    const Line line;
    // The sequence without the job that is being priced.
    std::vector<int> others;
    // Entry k is for the first k of those.
    std::vector<Row> heads;
    std::vector<Cost> paid;
    std::vector<Row> spare_rows = std::vector<Row>(2);
    Cost cost = 0;
};
