/* A factorisation in any arithmetic, as plain code sees it: exact values go in and come out. */
#pragma once

#include "kernels/equations.h"
#include "kernels/verdict.h"
#include "precision/arithmetic.h"

enum factor_method {
    FACTOR_LDLT,
    FACTOR_CHOLESKY,
    FACTOR_LU,
    FACTOR_LAPACK,
};

struct factor_request {
    enum factor_method method;
    const struct arithmetic *arithmetic;
    const struct pattern *pattern;
    const struct vector *matrix; /* rounded once into the arithmetic */
    enum symmetry symmetry;
    uint64_t fault; /* see fault.h */
};

/* The first member of each method's own structure. Seconds leave out conversions. */
struct factor {
    const struct factor_operations *operations;
    struct arithmetic arithmetic;
    double factor_seconds, solve_seconds;
};

/* NULL, with the reason in the verdict, if the factorisation fails. */
struct factor *factor_new(const struct factor_request *request, struct verdict *verdict);
/* A new vector of the factor's width. */
struct vector factor_solve(struct factor *factor, const struct vector *load);
/* A new vector of the diagonal of D, of Cholesky's L, or of U. */
struct vector factor_pivots(const struct factor *factor);
/* One digest for each unknown. */
void factor_trace(const struct factor *factor, uint64_t *trace);
void factor_free(struct factor *factor);

/* An estimate of the storage. */
double factor_bytes(enum factor_method method, const struct outline *outline,
                    const struct arithmetic *arithmetic);

/* What a method supplies, in generic code. "create" returns a factor even when it fails. */
struct factor_operations {
    struct factor *(*create)(const struct factor_request *request, struct verdict *verdict);
    struct vector (*solve)(struct factor *factor, const struct vector *load);
    struct vector (*pivots)(const struct factor *factor);
    void (*trace)(const struct factor *factor, uint64_t *trace);
    void (*destroy)(struct factor *factor);
};

SCALAR_DECLARE(const struct factor_operations, profile_operations)
SCALAR_DECLARE(const struct factor_operations, band_operations)
