/* C double. */
#pragma once

typedef double real;

#include "precision/native.h"

static inline void real_sqrt(real *x, const real *a)
{
    *x = sqrt(*a);
}

static inline void real_from_mpfr(real *x, mpfr_srcptr a)
{
    *x = mpfr_get_d(a, MPFR_RNDN);
}

static inline void real_to_mpfr(mpfr_ptr x, const real *a)
{
    mpfr_set_d(x, *a, MPFR_RNDN);
}

static inline void real_digest(struct digest *digest, const real *a)
{
    digest_double(digest, *a);
}
