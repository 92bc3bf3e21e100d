/* The random numbers of stochastic rounding. They depend on the seed and on an operation's place in
 * the computation, never on the engine or the vector width.
 *
 * Every rounding takes one draw of 32 bits, even if it is exact. Scalar operations take theirs from
 * a counter that runs on through the process. A block primitive takes one draw as its key, and
 * hashes it with each rounding's row, column, depth and step within that multiply-add. */
#pragma once

#include <stdbool.h>

#include "base/random.h"

enum {
    DRAW_BITS = 32
};

/* Odd and unrelated, so that the places of one block do not coincide. */
static const uint32_t PER_ROW = 0x9e3779b1, PER_COLUMN = 0x6a09e667, PER_DEPTH = 0xbb67ae85,
                      PER_STEP = 0x3c6ef373;
/* The multipliers of Wellons's "lowbias32" hash. */
static const uint32_t DRAW_FIRST_MIX = 0x7feb352d, DRAW_SECOND_MIX = 0x846ca68b;

extern struct stochastic {
    uint64_t origin; /* from the seed */
    uint64_t counter;
    bool in_block;
    uint32_t place; /* of the next rounding in a block */
} stochastic;

/* Makes the following operations draw what they would in a new process. */
static inline void stochastic_restart(void)
{
    stochastic.counter = 0;
}

/* Gives back the draws since the counter had this value. Threads draw none, and may call this. */
static inline void stochastic_rewind(uint64_t counter)
{
    if (stochastic.counter != counter)
        stochastic.counter = counter;
}

static inline uint32_t stochastic_place(uint32_t key, size_t row, size_t column, size_t depth)
{
    return (uint32_t)(key + row * PER_ROW + column * PER_COLUMN + depth * PER_DEPTH);
}

static inline uint32_t stochastic_draw(void)
{
    if (!stochastic.in_block) {
        uint64_t state = stochastic.origin + stochastic.counter;
        const uint64_t bits = random_next(&state);
        stochastic.counter = state - stochastic.origin;
        return (uint32_t)(bits >> DRAW_BITS);
    }
    uint32_t bits = stochastic.place;
    stochastic.place += PER_STEP;
    bits = (bits ^ bits >> 16) * DRAW_FIRST_MIX;
    return (bits ^ bits >> 15) * DRAW_SECOND_MIX;
}
