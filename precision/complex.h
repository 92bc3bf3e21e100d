/* Complex operations, built from real ones so that every arithmetic rounds in the same sequence.
 * As with reals, a destination may be an operand, and COMPLEX(z) declares a local that is zero. */
#pragma once

#include "precision/real.h"

typedef struct {
    real re, im;
} complex_number;

#ifndef COMPLEX
#define COMPLEX(name) complex_number name[1] = {0}
#endif

#define complex_div REAL_NAME(complex_div)
#define complex_abs REAL_NAME(complex_abs)

/* Neither overflows unless its result does. */
void complex_div(complex_number *z, const complex_number *a, const complex_number *b);
void complex_abs(real *x, const complex_number *a);

static inline void complex_zero(complex_number *z)
{
    real_zero(&z->re);
    real_zero(&z->im);
}

static inline void complex_set(complex_number *z, const complex_number *a)
{
    real_set(&z->re, &a->re);
    real_set(&z->im, &a->im);
}

static inline void complex_conjugate(complex_number *z, const complex_number *a)
{
    real_set(&z->re, &a->re);
    real_negate(&z->im, &a->im);
}

static inline void complex_add(complex_number *z, const complex_number *a, const complex_number *b)
{
    real_add(&z->re, &a->re, &b->re);
    real_add(&z->im, &a->im, &b->im);
}

static inline void complex_sub(complex_number *z, const complex_number *a, const complex_number *b)
{
    real_sub(&z->re, &a->re, &b->re);
    real_sub(&z->im, &a->im, &b->im);
}

static inline void complex_mul(complex_number *z, const complex_number *a, const complex_number *b)
{
    COMPLEX(by_re);
    COMPLEX(by_im);
    real_mul(&by_re->re, &a->re, &b->re);
    real_mul(&by_re->im, &a->im, &b->re);
    real_mul(&by_im->re, &a->re, &b->im);
    real_mul(&by_im->im, &a->im, &b->im);
    real_sub(&z->re, &by_re->re, &by_im->im);
    real_add(&z->im, &by_re->im, &by_im->re);
}

/* "factor" must not be part of z. */
static inline void complex_mul_real(complex_number *z, const complex_number *a, const real *factor)
{
    real_mul(&z->re, &a->re, factor);
    real_mul(&z->im, &a->im, factor);
}

/* |re| + |im|, the cheap size by which LAPACK too chooses its pivots. */
static inline void complex_size(real *x, const complex_number *a)
{
    REAL(other);
    real_abs(other, &a->im);
    real_abs(x, &a->re);
    real_add(x, x, other);
}

static inline bool complex_is_zero(const complex_number *a)
{
    return real_is_zero(&a->re) && real_is_zero(&a->im);
}

static inline bool complex_is_finite(const complex_number *a)
{
    return real_is_finite(&a->re) && real_is_finite(&a->im);
}
