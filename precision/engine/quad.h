/* IEEE binary128. The conversions go through the encoding, because MPFR's own are an option of its
 * build, and libquadmath's square root is not correctly rounded. */
#pragma once

#if __LDBL_MANT_DIG__ == 113
typedef long double real;
#else
__extension__ typedef __float128 real;
#endif

#define ENGINE_LANES wide
#define OWN_TESTS /* as a comparison is a call */

#include "precision/native.h"

__extension__ typedef unsigned __int128 quad_bits;

union quad_encoding {
    real value;
    quad_bits bits;
};

enum {
    QUAD_BITS = 113,
    QUAD_BIAS = 16382, /* for a fraction in [1/2, 1) */
    QUAD_SPARE = 128 - QUAD_BITS
};

static inline bool real_is_zero(const real *a)
{
    return !((union quad_encoding){.value = *a}.bits << 1);
}

static inline bool real_is_finite(const real *a)
{
    return ((union quad_encoding){.value = *a}.bits >> 112 & 0x7fff) != 0x7fff;
}

static inline void real_from_mpfr(real *x, mpfr_srcptr a)
{
    NUMBER(rounded, QUAD_BITS);
    format_round(&working_arithmetic->format, rounded, a);
    if (!mpfr_regular_p(rounded)) {
        *x = (real)mpfr_get_d(rounded, MPFR_RNDN);
        return;
    }
    const quad_bits significand = ((quad_bits)rounded_limbs[1] << 64 | rounded_limbs[0]);
    const mpfr_exp_t biased = mpfr_get_exp(rounded) + QUAD_BIAS;
    /* The significand's leading bit carries into the exponent field, hence the "- 1". */
    union quad_encoding encoding = {.bits = biased < 1 ? significand >> (QUAD_SPARE + 1 - biased)
                                                       : (significand >> QUAD_SPARE) +
                                                             ((quad_bits)(biased - 1) << 112)};
    *x = mpfr_signbit(rounded) ? -encoding.value : encoding.value;
}

static inline void real_to_mpfr(mpfr_ptr x, const real *a)
{
    const union quad_encoding encoding = {.value = *a};
    const mpfr_exp_t biased = (mpfr_exp_t)(encoding.bits >> 112) & 0x7fff;
    quad_bits significand = (encoding.bits << 16 >> 1) | (quad_bits)(biased != 0) << 127;
    if (!significand || biased == 0x7fff) {
        mpfr_set_d(x, (double)*a, MPFR_RNDN);
        return;
    }
    mpfr_exp_t exponent = (biased ? biased : 1) - QUAD_BIAS;
    for (; !(significand >> 127); exponent--)
        significand <<= 1;
    mp_limb_t limbs[] = {(mp_limb_t)significand, (mp_limb_t)(significand >> 64)};
    mpfr_t exact;
    const int kind = encoding.bits >> 127 ? -MPFR_REGULAR_KIND : MPFR_REGULAR_KIND;
    mpfr_custom_init_set(exact, kind, exponent, QUAD_BITS, limbs);
    mpfr_set(x, exact, MPFR_RNDN);
}

static inline void real_sqrt(real *x, const real *a)
{
    NUMBER(root, QUAD_BITS);
    real_to_mpfr(root, a);
    mpfr_sqrt(root, root, MPFR_RNDN);
    real_from_mpfr(x, root);
}

static inline void real_digest(struct digest *digest, const real *a)
{
    NUMBER(exact, QUAD_BITS);
    real_to_mpfr(exact, a);
    digest_mpfr(digest, exact);
}
