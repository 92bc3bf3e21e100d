/* The block primitives for formats of up to 52 bits, whose numbers are held in doubles. This file
 * chooses a way of rounding from narrow_rounding.h, and keeps the doubles within their range. */
#include "precision/lanes/narrow_rounding.h"
#include "precision/word.h"

enum {
    NARROW_BITS = 52,
    SHORT_BITS = 25,   /* products are exact, and rounding a sum twice to nearest does no harm */
    SHIFTED_BITS = 51, /* a double rounded to odd has the two more bits that it needs */
    /* From operands within 2^±400, every sum and error is a multiple of 2^-904. None underflows. */
    OPERAND_EXPONENT = 400,
    LEAST_EXPONENT = 2 * (OPERAND_EXPONENT + NARROW_BITS),
    RESULT_EXPONENT = 1000,
    /* Rounding outward 32 × 2^bits times makes a sum at most 2^96 times too large. */
    OUTWARD_GROWTH = 32,
    GUESSED_BITS = 43 /* beyond this, guess_stochastically is too often in doubt */
};

typedef doubles lane;

#include "precision/lanes/pass.h"

INLINE doubles powers_of_two(long exponent)
{
    return (doubles)words_of((uint64_t)(exponent + 1023) << 52);
}

INLINE int way_for(const struct format *format, bool limited)
{
    switch (format->rounding) {
    case ROUND_NEAREST:
        if (format->bits <= SHORT_BITS)
            return SHORT_NEAREST;
        return format->bits <= SHIFTED_BITS && !limited ? SHIFTED_NEAREST : NEAREST;
    case ROUND_TIES_AWAY:
        return NEAREST + (limited ? LIMITED : 0);
    case ROUND_CHOP:
        return CHOPPED + (limited ? LIMITED : 0);
    case ROUND_STOCHASTIC:
        return format->bits <= GUESSED_BITS ? GUESSED_STOCHASTIC : STOCHASTIC;
    default:
        return DIRECTED;
    }
}

INLINE bool context_start(struct context *context, size_t depth)
{
    const struct format *format = &working_arithmetic->format;
    if (format->bits > NARROW_BITS || depth >> format->bits > OUTWARD_GROWTH)
        return false;
    const bool limited =
        format->range != RANGE_UNBOUNDED &&
        (format->max_exponent < RESULT_EXPONENT || format->min_exponent > -LEAST_EXPONENT);
    const uint64_t unit = (uint64_t)1 << (53 - format->bits);
    const int way = way_for(format, limited);
    context->way = way;
    context->unit = words_of(unit);
    context->increment = words_of(way == DIRECTED ? unit - 1 : unit / 2 - 1);
    context->tie = words_of(SIGN_BIT | (format->rounding == ROUND_TIES_AWAY));
    context->inward = words_of(format->rounding == ROUND_UP ? SIGN_BIT : 0);
    static const uint64_t indices[] = {0, 1, 2, 3, 4, 5, 6, 7};
    words rows;
    memcpy(&rows, indices, sizeof rows);
    rows *= PER_ROW;
    context->rows = (rows & UINT32_MAX) | (rows + PER_STEP) << 32;
    context->decisive = words_of(unit - (CHOPPING_IS_FREE ? 1 : 2));
    context->turn[0] = words_of((uint64_t)(43 + format->bits) % 64);
    context->turn[1] = words_of((uint64_t)(11 + format->bits));
    context->drawn = words_of((unit - 1) & ~((unit - 1) >> DRAW_BITS));
    context->spacing = format->rounding == ROUND_STOCHASTIC
                           ? powers_of_two(53 - format->bits - DRAW_BITS)
                           : 1.5 * powers_of_two(53 - format->bits);
    context->least = limited ? powers_of_two(format->min_exponent - 1) : (doubles){0};
    context->roomy = context->least * powers_of_two(format->bits + 1);
    context->vanishing = (words)context->least - 1;
    context->limit = powers_of_two(limited ? format->max_exponent - 1 : RESULT_EXPONENT);
    context->largest[0] = context->largest[1] = (doubles){0};
    return !limited || (format->range == RANGE_SUBNORMAL ? way == SHORT_NEAREST : way >= LIMITED);
}

INLINE words context_unfit(const struct context *context)
{
    const doubles largest = doubles_max(context->largest[0], context->largest[1]);
    return (words)context->limit - 1 - (words)largest;
}

extern const struct block_kernels LANE_KERNELS(ISA, word);

static const struct block_kernels *next_kernels(void)
{
    return &LANE_KERNELS(ISA, word);
}

INLINE words lane_load(const struct context *context, lane *x, const real *a, ptrdiff_t step,
                       size_t count)
{
    (void)context;
    words significands;
    words heads;
    words_load_some_pairs(&significands, &heads, &a->significand, 2 * step, count);
    const uint64_t reach = 2 * (uint64_t)OPERAND_EXPONENT;
    /* The leading bit carries into the exponent field. */
    const words encoding = (significands >> 11) + (((heads >> 1) + 1021) << 52);
    *x = (doubles)(words_if(words_have(significands, significands), encoding) | heads << 63);
    return (reach + heads) | (reach - heads);
}

INLINE void lane_store(const struct context *context, real *x, ptrdiff_t step, size_t count,
                       const lane *a)
{
    (void)context;
    const words encoding = (words)*a;
    const flags nonzero = words_have(encoding, words_of(EXPONENT));
    words_store_some_pairs(
        &x->significand, 2 * step, count, words_if(nonzero, encoding << 11 | SIGN_BIT),
        words_if(nonzero, ((encoding & EXPONENT) >> 51) - 2044) | encoding >> 63);
}

INLINE words lane_unfit(const struct context *context, const lane *a)
{
    (void)context;
    const doubles size = magnitude(*a);
    return (words)((size > powers_of_two(OPERAND_EXPONENT)) |
                   ((size < powers_of_two(-OPERAND_EXPONENT)) & (size != 0)));
}

INLINE unsigned lane_nonzeros(const lane *a)
{
    return flags_bits(words_have((words)*a, words_of(EXPONENT)));
}

INLINE void lane_broadcast(lane *x, const lane *a, size_t index)
{
    *x = doubles_of((*a)[index]);
}

/* The hash of stochastic_draw. */
INLINE words lane_draws(const struct context *context, uint32_t of_term, uint32_t within)
{
    half_words bits = (half_words)context->rows + of_term;
    bits += within;
    bits = (bits ^ bits >> 16) * DRAW_FIRST_MIX;
    return (words)((bits ^ bits >> 15) * DRAW_SECOND_MIX);
}

INLINE void lane_mul(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     const struct draws *draws, uint32_t step)
{
    *x = operate(context, way, false, *a, *b, (struct draw){draws->pairs[step / 2], step % 2});
}

INLINE void lane_add(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     bool subtract, const struct draws *draws, uint32_t step)
{
    *x = operate(context, way, true, *a, subtract ? -*b : *b,
                 (struct draw){draws->pairs[step / 2], step % 2});
}

/* The largest magnitude so far in each lane, and the least one, zeros apart. */
struct extremes {
    doubles largest, least;
};

INLINE void widen(struct extremes *extremes, const struct column *a)
{
#pragma GCC unroll 16
    for (size_t i = 0; i < COLUMN_LANES; i++) {
        const doubles value = a->parts[i / SCALAR_PARTS][i % SCALAR_PARTS];
        extremes->largest = doubles_max_magnitude(extremes->largest, value);
        extremes->least = doubles_min_nonzero(extremes->least, value);
    }
}

/* Whether no result of an update from "start" can come near the ends of the range. Every sum is a
 * multiple of the last place of its least term, and at most 2 TERMS + 1 times its largest. */
static bool stays_within_range(const struct context *context, const struct pass *pass,
                               const struct column *start, size_t columns)
{
    struct extremes a = {{0}, powers_of_two(OPERAND_EXPONENT)};
    struct extremes b = a;
    struct extremes c = a;
    for (size_t k = 0; k < pass->count; k++) {
        widen(&a, pass->terms[k].a);
        widen(&b, &pass->terms[k].b);
    }
    for (size_t j = 0; j < columns; j++)
        widen(&c, &start[j]);
    const doubles largest = doubles_max(c.largest, a.largest * doubles_largest(b.largest));
    const doubles minus_least = doubles_max(-c.least, a.least * doubles_largest(-b.least));
    return !flags_any(doubles_less(context->limit, 4 * TERMS * largest)) &&
           !flags_any(doubles_less(-context->roomy, minus_least));
}

static void pass_in_way(struct context *context, int way, const struct pass *pass)
{
    struct context local = *context;
    local.doubts[0] = local.doubts[1] = (flags){0};
    switch (way) {
    case SHORT_NEAREST:
        make_pass(&local, SHORT_NEAREST, pass);
        break;
    case SHIFTED_NEAREST:
        make_pass(&local, SHIFTED_NEAREST, pass);
        break;
    case NEAREST:
        make_pass(&local, NEAREST, pass);
        break;
    case NEAREST + LIMITED:
        make_pass(&local, NEAREST + LIMITED, pass);
        break;
    case CHOPPED:
        make_pass(&local, CHOPPED, pass);
        break;
    case CHOPPED + LIMITED:
        make_pass(&local, CHOPPED + LIMITED, pass);
        break;
    case DIRECTED:
        make_pass(&local, DIRECTED, pass);
        break;
    case GUESSED_STOCHASTIC:
        make_pass(&local, GUESSED_STOCHASTIC, pass);
        break;
    default:
        make_pass(&local, STOCHASTIC, pass);
    }
    context->largest[0] = local.largest[0];
    context->largest[1] = local.largest[1];
}

/* The factors of a triangle are its results, so it can be judged only afterwards. The first result
 * that left the range would have come from factors that are right, and those are among them. */
static bool substitute_without_range(struct context *context, const struct pass *pass)
{
    struct column start[STRIP];
    memcpy(start, pass->c, sizeof start);
    pass_in_way(context, context->way - LIMITED, pass);
    if (stays_within_range(context, pass, start, STRIP))
        return true;
    memcpy(pass->c, start, sizeof start);
    return false;
}

static void dispatch_pass(struct context *context, const struct pass *pass)
{
    const bool is_worth_a_look = context->way >= LIMITED && pass->count >= STRIP - 1;
    if (is_worth_a_look && pass->kind == PASS_TRIANGLE && substitute_without_range(context, pass))
        return;
    const bool carefree = is_worth_a_look && pass->kind == PASS_UPDATE &&
                          stays_within_range(context, pass, pass->c, pass->columns);
    pass_in_way(context, context->way - (carefree ? LIMITED : 0), pass);
}

const struct block_kernels LANE_KERNELS(ISA, narrow) = TILE_KERNELS;
