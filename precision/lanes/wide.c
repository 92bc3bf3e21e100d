/* The block primitives for formats of up to 256 bits, whose engines supply real_split and
 * real_join. */
#include "precision/lanes/limbs.h"
#include "precision/processor.h"

typedef struct limbs lane;

struct context {
    const struct limb_format *format;
    long reach;   /* of an operand's exponent */
    words failed; /* in the top bits */
};

#define CHEAP_OPERATIONS false
#include "precision/lanes/tiles.h"

static bool lacks_ifma(void)
{
    return LANES == 8 && !processor_has_ifma();
}

INLINE bool context_start(struct context *context)
{
    static struct format known;
    static struct limb_format in_limbs;
    static bool served;
    const struct format *format = &working_arithmetic->format;
    if (known.bits != format->bits || known.rounding != format->rounding) {
        known = *format;
        served = !lacks_ifma() && limb_format_set(&in_limbs, format);
    }
    /* Binary128 is the only bounded format here. Within a quarter of its range, nothing leaves it.
     */
    *context = (struct context){&in_limbs,
                                format->range == RANGE_UNBOUNDED ? LANE_EXPONENT
                                                                 : format->max_exponent / 4,
                                {0}};
    return served &&
           (format->range == RANGE_UNBOUNDED || working_arithmetic->engine == ENGINE_quad);
}

INLINE bool context_failed(const struct context *context)
{
    return words_any(context->failed);
}

extern const struct block_kernels LANE_KERNELS(avx2, wide);

static const struct block_kernels *next_kernels(void)
{
    return lacks_ifma() ? &LANE_KERNELS(avx2, wide) : &plain_kernels;
}

INLINE void lane_admit(struct context *context, const lane *a)
{
    context->failed |= exponents_beyond(a->exponent, context->reach) & ~words_are_zero(a->limb[0]);
}

INLINE void lane_load(struct context *context, lane *x, const real *a, ptrdiff_t step, size_t count)
{
    struct split splits[LANES];
    for (size_t i = 0; i < LANES; i++) {
        splits[i] = (struct split){0};
        if (i < count)
            real_split(&splits[i], a + (ptrdiff_t)i * step);
    }
    const ptrdiff_t stride = sizeof(struct split) / sizeof(uint64_t);
    words word[SPLIT_WORDS];
    words_load_pairs(&word[0], &word[1], &splits->word[0], stride);
    words_load_pairs(&word[2], &word[3], &splits->word[2], stride);
    words_load_pairs(&x->exponent, &x->negative, &splits->exponent, stride);
    x->negative = -x->negative;
    x->exponent |= words_are_zero(word[0]) & ZERO_EXPONENT;
    x->limb[0] = word[0] >> 12;
    x->limb[1] = (word[0] << 40 | word[1] >> 24) & LIMB_MASK;
    x->limb[2] = (word[1] << 28 | word[2] >> 36) & LIMB_MASK;
    x->limb[3] = (word[2] << 16 | word[3] >> 48) & LIMB_MASK;
    x->limb[4] = word[3] << 4 & LIMB_MASK;
    lane_admit(context, x);
}

INLINE void lane_store(const struct context *context, real *x, ptrdiff_t step, size_t count,
                       const lane *a)
{
    words limb[MOST_LIMBS];
#pragma GCC unroll 16
    for (size_t i = 0; i < MOST_LIMBS; i++)
        limb[i] = context->format->kept[i] ? a->limb[i] : (words){0};
    struct split splits[LANES];
    const ptrdiff_t stride = sizeof(struct split) / sizeof(uint64_t);
    words_store_pairs(&splits->word[0], stride, limb[0] << 12 | limb[1] >> 40,
                      limb[1] << 24 | limb[2] >> 28);
    words_store_pairs(&splits->word[2], stride, limb[2] << 36 | limb[3] >> 16,
                      limb[3] << 48 | limb[4] >> 4);
    words_store_pairs(&splits->exponent, stride, a->exponent, -a->negative);
    for (size_t i = 0; i < count; i++)
        real_join(x + (ptrdiff_t)i * step, &splits[i]);
}

INLINE void lane_broadcast(const struct context *context, lane *x, const lane *a, size_t index)
{
    (void)context;
    x->exponent = words_of(a->exponent[index]);
    x->negative = words_of(a->negative[index]);
#pragma GCC unroll 16
    for (size_t i = 0; i < MOST_LIMBS; i++)
        x->limb[i] = words_of(a->limb[i][index]);
}

INLINE void lane_mul(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     uint32_t place)
{
    (void)way;
    (void)place;
    context->format->mul(context->format, x, a, b);
}

INLINE void lane_add(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     bool subtract, uint32_t place)
{
    (void)way;
    (void)place;
    context->format->add(context->format, x, a, b, subtract);
}

static void dispatch_step(struct context *context, const struct step *step)
{
    take_step(context, 0, step);
}

const struct block_kernels LANE_KERNELS(ISA, wide) = {update, triangle, scale};
