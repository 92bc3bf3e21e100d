/* The one-word soft float across lanes. A significand leads at bit 62, which leaves one bit to
 * carry into and at least three below the format's last; bit 0 is set if anything was cut off. */
#include "precision/lanes/rounding.h"
#include "precision/lanes/stored_words.h"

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
    words least, most;                    /* exponents */
    words failed;                         /* in the top bits */
};

#define CHEAP_OPERATIONS true
#include "precision/lanes/tiles.h"

INLINE bool context_start(struct context *context)
{
    const struct format *format = &working_arithmetic->format;
    const bool bounded = format->range != RANGE_UNBOUNDED;
    const uint64_t unit = (uint64_t)1 << (63 - format->bits);
    const struct lane_rounding rounding = lane_rounding_of(format->rounding, unit);
    context->way = format->rounding == ROUND_CHOP ? CHOPPED : ANY_ROUNDING;
    context->unit = words_of(unit);
    context->increment = words_of(rounding.increment);
    context->if_negative = words_of(rounding.if_negative);
    context->if_odd = words_of(rounding.to_even ? unit : 0);
    context->least = words_of((uint64_t)(bounded ? format->min_exponent : -4 * LANE_EXPONENT));
    context->most = words_of((uint64_t)(bounded ? format->max_exponent : 4 * LANE_EXPONENT));
    context->failed = (words){0};
    return format->rounding != ROUND_STOCHASTIC && format->range != RANGE_SUBNORMAL;
}

INLINE bool context_failed(const struct context *context)
{
    return words_any(context->failed);
}

static const struct block_kernels *next_kernels(void)
{
    return &plain_kernels;
}

INLINE void lane_admit(struct context *context, const lane *a)
{
    context->failed |=
        exponents_beyond(a->exponent, LANE_EXPONENT) & ~words_are_zero(a->significand);
}

INLINE void lane_load(struct context *context, lane *x, const real *a, ptrdiff_t step, size_t count)
{
    words significands;
    words heads;
    load_words(&significands, &heads, a, step, count);
    context->failed |= exponents_beyond(heads, 2 * LANE_EXPONENT);
    x->significand = significands >> 1;
    x->exponent =
        (heads >> 1) | (heads & (uint64_t)1 << 63) | (words_are_zero(significands) & ZERO_EXPONENT);
    x->negative = -(heads & 1);
}

INLINE void lane_store(const struct context *context, real *x, ptrdiff_t step, size_t count,
                       const lane *a)
{
    (void)context;
    const words heads = (a->exponent << 1) - a->negative;
    store_words(x, step, count, a->significand << 1, heads & ~words_are_zero(a->significand));
}

INLINE void lane_broadcast(const struct context *context, lane *x, const lane *a, size_t index)
{
    (void)context;
    *x = (lane){words_of(a->significand[index]), words_of(a->exponent[index]),
                words_of(a->negative[index])};
}

/* A result below the range is flushed; so is any zero, if its exponent is out of range too. */
INLINE void round_result(struct context *context, int way, lane *x, lane exact)
{
    if (way == ANY_ROUNDING) {
        const words odd = words_greater(exact.significand & context->if_odd, (words){0});
        exact.significand += (context->increment ^ (exact.negative & context->if_negative)) - odd;
        const words carry = exact.significand >> 63;
        exact.significand = words_right(exact.significand & -context->unit, carry);
        exact.exponent += carry;
    } else {
        exact.significand &= -context->unit;
    }
    const words vanished = words_greater(context->least, exact.exponent);
    context->failed |= context->most - exact.exponent;
    *x = (lane){exact.significand & ~vanished,
                words_choose(vanished, words_of(ZERO_EXPONENT), exact.exponent), exact.negative};
}

INLINE void lane_mul(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     uint32_t place)
{
    (void)place;
    const words p = a->significand + a->significand;
    const words q = b->significand + b->significand;
    const words low = words_multiply_halves(p, q);
    const words first = words_multiply_halves(p >> 32, q) + (low >> 32);
    const words second = words_multiply_halves(p, q >> 32) + (first & UINT32_MAX);
    const words high = words_multiply_halves(p >> 32, q >> 32) + (first >> 32) + (second >> 32);
    const words carry = high >> 63;
    lane exact = {words_right(high, carry), a->exponent + b->exponent + carry - 1,
                  a->negative ^ b->negative};
    if (way == ANY_ROUNDING)
        exact.significand |= (high & carry) | (words_are_zero((low | second) << 32) + 1);
    round_result(context, way, x, exact);
}

INLINE void lane_add(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     bool subtract, uint32_t place)
{
    (void)place;
    const words opposed = subtract ? ~(a->negative ^ b->negative) : a->negative ^ b->negative;
    const words gap = a->exponent - b->exponent;
    const words exchange = words_greater(words_greater(a->significand, b->significand), gap - 1);
    const words difference = (a->significand ^ b->significand) & exchange;
    const words small = b->significand ^ difference;
    const words shift = (gap ^ exchange) - exchange;
    words aligned = words_right(small, shift);
    aligned |= (words)(words_left(aligned, shift) == small) + 1;
    const words sum = (a->significand ^ difference) + ((aligned ^ opposed) - opposed);
    const words zeros = words_leading_zeros(sum);
    const words exponent = a->exponent - (gap & exchange) + 1 - zeros;
    const lane exact = {words_left(sum, zeros) >> 1 | (sum & 1 & words_are_zero(zeros)),
                        exponent + (words_are_zero(sum) & ZERO_EXPONENT),
                        a->negative ^ (opposed & exchange)};
    round_result(context, way, x, exact);
}

static void dispatch_step(struct context *context, const struct step *step)
{
    struct context local = *context;
    if (local.way == CHOPPED)
        take_step(&local, CHOPPED, step);
    else
        take_step(&local, ANY_ROUNDING, step);
    context->failed = local.failed;
}

const struct block_kernels LANE_KERNELS(ISA, word) = {update, triangle, scale};
