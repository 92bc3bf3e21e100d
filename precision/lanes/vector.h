/* Vectors of 64-bit lanes. The compiler's operators serve for most things, and the header of the
 * instruction set for the rest. */
#pragma once

#include <immintrin.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __AVX512F__
#define LANES 8
#else
#define LANES 4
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
INLINE words words_greater(words a, words b)
{
    return (words)((integers)a > (integers)b);
}

INLINE words words_are_zero(words a)
{
    return (words)(a == 0);
}

INLINE words words_choose(words mask, words chosen, words other)
{
    return (mask & chosen) | (~mask & other);
}

/* Whether any lane has its top bit set. */
INLINE bool words_any(words a);
/* Counts of 64 and more give zero. */
INLINE words words_left(words a, words counts);
INLINE words words_right(words a, words counts);
/* Anything from 64 up for a zero. */
INLINE words words_leading_zeros(words a);
/* The whole product of the low halves. */
INLINE words words_multiply_halves(words a, words b);
#if LANES == 4 || defined __AVX512IFMA__
/* Adds the product of two 52-bit numbers to low + 2^52 high. "low" only grows. */
INLINE void words_multiply_limbs(words *low, words *high, words a, words b);
#endif
/* The first and second words of pairs that lie "step" words apart. */
INLINE void words_load_pairs(words *first, words *second, const uint64_t *pairs, ptrdiff_t step);
INLINE void words_store_pairs(uint64_t *pairs, ptrdiff_t step, words first, words second);
/* a b - c, rounded once. */
INLINE doubles doubles_fused_sub(doubles a, doubles b, doubles c);
INLINE doubles doubles_max(doubles a, doubles b);

#ifdef __AVX512F__
#include "precision/lanes/avx512.h"
#else
#include "precision/lanes/avx2.h"
#endif
