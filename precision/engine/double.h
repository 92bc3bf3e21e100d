/* C double. */
#pragma once

typedef double real;

#define ENGINE_LANES native

#include "precision/native.h"

static inline void real_sqrt(real *x, const real *a)
{
    *x = sqrt(*a);
}

static inline void real_from_mpfr(real *x, mpfr_srcptr a)
{
    *x = number_to_double(a);
}

static inline void real_to_mpfr(mpfr_ptr x, const real *a)
{
    number_from_double(x, *a);
}

static inline void real_digest(struct digest *digest, const real *a)
{
    digest_double(digest, *a);
}
