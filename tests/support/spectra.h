/* Eigenproblems of small whole numbers, whose spectra are known exactly. */
#pragma once

#include "kernels/solver.h"

/* K = B^H diag(stiffnesses) B and M = B^H diag(masses) B, for a unit bidiagonal B. The eigenvalues
 * are stiffness / mass. Both lists are decimal texts with commas between. "spread" scales the
 * unknowns by powers of two up to that exponent. */
struct spectrum_shape {
    const char *stiffnesses, *masses; /* NULL for masses of 1 */
    size_t modes;
    bool is_complex;
    long spread;
};

/* "eigenvalues" ascend, with infinities last. Both results are the caller's to free. */
struct equations problem_with_spectrum(const struct spectrum_shape *shape,
                                       struct vector *eigenvalues);

/* Runs a solver as a worker would. The trace belongs to test_pool. */
struct solve_result solve_with(const struct equations *equations, const char *solver,
                               const char *precision, uint64_t fault);
/* Of the factor and the solution together. */
uint64_t result_digest(const struct solve_result *result, size_t unknowns);
