/* The table of factorisations, and the analysis that chooses among them. A factorisation has three
 * steps: analyse (here, once for a pattern), factor and solve (factor.h, in an arithmetic). */
#pragma once

#include "kernels/system/ending.h"
#include "kernels/system/equations.h"
#include "precision/arithmetic.h"

/* How a method would factor one pattern, and what that would cost. */
struct factor_analysis {
    const struct factor_method *method;
    enum symmetry symmetry;
    enum fill_order order; /* for a sparse method */
    double stored;         /* real numbers held at the peak, the matrix included */
    double index_bytes;
    double work;       /* multiply-adds of scalars */
    bool only_inertia; /* will be asked of the factor, so its multipliers need not be kept */
};

struct factor_method {
    const char *name;
    bool is_sparse; /* it orders the unknowns itself, and its costs come from factor_survey */
    bool needs_symmetry;
    bool pivots;        /* so it is stable on any matrix that is not singular */
    bool gives_inertia; /* of a real symmetric or Hermitian matrix */
    bool bounded;       /* L D L^T without pivoting, whose error docs/proofs.md bounds */
    bool takes_threads; /* with spare workers, if it is sparse or its band is wide */
    bool by_name_only;  /* factor_choose passes it over */
    /* Fills in the work, and the scalars that the factor stores. */
    void (*analyse)(struct factor_analysis *analysis, const struct problem_traits *traits);
    /* Loads what the method stands on. NULL if there is nothing to load. */
    bool (*open)(const struct arithmetic *arithmetic, struct ending *ending);
    const struct factor_kernels *kernels[ENGINE_COUNT][FIELD_COUNT]; /* see working_factor.h */
};

/* For the solvers that are named after them. All other callers use factor_choose. */
extern const struct factor_method ldlt_method, cholesky_method, lu_method, lapack_method,
    sparse_method, sparse_ldlt_method;

struct factor_needs {
    bool pivoting, inertia, bounded;
    bool is_wide;     /* the arithmetic is so slow that any ordering that has been found pays */
    bool as_released; /* a solver of release 0.1.0 keeps its bits unless factor_is_large */
};

/* Whether the profile factor, or the band of a general matrix, takes over 1e11 multiply-adds or
 * 2 GB in double. Only then do the defaults and the released solvers turn to a sparse factor. */
bool factor_is_large(const struct problem_traits *traits);
/* Whether that factor costs enough for an ordering to pay. If not, factor_choose takes a sparse
 * method only where no other will do. */
bool factor_merits_survey(const struct problem_traits *traits);
/* Fills in traits->fill, for the order that it wants. A pattern is analysed once in a process. */
void factor_survey(struct problem_traits *traits, const struct pattern *pattern);

struct factor_analysis factor_analyse(const struct factor_method *method,
                                      const struct problem_traits *traits);
/* The suitable method with the least work. Its "method" is NULL if the table has none. */
struct factor_analysis factor_choose(const struct problem_traits *traits,
                                     struct factor_needs needs);

static inline double factor_bytes(struct factor_analysis analysis,
                                  const struct arithmetic *arithmetic)
{
    return analysis.stored * (double)arithmetic_bytes(arithmetic) + analysis.index_bytes;
}
