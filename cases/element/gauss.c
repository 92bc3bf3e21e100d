/* Gauss-Legendre points by Newton's method on the Legendre polynomial. */
#include "cases/element/gauss.h"

#include <math.h>

/* P_n(x) from (k + 1) P_(k+1) = (2k + 1) x P_k - k P_(k-1), and P_n' = n (P_(n-1) - x P_n)/(1 -
 * x^2). */
static void legendre(size_t degree, mpfr_srcptr x, mpfr_ptr value, mpfr_ptr slope)
{
    NUMBER(before, mpfr_get_prec(x));
    NUMBER(next, mpfr_get_prec(x));
    mpfr_set_ui(value, 1, MPFR_RNDN);
    for (unsigned long k = 0; k < degree; k++) {
        mpfr_mul(next, x, value, MPFR_RNDN);
        mpfr_mul_ui(next, next, 2 * k + 1, MPFR_RNDN);
        mpfr_mul_ui(before, before, k, MPFR_RNDN);
        mpfr_sub(next, next, before, MPFR_RNDN);
        mpfr_set(before, value, MPFR_RNDN);
        mpfr_div_ui(value, next, k + 1, MPFR_RNDN);
    }
    mpfr_fms(slope, x, value, before, MPFR_RNDN);
    mpfr_mul_ui(slope, slope, degree, MPFR_RNDN);
    mpfr_sqr(next, x, MPFR_RNDN);
    mpfr_sub_ui(next, next, 1, MPFR_RNDN);
    mpfr_div(slope, slope, next, MPFR_RNDN);
}

void gauss_point(size_t count, size_t index, mpfr_ptr point, mpfr_ptr weight)
{
    const mpfr_prec_t bits = mpfr_get_prec(point);
    NUMBER(value, bits);
    NUMBER(slope, bits);
    /* The start is cut to a few bits, so that it does not depend on the C library's cosine. */
    const double angle = M_PI * ((double)index + 0.75) / ((double)count + 0.5);
    mpfr_set_d(point, round(-4096 * cos(angle)) / 4096, MPFR_RNDN);
    for (mpfr_prec_t good = 1; good < 2 * bits; good *= 2) {
        legendre(count, point, value, slope);
        mpfr_div(value, value, slope, MPFR_RNDN);
        mpfr_sub(point, point, value, MPFR_RNDN);
    }
    /* w = 2 / ((1 - x^2) P'(x)^2) */
    mpfr_sqr(value, point, MPFR_RNDN);
    mpfr_ui_sub(value, 1, value, MPFR_RNDN);
    mpfr_sqr(slope, slope, MPFR_RNDN);
    mpfr_mul(value, value, slope, MPFR_RNDN);
    mpfr_ui_div(weight, 2, value, MPFR_RNDN);
}
