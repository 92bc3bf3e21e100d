/* Real or complex values held exactly in MPFR: the form in which numbers pass from one arithmetic
 * to another, between processes, and to the code that measures them. */
#pragma once

#include "precision/digest.h"

/* A zeroed vector is empty. "im" is NULL in a real one. The entries of an assembled matrix may
 * share their limbs, so only a copy of one may be changed. */
struct vector {
    size_t count;
    mpfr_prec_t bits;
    mpfr_ptr re, im;
};

struct vector vector_new(size_t count, mpfr_prec_t bits, bool is_complex);
struct vector vector_copy(const struct vector *vector, mpfr_prec_t bits);
void vector_free(struct vector *vector);

/* x += a, and x = a 2^exponent. */
void vector_add(struct vector *x, const struct vector *a);
void vector_scale(struct vector *x, const struct vector *a, long exponent);

/* Moduli, good to about 18 digits. "where" may be NULL. */
long double vector_modulus(const struct vector *vector, size_t index);
long double vector_largest(const struct vector *vector, size_t *where);
long double vector_distance(const struct vector *a, const struct vector *b);

/* fmaxl without a call, for a "largest" that is not NaN. */
static inline void raise_to(long double *largest, long double size)
{
    if (size > *largest)
        *largest = size;
}

/* The first entry that is infinite or NaN, or the count. */
size_t vector_first_unbounded(const struct vector *vector);

static inline void vector_digest(struct digest *digest, const struct vector *vector, size_t index)
{
    digest_mpfr(digest, vector->re + index);
    if (vector->im)
        digest_mpfr(digest, vector->im + index);
}

void vector_write(const struct vector *vector, FILE *stream);
bool vector_read(struct vector *vector, FILE *stream);
