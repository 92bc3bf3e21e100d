/* Banded LU, ours and LAPACK's, behind the interface of factor.h. */
#include <stdlib.h>

#include "base/clock.h"
#include "kernels/band.h"
#include "kernels/factor.h"
#include "kernels/fault.h"
#include "kernels/lapack/linear.h"

struct stored_band {
    struct factor factor;
    struct band band;
    bool by_lapack;
};

static const struct band *band_of(const struct factor *factor)
{
    return &((const struct stored_band *)factor)->band;
}

static struct factor *create(const struct factor_request *request, struct verdict *verdict)
{
    struct stored_band *made = allocate(1, sizeof *made);
    made->by_lapack = request->method == FACTOR_LAPACK;
    if (made->by_lapack && !lapack_open(request->arithmetic, verdict))
        return &made->factor;
    const struct sparse matrix = sparse_from_vector(request->pattern, request->matrix);
    const double start = cpu_seconds();
    made->band = band_new(request->pattern);
    if (made->by_lapack) {
        band_fill(&made->band, &matrix, made->band.order);
        if (lapack_factor(&made->band, verdict)) /* whose steps are out of reach */
            fault_strike(request->fault, 0, 1, made->band.entries,
                         made->band.order * (band_step(&made->band) + 1));
    } else {
        band_factor(&made->band, &matrix, request->fault, verdict);
    }
    made->factor.factor_seconds = cpu_seconds() - start;
    free(matrix.values);
    return &made->factor;
}

static struct vector solve(struct factor *factor, const struct vector *load)
{
    scalar *x = scalars_from_vector(load);
    const double start = cpu_seconds();
    (((const struct stored_band *)factor)->by_lapack ? lapack_solve : band_solve)(band_of(factor),
                                                                                  x);
    factor->solve_seconds += cpu_seconds() - start;
    return scalars_into_vector(x, load->count);
}

static struct vector pivots(const struct factor *factor)
{
    const struct band *band = band_of(factor);
    scalar *diagonal = scalars_new(band->order);
    for (size_t i = 0; i < band->order; i++)
        scalar_set(&diagonal[i], band_entry(band, i, i));
    return scalars_into_vector(diagonal, band->order);
}

static void trace(const struct factor *factor, uint64_t *digests)
{
    band_trace(band_of(factor), digests);
}

static void destroy(struct factor *factor)
{
    band_free(&((struct stored_band *)factor)->band);
    free(factor);
}

const struct factor_operations SCALAR_NAME(band_operations) = {create, solve, pivots, trace,
                                                               destroy};
