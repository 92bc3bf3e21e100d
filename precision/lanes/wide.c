/* The block primitives for formats of up to 256 bits, on the soft float of limbs.h. */
#include "precision/lanes/limbs.h"
#include "precision/processor.h"

typedef struct limbs lane;

struct context {
    const struct limb_format *format;
    long reach; /* of an operand's exponent */
};

#define CHEAP_OPERATIONS false
#include "precision/lanes/tiles.h"

enum {
    SPLIT_WORDS = 4
};

/* Numbers taken apart, whatever type held them. The first word is the most significant, and is zero
 * only in a zero. Infinities, NaNs and subnormals have exponents that are out of reach. */
struct split {
    words word[SPLIT_WORDS];
    words exponent, negative;
};

/* The header of the engine's encoding defines these, as tiles.h does lane_load and lane_store. */
INLINE struct split split_load(const real *a, ptrdiff_t step, size_t count);
INLINE void split_store(real *x, ptrdiff_t step, size_t count, const struct split *a);
/* clang-format off */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is part of a path. */
#define SPLIT_HEADER(name) GENERIC_QUOTE(precision/lanes/split/name.h)
/* clang-format on */
#include SPLIT_HEADER(ENGINE)

static bool lacks_ifma(void)
{
    return LANES == 8 && !processor_has_ifma();
}

INLINE bool context_start(struct context *context, size_t depth)
{
    (void)depth;
    static _Thread_local struct format known;
    static _Thread_local struct limb_format in_limbs;
    static _Thread_local bool served;
    const struct format *format = &working_arithmetic->format;
    if (known.bits != format->bits || known.rounding != format->rounding) {
        known = *format;
        served = !lacks_ifma() && limb_format_set(&in_limbs, format);
    }
    /* The bounded formats here have 15 bits of exponent. From within a quarter of that range,
     * no result leaves it. */
    *context = (struct context){
        &in_limbs, format->range == RANGE_UNBOUNDED ? LANE_EXPONENT : format->max_exponent / 4};
    return served &&
           (format->range == RANGE_UNBOUNDED || working_arithmetic->engine != ENGINE_mpfr);
}

INLINE words context_unfit(const struct context *context)
{
    (void)context;
    return (words){0};
}

extern const struct block_kernels LANE_KERNELS(avx2, wide);

static const struct block_kernels *next_kernels(void)
{
    return lacks_ifma() ? &LANE_KERNELS(avx2, wide) : &plain_kernels;
}

INLINE words lane_unfit(const struct context *context, const lane *a)
{
    return words_unless(words_are_zero(a->limb[0]), exponents_beyond(a->exponent, context->reach));
}

INLINE unsigned lane_nonzeros(const lane *a)
{
    return flags_bits(words_have(a->limb[0], a->limb[0]));
}

INLINE words lane_load(const struct context *context, lane *x, const real *a, ptrdiff_t step,
                       size_t count)
{
    const struct split split = split_load(a, step, count);
    const words *word = split.word;
    x->negative = split.negative;
    x->exponent = split.exponent;
    x->limb[0] = word[0] >> 12;
    x->limb[1] = (word[0] << 40 | word[1] >> 24) & LIMB_MASK;
    x->limb[2] = (word[1] << 28 | word[2] >> 36) & LIMB_MASK;
    x->limb[3] = (word[2] << 16 | word[3] >> 48) & LIMB_MASK;
    x->limb[4] = word[3] << 4 & LIMB_MASK;
    return lane_unfit(context, x);
}

INLINE void lane_store(const struct context *context, real *x, ptrdiff_t step, size_t count,
                       const lane *a)
{
    words limb[MOST_LIMBS];
#pragma GCC unroll 16
    for (size_t i = 0; i < MOST_LIMBS; i++)
        limb[i] = context->format->kept[i] ? a->limb[i] : (words){0};
    const struct split split = {{limb[0] << 12 | limb[1] >> 40, limb[1] << 24 | limb[2] >> 28,
                                 limb[2] << 36 | limb[3] >> 16, limb[3] << 48 | limb[4] >> 4},
                                a->exponent,
                                a->negative};
    split_store(x, step, count, &split);
}

/* x[j] = a[j] ± b[j] in the given columns. All three point into arrays of struct column. */
INLINE void add(const struct limb_format *format, lane *x, const lane *a, const lane *b,
                bool subtract, unsigned columns)
{
    format->add(format,
                &(struct limb_batch){x, a, b, COLUMN_LANES, COLUMN_LANES, 0, columns, subtract});
}

/* x[j] = a b(j), or with a stride a[j] b(j), by the sequence of scalar_mul. */
INLINE void multiply(const struct limb_format *format, lane *x, const lane *a, size_t a_stride,
                     const struct column *b, unsigned columns)
{
    struct limb_batch batch = {x,       a,    b->parts[0], COLUMN_LANES, a_stride, SCALAR_PARTS,
                               columns, false};
#ifdef COMPLEX_FIELD
    struct column by_parts[2][STRIP];
    lane *const by_re = by_parts[0]->parts[0];
    lane *const by_im = by_parts[1]->parts[0];
    for (size_t i = 0; i < 4; i++) {
        batch.x = (i / 2 ? by_im : by_re) + i % 2;
        batch.a = a + i % 2;
        batch.b = b->parts[0] + i / 2;
        format->multiply(format, &batch);
    }
    add(format, x, by_re, by_im + 1, true, columns);
    add(format, x + 1, by_re + 1, by_im, false, columns);
#else
    format->multiply(format, &batch);
#endif
}

static void take_term(const struct limb_format *format, const struct pass *pass, size_t k,
                      size_t group)
{
    const struct term *term = &pass->terms[k];
    const unsigned columns =
        term->columns & (pass->lower_only ? (1U << (group + 1) * LANES) - 1 : ALL_COLUMNS);
    lane *c = pass->c->parts[group];
    if (pass->kind == PASS_SCALE) {
        multiply(format, c, c, COLUMN_LANES, &term->b, columns);
    } else if (columns) {
        struct column products[STRIP];
        multiply(format, products->parts[0], term->a->parts[group], 0, &term->b, columns);
        for (size_t part = 0; part < SCALAR_PARTS; part++)
            add(format, c + part, c + part, products->parts[0] + part, true, columns);
    }
}

static void dispatch_pass(struct context *context, const struct pass *pass)
{
    for (size_t k = 0; k < pass->count; k++)
        for (size_t group = 0; group * LANES < pass->rows; group++)
            take_term(context->format, pass, k, group);
}

const struct block_kernels LANE_KERNELS(ISA, wide) = TILE_KERNELS;
