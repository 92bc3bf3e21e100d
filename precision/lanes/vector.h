/* Vectors of 64-bit lanes. The compiler's operators serve for most things, and the header of the
 * instruction set for the rest. */
#pragma once

#include <immintrin.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __AVX512F__
#define LANES 8
typedef __mmask8 flags; /* a truth value for each lane */
#else
#define LANES 4
typedef __m256d flags;
#endif

#define INLINE static inline __attribute__((always_inline))

/* A comparison gives -1 in each lane where it holds; ">>" on "words" brings in zeros. */
typedef uint64_t words __attribute__((vector_size(8 * LANES)));
typedef int64_t integers __attribute__((vector_size(8 * LANES)));
typedef uint32_t half_words __attribute__((vector_size(8 * LANES)));
typedef double doubles __attribute__((vector_size(8 * LANES)));

INLINE words words_of(uint64_t value)
{
    return (words){0} + value;
}

INLINE doubles doubles_of(double value)
{
    return value - (doubles){0};
}

/* Lanes compared as signed numbers. */
INLINE flags words_greater(words a, words b);
INLINE words words_max(words a, words b);
INLINE flags words_equal(words a, words b);
/* Where "a" has some, or none, of the given bits. */
INLINE flags words_have(words a, words bits);
INLINE flags words_lack(words a, words bits);
INLINE flags doubles_less(doubles a, doubles b);
INLINE flags flags_or(flags a, flags b);
INLINE bool flags_any_of(flags a, flags b);
INLINE unsigned flags_bits(flags a);
INLINE words words_choose(flags where, words chosen, words other);
/* "a" in the flagged lanes, or in the others, and zero in the rest. */
INLINE words words_if(flags where, words a);
INLINE words words_unless(flags where, words a);
INLINE words words_add_if(flags where, words a, words b);
INLINE words words_or_if(flags where, words a, words b);
/* With one lane replaced. */
INLINE words words_with(words a, size_t lane, uint64_t value);
/* Whether any lane has its top bit set. */
INLINE bool words_any(words a);
/* Counts of 64 and more give zero. */
INLINE words words_left(words a, words counts);
INLINE words words_right(words a, words counts);
/* By less than 64. */
INLINE words words_rotate_right(words a, words counts);
/* Anything from 64 up for a zero. */
INLINE words words_leading_zeros(words a);
/* The whole product of the low halves. */
INLINE words words_multiply_halves(words a, words b);
#if LANES == 4 || defined __AVX512IFMA__
/* Adds the product of two 52-bit numbers to low + 2^52 high. "low" only grows. */
INLINE void words_multiply_limbs(words *low, words *high, words a, words b);
#endif
INLINE words words_of_pairs(const uint64_t *const pairs[LANES / 2]);
/* The first and second words of pairs that lie "step" words apart, or anywhere. */
INLINE void words_load_pairs(words *first, words *second, const uint64_t *pairs, ptrdiff_t step);
INLINE void words_gather_pairs(words *first, words *second, const uint64_t *const pairs[LANES]);
INLINE void words_store_pairs(uint64_t *pairs, ptrdiff_t step, words first, words second);
/* a b - c, rounded once. */
INLINE doubles doubles_fused_sub(doubles a, doubles b, doubles c);
/* b, where either is a NaN. */
INLINE doubles doubles_max(doubles a, doubles b);
/* The larger, or the smaller, of "size" and |a|. The second passes over an "a" that is zero. */
INLINE doubles doubles_max_magnitude(doubles size, doubles a);
INLINE doubles doubles_min_nonzero(doubles size, doubles a);
/* The greatest lane. */
INLINE double doubles_largest(doubles a);
INLINE doubles doubles_swap_pairs(doubles a);
/* Rounded toward zero. The exact result must not underflow. */
INLINE doubles doubles_chopped_product(doubles a, doubles b);
INLINE doubles doubles_chopped_sum(doubles a, doubles b);
/* Toward zero too, with the last bit set unless that is exact. */
INLINE doubles doubles_odd_sum(doubles a, doubles b);
/* Whether |a + b| > |cut| + p q, exactly. "cut" is the sum chopped to the width of a and b, and
 * p q is a double below its last place. */
INLINE flags doubles_sum_exceeds(doubles a, doubles b, doubles cut, doubles p, doubles q);

static const uint64_t SIGN_BIT = (uint64_t)1 << 63;

INLINE bool flags_any(flags a)
{
    return flags_any_of(a, a);
}

INLINE flags words_are_zero(words a)
{
    return words_lack(a, a);
}

/* What the nearest double to a + b falls short of it by: Knuth's TwoSum. */
INLINE doubles doubles_sum_error(doubles a, doubles b)
{
    const doubles sum = a + b;
    const doubles taken = sum - a;
    return (a - (sum - taken)) + (b - taken);
}

/* By how much value + error is further from zero than the value. */
INLINE doubles doubles_excess(doubles value, doubles error)
{
    return (doubles)((words)error ^ ((words)value & SIGN_BIT));
}

#ifdef __AVX512F__
#include "precision/lanes/avx512.h"
#else
#include "precision/lanes/avx2.h"
#endif

/* The same as words_load_pairs for "count" pairs. Other lanes get zeros, or copies of a lone pair.
 */
INLINE void words_load_some_pairs(words *first, words *second, const uint64_t *pairs,
                                  ptrdiff_t step, size_t count)
{
    if (count == LANES || count == 1) {
        words_load_pairs(first, second, pairs, count == 1 ? 0 : step);
        return;
    }
    uint64_t padded[2 * LANES] = {0};
    for (size_t i = 0; i < count; i++)
        memcpy(padded + 2 * i, pairs + (ptrdiff_t)i * step, 2 * sizeof *pairs);
    words_load_pairs(first, second, padded, 2);
}

INLINE void words_store_some_pairs(uint64_t *pairs, ptrdiff_t step, size_t count, words first,
                                   words second)
{
    if (count == LANES) {
        words_store_pairs(pairs, step, first, second);
        return;
    }
    uint64_t padded[2 * LANES];
    words_store_pairs(padded, 2, first, second);
    for (size_t i = 0; i < count; i++)
        memcpy(pairs + (ptrdiff_t)i * step, padded + 2 * i, 2 * sizeof *pairs);
}
