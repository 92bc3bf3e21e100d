/* C float. */
#pragma once

typedef float real;

#define ENGINE_LANES native

#include "precision/native.h"

static inline void real_sqrt(real *x, const real *a)
{
    *x = sqrtf(*a);
}

static inline void real_from_mpfr(real *x, mpfr_srcptr a)
{
    *x = mpfr_get_prec(a) <= 53 ? (float)number_to_double(a) : mpfr_get_flt(a, MPFR_RNDN);
}

static inline void real_to_mpfr(mpfr_ptr x, const real *a)
{
    number_from_double(x, (double)*a);
}

static inline void real_digest(struct digest *digest, const real *a)
{
    digest_double(digest, (double)*a);
}
