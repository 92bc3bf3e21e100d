/* Complex division and modulus, without the squares that would overflow a narrow range. */
#include "precision/complex.h"

/* Smith's method, for |re b| >= |im b|: with r = im b / re b,
 * a/b = ((re a + r im a) + i (im a - r re a)) / (re b + r im b).
 * False if one of the three sums overflows. */
static inline bool divide_by_mostly_real(complex_number *z, const complex_number *a,
                                         const complex_number *b)
{
    REAL(ratio);
    REAL(denominator);
    COMPLEX(numerator);
    real_div(ratio, &b->im, &b->re);
    real_set(denominator, &b->re);
    real_add_product(denominator, ratio, &b->im);
    complex_set(numerator, a);
    real_add_product(&numerator->re, ratio, &a->im);
    real_negate(ratio, ratio);
    real_add_product(&numerator->im, ratio, &a->re);
    real_div(&z->re, &numerator->re, denominator);
    real_div(&z->im, &numerator->im, denominator);
    return real_is_finite(denominator) && complex_is_finite(numerator);
}

static bool is_mostly_real(const complex_number *a)
{
    COMPLEX(sizes);
    real_abs(&sizes->re, &a->re);
    real_abs(&sizes->im, &a->im);
    return !real_less(&sizes->re, &sizes->im);
}

/* z = a, or -i a. */
static void turn(complex_number *z, const complex_number *a, bool quarter)
{
    complex_set(z, a);
    if (quarter) {
        real_set(&z->re, &a->im);
        real_negate(&z->im, &a->re);
    }
}

/* Turning both by a quarter keeps the quotient, is exact, and makes the divisor mostly real. */
void complex_div(complex_number *z, const complex_number *a, const complex_number *b)
{
    COMPLEX(top);
    COMPLEX(bottom);
    const bool quarter = !is_mostly_real(b);
    turn(top, a, quarter);
    turn(bottom, b, quarter);
    if (divide_by_mostly_real(z, top, bottom))
        return;
    /* Each sum is at most twice an operand, so halving both is enough. */
    REAL(half);
    real_from_ratio(half, 1, 2);
    complex_mul_real(top, top, half);
    complex_mul_real(bottom, bottom, half);
    divide_by_mostly_real(z, top, bottom);
}

/* |a| = |p| sqrt(1 + (q / p)²), where p is the larger part. The root lies between 1 and 1.42. */
void complex_abs(real *x, const complex_number *a)
{
    if (complex_is_zero(a)) {
        real_zero(x);
        return;
    }
    COMPLEX(turned);
    REAL(ratio);
    REAL(root);
    turn(turned, a, !is_mostly_real(a));
    real_div(ratio, &turned->im, &turned->re);
    real_from_long(root, 1);
    real_add_product(root, ratio, ratio);
    real_sqrt(root, root);
    real_abs(x, &turned->re);
    real_mul(x, x, root);
}
