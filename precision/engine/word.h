/* The one-word soft float, in the format of the working arithmetic. */
#pragma once

#include "precision/word.h"

typedef struct word real;

#define REAL(name) real name[1] = {0}
#define ENGINE_LANES narrow

static inline real *reals_new(size_t count)
{
    return allocate(count, sizeof(real));
}

static inline real *reals_unset(size_t count)
{
    return allocate_unset(count, sizeof(real));
}

static inline void reals_copy(real *restrict x, const real *restrict a, size_t count)
{
    memcpy(x, a, count * sizeof *x);
}

static inline void real_zero(real *x)
{
    *x = (real){0};
}

static inline void real_set(real *x, const real *a)
{
    *x = *a;
}

static inline void real_negate(real *x, const real *a)
{
    *x = word_negate(*a);
}

static inline void real_add(real *x, const real *a, const real *b)
{
    *x = word_add(*a, *b);
}

static inline void real_sub(real *x, const real *a, const real *b)
{
    *x = word_add(*a, word_negate(*b));
}

static inline void real_mul(real *x, const real *a, const real *b)
{
    *x = word_mul(*a, *b);
}

static inline void real_div(real *x, const real *a, const real *b)
{
    *x = word_div(*a, *b);
}

static inline void real_sqrt(real *x, const real *a)
{
    *x = word_sqrt(*a);
}

static inline bool real_is_zero(const real *a)
{
    return !a->significand;
}

static inline bool real_is_finite(const real *a)
{
    return word_exponent(*a) < WORD_INFINITE;
}

static inline bool real_is_negative(const real *a)
{
    return word_sign(*a) && a->significand && word_exponent(*a) != WORD_NAN;
}

static inline bool real_less(const real *a, const real *b)
{
    return word_less(*a, *b);
}

static inline void real_from_mpfr(real *x, mpfr_srcptr a)
{
    *x = word_from_mpfr(a);
}

static inline void real_to_mpfr(mpfr_ptr x, const real *a)
{
    word_to_mpfr(x, *a);
}

static inline void real_digest(struct digest *digest, const real *a)
{
    word_digest(digest, *a);
}
