/* Rounding a product or a sum of doubles to fewer bits, once. Rounding the nearest double again
 * would be wrong wherever that double is a tie or a number of the format and the exact result is
 * not. Its exact error, from a fused multiply-add or Knuth's TwoSum, settles those cases. */
#pragma once

#include "precision/lanes/vector.h"

enum way {
    SHORT_NEAREST,
    SHIFTED_NEAREST,
    NEAREST,
    CHOPPED,
    DIRECTED,
    STOCHASTIC,
    GUESSED_STOCHASTIC,
    LIMITED = 8 /* added to one of these: flush small results and watch for large ones */
};

enum {
    CHOPPING_IS_FREE = LANES == 8 /* AVX-512 rounds each instruction as it is told */
};

struct context {
    int way;
    words unit;      /* the last place, as a bit of the encoding */
    words increment; /* of the encoding, just short of what rounds up */
    words tie;       /* see round_by_rule */
    words inward;    /* the sign that directed rounding takes toward zero */
    words rows;      /* each lane's share of its stochastic place, for two steps */
    words decisive;  /* see guess_stochastically */
    words turn[2];   /* brings either half of a lane to just below the last place */
    words drawn;     /* the bits that it then fills */
    doubles spacing; /* its own last place is the format's at 1, or 2^-32 of that */
    flags doubts[2];
    doubles least, limit;
    doubles roomy;      /* numbers from here up have a last place of "least" or more */
    words vanishing;    /* the encoding next below "least" */
    doubles largest[2]; /* of the products, and of the sums, that were watched */
};

static const uint64_t EXPONENT = (uint64_t)0x7ff << 52;

INLINE doubles magnitude(doubles a)
{
    return (doubles)((words)a & ~SIGN_BIT);
}

/* Adding a number whose last place is the one wanted makes the processor do the rounding, and
 * taking it away again is exact. Below the range that place stays fixed, which gives subnormals. */
INLINE doubles round_short(const struct context *context, doubles *largest, doubles value)
{
    const doubles binade = (doubles)((words)value & EXPONENT);
    const doubles shifter = doubles_max(binade, context->least) * context->spacing;
    *largest = doubles_max(*largest, binade);
    return value + shifter - shifter;
}

/* The same, where the product is exact only inside a fused operation. A sum is rounded to odd
 * first, which leaves it on the same side of every tie. */
INLINE doubles round_shifted(const struct context *context, bool is_sum, doubles a, doubles b)
{
    const doubles value = is_sum ? doubles_odd_sum(a, b) : a * b;
    const doubles binade = (doubles)((words)value & EXPONENT);
    const doubles shifter = binade * context->spacing;
    return (is_sum ? value - shifter : doubles_fused_sub(a, b, shifter)) + shifter;
}

/* The draws of two steps, in the halves of each lane. */
struct draw {
    words pair;
    bool upper;
};

/* Of the exact result: the nearest double and the error. */
INLINE doubles nearest(bool is_sum, doubles a, doubles b)
{
    return is_sum ? a + b : a * b;
}

INLINE doubles excess_of(bool is_sum, doubles a, doubles b)
{
    return doubles_excess(nearest(is_sum, a, b),
                          is_sum ? doubles_sum_error(a, b) : doubles_fused_sub(a, b, a * b));
}

INLINE words chopped(bool is_sum, doubles a, doubles b)
{
    return (words)(is_sum ? doubles_chopped_sum(a, b) : doubles_chopped_product(a, b));
}

/* The exact result is cut, and goes up if what was discarded exceeds draw / 2^32 last places. */
INLINE words round_stochastically(const struct context *context, bool is_sum, doubles a, doubles b,
                                  struct draw draw)
{
    const words cut = chopped(is_sum, a, b) & -context->unit;
    const doubles binade = (doubles)(cut & EXPONENT);
    /* The draw fills the last bits of a power of two, which is then taken away. */
    const doubles share = (doubles)((draw.upper ? draw.pair >> 32 : draw.pair & UINT32_MAX) |
                                    (words)context->spacing) -
                          context->spacing;
    /* What a product discards is a double. */
    const flags outward =
        is_sum ? doubles_sum_exceeds(a, b, (doubles)cut, binade, share)
               : doubles_less(binade * share, magnitude(doubles_fused_sub(a, b, (doubles)cut)));
    return words_add_if(outward, cut, context->unit);
}

/* Adds a last place, less the draw's share of it, to the chopped double, or to the nearest where
 * chopping is dear. The error of that double matters only if its discarded bits are the draw's, or
 * for the nearest one more, and then the guess is in doubt. */
INLINE words guess_stochastically(struct context *context, bool is_sum, doubles a, doubles b,
                                  struct draw draw)
{
    const words share = words_rotate_right(draw.pair, context->turn[draw.upper]) & context->drawn;
    const words value = CHOPPING_IS_FREE ? chopped(is_sum, a, b) : (words)nearest(is_sum, a, b);
    const words raised = value - (share | -context->unit);
    context->doubts[is_sum] =
        flags_or(context->doubts[is_sum], words_lack(raised, context->decisive));
    return raised;
}

#define WAY_IN_DOUBT STOCHASTIC

INLINE bool take_doubts(struct context *context, int way)
{
    const bool in_doubt = flags_any_of(context->doubts[0], context->doubts[1]);
    context->doubts[0] = context->doubts[1] = (flags){0};
    return way == GUESSED_STOCHASTIC && in_doubt;
}

/* Rounding adds to the encoding and cuts it off. The error can add one more, which decides only at
 * a tie or at a value that is already in the format. Comparing it with a negative subnormal, not
 * with zero, lets an error of zero add that one too. */
INLINE words round_by_rule(const struct context *context, int way, bool is_sum, doubles a,
                           doubles b)
{
    const words bits = (words)nearest(is_sum, a, b);
    const doubles excess = excess_of(is_sum, a, b);
    const words outward = bits + context->increment;
    if (way == NEAREST)
        return words_add_if(doubles_less((doubles)((bits & context->unit) | context->tie), excess),
                            outward, words_of(1));
    if (way == DIRECTED)
        return words_choose(words_equal(bits & SIGN_BIT, context->inward),
                            bits + (words)(excess < 0), outward - (words)(excess > 0));
    return chopped(is_sum, a, b);
}

INLINE doubles operate(struct context *context, int way, bool is_sum, doubles a, doubles b,
                       struct draw draw)
{
    doubles *largest = &context->largest[is_sum];
    if (way == SHORT_NEAREST)
        return round_short(context, largest, nearest(is_sum, a, b));
    if (way == SHIFTED_NEAREST)
        return round_shifted(context, is_sum, a, b);
    if (way == STOCHASTIC)
        return (doubles)round_stochastically(context, is_sum, a, b, draw);
    const words uncut = way == GUESSED_STOCHASTIC
                            ? guess_stochastically(context, is_sum, a, b, draw)
                            : round_by_rule(context, way % LIMITED, is_sum, a, b);
    /* The ends of a range are in the format, so a size can be judged before it is cut. */
    const doubles size = magnitude((doubles)uncut);
    const words bits = uncut & -context->unit;
    if (way >= LIMITED)
        *largest = doubles_max(*largest, size);
    return (doubles)(way >= LIMITED ? words_if(words_greater((words)size, context->vanishing), bits)
                                    : bits);
}
