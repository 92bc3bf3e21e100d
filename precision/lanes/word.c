/* The one-word soft float across lanes. A significand leads at bit 62, which leaves one bit to
 * carry into and at least three below the format's last; bit 0 is set if anything was cut off. */
#include "precision/word.h"
#include "precision/lanes/rounding.h"

enum way {
    CHOPPED,
    ANY_ROUNDING
};

typedef struct {
    words significand, exponent, negative; /* the last is a mask */
} lane;

struct context {
    enum way way;
    words unit;                           /* the last place */
    words increment, if_negative, if_odd; /* see struct lane_rounding */
    words vanishing, most;                /* exponents: just below the range, and at its top */
    words unfit;                          /* in the top bits */
};

#include "precision/lanes/pass.h"

INLINE bool context_start(struct context *context, size_t depth)
{
    (void)depth;
    const struct format *format = &working_arithmetic->format;
    const bool bounded = format->range != RANGE_UNBOUNDED;
    const uint64_t unit = (uint64_t)1 << (63 - format->bits);
    const struct lane_rounding rounding = lane_rounding_of(format->rounding, unit);
    context->way = format->rounding == ROUND_CHOP ? CHOPPED : ANY_ROUNDING;
    context->unit = words_of(unit);
    context->increment = words_of(rounding.increment);
    context->if_negative = words_of(rounding.if_negative);
    context->if_odd = words_of(rounding.to_even ? unit : 0);
    context->vanishing =
        words_of((uint64_t)(bounded ? format->min_exponent - 1 : -4 * LANE_EXPONENT));
    context->most = words_of((uint64_t)(bounded ? format->max_exponent : 4 * LANE_EXPONENT));
    context->unfit = (words){0};
    return format->rounding != ROUND_STOCHASTIC && format->range != RANGE_SUBNORMAL;
}

INLINE words context_unfit(const struct context *context)
{
    return context->unfit;
}

static const struct block_kernels *next_kernels(void)
{
    return &plain_kernels;
}

INLINE words lane_unfit(const struct context *context, const lane *a)
{
    (void)context;
    return words_unless(words_are_zero(a->significand),
                        exponents_beyond(a->exponent, LANE_EXPONENT));
}

INLINE words lane_load(const struct context *context, lane *x, const real *a, ptrdiff_t step,
                       size_t count)
{
    (void)context;
    words significands;
    words heads;
    words_load_some_pairs(&significands, &heads, &a->significand, 2 * step, count);
    x->significand = significands >> 1;
    x->exponent = words_choose(words_are_zero(significands), words_of(ZERO_EXPONENT),
                               (words)((integers)heads >> 1));
    x->negative = -(heads & 1);
    return exponents_beyond(heads, 2 * LANE_EXPONENT);
}

INLINE void lane_store(const struct context *context, real *x, ptrdiff_t step, size_t count,
                       const lane *a)
{
    (void)context;
    const words heads = (a->exponent << 1) - a->negative;
    words_store_some_pairs(&x->significand, 2 * step, count, a->significand << 1,
                           words_unless(words_are_zero(a->significand), heads));
}

INLINE unsigned lane_nonzeros(const lane *a)
{
    return flags_bits(words_have(a->significand, a->significand));
}

INLINE words lane_draws(const struct context *context, uint32_t of_term, uint32_t within)
{
    (void)context, (void)of_term, (void)within;
    return (words){0};
}

INLINE void lane_broadcast(lane *x, const lane *a, size_t index)
{
    *x = (lane){words_of(a->significand[index]), words_of(a->exponent[index]),
                words_of(a->negative[index])};
}

/* A result below the range is flushed; so is any zero, if its exponent is out of range too. */
INLINE void round_result(struct context *context, int way, lane *x, lane exact)
{
    if (way == ANY_ROUNDING) {
        const words raised =
            exact.significand + (context->increment ^ (exact.negative & context->if_negative));
        exact.significand =
            words_add_if(words_have(exact.significand, context->if_odd), raised, words_of(1));
        const words carry = exact.significand >> 63;
        exact.significand = words_right(exact.significand & -context->unit, carry);
        exact.exponent += carry;
    } else {
        exact.significand &= -context->unit;
    }
    const flags stays = words_greater(exact.exponent, context->vanishing);
    context->unfit |= context->most - exact.exponent;
    *x = (lane){words_if(stays, exact.significand),
                words_choose(stays, exact.exponent, words_of(ZERO_EXPONENT)), exact.negative};
}

/* Four products of 32-bit halves give the leading 64 bits, and tell whether any follow. */
INLINE void lane_mul(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     const struct draws *draws, uint32_t step)
{
    (void)draws, (void)step;
    /* The high halves have 31 bits, so the two middle products add up without a carry. */
    const words p = a->significand;
    const words q = b->significand;
    const words low = words_multiply_halves(p, q);
    const words middle =
        words_multiply_halves(p >> 32, q) + words_multiply_halves(p, q >> 32) + (low >> 32);
    const words high = (words_multiply_halves(p >> 32, q >> 32) << 2) + (middle >> 30);
    const words carry = high >> 63;
    lane exact = {words_right(high, carry), a->exponent + b->exponent + carry - 1,
                  a->negative ^ b->negative};
    if (way == ANY_ROUNDING) {
        const words lost = (high & carry) | low << 32 | middle << 34;
        exact.significand = words_or_if(words_have(lost, lost), exact.significand, words_of(1));
    }
    round_result(context, way, x, exact);
}

/* With the larger magnitude first, a difference is never negative. The smaller term loses bits only
 * if it is below an eighth of the larger. The sum then moves left by one place at most, and the
 * mark of that loss stays below the bit that decides a rounding to nearest. */
INLINE void lane_add(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     bool subtract, const struct draws *draws, uint32_t step)
{
    (void)draws, (void)step;
    const words negative = subtract ? ~b->negative : b->negative;
    const words opposed = a->negative ^ negative;
    const words gap = a->exponent - b->exponent;
    const flags exchange = words_greater((a->significand - b->significand) >> 63, gap);
    const words small = words_choose(exchange, a->significand, b->significand);
    const words shift = words_choose(exchange, -gap, gap);
    words aligned = words_right(small, shift);
    aligned = words_or_if(words_greater(small, words_left(aligned, shift)), aligned, words_of(1));
    const words sum =
        (words_choose(exchange, b->significand, a->significand) - opposed) + (aligned ^ opposed);
    const words zeros = words_leading_zeros(sum);
    const words exponent = words_choose(exchange, b->exponent, a->exponent) + 1 - zeros;
    lane exact = {words_left(sum, zeros) >> 1,
                  words_choose(words_have(sum, sum), exponent, words_of(ZERO_EXPONENT)),
                  words_choose(exchange, negative, a->negative)};
    if (way == ANY_ROUNDING)
        exact.significand |= sum & sum >> 63;
    round_result(context, way, x, exact);
}

static void dispatch_pass(struct context *context, const struct pass *pass)
{
    struct context local = *context;
    if (local.way == CHOPPED)
        make_pass(&local, CHOPPED, pass);
    else
        make_pass(&local, ANY_ROUNDING, pass);
    context->unfit = local.unfit;
}

const struct block_kernels LANE_KERNELS(ISA, word) = TILE_KERNELS;
