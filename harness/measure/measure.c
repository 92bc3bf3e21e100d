/* Measuring one solution. */
#include "harness/measure/measure.h"

#include <stdlib.h>
#include <string.h>

#include "harness/measure/kernel_measure.h"
#include "harness/measure/linear.h"
#include "harness/measure/modal.h"

enum {
    RESIDUAL_STRETCHES = 64,
    LEAST_DIGITS = 32
};

const char *ending_text(struct pool *pool, const struct point *point, const struct ending *ending)
{
    if (ending->status == STATUS_OK)
        return NULL;
    if (ending->unknown == NO_UNKNOWN)
        return pool_text(pool, ending->message);
    const size_t before = ending->name_at ? ending->name_at : strlen(ending->message);
    return pool_format(pool, "%.*s at %s%s", (int)before, ending->message,
                       point->definition->name_unknown(pool, point, ending->unknown),
                       ending->message + before);
}

long double plot_figure(long double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.2Le", value);
    return strtold(text, NULL);
}

size_t measure_residual(struct pool *pool, const struct point *point, const struct vector *residual,
                        struct residual_record *record)
{
    size_t where = 0;
    record->max = vector_largest(residual, &where);
    record->at = point->definition->name_unknown(pool, point, where);
    struct numbers *stretches = &record->stretches;
    stretches->count = smaller(residual->count, RESIDUAL_STRETCHES);
    stretches->items = pool_allocate(pool, stretches->count, sizeof *stretches->items);
    for (size_t i = 0; i < residual->count; i++) {
        long double *largest = &stretches->items[i * stretches->count / residual->count];
        raise_to(largest, vector_modulus(residual, i));
    }
    for (size_t i = 0; i < stretches->count; i++)
        stretches->items[i] = plot_figure(stretches->items[i]);
    return where;
}

static void measure_field(struct pool *pool, const struct point *point,
                          const struct reference *reference, const struct solution *solution,
                          struct numbers *errors)
{
    const struct grid grid = point->definition->grid(pool, point);
    errors->count = grid.rows * grid.columns;
    errors->items = pool_allocate(pool, errors->count, sizeof *errors->items);
    NUMBER(difference, 64);
    for (size_t i = 0; i < errors->count; i++)
        if (grid.unknowns[i] != NO_UNKNOWN) {
            mpfr_sub(difference, solution->values.re + grid.unknowns[i],
                     reference->solution.values.re + grid.unknowns[i], MPFR_RNDN);
            errors->items[i] = plot_figure(mpfr_get_ld(difference, MPFR_RNDN));
        }
}

static size_t furthest_unknown(const struct vector *x, const struct vector *truth)
{
    struct vector difference = vector_new(1, 24, x->im);
    long double largest = 0;
    size_t where = 0;
    for (size_t i = 0; i < x->count; i++) {
        mpfr_sub(difference.re, x->re + i, truth->re + i, MPFR_RNDN);
        if (x->im)
            mpfr_sub(difference.im, x->im + i, truth->im + i, MPFR_RNDN);
        const long double size = vector_modulus(&difference, 0);
        where = size > largest ? i : where;
        largest = fmaxl(largest, size);
    }
    vector_free(&difference);
    return where;
}

void measure_solution(struct pool *pool, const struct point *point,
                      const struct reference *reference, const struct solution *solution,
                      struct run_record *run)
{
    (point->kernel                         ? kernel_measure
     : point->traits.kind == PROBLEM_MODAL ? modal_measure
                                           : linear_measure)(pool, point, reference, solution, run);
    const size_t shown = larger(LEAST_DIGITS, mpfr_get_str_ndigits(10, (mpfr_prec_t)run->bits) + 3);
    struct vector values = point_evaluate(point, &reference->equations, solution);
    for (size_t i = 0; i < values.count; i++) {
        const struct deviation deviation = reference_deviation(reference, i, values.re + i);
        run->quantities[i].value = number_text(pool, values.re + i, shown);
        run->quantities[i].rounding_error = deviation.error;
        run->quantities[i].digits = deviation.digits;
    }
    vector_free(&values);
    if (run->origin != ORIGIN_OURS && point->traits.kind != PROBLEM_MODAL && run->forward_error > 0)
        run->error_at = point->definition->name_unknown(
            pool, point, furthest_unknown(&solution->values, &reference->solution.values));
    if (point->definition->grid)
        measure_field(pool, point, reference, solution, &run->field_error);
}
