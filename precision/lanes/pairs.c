/* Double-double across lanes: the steps of pair_steps.h on vectors. They are the plain version's
 * own, underflow included, so only what could overflow is left to it. */
#include "precision/lanes/vector.h"

enum {
    /* 2^40 products of operands below 2^480 add up to less than the largest double. */
    OPERAND_EXPONENT = 480
};

typedef doubles part;
typedef struct {
    doubles high, low;
} parts, lane;

struct context {
    words limit; /* the encoding of the largest operand */
};

#include "precision/lanes/pass.h"
#include "precision/pair_steps.h"

static inline doubles fused_sub(doubles a, doubles b, doubles c)
{
    return doubles_fused_sub(a, b, c);
}

INLINE bool context_start(struct context *context, size_t depth)
{
    (void)depth;
    context->limit = words_of((uint64_t)(1023 + OPERAND_EXPONENT) << 52);
    return true;
}

INLINE words context_unfit(const struct context *context)
{
    (void)context;
    return (words){0};
}

static const struct block_kernels *next_kernels(void)
{
    return &plain_kernels;
}

INLINE words lane_unfit(const struct context *context, const lane *a)
{
    return context->limit - ((words)a->high & ~SIGN_BIT);
}

INLINE words lane_load(const struct context *context, lane *x, const real *a, ptrdiff_t step,
                       size_t count)
{
    words high;
    words low;
    words_load_some_pairs(&high, &low, (const uint64_t *)a, 2 * step, count);
    *x = (lane){(doubles)high, (doubles)low};
    return lane_unfit(context, x);
}

INLINE void lane_store(const struct context *context, real *x, ptrdiff_t step, size_t count,
                       const lane *a)
{
    (void)context;
    words_store_some_pairs((uint64_t *)x, 2 * step, count, (words)a->high, (words)a->low);
}

INLINE unsigned lane_nonzeros(const lane *a)
{
    return flags_bits(words_have((words)a->high, words_of(~SIGN_BIT)));
}

INLINE words lane_draws(const struct context *context, uint32_t of_term, uint32_t within)
{
    (void)context, (void)of_term, (void)within;
    return (words){0};
}

INLINE void lane_broadcast(lane *x, const lane *a, size_t index)
{
    *x = (lane){doubles_of(a->high[index]), doubles_of(a->low[index])};
}

INLINE void lane_mul(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     const struct draws *draws, uint32_t step)
{
    (void)context, (void)way, (void)draws, (void)step;
    *x = parts_mul(*a, *b);
}

INLINE void lane_add(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     bool subtract, const struct draws *draws, uint32_t step)
{
    (void)context, (void)way, (void)draws, (void)step;
    *x = parts_add(*a, subtract ? (lane){-b->high, -b->low} : *b);
}

static void dispatch_pass(struct context *context, const struct pass *pass)
{
    make_pass(context, 0, pass);
}

const struct block_kernels LANE_KERNELS(ISA, pairs) = TILE_KERNELS;
