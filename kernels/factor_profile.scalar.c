/* The profile factorisations behind the interface of factor.h. */
#include <stdlib.h>

#include "base/clock.h"
#include "kernels/factor.h"
#include "kernels/profile.h"

struct stored_profile {
    struct factor factor;
    struct profile profile;
};

static const struct profile *profile_of(const struct factor *factor)
{
    return &((const struct stored_profile *)factor)->profile;
}

static struct factor *create(const struct factor_request *request, struct verdict *verdict)
{
    struct stored_profile *made = allocate(1, sizeof *made);
    const struct sparse matrix = sparse_from_vector(request->pattern, request->matrix);
    const struct profile_options options = {.cholesky = request->method == FACTOR_CHOLESKY,
                                            .hermitian = request->symmetry == HERMITIAN,
                                            .fault = request->fault};
    const double start = cpu_seconds();
    profile_factor(&made->profile, &matrix, options, verdict);
    made->factor.factor_seconds = cpu_seconds() - start;
    free(matrix.values);
    return &made->factor;
}

static struct vector solve(struct factor *factor, const struct vector *load)
{
    scalar *x = scalars_from_vector(load);
    const double start = cpu_seconds();
    profile_solve(profile_of(factor), x, 1);
    factor->solve_seconds += cpu_seconds() - start;
    return scalars_into_vector(x, load->count);
}

static struct vector pivots(const struct factor *factor)
{
    const struct profile *profile = profile_of(factor);
    scalar *diagonal = scalars_new(profile->order);
    for (size_t i = 0; i < profile->order; i++)
        scalar_set(&diagonal[i], profile_entry(profile, i, i));
    return scalars_into_vector(diagonal, profile->order);
}

static void trace(const struct factor *factor, uint64_t *digests)
{
    profile_trace(profile_of(factor), digests);
}

static void destroy(struct factor *factor)
{
    profile_free(&((struct stored_profile *)factor)->profile);
    free(factor);
}

const struct factor_operations SCALAR_NAME(profile_operations) = {create, solve, pivots, trace,
                                                                  destroy};
