/* One set of names for real and complex numbers. A *.scalar.c file is compiled for each engine
 * twice, the second time with -DCOMPLEX_FIELD. A *.real.c file sees the real meanings. */
#pragma once

#include "precision/complex.h"

#ifdef COMPLEX_FIELD

typedef complex_number scalar;
#define SCALAR_PARTS 2
#define SCALAR_NAME(name) REAL_NAME(complex_##name)
#define SCALAR COMPLEX
#define scalar_zero complex_zero
#define scalar_set complex_set
#define scalar_conjugate complex_conjugate
#define scalar_add complex_add
#define scalar_sub complex_sub
#define scalar_mul complex_mul
#define scalar_mul_real complex_mul_real
#define scalar_div complex_div
#define scalar_abs complex_abs
#define scalar_size complex_size
#define scalar_is_zero complex_is_zero
#define scalar_is_finite complex_is_finite
#define scalar_part(z, part) ((part) ? &(z)->im : &(z)->re)

#else

typedef real scalar;
#define SCALAR_PARTS 1
#define SCALAR_NAME(name) REAL_NAME(real_##name)
#define SCALAR REAL
#define scalar_zero real_zero
#define scalar_set real_set
#define scalar_conjugate real_set
#define scalar_add real_add
#define scalar_sub real_sub
#define scalar_mul real_mul
#define scalar_mul_real real_mul
#define scalar_div real_div
#define scalar_abs real_abs
#define scalar_size real_abs
#define scalar_is_zero real_is_zero
#define scalar_is_finite real_is_finite
#define scalar_part(z, part) (z)

#endif

static inline scalar *scalars_new(size_t count)
{
    return (scalar *)reals_new(count * SCALAR_PARTS);
}

static inline scalar *scalars_unset(size_t count)
{
    return (scalar *)reals_unset(count * SCALAR_PARTS);
}

static inline void scalars_clear(scalar *z, size_t count)
{
    for (size_t i = 0; i < count; i++)
        scalar_zero(&z[i]);
}

static inline void scalars_copy(scalar *restrict z, const scalar *restrict a, size_t count)
{
    if (count) /* or else either may be NULL */
        reals_copy((real *)z, (const real *)a, count * SCALAR_PARTS);
}

static inline void scalar_from_real(scalar *z, const real *a)
{
    scalar_zero(z);
    real_set(scalar_part(z, 0), a);
}

static inline void scalar_swap(scalar *a, scalar *b)
{
    SCALAR(kept);
    scalar_set(kept, a);
    scalar_set(a, b);
    scalar_set(b, kept);
}

/* z -= a b, the product and the difference each rounded. */
static inline void scalar_sub_product(scalar *z, const scalar *a, const scalar *b)
{
    SCALAR(product);
    scalar_mul(product, a, b);
    scalar_sub(z, z, product);
}

/* Zeros are left out, so that the digest of a factor does not depend on how it is padded. */
static inline void scalar_digest_entry(struct digest *digest, size_t position, const scalar *a)
{
    if (scalar_is_zero(a))
        return;
    digest_word(digest, position);
    for (int part = 0; part < SCALAR_PARTS; part++)
        real_digest(digest, scalar_part(a, part));
}
