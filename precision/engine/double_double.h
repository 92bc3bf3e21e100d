/* Double-double. */
#pragma once

#include "precision/pair.h"

typedef struct pair real;

#define REAL(name) real name[1] = {0}
#define ENGINE_LANES pairs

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
    *x = (real){-a->high, -a->low};
}

static inline void real_add(real *x, const real *a, const real *b)
{
    *x = pair_add(*a, *b);
}

static inline void real_sub(real *x, const real *a, const real *b)
{
    *x = pair_add(*a, (real){-b->high, -b->low});
}

static inline void real_mul(real *x, const real *a, const real *b)
{
    *x = pair_mul(*a, *b);
}

static inline void real_div(real *x, const real *a, const real *b)
{
    *x = pair_div(*a, *b);
}

static inline void real_sqrt(real *x, const real *a)
{
    *x = pair_sqrt(*a);
}

static inline bool real_is_zero(const real *a)
{
    return a->high == 0;
}

static inline bool real_is_finite(const real *a)
{
    return __builtin_isfinite(a->high);
}

static inline bool real_is_negative(const real *a)
{
    return a->high < 0;
}

static inline bool real_less(const real *a, const real *b)
{
    return a->high < b->high || (a->high == b->high && a->low < b->low);
}

static inline void real_from_mpfr(real *x, mpfr_srcptr a)
{
    *x = pair_from_mpfr(a);
}

static inline void real_to_mpfr(mpfr_ptr x, const real *a)
{
    pair_to_mpfr(x, *a);
}

static inline void real_digest(struct digest *digest, const real *a)
{
    pair_digest(digest, *a);
}
