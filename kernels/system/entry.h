/* Single entries of vectors, real or complex alike. */
#pragma once

#include <math.h>

#include "kernels/system/vector.h"

static inline void vector_clear_entry(const struct vector *vector, size_t at)
{
    mpfr_set_zero(vector->re + at, 1);
    if (vector->im)
        mpfr_set_zero(vector->im + at, 1);
}

static inline void vector_copy_entry(const struct vector *to, size_t at, const struct vector *from,
                                     size_t from_at)
{
    mpfr_set(to->re + at, from->re + from_at, MPFR_RNDN);
    if (to->im)
        mpfr_set(to->im + at, from->im + from_at, MPFR_RNDN);
}

/* Times 2^exponent. */
static inline void vector_scale_entry(const struct vector *vector, size_t at, long exponent)
{
    number_scale(vector->re + at, vector->re + at, exponent);
    if (vector->im)
        number_scale(vector->im + at, vector->im + at, exponent);
}

/* The Euclidean norm, good to about 18 digits. */
static inline long double vector_length(const struct vector *x)
{
    long double sum = 0;
    for (size_t i = 0; i < x->count; i++) {
        const long double size = vector_modulus(x, i);
        sum += size * size;
    }
    return sqrtl(sum);
}

/* So many entries from "first" on. The vector keeps the storage. */
static inline struct vector vector_part(const struct vector *vector, size_t first, size_t count)
{
    return (struct vector){count, vector->bits, vector->re + first,
                           vector->im ? vector->im + first : NULL};
}
