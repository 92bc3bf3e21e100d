/* What the soft floats across lanes share. Exponents are MPFR's, as signed numbers. */
#pragma once

#include "precision/format.h"
#include "precision/lanes/vector.h"

/* No product or sum of operands within 2^±LANE_EXPONENT comes near the ends of MPFR's range. */
static const long LANE_EXPONENT = 1 << 24;
/* A zero has an exponent so low that it is the smaller term of any sum, even after a product. */
static const uint64_t ZERO_EXPONENT = -((uint64_t)1 << 40);

/* The top bit is set in the lanes that are beyond ±reach. */
INLINE words exponents_beyond(words exponents, long reach)
{
    return ((uint64_t)reach + exponents) | ((uint64_t)reach - exponents);
}

/* A magnitude is rounded by adding "increment" and cutting it off. For a negative number the
 * increment is first XORed with "if_negative", and to round ties to even an odd one gets 1 more. */
struct lane_rounding {
    uint64_t increment, if_negative;
    bool to_even;
};

INLINE struct lane_rounding lane_rounding_of(enum rounding rounding, uint64_t last_place)
{
    switch (rounding) {
    case ROUND_NEAREST:
        return (struct lane_rounding){last_place / 2 - 1, 0, true};
    case ROUND_TIES_AWAY:
        return (struct lane_rounding){last_place / 2, 0, false};
    case ROUND_UP:
        return (struct lane_rounding){last_place - 1, last_place - 1, false};
    case ROUND_DOWN:
        return (struct lane_rounding){0, last_place - 1, false};
    default:
        return (struct lane_rounding){0};
    }
}
