// What the program is built for, and the question that it reads.
//
// The line and the objective are constants, so that every loop over the machines is unrolled. The
// benchmark sets these macros when it builds the program. By hand, give them as -DMACHINES=5.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <vector>

enum Objective { FLOWTIME, TARDINESS, MAKESPAN };
enum Direction { FORWARDS, BACKWARDS };
constexpr int UNLIMITED = -1, NO_WAIT = -2;

#ifndef MACHINES
#define MACHINES 20
#endif
// The places after every machine, or a list with a number for each machine but the last.
#ifndef BUFFERS
#define BUFFERS 0
#endif
#ifndef OBJECTIVE
#define OBJECTIVE FLOWTIME
#endif
#ifndef HAS_WEIGHTS
#define HAS_WEIGHTS false
#endif
#ifndef HAS_RELEASE_DATES
#define HAS_RELEASE_DATES false
#endif
#ifndef HAS_READY_TIMES
#define HAS_READY_TIMES false
#endif
#ifndef HAS_SETUPS
#define HAS_SETUPS false
#endif
// It must hold the length of any schedule.
#ifndef TIME_TYPE
#define TIME_TYPE std::int32_t
#endif
// Whether a no-wait line keeps a table of its gaps.
#ifndef HAS_GAP_TABLE
#define HAS_GAP_TABLE true
#endif

using Time = TIME_TYPE;
using Cost = long long;

constexpr int PLACES[] = {BUFFERS};
constexpr bool IS_NO_WAIT = PLACES[0] == NO_WAIT;
constexpr Cost NO_CUTOFF = std::numeric_limits<Cost>::max();
// Stands for the job before the first and after the last.
constexpr int NO_JOB = -1;

#define ALWAYS_INLINE [[gnu::always_inline]] inline

ALWAYS_INLINE Time later(Time first, Time second) { return first > second ? first : second; }

struct Round {
    std::vector<int> removals, reinsertions;
};

// A list that the problem does not have is empty.
struct Problem {
    int jobs = 0;
    // By job and machine.
    std::vector<Time> times;
    std::vector<Cost> due_dates, weights;
    std::vector<Time> release_dates, ready_times;
    int family_count = 0, setup_rows = 0;
    std::vector<int> families;
    // By machine, row and family.
    std::vector<Time> setups;
    std::vector<int> start;
    std::vector<Round> rounds;

    // A table of one row serves every family before.
    int setup_row(int before) const { return setup_rows == 1 ? 0 : families[before]; }
    Time setup(int machine, int row, int family) const {
        return setups[(std::size_t(machine) * setup_rows + row) * family_count + family];
    }
};

// The program ends with its input.
inline long long read_number() {
    long long number;
    if (std::scanf("%lld", &number) != 1) std::exit(std::feof(stdin) ? EXIT_SUCCESS : EXIT_FAILURE);
    return number;
}

template <class Number> std::vector<Number> read_list(long long count) {
    std::vector<Number> list(count);
    for (Number& number : list) number = static_cast<Number>(read_number());
    return list;
}

inline Problem read_problem() {
    Problem problem;
    const long long jobs = problem.jobs = read_number(), machines = read_number();
    if (machines != MACHINES) {
        std::fprintf(stderr, "built for %d machines; build with -DMACHINES=%lld\n", MACHINES, machines);
        std::exit(EXIT_FAILURE);
    }
    problem.times = read_list<Time>(jobs * machines);
    if (OBJECTIVE == TARDINESS) problem.due_dates = read_list<Cost>(jobs);
    problem.start = read_list<int>(read_number());
    problem.rounds.resize(read_number());
    for (Round& round : problem.rounds) {
        round.removals = read_list<int>(read_number());
        round.reinsertions = read_list<int>(read_number());
    }
    if (HAS_WEIGHTS) problem.weights = read_list<Cost>(jobs);
    if (HAS_RELEASE_DATES) problem.release_dates = read_list<Time>(jobs);
    if (HAS_READY_TIMES) problem.ready_times = read_list<Time>(machines);
    if (HAS_SETUPS) {
        problem.families = read_list<int>(jobs);
        problem.setup_rows = read_number();
        problem.family_count = read_number();
        problem.setups = read_list<Time>(machines * problem.setup_rows * problem.family_count);
    }
    return problem;
}
