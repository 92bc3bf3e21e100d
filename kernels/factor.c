/* From plain code to the factorisations of each engine. */
#include "kernels/factor.h"

static const struct factor_operations *operations_for(const struct factor_request *request)
{
    static const struct factor_operations *const profile[ENGINE_COUNT][FIELD_COUNT] =
        SCALAR_TABLE(profile_operations);
    static const struct factor_operations *const band[ENGINE_COUNT][FIELD_COUNT] =
        SCALAR_TABLE(band_operations);
    const enum field field = request->matrix->im ? FIELD_COMPLEX : FIELD_REAL;
    const bool banded = request->method == FACTOR_LU || request->method == FACTOR_LAPACK;
    return (banded ? band : profile)[request->arithmetic->engine][field];
}

struct factor *factor_new(const struct factor_request *request, struct verdict *verdict)
{
    const struct factor_operations *operations = operations_for(request);
    *verdict = (struct verdict){0};
    const struct arithmetic *previous = arithmetic_enter(request->arithmetic);
    struct factor *factor = operations->create(request, verdict);
    arithmetic_enter(previous);
    factor->operations = operations;
    factor->arithmetic = *request->arithmetic;
    if (verdict->status == STATUS_OK)
        return factor;
    factor_free(factor);
    return NULL;
}

struct vector factor_solve(struct factor *factor, const struct vector *load)
{
    const struct arithmetic *previous = arithmetic_enter(&factor->arithmetic);
    const struct vector solution = factor->operations->solve(factor, load);
    arithmetic_enter(previous);
    return solution;
}

struct vector factor_pivots(const struct factor *factor)
{
    const struct arithmetic *previous = arithmetic_enter(&factor->arithmetic);
    const struct vector pivots = factor->operations->pivots(factor);
    arithmetic_enter(previous);
    return pivots;
}

void factor_trace(const struct factor *factor, uint64_t *trace)
{
    const struct arithmetic *previous = arithmetic_enter(&factor->arithmetic);
    factor->operations->trace(factor, trace);
    arithmetic_enter(previous);
}

void factor_free(struct factor *factor)
{
    if (factor)
        factor->operations->destroy(factor);
}

double factor_bytes(enum factor_method method, const struct outline *outline,
                    const struct arithmetic *arithmetic)
{
    const double unknowns = (double)outline->unknowns;
    const double strip_padding = 12;
    const double stored = method == FACTOR_LU || method == FACTOR_LAPACK
                              ? unknowns * (3 * (double)outline->half_bandwidth + 2)
                              : outline->profile + strip_padding * unknowns;
    return (stored + outline->entries) * (outline->is_complex ? 2 : 1) *
           (double)arithmetic_bytes(arithmetic);
}
