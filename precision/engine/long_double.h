/* C long double: 64 bits on x86-64, 113 on aarch64. */
#pragma once

typedef long double real;

#include "precision/native.h"

static inline void real_sqrt(real *x, const real *a)
{
    *x = sqrtl(*a);
}

static inline void real_from_mpfr(real *x, mpfr_srcptr a)
{
    *x = mpfr_get_ld(a, MPFR_RNDN);
}

static inline void real_to_mpfr(mpfr_ptr x, const real *a)
{
    mpfr_set_ld(x, *a, MPFR_RNDN);
}

static inline void real_digest(struct digest *digest, const real *a)
{
    NUMBER(exact, __LDBL_MANT_DIG__);
    real_to_mpfr(exact, a);
    digest_mpfr(digest, exact);
}
