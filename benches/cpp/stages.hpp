// The stages of the line. A stage is a machine, or a place in a buffer, which takes no time.
#pragma once

#include <array>
#include <iterator>

#include "problem.hpp"

constexpr int places_after(int machine) {
    if (IS_NO_WAIT || machine == MACHINES - 1) return UNLIMITED;
    return PLACES[std::size(PLACES) == 1 ? 0 : machine];
}

constexpr int STAGES = [] {
    int stages = MACHINES;
    for (int machine = 0; machine < MACHINES; machine++)
        if (places_after(machine) != UNLIMITED) stages += places_after(machine);
    return stages;
}();

struct Stage {
    bool is_machine = false;
    // Whether a job stays until the next stage is free.
    bool blocks = true;
};

constexpr std::array<Stage, STAGES> STAGE = [] {
    std::array<Stage, STAGES> stages{};
    for (int machine = 0, stage = 0; machine < MACHINES; machine++) {
        const int places = places_after(machine);
        stages[stage] = {true, places != UNLIMITED};
        stage += places == UNLIMITED ? 1 : 1 + places;
    }
    return stages;
}();

// On most lines these two need no table, even in a loop that is too long to unroll.
// Nothing asks whether the last stage blocks.
constexpr bool blocks(int stage) {
    return std::size(PLACES) == 1 ? PLACES[0] != UNLIMITED : STAGE[stage].blocks;
}

constexpr bool is_machine(int stage) { return STAGES == MACHINES || STAGE[stage].is_machine; }
