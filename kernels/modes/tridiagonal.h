/* The largest eigenpairs of a real symmetric tridiagonal matrix, by implicit QR with Wilkinson's
 * shift. */
#pragma once

#include "precision/real.h"

struct tridiagonal {
    size_t order;
    real *diagonal, *beside; /* beside[i] couples i and i + 1; both have "order" entries */
};

#define tridiagonal_largest REAL_NAME(tridiagonal_largest)

/* Overwrites the matrix. The values descend, and the vectors, which must come as zeros, are stored
 * one after another. False if the iteration does not converge. */
bool tridiagonal_largest(const struct tridiagonal *matrix, size_t count, real *values,
                         real *vectors);
