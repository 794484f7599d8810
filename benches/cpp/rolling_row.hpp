// A row that is rewritten for one job after another.
#pragma once

#include <utility>

#include "problem.hpp"

// The vector registers, in which GCC keeps the entries of a row. AVX-512 has 16 more, but a line with
// setups is faster without them.
#ifdef __AVX512VL__
constexpr int REGISTERS = HAS_SETUPS ? 16 : 32;
#else
constexpr int REGISTERS = 16;
#endif

// A short row stays in registers. GCC would try that with a long one too, and its spills make a search
// up to five times as slow. So a long row goes back and forth between two places in memory.
template <class Line, int LONGEST_SHORT_ROW> class RollingRow {
    using Row = typename Line::Row;

  public:
    // `memory` has room for two rows.
    explicit RollingRow(Row* memory) : older(memory), newer(memory + 1) {}

    Row& get() { return IS_LOCAL ? own : *newer; }

    // Gives the row, and the place for the next, which then becomes the row.
    std::pair<const Row&, Row&> roll() {
        if (IS_LOCAL) return {own, own};
        std::swap(older, newer);
        return {*older, *newer};
    }

  private:
#ifdef __clang__
    // Clang spills well, but makes a branch of each maximum with an entry in memory.
    static constexpr bool IS_LOCAL = true;
#else
    static constexpr bool IS_LOCAL = Line::ROW_LENGTH <= LONGEST_SHORT_ROW;
#endif

    Row own, *older, *newer;
};
