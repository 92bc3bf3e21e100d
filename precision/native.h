/* The operations that all C floating types share. The engine defines "real" before this. */
#pragma once

#include <math.h>

#define REAL(name) real name[1] = {0}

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
    *x = 0;
}

static inline void real_set(real *x, const real *a)
{
    *x = *a;
}

static inline void real_negate(real *x, const real *a)
{
    *x = -*a;
}

static inline void real_add(real *x, const real *a, const real *b)
{
    *x = *a + *b;
}

static inline void real_sub(real *x, const real *a, const real *b)
{
    *x = *a - *b;
}

static inline void real_mul(real *x, const real *a, const real *b)
{
    *x = *a * *b;
}

static inline void real_div(real *x, const real *a, const real *b)
{
    *x = *a / *b;
}

#ifndef OWN_TESTS
static inline bool real_is_zero(const real *a)
{
    return *a == 0;
}

static inline bool real_is_finite(const real *a)
{
    return __builtin_isfinite(*a);
}
#endif

static inline bool real_is_negative(const real *a)
{
    return *a < 0;
}

static inline bool real_less(const real *a, const real *b)
{
    return *a < *b;
}
