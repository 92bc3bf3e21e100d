/* Formats of up to 52 bits, computed in doubles. The double nearest to a result and its exact error
 * (from a fused multiply-add, or Knuth's TwoSum) settle how the exact result rounds. */
#include "precision/lanes/stored_words.h"

enum {
    NARROW_BITS = 52,
    SHORT_BITS = 25, /* products are exact, and rounding a sum twice to nearest does no harm */
    /* From operands within 2^±400, every sum and error is a multiple of 2^-904. None underflows. */
    OPERAND_EXPONENT = 400,
    LEAST_EXPONENT = 2 * (OPERAND_EXPONENT + NARROW_BITS),
    RESULT_EXPONENT = 1000
};

enum way {
    SHORT_NEAREST,
    NEAREST,
    CHOPPED,
    DIRECTED,
    STOCHASTIC,
    LIMITED = 8 /* added to one of these: flush small results and watch for large ones */
};

typedef doubles lane;

struct context {
    int way;
    words unit;      /* the last place, as a bit of the encoding */
    words increment; /* of the encoding, just short of what rounds up */
    words tie;       /* see round_result */
    words inward;    /* the sign that directed rounding takes toward zero */
    words rows;      /* each lane's share of its stochastic place */
    doubles spacing; /* a multiple of the last place of 1 */
    doubles least, limit;
    doubles largest; /* of the results that were watched */
    words failed;    /* in the top bits */
};

#define CHEAP_OPERATIONS true
#include "precision/lanes/tiles.h"

static const uint64_t SIGN = (uint64_t)1 << 63, EXPONENT = (uint64_t)0x7ff << 52;

INLINE doubles powers_of_two(long exponent)
{
    return (doubles)words_of((uint64_t)(exponent + 1023) << 52);
}

INLINE doubles magnitude(doubles a)
{
    return (doubles)((words)a & ~SIGN);
}

INLINE int way_for(const struct format *format, bool limited)
{
    switch (format->rounding) {
    case ROUND_NEAREST:
        if (format->bits <= SHORT_BITS)
            return SHORT_NEAREST;
        return NEAREST;
    case ROUND_TIES_AWAY:
        return NEAREST + (limited ? LIMITED : 0);
    case ROUND_CHOP:
        return CHOPPED + (limited ? LIMITED : 0);
    case ROUND_STOCHASTIC:
        return STOCHASTIC;
    default:
        return DIRECTED;
    }
}

INLINE bool context_start(struct context *context)
{
    const struct format *format = &working_arithmetic->format;
    if (format->bits > NARROW_BITS)
        return false;
    const bool limited =
        format->range != RANGE_UNBOUNDED &&
        (format->max_exponent < RESULT_EXPONENT || format->min_exponent > -LEAST_EXPONENT);
    const uint64_t unit = (uint64_t)1 << (53 - format->bits);
    const int way = way_for(format, limited);
    context->way = way;
    context->unit = words_of(unit);
    context->increment = words_of(way == DIRECTED ? unit - 1 : unit / 2 - 1);
    context->tie = words_of(SIGN | (format->rounding == ROUND_TIES_AWAY));
    context->inward = words_of(format->rounding == ROUND_UP ? SIGN : 0);
#pragma GCC unroll 16
    for (size_t i = 0; i < LANES; i++)
        context->rows[i] = stochastic_place(0, i, 0, 0);
    context->spacing = way == STOCHASTIC ? powers_of_two(1 - format->bits - DRAW_BITS)
                                         : 1.5 * powers_of_two(53 - format->bits);
    context->least = limited ? powers_of_two(format->min_exponent - 1) : (doubles){0};
    context->limit = powers_of_two(limited ? format->max_exponent - 1 : RESULT_EXPONENT);
    context->largest = (doubles){0};
    context->failed = (words){0};
    return !limited || (format->range == RANGE_SUBNORMAL ? way == SHORT_NEAREST : way >= LIMITED);
}

INLINE bool context_failed(const struct context *context)
{
    return words_any(context->failed | (words)(context->largest >= context->limit));
}

extern const struct block_kernels LANE_KERNELS(ISA, word);

static const struct block_kernels *next_kernels(void)
{
    return &LANE_KERNELS(ISA, word);
}

INLINE void lane_load(struct context *context, lane *x, const real *a, ptrdiff_t step, size_t count)
{
    words significands;
    words heads;
    load_words(&significands, &heads, a, step, count);
    const uint64_t reach = 2 * (uint64_t)OPERAND_EXPONENT;
    context->failed |= (reach + heads) | (reach - heads);
    /* The leading bit carries into the exponent field. */
    const words encoding = (significands >> 11) + (((heads >> 1) + 1021) << 52);
    *x = (doubles)((encoding & ~words_are_zero(significands)) | heads << 63);
}

INLINE void lane_store(const struct context *context, real *x, ptrdiff_t step, size_t count,
                       const lane *a)
{
    (void)context;
    const words encoding = (words)*a;
    const words nonzero = (words)(*a != 0);
    const words heads = ((((encoding & EXPONENT) >> 51) - 2044) & nonzero) | encoding >> 63;
    store_words(x, step, count, (encoding << 11 | SIGN) & nonzero, heads);
}

INLINE void lane_admit(struct context *context, const lane *a)
{
    const doubles size = magnitude(*a);
    context->failed |= (words)((size > powers_of_two(OPERAND_EXPONENT)) |
                               ((size < powers_of_two(-OPERAND_EXPONENT)) & (size != 0)));
}

INLINE void lane_broadcast(const struct context *context, lane *x, const lane *a, size_t index)
{
    (void)context;
    *x = doubles_of((*a)[index]);
}

/* Adding a number whose last place is the one wanted makes the processor do the rounding. */
INLINE doubles round_short(struct context *context, doubles value)
{
    const doubles binade = (doubles)((words)value & EXPONENT);
    const doubles shifter = doubles_max(binade, context->least) * context->spacing;
    context->largest = doubles_max(context->largest, binade);
    return value + shifter - shifter;
}

/* The hash of stochastic_draw. */
INLINE doubles draws(const struct context *context, uint32_t place)
{
    half_words bits = (half_words)context->rows + place;
    bits = (half_words)words_multiply_halves((words)(bits ^ bits >> 16), words_of(DRAW_FIRST_MIX));
    const words mixed =
        words_multiply_halves((words)(bits ^ bits >> 15), words_of(DRAW_SECOND_MIX));
    return (doubles)((mixed & UINT32_MAX) | (words)doubles_of(0x1p52)) - 0x1p52;
}

/* The exact result is value + error. Rounding adds to the encoding and cuts it off. The error can
 * add one more, which decides only at a tie or at a value that is already in the format. Comparing
 * it with a negative subnormal, not with zero, lets an error of zero add that one too. */
INLINE doubles round_result(struct context *context, int way, doubles value, doubles error,
                            uint32_t place)
{
    const words sign = (words)value & SIGN;
    const doubles excess = (doubles)((words)error ^ sign);
    words bits = (words)value;
    if (way % LIMITED == NEAREST) {
        bits +=
            context->increment - (words)(excess > (doubles)((bits & context->unit) | context->tie));
    } else if (way == DIRECTED) {
        bits += words_choose((words)(sign == context->inward), (words)(excess < 0),
                             context->increment - (words)(excess > 0));
    } else {
        bits += (words)(excess < 0);
    }
    bits &= -context->unit;
    if (way == STOCHASTIC) {
        /* Both the discarded part and its distance from the threshold are exact. */
        const doubles discarded = magnitude(value - (doubles)bits);
        const doubles spacing = (doubles)(bits & EXPONENT) * context->spacing;
        bits += context->unit &
                (words)(doubles_fused_sub(spacing, draws(context, place), discarded) < excess);
    }
    if (way >= LIMITED) {
        const doubles size = magnitude((doubles)bits);
        context->largest = doubles_max(context->largest, size);
        bits &= (words)(size >= context->least);
    }
    return (doubles)bits;
}

INLINE void lane_mul(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     uint32_t place)
{
    const doubles product = *a * *b;
    *x = way == SHORT_NEAREST
             ? round_short(context, product)
             : round_result(context, way, product, doubles_fused_sub(*a, *b, product), place);
}

INLINE void lane_add(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     bool subtract, uint32_t place)
{
    const doubles addend = subtract ? -*b : *b;
    const doubles sum = *a + addend;
    const doubles taken = sum - *a;
    const doubles error = (*a - (sum - taken)) + (addend - taken);
    *x = way == SHORT_NEAREST ? round_short(context, sum)
                              : round_result(context, way, sum, error, place);
    /* Rounding outward at every step can double a sum again and again. */
    if (way == DIRECTED || way == STOCHASTIC)
        context->largest = doubles_max(context->largest, magnitude(*x));
}

static void dispatch_step(struct context *context, const struct step *step)
{
    struct context local = *context;
    switch (local.way) {
    case SHORT_NEAREST:
        take_step(&local, SHORT_NEAREST, step);
        break;
    case NEAREST:
        take_step(&local, NEAREST, step);
        break;
    case NEAREST + LIMITED:
        take_step(&local, NEAREST + LIMITED, step);
        break;
    case CHOPPED:
        take_step(&local, CHOPPED, step);
        break;
    case CHOPPED + LIMITED:
        take_step(&local, CHOPPED + LIMITED, step);
        break;
    case DIRECTED:
        take_step(&local, DIRECTED, step);
        break;
    default:
        take_step(&local, STOCHASTIC, step);
    }
    context->largest = local.largest;
}

const struct block_kernels LANE_KERNELS(ISA, narrow) = {update, triangle, scale};
