/* How far the rounding of each row's entries can move the quantities, to first order.
 *
 * If each entry of row i changes by a fraction u, a quantity changes by at most the fraction u
 * s(i):
 *
 *     s(i) = |y(i)| (|b(i)| + sum |a(i,j)| |x(j)|),   with the adjoint A^T y = gradient of ln q;
 *     s(i) = |x(i)| sum (|k(i,j)| + |l m(i,j)|) |x(j)| / (2 |l| x^H M x),   for the mode (l, x). */
#pragma once

#include "harness/explain/entries.h"
#include "harness/explain/inverse.h"
#include "harness/measure/reference.h"

struct sensitivity {
    struct row_effect {
        long double size; /* s(i) of the quantity for which it is largest */
        size_t quantity,
            partner; /* that one, and the column of the largest term off the diagonal */
    } * rows;
    long double *totals; /* for each quantity the sum of s; NaN if it is zero or has no gradient */
};

/* The errors stand for |a|, |b|, |k| and |m| above. */
struct sensitivity sensitivity_of_solution(struct pool *pool, const struct point *point,
                                           const struct reference *reference,
                                           const struct entry_errors *errors,
                                           struct inverse *inverse);
struct sensitivity sensitivity_of_modes(struct pool *pool, const struct point *point,
                                        const struct reference *reference,
                                        const struct entry_errors *errors);
