/* Products and sums of several limbs across lanes. The last bit of an unrounded result is set if
 * anything was cut off. "count", the number of limbs, is a constant in each version. */
#include "precision/lanes/limbs.h"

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

INLINE void round_result(const struct limb_format *format, int count, struct limbs *x, words *limb,
                         words exponent, words negative)
{
    const words zero = words_are_zero(limb[0]);
    words odd = {0};
#pragma GCC unroll 16
    for (int i = 0; i < count; i++) {
        odd |= limb[i] & format->if_odd[i];
        limb[i] += format->increment[i] ^ (negative & format->if_negative[i]);
    }
    limb[count - 1] -= words_greater(odd, (words){0});
    carry_up(limb, count);
    const words carry = limb[0] >> LIMB_BITS;
    x->limb[0] = words_right(limb[0] & format->kept[0], carry);
#pragma GCC unroll 16
    for (int i = 1; i < count; i++)
        x->limb[i] = limb[i] & format->kept[i];
    x->exponent = words_choose(zero, words_of(ZERO_EXPONENT), exponent + carry);
    x->negative = negative;
}

INLINE void multiply(const struct limb_format *format, int count, struct limbs *x,
                     const struct limbs *a, const struct limbs *b)
{
    words product[2 * MOST_LIMBS] = {0};
#pragma GCC unroll 16
    for (int i = 0; i < count; i++)
#pragma GCC unroll 16
        for (int j = 0; j < count; j++)
            words_multiply_limbs(&product[i + j + 1], &product[i + j], a->limb[i], b->limb[j]);
    carry_up(product, 2 * count);
    words lost = {0};
#pragma GCC unroll 16
    for (int i = count; i < 2 * count; i++)
        lost |= product[i];
    const words shift = 1 - (product[0] >> (LIMB_BITS - 1));
    shift_left(product, count, shift);
    product[count - 1] |= words_are_zero(lost) + 1;
    round_result(format, count, x, product, a->exponent + b->exponent - shift,
                 a->negative ^ b->negative);
}

/* A mask of the lanes where |a| < |b|. */
INLINE words is_smaller(int count, const struct limbs *a, const struct limbs *b)
{
    words smaller = {0};
#pragma GCC unroll 16
    for (int i = count - 1; i >= 0; i--)
        smaller = words_greater(b->limb[i], a->limb[i] + smaller);
    return words_greater(b->exponent, a->exponent + smaller);
}

INLINE void align(words *limb, int count, words shift)
{
    words lost = {0};
    for (words far; words_any(far = words_greater(shift, words_of(LIMB_BITS)));) {
        lost |= limb[count - 1] & far;
#pragma GCC unroll 16
        for (int i = count - 1; i > 0; i--)
            limb[i] = words_choose(far, limb[i - 1], limb[i]);
        limb[0] &= ~far;
        words rest = {0};
#pragma GCC unroll 16
        for (int i = 1; i < count; i++)
            rest |= limb[i];
        shift = (shift - (far & LIMB_BITS)) & ~(far & words_are_zero(rest));
    }
    lost |= shift_right(limb, count, shift);
    limb[count - 1] |= words_are_zero(lost) + 1;
}

/* Returns the number of places. */
INLINE words normalise(words *limb, int count)
{
    words places = {0};
    for (;;) {
        words rest = {0};
#pragma GCC unroll 16
        for (int i = 1; i < count; i++)
            rest |= limb[i];
        const words far = words_are_zero(limb[0]) & ~words_are_zero(rest);
        if (!words_any(far))
            break;
#pragma GCC unroll 16
        for (int i = 0; i + 1 < count; i++)
            limb[i] = words_choose(far, limb[i + 1], limb[i]);
        limb[count - 1] &= ~far;
        places += far & LIMB_BITS;
    }
    const words shift = words_leading_zeros(limb[0]) - (64 - LIMB_BITS);
    shift_left(limb, count, shift);
    return places + shift;
}

INLINE void add(const struct limb_format *format, int count, struct limbs *x, const struct limbs *a,
                const struct limbs *b, bool subtract)
{
    const words opposed = a->negative ^ b->negative ^ -(uint64_t)subtract;
    const words exchange = is_smaller(count, a, b);
    const words gap = a->exponent - b->exponent;
    words sum[MOST_LIMBS];
    words small[MOST_LIMBS];
#pragma GCC unroll 16
    for (int i = 0; i < count; i++) {
        const words difference = (a->limb[i] ^ b->limb[i]) & exchange;
        sum[i] = a->limb[i] ^ difference;
        small[i] = b->limb[i] ^ difference;
    }
    /* Both move one place further, to make room for a carry. */
    shift_right(sum, count, words_of(1));
    align(small, count, ((gap ^ exchange) - exchange + 1) & ~words_are_zero(small[0]));
#pragma GCC unroll 16
    for (int i = 0; i < count; i++)
        sum[i] += small[i] ^ (opposed & LIMB_MASK);
    sum[count - 1] -= opposed;
    carry_up(sum, count);
    sum[0] &= LIMB_MASK;
    const words exponent = a->exponent - (gap & exchange) + 1 - normalise(sum, count);
    round_result(format, count, x, sum, exponent, a->negative ^ (opposed & exchange));
}

#define DEFINE_VERSION(count)                                                                      \
    static void multiply_##count(const struct limb_format *format, struct limbs *x,                \
                                 const struct limbs *a, const struct limbs *b)                     \
    {                                                                                              \
        multiply(format, count, x, a, b);                                                          \
    }                                                                                              \
    static void add_##count(const struct limb_format *format, struct limbs *x,                     \
                            const struct limbs *a, const struct limbs *b, bool subtract)           \
    {                                                                                              \
        add(format, count, x, a, b, subtract);                                                     \
    }
DEFINE_VERSION(2)
DEFINE_VERSION(3)
DEFINE_VERSION(5)

bool limb_format_set(struct limb_format *result, const struct format *format)
{
    const long needed = (format->bits + SPARE_BITS - 1) / LIMB_BITS + 1;
    if (needed > MOST_LIMBS || format->rounding == ROUND_STOCHASTIC)
        return false;
    *result = needed <= 2   ? (struct limb_format){.mul = multiply_2, .add = add_2}
              : needed == 3 ? (struct limb_format){.mul = multiply_3, .add = add_3}
                            : (struct limb_format){.mul = multiply_5, .add = add_5};
    /* The rounding of the limb that holds the first discarded bit runs on through those below. */
    const long cut = format->bits / LIMB_BITS;
    const uint64_t unit = (uint64_t)1 << (LIMB_BITS - format->bits % LIMB_BITS);
    const struct lane_rounding rounding = lane_rounding_of(format->rounding, unit);
    const struct lane_rounding below = lane_rounding_of(format->rounding, 4);
    for (long i = 0; i < cut; i++)
        result->kept[i] = UINT64_MAX;
    result->kept[cut] = -unit;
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
