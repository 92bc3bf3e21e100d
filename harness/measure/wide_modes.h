/* Modes in MPFR, together with their products by K and M. */
#pragma once

#include "kernels/modes/nonzeros.h"
#include "kernels/system/products.h"

/* The equations, which must outlive it, with the mass apart for quick products. */
struct wide_pencil {
    const struct equations *equations;
    struct nonzeros mass;
};

struct wide_pencil wide_pencil_of(const struct equations *equations);
void wide_pencil_free(struct wide_pencil *pencil);

/* The products are kept negated, which is how subtract_product forms them. */
struct mode {
    struct vector shape, minus_force, minus_momentum; /* x, -K x, -M x */
};

/* One mode of a solution, which keeps the storage. */
struct vector solution_mode(const struct solution *solution, size_t mode);

/* A new array with some modes of a solution. Everything is held in this many bits. */
struct mode *modes_new(const struct wide_pencil *pencil, const struct solution *solution,
                       size_t first, size_t count, mpfr_prec_t bits);
void modes_free(struct mode *modes, size_t count);
/* x += step for each, and the products follow. A small step needs only so many bits of K. */
void modes_add(struct mode *modes, size_t count, const struct wide_pencil *pencil,
               const struct vector *steps, size_t bits);

/* Entry "at" of the result becomes -a^H b, the inner product that a negated product stands for. */
void set_negated_dot(struct vector *result, size_t at, const struct vector *a,
                     const struct vector *b);
/* y -= x factors(at). The factors may be real where the vectors are complex. */
void subtract_multiple(struct vector *y, const struct vector *x, const struct vector *factors,
                       size_t at);

/* A new array of the same modes in their own coordinates: column j of I, X^H K X and X^H M X. */
struct mode *modes_projected(const struct mode *modes, size_t count);
/* Makes the modes orthonormal in the mass. */
void modes_orthonormalise(struct mode *modes, size_t count);
/* X^H K X, by columns. */
struct vector modes_stiffness(const struct mode *modes, size_t count);
/* The largest entry of what is left of x after projection, in the mass, on these orthonormal modes
 * of a solution; relative to the largest entry of x. */
long double modes_distance(const struct mode *x, const struct solution *solution, size_t first,
                           size_t end);
