/* The operations of vector.h in AVX-512. */
#pragma once

INLINE flags words_greater(words a, words b)
{
    return _mm512_cmpgt_epi64_mask((__m512i)a, (__m512i)b);
}

INLINE flags words_equal(words a, words b)
{
    return _mm512_cmpeq_epi64_mask((__m512i)a, (__m512i)b);
}

INLINE flags words_have(words a, words bits)
{
    return _mm512_test_epi64_mask((__m512i)a, (__m512i)bits);
}

INLINE flags words_lack(words a, words bits)
{
    return _mm512_testn_epi64_mask((__m512i)a, (__m512i)bits);
}

INLINE words words_max(words a, words b)
{
    return (words)_mm512_max_epi64((__m512i)a, (__m512i)b);
}

INLINE flags doubles_less(doubles a, doubles b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

INLINE flags flags_or(flags a, flags b)
{
    return a | b;
}

INLINE bool flags_any_of(flags a, flags b)
{
    return !_kortestz_mask8_u8(a, b);
}

INLINE unsigned flags_bits(flags a)
{
    return a;
}

INLINE words words_choose(flags where, words chosen, words other)
{
    return (words)_mm512_mask_mov_epi64((__m512i)other, where, (__m512i)chosen);
}

INLINE words words_if(flags where, words a)
{
    return (words)_mm512_maskz_mov_epi64(where, (__m512i)a);
}

INLINE words words_unless(flags where, words a)
{
    return words_choose(where, (words){0}, a);
}

INLINE words words_add_if(flags where, words a, words b)
{
    return (words)_mm512_mask_add_epi64((__m512i)a, where, (__m512i)a, (__m512i)b);
}

INLINE words words_or_if(flags where, words a, words b)
{
    return (words)_mm512_mask_or_epi64((__m512i)a, where, (__m512i)a, (__m512i)b);
}

INLINE words words_with(words a, size_t lane, uint64_t value)
{
    return (words)_mm512_mask_set1_epi64((__m512i)a, (flags)(1 << lane), (long long)value);
}

INLINE bool words_any(words a)
{
    return _mm512_movepi64_mask((__m512i)a);
}

INLINE words words_left(words a, words counts)
{
    return (words)_mm512_sllv_epi64((__m512i)a, (__m512i)counts);
}

INLINE words words_right(words a, words counts)
{
    return (words)_mm512_srlv_epi64((__m512i)a, (__m512i)counts);
}

INLINE words words_rotate_right(words a, words counts)
{
    return (words)_mm512_rorv_epi64((__m512i)a, (__m512i)counts);
}

INLINE doubles doubles_fused_sub(doubles a, doubles b, doubles c)
{
    return _mm512_fmsub_pd(a, b, c);
}

INLINE doubles doubles_swap_pairs(doubles a)
{
    return _mm512_permute_pd(a, 0x55);
}

INLINE doubles doubles_max(doubles a, doubles b)
{
    return _mm512_max_pd(a, b);
}

enum {
    FURTHER_FROM_ZERO = 7, /* controls of VRANGEPD */
    LEAST_MAGNITUDE = 10,
    GREATEST_MAGNITUDE = 11
};

INLINE doubles doubles_max_magnitude(doubles size, doubles a)
{
    return _mm512_range_pd(size, a, GREATEST_MAGNITUDE);
}

INLINE doubles doubles_min_nonzero(doubles size, doubles a)
{
    return _mm512_mask_range_pd(size, words_have((words)a, words_of(~SIGN_BIT)), size, a,
                                LEAST_MAGNITUDE);
}

INLINE double doubles_largest(doubles a)
{
    return _mm512_reduce_max_pd(a);
}

INLINE doubles doubles_chopped_product(doubles a, doubles b)
{
    return _mm512_mul_round_pd(a, b, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
}

INLINE doubles doubles_chopped_sum(doubles a, doubles b)
{
    return _mm512_add_round_pd(a, b, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
}

INLINE doubles doubles_odd_sum(doubles a, doubles b)
{
    const doubles down = _mm512_add_round_pd(a, b, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
    return _mm512_mask_add_round_pd(down, words_lack((words)down, words_of(1)), a, b,
                                    _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC);
}

/* The larger term less "cut" is exact, as in Fast2Sum. A number that is rounded down stays on its
 * side of any double, such as the smaller term. */
INLINE flags doubles_sum_exceeds(doubles a, doubles b, doubles cut, doubles p, doubles q)
{
    const doubles large = _mm512_range_pd(a, b, FURTHER_FROM_ZERO);
    const doubles small = (doubles)((words)a ^ (words)b ^ (words)large);
    return doubles_less(_mm512_fmsub_round_pd(p, q, doubles_excess(large, large - cut),
                                              _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC),
                        doubles_excess(large, small));
}

INLINE words words_leading_zeros(words a)
{
    return (words)_mm512_lzcnt_epi64((__m512i)a);
}

INLINE words words_multiply_halves(words a, words b)
{
    return (words)_mm512_mul_epu32((__m512i)a, (__m512i)b);
}

#ifdef __AVX512IFMA__
INLINE void words_multiply_limbs(words *low, words *high, words a, words b)
{
    *low = (words)_mm512_madd52lo_epu64((__m512i)*low, (__m512i)a, (__m512i)b);
    *high = (words)_mm512_madd52hi_epu64((__m512i)*high, (__m512i)a, (__m512i)b);
}
#endif

INLINE words words_of_pairs(const uint64_t *const pairs[LANES / 2])
{
    const __m256i low =
        _mm256_loadu2_m128i((const __m128i_u *)pairs[1], (const __m128i_u *)pairs[0]);
    const __m256i high =
        _mm256_loadu2_m128i((const __m128i_u *)pairs[3], (const __m128i_u *)pairs[2]);
    return (words)_mm512_inserti64x4(_mm512_castsi256_si512(low), high, 1);
}

INLINE __m512i load_four_pairs(const uint64_t *pairs, ptrdiff_t step)
{
    return step == 2 ? _mm512_loadu_si512(pairs)
                     : (__m512i)words_of_pairs((const uint64_t *[]){
                           pairs, pairs + step, pairs + 2 * step, pairs + 3 * step});
}

INLINE void store_four_pairs(uint64_t *pairs, ptrdiff_t step, __m512i values)
{
    if (step == 2) {
        _mm512_storeu_si512(pairs, values);
        return;
    }
    _mm256_storeu2_m128i((__m128i_u *)(pairs + step), (__m128i_u *)pairs,
                         _mm512_castsi512_si256(values));
    _mm256_storeu2_m128i((__m128i_u *)(pairs + 3 * step), (__m128i_u *)(pairs + 2 * step),
                         _mm512_extracti64x4_epi64(values, 1));
}

INLINE void split_pairs(words *first, words *second, __m512i low, __m512i high)
{
    const words even = {0, 2, 4, 6, 8, 10, 12, 14};
    *first = (words)_mm512_permutex2var_epi64(low, (__m512i)even, high);
    *second = (words)_mm512_permutex2var_epi64(low, (__m512i)(even + 1), high);
}

INLINE void words_load_pairs(words *first, words *second, const uint64_t *pairs, ptrdiff_t step)
{
    split_pairs(first, second, load_four_pairs(pairs, step),
                load_four_pairs(pairs + 4 * step, step));
}

INLINE void words_gather_pairs(words *first, words *second, const uint64_t *const pairs[LANES])
{
    split_pairs(first, second, (__m512i)words_of_pairs(pairs), (__m512i)words_of_pairs(pairs + 4));
}

INLINE void words_store_pairs(uint64_t *pairs, ptrdiff_t step, words first, words second)
{
    const words low = {0, 8, 1, 9, 2, 10, 3, 11};
    store_four_pairs(pairs, step,
                     _mm512_permutex2var_epi64((__m512i)first, (__m512i)low, (__m512i)second));
    store_four_pairs(
        pairs + 4 * step, step,
        _mm512_permutex2var_epi64((__m512i)first, (__m512i)(low + 4), (__m512i)second));
}
