// Taillard's acceleration, with the heads and tails kept for as long as they hold.
#pragma once

#include "order.hpp"
#include "rolling_row.hpp"

template <class Line> class HeadsAndTails : public Order {
  public:
    explicit HeadsAndTails(const Problem& problem)
        : line(problem), heads(problem.jobs + 1, line.first_head), tails(problem.jobs + 1),
          release_paths(problem.jobs + 1) {}

    // Puts `job` at its earliest best position, and gives the cost.
    Cost insert(int job) {
        // Heads and tails that meet in the middle are the most likely to serve the next job too.
        const Target best = best_target(job, size() / 2, size() / 2);
        put(job, best.position);
        return best.cost;
    }

    // The same for a job that is in the sequence.
    Cost reinsert(int job) {
        const int from = position_of(job);
        const Target best = best_target(job, from, from + 1);
        move(from, best.position);
        return best.cost;
    }

  private:
    using Row = typename Line::Row;

    // The times of the job to insert take the other half.
    static constexpr int LONGEST_SHORT_ROW = REGISTERS / 2;

    struct Target {
        Time cost;
        int position;
    };

    // Prices `job` among the jobs before `front_end` and those from `back_start` on. Targets in the
    // front have cached heads, and those in the back cached tails.
    [[gnu::noinline]] Target best_target(int job, int front_end, int back_start) {
        const int back = size() - back_start;
        cache_heads(front_end);
        cache_tails(back);
        Target best{std::numeric_limits<Time>::max(), 0};
        RollingRow<Line, LONGEST_SHORT_ROW> rolling(spare_rows.data());

        rolling.get() = heads[front_end];
        for (int passed = 0, before = job_before(front_end); passed <= back; passed++) {
            const int left = back - passed, after = job_at(back_start + passed);
            const auto [head, next] = rolling.roll();
            Time cost = line.template price_and_advance<FORWARDS>(head, next, before, job, after, tails[left]);
            if (HAS_RELEASE_DATES) cost = later(cost, release_paths[left]);
            if (cost < best.cost) best = {cost, front_end + passed};
            before = after;
        }
        if (front_end == 0) return best;

        line.template advance<BACKWARDS>(tails[back], rolling.get(), job_at(back_start), order[front_end - 1]);
        Time release_path = release_paths[back];
        for (int to = front_end - 1; to >= 0; to--) {
            const int after = order[to];
            const auto [tail, next] = rolling.roll();
            if (HAS_RELEASE_DATES) release_path = later(release_path, line.release_path(after, tail));
            Time cost = line.template price_and_advance<BACKWARDS>(tail, next, after, job, job_before(to), heads[to]);
            if (HAS_RELEASE_DATES) cost = later(cost, release_path);
            if (cost <= best.cost) best = {cost, to};
        }
        return best;
    }

    void cache_heads(int count) {
        for (; cached_front < count; cached_front++) {
            const int done = cached_front;
            line.template advance<FORWARDS>(heads[done], heads[done + 1], job_before(done), order[done]);
        }
    }

    void cache_tails(int count) {
        for (; cached_back < count; cached_back++) {
            const int done = cached_back, position = size() - 1 - done, job = order[position];
            line.template advance<BACKWARDS>(tails[done], tails[done + 1], job_at(position + 1), job);
            if (HAS_RELEASE_DATES)
                release_paths[done + 1] = later(release_paths[done], line.release_path(job, tails[done + 1]));
        }
    }

    const Line line;
    // Entry k is for the first k jobs, or the last k.
    std::vector<Row> heads, tails;
    // The longest path from the release of any of the last k jobs.
    std::vector<Time> release_paths;
    std::vector<Row> spare_rows = std::vector<Row>(2);
};
