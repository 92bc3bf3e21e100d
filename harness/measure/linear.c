/* The reference and the measures of a linear system. */
#include "harness/measure/linear.h"

#include <stdlib.h>

#include "harness/measure/measure.h"
#include "harness/measure/refiner.h"

enum {
    CHECK_GAIN = 16,     /* the distance between two solutions needs only a few digits */
    RESIDUAL_GUARD = 128 /* bits beyond the solution's own */
};

static long double ratio(long double part, long double whole)
{
    return part == 0 ? 0 : part / whole;
}

static struct vector residual_of(const struct equations *equations, const struct vector *x,
                                 mpfr_prec_t bits)
{
    struct vector residual = vector_copy(&equations->load, bits);
    subtract_product(&residual, &equations->pattern, &equations->matrix, x);
    return residual;
}

/* The twin's entries differ from the reference's in their last 64 bits. Correcting x to solve the
 * twin therefore moves it by the condition times that difference, which is some 2^64 times what
 * rounding the reference's own entries did to it. */
bool linear_reference(struct reference *reference, const struct equations *check,
                      struct solution *check_solution)
{
    const struct equations *equations = &reference->equations;
    const mpfr_prec_t bits = equations->matrix.bits;
    struct refiner refiner = {.pattern = &equations->pattern,
                              .matrix = &equations->matrix,
                              .traits = &equations->traits,
                              .bits = reference->bits};
    struct vector *x = &reference->solution.values;
    struct vector residual = vector_copy(&equations->load, bits);
    *x = vector_new(residual.count, bits, residual.im);
    bool solved = refiner_start(&refiner, &reference->ending) &&
                  refiner_improve(&refiner, x, &residual, check->matrix.bits, &reference->ending);
    if (solved) {
        /* A fresh residual of the other system also shows any error that the refinement left. */
        vector_free(&residual);
        residual = residual_of(check, x, check->matrix.bits);
        check_solution->values = vector_copy(x, bits);
        refiner.matrix = &check->matrix;
        solved = refiner_improve(&refiner, &check_solution->values, &residual, CHECK_GAIN,
                                 &reference->ending);
    }
    if (solved) {
        struct pool pool = {0};
        snprintf(reference->method, sizeof reference->method, "%s",
                 refiner_method(&pool, &refiner));
        pool_clear(&pool);
        if (reference->wants_least_stiffness)
            reference->least_stiffness = least_scaled_stiffness(equations, refiner.factor);
        reference->uncertainty =
            ratio(vector_distance(x, &check_solution->values), vector_largest(x, NULL));
    }
    vector_free(&residual);
    refiner_free(&refiner);
    return solved;
}

/* The least relative change of A and b that makes x exact: in norm, |r| / (|A| |x| + |b|) by Rigal
 * and Gaches, and entry by entry, the largest r(i) / (|A| |x| + |b|)(i) by Oettli and Prager. The
 * denominators are sums of moduli, which cannot cancel, so long doubles are enough for them. */
static void measure_backward(const struct equations *equations, const struct vector *x,
                             const struct vector *residual, struct residual_record *record)
{
    const struct pattern *pattern = &equations->pattern;
    long double *sizes = allocate(x->count, sizeof *sizes);
    for (size_t i = 0; i < x->count; i++)
        sizes[i] = vector_modulus(x, i);
    long double norm = 0;
    record->componentwise = 0;
    for (size_t row = 0; row < pattern->order; row++) {
        long double row_sum = 0;
        long double terms = vector_modulus(&equations->load, row);
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++) {
            const long double entry = vector_modulus(&equations->matrix, at);
            row_sum += entry;
            terms += entry * sizes[pattern->column[at]];
        }
        raise_to(&norm, row_sum);
        raise_to(&record->componentwise, ratio(vector_modulus(residual, row), terms));
    }
    record->normwise = ratio(record->max, norm * vector_largest(x, NULL) + record->load_max);
    free(sizes);
}

void linear_measure(struct pool *pool, const struct point *point, const struct reference *reference,
                    const struct solution *solution, struct run_record *run)
{
    const struct equations *equations = &reference->equations;
    const struct vector *x = &solution->values;
    /* Supported equations are solved by the answer that is zero at the supports. */
    struct vector held =
        reference->motions.supports.count ? vector_copy(x, x->bits) : (struct vector){0};
    if (held.re)
        motions_hold(&reference->motions, &held);
    struct vector residual = residual_of(equations, held.re ? &held : x, x->bits + RESIDUAL_GUARD);
    const size_t where = measure_residual(pool, point, &residual, &run->residual);
    run->residual.load_at = vector_modulus(&equations->load, where);
    run->residual.load_max = vector_largest(&equations->load, NULL);
    /* Terms that cancel leave the rounding errors of forming the reference's system. */
    if (run->residual.load_at < ldexpl(run->residual.load_max, -(int)reference->bits))
        run->residual.load_at = 0;
    measure_backward(equations, held.re ? &held : x, &residual, &run->residual);
    const long double error = ratio(vector_distance(x, &reference->solution.values),
                                    vector_largest(&reference->solution.values, NULL));
    run->forward_error = error <= reference->uncertainty ? 0 : error;
    vector_free(&residual);
    vector_free(&held);
}
