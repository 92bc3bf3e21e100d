/* How far the rounding of each row's entries can move the quantities, to first order.
 *
 * If each entry of row i changes by a fraction u, a quantity changes by at most a fraction u s(i):
 *
 *     s(i) = |y(i)| (|b(i)| + sum |a(i,j)| |x(j)|),   with the adjoint A^T y = gradient of ln q;
 *     s(i) = |x(i)| sum (|k(i,j)| + |l m(i,j)|) |x(j)| / (2 |l| x^H M x),   for the mode (l, x).
 *
 * Cancellation in forming a row can do more harm than that. So the sum gives way to the residual
 * that the exact solution leaves in the run's own row, over u, where that is larger. */
#pragma once

#include "harness/explain/inverse.h"
#include "harness/measure/reference.h"

struct sensitivity_request {
    const struct point *point;
    const struct reference *reference;
    const struct equations *formed; /* by the run; NULL if they are of no use */
    long double roundoff;
    /* For a linear system. Elimination rounds a pivot as storage does an entry, so a diagonal entry
     * counts as no less than its pivot. */
    struct inverse *inverse;
    const long double *pivots;
};

struct sensitivity {
    struct row_effect {
        long double size; /* s(i) of the quantity for which it is largest */
        size_t quantity;  /* that one */
        size_t partner;   /* the column of the largest term off the diagonal */
    } * rows;
    long double *totals; /* for each quantity the sum of s; NaN if it is zero or has no gradient */
};

struct sensitivity sensitivity_of(struct pool *pool, const struct sensitivity_request *request);
