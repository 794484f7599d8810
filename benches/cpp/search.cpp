// The whole search of flowblock's benchmarks, as a program of its own: the C++ rival, and a template
// for racing your own evaluator. docs/racing.md defines its questions and answers.
//
// Copy this folder, and name your own class as `Sequence` below. It needs these members:
//
//     explicit Sequence(const Problem&);         // builds its tables, off the clock
//     const std::vector<int>& jobs() const;      // the current sequence
//     void set(const std::vector<int>& jobs);
//     int remove(int position);                  // gives the job
//     Cost insert(int job);                      // at its earliest best position; gives the cost
//     Cost reinsert(int job);                    // the same, but for a sum only if that gains

#include <chrono>
#include <cstdio>
#include <type_traits>

#include "line.hpp"
#include "makespan.hpp"
#include "no_wait.hpp"
#include "problem.hpp"
#include "sums.hpp"
#include "tour.hpp"

using Line = std::conditional_t<IS_NO_WAIT, GapLine, StageLine>;
using OnLine = std::conditional_t<OBJECTIVE == MAKESPAN, HeadsAndTails<Line>, Prefixes<Line>>;
using Sequence = std::conditional_t<IS_TOUR, Tour, OnLine>;

// Gives the cost at the end of each round.
std::vector<Cost> search(const Problem& problem, Sequence& current) {
    std::vector<Cost> costs;
    std::vector<int> best, removed;
    Cost least = NO_CUTOFF;
    current.set(problem.start);
    for (const Round& round : problem.rounds) {
        Cost cost = 0;
        removed.clear();
        for (int position : round.removals) removed.push_back(current.remove(position));
        for (int job : removed) cost = current.insert(job);
        for (int job : round.reinsertions) cost = current.reinsert(job);
        if (cost <= least) {
            best = current.jobs();
            least = cost;
        } else {
            current.set(best);
        }
        costs.push_back(cost);
    }
    return costs;
}

int main() {
    for (;;) {
        const Problem problem = read_problem();
        Sequence current(problem);

        const auto began = std::chrono::steady_clock::now();
        const std::vector<Cost> costs = search(problem, current);
        const std::chrono::nanoseconds time = std::chrono::steady_clock::now() - began;

        std::printf("%lld", static_cast<long long>(time.count()));
        for (Cost cost : costs) std::printf(" %lld", cost);
        for (int job : current.jobs()) std::printf(" %d", job);
        std::printf("\n");
        std::fflush(stdout);
    }
}
