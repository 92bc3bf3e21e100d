/* The method of row_sum_lanes.c, turned round: each lane holds a vector, and the digits of an entry
 * are broadcast. The work on exponents, signs and addresses is then shared.
 *
 * Three digits hold a limb that is shifted by up to MOST_SPREAD. The terms within that of their
 * lane's largest form the top band, which most often is all. Each lower band is a limb wide, and
 * takes a pass of its own. */
#include "kernels/system/bundle.h"

#include <limits.h>
#include <string.h>

#include "base/memory.h"
#include "precision/processor.h"

#ifdef __x86_64__
#include "kernels/system/digits.h"

enum {
    EXPONENTS,
    SIGNS,
    FIRST_LIMB,
    MOST_REACH = 60 * LIMB
};

#define NO_EXPONENT (LONG_MIN / 4) /* of a zero */

static long *words_of(const struct bundle *bundle, size_t unknown, size_t kind)
{
    return bundle->words + (unknown * (FIRST_LIMB + bundle->limbs) + kind) * BUNDLE;
}

/* NULL stands for zero. */
static void place(const struct bundle *bundle, size_t unknown, size_t lane, mpfr_srcptr number)
{
    const bool counts = number && !mpfr_zero_p(number);
    const long *limbs = counts ? mpfr_custom_get_significand(number) : NULL;
    words_of(bundle, unknown, EXPONENTS)[lane] = counts ? mpfr_get_exp(number) : NO_EXPONENT;
    words_of(bundle, unknown, SIGNS)[lane] = -(long)(counts && mpfr_signbit(number));
    for (size_t limb = 0; limb < bundle->limbs; limb++)
        words_of(bundle, unknown, FIRST_LIMB + limb)[lane] = counts ? limbs[limb] : 0;
}

struct bundle bundle_of(const struct vector *x, size_t count)
{
    struct bundle bundle = {.limbs = number_limbs(x->bits)};
    bool suits = count >= LEAST_BUNDLE && bundle.limbs <= MOST_PASSES &&
                 working_isa == ISA_AVX512 && processor_has_ifma();
    for (size_t j = 0; suits && j < count; j++)
        suits = !x[j].im && mpfr_get_prec(x[j].re) == x->bits &&
                vector_first_unbounded(&x[j]) == x->count;
    if (!suits)
        return bundle;
    bundle.words = allocate_unset(x->count * (FIRST_LIMB + bundle.limbs) * BUNDLE, sizeof(long));
    for (size_t i = 0; i < x->count; i++)
        for (size_t j = 0; j < BUNDLE; j++)
            place(&bundle, i, j, j < count ? x[j].re + i : NULL);
    return bundle;
}

/* The terms of a row whose entry is not zero. */
struct row {
    __m512i offsets[MOST_TERMS];         /* as in struct term; negative if it does not count */
    long long digits[MOST_TERMS][LANES]; /* of the limbs of the entry that a pass takes */
    mpfr_srcptr entries[MOST_TERMS];
    const long *words[MOST_TERMS];
    size_t count;
    long top_band;
};

WITH_IFMA INLINED __m512i lanes_of(const long *words, size_t kind)
{
    return _mm512_load_si512(words + kind * BUNDLE);
}

/* Leaves the exponents of the terms as their offsets. False if an entry is unbounded. */
WITH_IFMA static bool gather(struct row *row, const struct bundle *bundle,
                             const struct terms *terms)
{
    size_t count = 0;
    for (size_t i = 0; i < terms->count; i++) {
        const mpfr_srcptr a = terms->a + i;
        if (mpfr_zero_p(a))
            continue;
        if (!mpfr_regular_p(a))
            return false;
        __builtin_prefetch(mpfr_custom_get_significand(a));
        row->entries[count] = a;
        row->words[count] = words_of(bundle, terms->column[i], 0);
        row->offsets[count] = lanes_of(row->words[count], EXPONENTS) + mpfr_get_exp(a);
        count++;
    }
    row->count = count;
    return true;
}

/* Finds where each sum starts, and returns a bit for each band that has a term. */
WITH_IFMA static uint64_t align(struct row *row, struct bundle_sums *sums, size_t term_limbs)
{
    const __m512i zero = {0};
    const __m512i absent = zero + NO_EXPONENT / 2;
    __m512i top = absent;
    __m512i bottom = -absent;
    for (size_t i = 0; i < row->count; i++) {
        top = _mm512_max_epi64(top, row->offsets[i]);
        bottom = _mm512_mask_min_epi64(bottom, _mm512_cmpgt_epi64_mask(row->offsets[i], absent),
                                       bottom, row->offsets[i]);
    }
    const long spread = _mm512_reduce_max_epi64(
        _mm512_max_epi64(_mm512_min_epi64(top - bottom, zero + (long long)sums->reach), zero));
    row->top_band = (spread - MOST_SPREAD + LIMB - 1) / LIMB;
    const __m512i least = top - (MOST_SPREAD + LIMB * row->top_band);
    __m512i bands = zero;
    for (size_t i = 0; i < row->count; i++) {
        const __mmask8 counts = _mm512_cmpge_epi64_mask(row->offsets[i], top - spread);
        row->offsets[i] = _mm512_mask_sub_epi64(zero - 1, counts, row->offsets[i], least);
        bands |= _mm512_sllv_epi64(zero + 1,
                                   _mm512_min_epi64(row->offsets[i] >> 6, zero + row->top_band));
    }
    _mm512_storeu_si512(sums->least, least);
    sums->used = (size_t)row->top_band + term_limbs + 3;
    return (uint64_t)_mm512_reduce_or_epi64(bands);
}

/* One band, one limb of x and the digits that the row holds. Place i counts units of 2^(52 i). */
WITH_IFMA INLINED void sum_places(long long places[][BUNDLE], const struct row *row, long band,
                                  size_t x_limb, size_t a_digits)
{
    const __m512i zero = {0};
    const __m512i highest = zero + (band == row->top_band ? MOST_SPREAD : LIMB - 1);
    __m512i sums[LANES + X_DIGITS] = {0};
    __m512i negatives[LANES] = {0};
    for (size_t i = 0; i < row->count; i++) {
        const __m512i up = row->offsets[i] - band * LIMB;
        const __mmask8 in_band = _mm512_cmple_epu64_mask(up, highest);
        if (!in_band)
            continue;
        const __m512i x =
            _mm512_maskz_mov_epi64(in_band, lanes_of(row->words[i], FIRST_LIMB + x_limb));
        const __mmask8 negative = _mm512_mask_cmpeq_epi64_mask(
            in_band, lanes_of(row->words[i], SIGNS), zero - (mpfr_signbit(row->entries[i]) != 0));
        const __m512i flip = _mm512_maskz_set1_epi64(negative, -1);
        const __m512i digits[X_DIGITS] = {
            _mm512_sllv_epi64(x, up) ^ flip,
            (_mm512_sllv_epi64(x, up - DIGIT) | _mm512_srlv_epi64(x, DIGIT - up)) ^ flip,
            _mm512_srlv_epi64(x, 2LL * DIGIT - up) ^ flip};
#pragma GCC unroll 8
        for (size_t k = 0; k < a_digits; k++) {
            const __m512i a = _mm512_set1_epi64(row->digits[i][k]);
            negatives[k] = _mm512_mask_add_epi64(negatives[k], negative, negatives[k], a);
#pragma GCC unroll 3
            for (size_t j = 0; j < X_DIGITS; j++) {
                sums[k + j] = _mm512_madd52lo_epu64(sums[k + j], a, digits[j]);
                sums[k + j + 1] = _mm512_madd52hi_epu64(sums[k + j + 1], a, digits[j]);
            }
        }
    }
#pragma GCC unroll 11
    for (size_t k = 0; k < LANES + X_DIGITS; k++)
        _mm512_storeu_si512(places[k], sums[k] + (k < LANES ? negatives[k] : zero) -
                                           (k >= X_DIGITS ? negatives[k - X_DIGITS] : zero));
}

WITH_IFMA static void add_bands(const struct bundle_sums *sums, struct row *row, uint64_t bands,
                                const struct terms *terms, size_t a_first)
{
    const size_t a_count = smaller(terms->a_limbs - a_first, MOST_LIMBS);
    const size_t unread = number_limbs(mpfr_get_prec(terms->a)) - terms->a_limbs;
    for (size_t i = 0; i < row->count; i++) {
        const mp_limb_t *limbs = mpfr_custom_get_significand(row->entries[i]);
        _mm512_storeu_si512(row->digits[i],
                            digits_of(limbs + unread + a_first, (__mmask8)((1U << a_count) - 1)) &
                                ((1LL << DIGIT) - 1));
    }
    for (; bands; bands &= bands - 1)
        for (size_t x_limb = 0; x_limb < terms->x_limbs; x_limb++) {
            const int band = __builtin_ctzl(bands);
            long long places[LANES + X_DIGITS][BUNDLE];
            if (a_count * LIMB <= 3UL * DIGIT)
                sum_places(places, row, band, x_limb, 3);
            else if (a_count * LIMB <= 5UL * DIGIT)
                sum_places(places, row, band, x_limb, 5);
            else if (a_count * LIMB <= 7UL * DIGIT)
                sum_places(places, row, band, x_limb, 7);
            else
                sum_places(places, row, band, x_limb, LANES);
            for (size_t j = 0; j < BUNDLE; j++)
                add_places(sums->columns + j * sums->stride + (size_t)band + a_first + x_limb,
                           a_count + 3, &places[0][j], BUNDLE);
        }
}

WITH_IFMA bool bundle_sum_row(struct bundle_sums *sums, const struct bundle *bundle,
                              const struct terms *terms)
{
    struct row row;
    if (terms->count > MOST_TERMS || sums->reach > MOST_REACH || !gather(&row, bundle, terms))
        return false;
    const uint64_t bands = align(&row, sums, terms->a_limbs + terms->x_limbs);
    for (size_t j = 0; j < BUNDLE; j++)
        memset(sums->columns + j * sums->stride, 0, sums->used * sizeof *sums->columns);
    for (size_t a_first = 0; row.count && a_first < terms->a_limbs; a_first += MOST_LIMBS)
        add_bands(sums, &row, bands, terms, a_first);
    return true;
}

#else

struct bundle bundle_of(const struct vector *x, size_t count)
{
    (void)x, (void)count;
    return (struct bundle){0};
}

bool bundle_sum_row(struct bundle_sums *sums, const struct bundle *bundle,
                    const struct terms *terms)
{
    (void)sums, (void)bundle, (void)terms;
    return false;
}

#endif
