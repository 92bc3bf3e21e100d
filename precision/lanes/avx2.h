/* The operations of vector.h in AVX2. */
#pragma once

INLINE flags words_greater(words a, words b)
{
    return (flags)((integers)a > (integers)b);
}

INLINE flags words_equal(words a, words b)
{
    return (flags)(a == b);
}

INLINE flags words_have(words a, words bits)
{
    return (flags)((a & bits) != 0);
}

INLINE flags words_lack(words a, words bits)
{
    return (flags)((a & bits) == 0);
}

INLINE words words_max(words a, words b)
{
    return words_choose(words_greater(a, b), a, b);
}

INLINE flags doubles_less(doubles a, doubles b)
{
    return (flags)(a < b);
}

INLINE flags flags_or(flags a, flags b)
{
    return (flags)((words)a | (words)b);
}

INLINE bool flags_any_of(flags a, flags b)
{
    return _mm256_movemask_pd(flags_or(a, b));
}

INLINE unsigned flags_bits(flags a)
{
    return (unsigned)_mm256_movemask_pd(a);
}

INLINE words words_choose(flags where, words chosen, words other)
{
    return (words)_mm256_blendv_pd((__m256d)other, (__m256d)chosen, where);
}

INLINE words words_if(flags where, words a)
{
    return (words)where & a;
}

INLINE words words_unless(flags where, words a)
{
    return ~(words)where & a;
}

INLINE words words_add_if(flags where, words a, words b)
{
    return a + words_if(where, b);
}

INLINE words words_or_if(flags where, words a, words b)
{
    return a | words_if(where, b);
}

INLINE words words_with(words a, size_t lane, uint64_t value)
{
    a[lane] = value;
    return a;
}

INLINE bool words_any(words a)
{
    return _mm256_movemask_pd((__m256d)a);
}

INLINE words words_left(words a, words counts)
{
    return (words)_mm256_sllv_epi64((__m256i)a, (__m256i)counts);
}

INLINE words words_right(words a, words counts)
{
    return (words)_mm256_srlv_epi64((__m256i)a, (__m256i)counts);
}

INLINE words words_rotate_right(words a, words counts)
{
    return words_right(a, counts) | words_left(a, 64 - counts);
}

INLINE doubles doubles_fused_sub(doubles a, doubles b, doubles c)
{
    return _mm256_fmsub_pd(a, b, c);
}

INLINE doubles doubles_swap_pairs(doubles a)
{
    return _mm256_permute_pd(a, 0x5);
}

INLINE doubles doubles_max(doubles a, doubles b)
{
    return _mm256_max_pd(a, b);
}

INLINE doubles doubles_max_magnitude(doubles size, doubles a)
{
    return doubles_max((doubles)((words)a & ~SIGN_BIT), size);
}

/* A zero becomes a NaN, for which the instruction gives its second operand. */
INLINE doubles doubles_min_nonzero(doubles size, doubles a)
{
    return _mm256_min_pd((doubles)(((words)a & ~SIGN_BIT) | (words)(a == 0)), size);
}

INLINE double doubles_largest(doubles a)
{
    const doubles halves = doubles_max(a, _mm256_permute2f128_pd(a, a, 1));
    return doubles_max(halves, doubles_swap_pairs(halves))[0];
}

INLINE doubles doubles_chop(doubles nearest, doubles error)
{
    return (doubles)((words)nearest + (words)(doubles_excess(nearest, error) < 0));
}

INLINE doubles doubles_chopped_product(doubles a, doubles b)
{
    return doubles_chop(a * b, doubles_fused_sub(a, b, a * b));
}

INLINE doubles doubles_chopped_sum(doubles a, doubles b)
{
    return doubles_chop(a + b, doubles_sum_error(a, b));
}

INLINE doubles doubles_odd_sum(doubles a, doubles b)
{
    return (doubles)((words)doubles_chopped_sum(a, b) |
                     (words)(doubles_sum_error(a, b) != 0) >> 63);
}

/* What is discarded is a double and the error, and the distance of that double from p q is exact.
 */
INLINE flags doubles_sum_exceeds(doubles a, doubles b, doubles cut, doubles p, doubles q)
{
    return doubles_less(doubles_fused_sub(p, q, doubles_excess(cut, a + b - cut)),
                        doubles_excess(a + b, doubles_sum_error(a, b)));
}

/* The low 52 bits of "a", which has no others, times the last place of "power". */
INLINE doubles doubles_from_limbs(words a, double power)
{
    return (doubles)(a | (words)doubles_of(power)) - power;
}

/* From the exponent of whichever half is larger as a double. */
INLINE words words_leading_zeros(words a)
{
    const doubles larger = doubles_max(doubles_from_limbs(a >> 32, 0x1p84),
                                       doubles_from_limbs(a & UINT32_MAX, 0x1p52));
    return 1023 + 63 - ((words)larger >> 52);
}

INLINE words words_multiply_halves(words a, words b)
{
    return (words)_mm256_mul_epu32((__m256i)a, (__m256i)b);
}

/* Adding 2^104 rounds the product to a whole number of 2^52, and leaves a rest of at most 2^51
 * either way. One 2^52 is moved from the first to the second, to make that positive. */
INLINE void words_multiply_limbs(words *low, words *high, words a, words b)
{
    const doubles x = doubles_from_limbs(a, 0x1p52);
    const doubles y = doubles_from_limbs(b, 0x1p52);
    const doubles rounded = doubles_fused_sub(x, y, doubles_of(-0x1p104));
    const doubles rest = doubles_fused_sub(x, y, rounded - 0x1p104);
    *high += (words)rounded - ((words)doubles_of(0x1p104) + 1);
    *low += (words)(rest + 0x1.8p52) - ((words)doubles_of(0x1.8p52) - ((uint64_t)1 << 52));
}

INLINE words words_of_pairs(const uint64_t *const pairs[LANES / 2])
{
    return (words)_mm256_loadu2_m128i((const __m128i_u *)pairs[1], (const __m128i_u *)pairs[0]);
}

INLINE void words_gather_pairs(words *first, words *second, const uint64_t *const pairs[LANES])
{
    const __m256i even = (__m256i)words_of_pairs((const uint64_t *[]){pairs[0], pairs[2]});
    const __m256i odd = (__m256i)words_of_pairs((const uint64_t *[]){pairs[1], pairs[3]});
    *first = (words)_mm256_unpacklo_epi64(even, odd);
    *second = (words)_mm256_unpackhi_epi64(even, odd);
}

INLINE void words_load_pairs(words *first, words *second, const uint64_t *pairs, ptrdiff_t step)
{
    words_gather_pairs(
        first, second,
        (const uint64_t *[]){pairs, pairs + step, pairs + 2 * step, pairs + 3 * step});
}

INLINE void words_store_pairs(uint64_t *pairs, ptrdiff_t step, words first, words second)
{
    _mm256_storeu2_m128i((__m128i_u *)(pairs + 2 * step), (__m128i_u *)pairs,
                         _mm256_unpacklo_epi64((__m256i)first, (__m256i)second));
    _mm256_storeu2_m128i((__m128i_u *)(pairs + 3 * step), (__m128i_u *)(pairs + step),
                         _mm256_unpackhi_epi64((__m256i)first, (__m256i)second));
}
