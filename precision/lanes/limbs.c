/* Products and sums of several limbs across lanes. The last bit of an unrounded result is set if
 * anything was cut off. "count", the number of limbs, is a constant in each version.
 *
 * Every operation is a long chain of dependent instructions. A batch goes through it in stages,
 * each short enough for the processor to overlap several. */
#include "precision/lanes/limbs.h"

INLINE void copy_limbs(words *x, const words *a, int count)
{
#pragma GCC unroll 16
    for (int i = 0; i < count; i++)
        x[i] = a[i];
}

/* Brings every limb but the first back within its 52 bits. */
INLINE void carry_up(words *limb, int count)
{
#pragma GCC unroll 16
    for (int i = count - 1; i > 0; i--) {
        limb[i - 1] += limb[i] >> LIMB_BITS;
        limb[i] &= LIMB_MASK;
    }
}

INLINE void shift_left(words *limb, int count, words shift)
{
#pragma GCC unroll 16
    for (int i = 0; i < count; i++) {
        limb[i] = words_left(limb[i], shift) & LIMB_MASK;
        if (i + 1 < count)
            limb[i] |= words_right(limb[i + 1], LIMB_BITS - shift);
    }
}

/* By at most a limb. Returns what falls off. */
INLINE words shift_right(words *limb, int count, words shift)
{
    const words lost = words_left(limb[count - 1], 64 - shift);
#pragma GCC unroll 16
    for (int i = count - 1; i >= 0; i--) {
        limb[i] = words_right(limb[i], shift);
        if (i)
            limb[i] |= words_left(limb[i - 1], LIMB_BITS - shift) & LIMB_MASK;
    }
    return lost;
}

/* "first" is the limb that holds the last place. */
INLINE void round_from(const struct limb_format *format, int first, int count, struct limbs *x)
{
    words limb[MOST_LIMBS];
    copy_limbs(limb, x->limb, count);
    const flags nonzero = words_have(limb[0], limb[0]);
    words odd = {0};
#pragma GCC unroll 16
    for (int i = first; i < count; i++) {
        odd |= limb[i] & format->if_odd[i];
        limb[i] += format->increment[i] ^ (x->negative & format->if_negative[i]);
    }
    limb[count - 1] = words_add_if(words_have(odd, odd), limb[count - 1], words_of(1));
    carry_up(limb, count);
#pragma GCC unroll 16
    for (int i = first; i < count; i++)
        limb[i] &= format->kept[i];
    const words carry = limb[0] >> LIMB_BITS;
    limb[0] = words_right(limb[0], carry);
    copy_limbs(x->limb, limb, count);
    x->exponent = words_choose(nonzero, x->exponent + carry, words_of(ZERO_EXPONENT));
}

INLINE void round_result(const struct limb_format *format, int count, struct limbs *x)
{
    if (__builtin_expect(format->kept[count - 1] != 0, true))
        round_from(format, count - 1, count, x);
    else
        round_from(format, count - 2, count, x);
}

INLINE words marked_if_any(words limb, words lost)
{
    return words_or_if(words_have(lost, lost), limb, words_of(1));
}

INLINE words later_limbs(const words *limb, int count)
{
    words rest = {0};
#pragma GCC unroll 16
    for (int i = 1; i < count; i++)
        rest |= limb[i];
    return rest;
}

INLINE void multiply_exactly(int count, struct limbs *x, const struct limbs *a,
                             const struct limbs *b, size_t lane)
{
    words product[2 * MOST_LIMBS] = {0};
#pragma GCC unroll 16
    for (int i = count - 1; i >= 0; i--)
#pragma GCC unroll 16
        for (int j = count - 1; j >= 0; j--)
            words_multiply_limbs(&product[i + j + 1], &product[i + j], a->limb[i],
                                 words_of(b->limb[j][lane]));
    carry_up(product, 2 * count);
    const words shift = 1 - (product[0] >> (LIMB_BITS - 1));
    shift_left(product, count, shift);
    product[count - 1] =
        marked_if_any(product[count - 1], later_limbs(product + count - 1, count + 1));
    copy_limbs(x->limb, product, count);
    x->exponent = a->exponent + b->exponent[lane] - shift;
    x->negative = a->negative ^ b->negative[lane];
}

/* |a| < |b|, from the borrows of a - b. */
INLINE flags is_smaller(int count, const struct limbs *a, const struct limbs *b)
{
    words borrow = {0};
#pragma GCC unroll 16
    for (int i = count - 1; i >= 0; i--)
        borrow = (a->limb[i] - b->limb[i] - borrow) >> 63;
    return words_greater(borrow, a->exponent - b->exponent);
}

INLINE void align(words *limb, int count, words shift)
{
    words lost = {0};
    for (flags far; flags_any(far = words_greater(shift, words_of(LIMB_BITS)));) {
        lost = words_or_if(far, lost, limb[count - 1]);
#pragma GCC unroll 16
        for (int i = count - 1; i > 0; i--)
            limb[i] = words_choose(far, limb[i - 1], limb[i]);
        limb[0] = words_unless(far, limb[0]);
        const words rest = later_limbs(limb, count);
        shift = words_choose(far, words_if(words_have(rest, rest), shift - LIMB_BITS), shift);
    }
    lost |= shift_right(limb, count, shift);
    limb[count - 1] = marked_if_any(limb[count - 1], lost);
}

/* Returns the number of places. */
INLINE words normalise(words *limb, int count)
{
    words places = {0};
    for (flags empty; flags_any(empty = words_are_zero(limb[0]));) {
        const words rest = later_limbs(limb, count);
        if (!flags_any(words_have(words_if(empty, rest), rest)))
            break;
#pragma GCC unroll 16
        for (int i = 0; i + 1 < count; i++)
            limb[i] = words_choose(empty, limb[i + 1], limb[i]);
        limb[count - 1] = words_unless(empty, limb[count - 1]);
        places = words_add_if(empty, places, words_of(LIMB_BITS));
    }
    const words shift = words_leading_zeros(limb[0]) - (64 - LIMB_BITS);
    shift_left(limb, count, shift);
    return places + shift;
}

/* A sum on its way. */
struct terms {
    words large[MOST_LIMBS], small[MOST_LIMBS];
    words shift, opposed;
};

/* Also gives x the sign and the exponent of the larger term. */
INLINE void order_terms(int count, struct terms *terms, struct limb_sum sum)
{
    const struct limbs *a = sum.a;
    const struct limbs *b = sum.b;
    const words negative = b->negative ^ -(uint64_t)sum.subtract;
    const flags exchange = is_smaller(count, a, b);
    const words gap = a->exponent - b->exponent;
    words large[MOST_LIMBS];
    words small[MOST_LIMBS];
#pragma GCC unroll 16
    for (int i = 0; i < count; i++) {
        large[i] = words_choose(exchange, b->limb[i], a->limb[i]);
        small[i] = words_choose(exchange, a->limb[i], b->limb[i]);
    }
    /* Both move one place further, to make room for a carry. */
    shift_right(large, count, words_of(1));
    copy_limbs(terms->large, large, count);
    copy_limbs(terms->small, small, count);
    terms->shift =
        words_if(words_have(small[0], small[0]), words_choose(exchange, 1 - gap, 1 + gap));
    terms->opposed = a->negative ^ negative;
    sum.x->exponent = words_choose(exchange, b->exponent, a->exponent) + 1;
    sum.x->negative = words_choose(exchange, negative, a->negative);
}

INLINE void add_terms(int count, struct limbs *x, const struct terms *terms)
{
    words sum[MOST_LIMBS];
    copy_limbs(sum, terms->small, count);
    align(sum, count, terms->shift);
#pragma GCC unroll 16
    for (int i = 0; i < count; i++)
        sum[i] = terms->large[i] + (sum[i] ^ (terms->opposed & LIMB_MASK));
    sum[count - 1] -= terms->opposed;
    copy_limbs(x->limb, sum, count);
}

INLINE void normalise_sum(int count, struct limbs *x)
{
    words sum[MOST_LIMBS];
    copy_limbs(sum, x->limb, count);
    carry_up(sum, count);
    sum[0] &= LIMB_MASK;
    x->exponent -= normalise(sum, count);
    copy_limbs(x->limb, sum, count);
}

INLINE void multiply(struct limb_format format, int count, const struct limb_product *batch,
                     size_t size)
{
    for (size_t i = 0; i < size; i++)
        multiply_exactly(count, batch[i].x, batch[i].a, batch[i].b, batch[i].lane);
    for (size_t i = 0; i < size; i++)
        round_result(&format, count, batch[i].x);
}

INLINE void add(struct limb_format format, int count, const struct limb_sum *batch, size_t size)
{
    struct terms terms[MOST_SUMS];
    for (size_t i = 0; i < size; i++)
        order_terms(count, &terms[i], batch[i]);
    for (size_t i = 0; i < size; i++)
        add_terms(count, batch[i].x, &terms[i]);
    for (size_t i = 0; i < size; i++)
        normalise_sum(count, batch[i].x);
    for (size_t i = 0; i < size; i++)
        round_result(&format, count, batch[i].x);
}

#define DEFINE_VERSION(count)                                                                      \
    static void multiply_##count(const struct limb_format *format,                                 \
                                 const struct limb_product *batch, size_t size)                    \
    {                                                                                              \
        multiply(*format, count, batch, size);                                                     \
    }                                                                                              \
    static void add_##count(const struct limb_format *format, const struct limb_sum *batch,        \
                            size_t size)                                                           \
    {                                                                                              \
        add(*format, count, batch, size);                                                          \
    }
DEFINE_VERSION(2)
DEFINE_VERSION(3)
DEFINE_VERSION(4)
DEFINE_VERSION(5)

bool limb_format_set(struct limb_format *result, const struct format *format)
{
    const long needed = (format->bits + SPARE_BITS - 1) / LIMB_BITS + 1;
    if (needed > MOST_LIMBS || format->rounding == ROUND_STOCHASTIC)
        return false;
    *result = needed <= 2   ? (struct limb_format){.multiply = multiply_2, .add = add_2}
              : needed == 3 ? (struct limb_format){.multiply = multiply_3, .add = add_3}
              : needed == 4 ? (struct limb_format){.multiply = multiply_4, .add = add_4}
                            : (struct limb_format){.multiply = multiply_5, .add = add_5};
    /* The rounding of the limb that holds the first discarded bit runs on through those below. */
    const long cut = format->bits / LIMB_BITS;
    const uint64_t unit = (uint64_t)1 << (LIMB_BITS - format->bits % LIMB_BITS);
    const struct lane_rounding rounding = lane_rounding_of(format->rounding, unit);
    const struct lane_rounding below = lane_rounding_of(format->rounding, 4);
    for (long i = 0; i < cut; i++)
        result->kept[i] = UINT64_MAX;
    result->kept[cut] = unit > LIMB_MASK ? 0 : -unit;
    result->increment[cut] = rounding.increment;
    result->if_negative[cut] = rounding.if_negative;
    for (long i = cut + 1; i < MOST_LIMBS; i++) {
        result->increment[i] = below.increment % 2 * LIMB_MASK;
        result->if_negative[i] = below.if_negative % 2 * LIMB_MASK;
    }
    if (rounding.to_even)
        result->if_odd[(format->bits - 1) / LIMB_BITS] = unit > LIMB_MASK ? 1 : unit;
    return true;
}
