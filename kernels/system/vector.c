/* Values held exactly in MPFR. */
#include "kernels/system/vector.h"

#include <math.h>
#include <stdlib.h>

struct vector vector_new(size_t count, mpfr_prec_t bits, bool is_complex)
{
    return (struct vector){.count = count,
                           .bits = bits,
                           .re = numbers_new(count, bits),
                           .im = is_complex ? numbers_new(count, bits) : NULL};
}

struct vector vector_copy(const struct vector *vector, mpfr_prec_t bits)
{
    struct vector copy = vector_new(vector->count, bits, vector->im);
    vector_scale(&copy, vector, 0);
    return copy;
}

void vector_free(struct vector *vector)
{
    free(vector->re);
    free(vector->im);
    *vector = (struct vector){0};
}

void vector_add(struct vector *x, const struct vector *a)
{
    for (size_t i = 0; i < a->count; i++) {
        mpfr_add(x->re + i, x->re + i, a->re + i, MPFR_RNDN);
        if (a->im)
            mpfr_add(x->im + i, x->im + i, a->im + i, MPFR_RNDN);
    }
}

void vector_scale(struct vector *x, const struct vector *a, long exponent)
{
    for (size_t i = 0; i < a->count; i++) {
        number_scale(x->re + i, a->re + i, exponent);
        if (a->im)
            number_scale(x->im + i, a->im + i, exponent);
    }
}

/* Within this range of exponents, powers of two are doubles and squares cannot overflow. */
static bool is_moderate(mpfr_srcptr x)
{
    return mpfr_regular_p(x) && labs(mpfr_get_exp(x)) < 900;
}

/* From the leading limb alone, which is many times quicker than mpfr_get_ld. */
static long double magnitude(mpfr_srcptr x)
{
    if (!is_moderate(x))
        return mpfr_zero_p(x) ? 0 : fabsl(mpfr_get_ld(x, MPFR_RNDN));
    const mp_limb_t *limbs = mpfr_custom_get_significand(x);
    const union {
        uint64_t bits;
        double value;
    } power = {(uint64_t)(mpfr_get_exp(x) - GMP_NUMB_BITS + 1023) << 52};
    return (long double)limbs[number_limbs(mpfr_get_prec(x)) - 1] * (long double)power.value;
}

static long double modulus(mpfr_srcptr re, mpfr_srcptr im)
{
    const long double a = magnitude(re);
    if (!im || mpfr_zero_p(im))
        return a;
    const long double b = magnitude(im);
    return is_moderate(re) && is_moderate(im) ? sqrtl(a * a + b * b) : hypotl(a, b);
}

long double vector_modulus(const struct vector *vector, size_t index)
{
    return modulus(vector->re + index, vector->im ? vector->im + index : NULL);
}

long double vector_largest(const struct vector *vector, size_t *where)
{
    long double largest = 0;
    size_t at = 0;
    for (size_t i = 0; i < vector->count && !isnan(largest); i++) {
        const long double size = vector_modulus(vector, i);
        if (!(size <= largest)) {
            largest = size;
            at = i;
        }
    }
    if (where)
        *where = at;
    return largest;
}

long double vector_distance(const struct vector *a, const struct vector *b)
{
    NUMBER(re, 64);
    NUMBER(im, 64);
    long double largest = 0;
    for (size_t i = 0; i < a->count; i++) {
        mpfr_sub(re, a->re + i, b->re + i, MPFR_RNDN);
        if (a->im)
            mpfr_sub(im, a->im + i, b->im + i, MPFR_RNDN);
        raise_to(&largest, modulus(re, im));
    }
    return largest;
}

/* As mpfr_number_p, which is not inline. */
static bool is_bounded(mpfr_srcptr x)
{
    return !mpfr_nan_p(x) && !mpfr_inf_p(x);
}

size_t vector_first_unbounded(const struct vector *vector)
{
    size_t i = 0;
    while (i < vector->count && is_bounded(vector->re + i) &&
           (!vector->im || is_bounded(vector->im + i)))
        i++;
    return i;
}
