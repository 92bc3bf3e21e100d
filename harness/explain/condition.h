/* Condition numbers in the 1-norm, of a matrix as it is and with its rows and columns scaled. */
#pragma once

#include "harness/explain/inverse.h"

/* Stands for the matrix diag(rows) A diag(columns). */
struct scaling {
    long double *rows, *columns;
};

/* All ones. */
struct scaling scaling_new(size_t order);
/* Ruiz's iteration: the largest entry of each row and column goes to 1. Symmetry is kept, and a
 * positive definite matrix gets a unit diagonal. "sizes" are the moduli of the entries. */
void scaling_equilibrate(const struct scaling *scaling, const struct pattern *pattern,
                         const long double *sizes);
void scaling_free(struct scaling *scaling);

/* Hager's estimate, with Higham's safeguard. It is a lower bound, and seldom below a third. */
long double condition_estimate(struct inverse *inverse, const long double *sizes,
                               const struct scaling *scaling);
