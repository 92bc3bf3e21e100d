/* The AVX-512 intrinsics that precision/lanes/avx512.h uses, lane by lane as Intel's guide defines
 * them. Included ahead of a kernel, it makes an AVX2 build take the AVX-512 text. */
#pragma once

#include <immintrin.h>
#include <stdint.h>
#include <string.h>

#define __AVX512F__ 1
#define __AVX512IFMA__ 1
#define __builtin_cpu_supports(feature) 1

typedef uint64_t model_words __attribute__((vector_size(64)));
__extension__ typedef unsigned __int128 model_product;

/* The vector whose lane i is "value", in which x, y and z are the operands as unsigned words. */
#define MODEL_LANES(type, a, b, c, value)                                                          \
    __extension__({                                                                                \
        const model_words x = (model_words)(a), y = (model_words)(b), z = (model_words)(c);        \
        type lanes;                                                                                \
        (void)x, (void)y, (void)z;                                                                 \
        for (int i = 0; i < 8; i++)                                                                \
            lanes[i] = (__typeof__(lanes[0]))(value);                                              \
        lanes;                                                                                     \
    })
#define MODEL_PRODUCT ((model_product)(y[i] << 12 >> 12) * (z[i] << 12 >> 12))

#define _mm512_sllv_epi64(a, b) MODEL_LANES(__m512i, a, b, b, y[i] < 64 ? x[i] << y[i] : 0)
#define _mm512_srlv_epi64(a, b) MODEL_LANES(__m512i, a, b, b, y[i] < 64 ? x[i] >> y[i] : 0)
#define _mm512_lzcnt_epi64(a) MODEL_LANES(__m512i, a, a, a, x[i] ? __builtin_clzll(x[i]) : 64)
#define _mm512_mul_epu32(a, b)                                                                     \
    MODEL_LANES(__m512i, a, b, b, (x[i] & UINT32_MAX) * (y[i] & UINT32_MAX))
#define _mm512_madd52lo_epu64(a, b, c)                                                             \
    MODEL_LANES(__m512i, a, b, c, x[i] + ((uint64_t)MODEL_PRODUCT << 12 >> 12))
#define _mm512_madd52hi_epu64(a, b, c)                                                             \
    MODEL_LANES(__m512i, a, b, c, x[i] + (uint64_t)(MODEL_PRODUCT >> 52))
#define _mm512_permutex2var_epi64(a, b, c)                                                         \
    MODEL_LANES(__m512i, a, b, c, y[i] & 8 ? z[y[i] & 7] : x[y[i] & 7])
#define _mm512_fmsub_pd(a, b, c)                                                                   \
    MODEL_LANES(__m512d, a, b, c, __builtin_fma((a)[i], (b)[i], -(c)[i]))
#define _mm512_max_pd(a, b) MODEL_LANES(__m512d, a, b, b, (a)[i] > (b)[i] ? (a)[i] : (b)[i])

union model_halves {
    __m512i whole;
    __m256i half[2];
};

#undef _mm512_inserti64x4
#undef _mm512_extracti64x4_epi64
#define _mm512_castsi256_si512(a) ((union model_halves){.half = {a}}.whole)
#define _mm512_extracti64x4_epi64(a, index) ((union model_halves){a}.half[index])
#define _mm512_castsi512_si256(a) _mm512_extracti64x4_epi64(a, 0)
#define _mm512_inserti64x4 model_insert
#define _mm512_loadu_si512 model_load
#define _mm512_storeu_si512 model_store
#define _mm512_movepi64_mask model_signs

static inline __m512i model_insert(__m512i a, __m256i b, int index)
{
    union model_halves halves = {a};
    halves.half[index] = b;
    return halves.whole;
}

static inline __m512i model_load(const void *from)
{
    __m512i a;
    memcpy(&a, from, sizeof a);
    return a;
}

static inline void model_store(void *to, __m512i a)
{
    memcpy(to, &a, sizeof a);
}

static inline unsigned model_signs(__m512i a)
{
    unsigned signs = 0;
    for (int i = 0; i < 8; i++)
        signs |= (unsigned)(a[i] < 0) << i;
    return signs;
}
