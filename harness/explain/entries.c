/* Comparing the equations that a run forms with the exact ones. */
#include "harness/explain/entries.h"

#include <math.h>

#include "harness/run/outcome.h"

static bool is_out_of_range(const struct format *format, mpfr_srcptr x)
{
    return format->range != RANGE_UNBOUNDED && mpfr_regular_p(x) &&
           (mpfr_get_exp(x) < format->min_exponent || mpfr_get_exp(x) > format->max_exponent);
}

static struct vector entry_of(const struct vector *vector, size_t at)
{
    return (struct vector){1, vector->bits, vector->re + at, vector->im ? vector->im + at : NULL};
}

static long double *errors_of(struct pool *pool, const struct format *format,
                              const struct vector *formed, const struct vector *exact,
                              size_t *out_of_range)
{
    const long double roundoff = format_unit_roundoff(format);
    long double *errors = pool_allocate(pool, exact->count, sizeof *errors);
    for (size_t at = 0; at < exact->count; at++) {
        const struct vector ours = entry_of(formed, at);
        const struct vector truth = entry_of(exact, at);
        const long double error = vector_distance(&ours, &truth) / roundoff;
        errors[at] = vector_modulus(exact, at);
        if (is_out_of_range(format, truth.re) || (truth.im && is_out_of_range(format, truth.im)))
            ++*out_of_range;
        else if (isfinite(error))
            errors[at] = fmaxl(errors[at], error);
    }
    return errors;
}

struct entry_errors entry_errors_of(struct pool *pool, const struct planned_run *run,
                                    const struct repetition *repetition,
                                    const struct equations *exact)
{
    const struct format *format = &run->arithmetic.format;
    struct equations formed = outcome_equations(run, repetition, 0);
    struct entry_errors errors = {0};
    errors.matrix = errors_of(pool, format, &formed.matrix, &exact->matrix, &errors.out_of_range);
    errors.mass = errors_of(pool, format, &formed.mass, &exact->mass, &errors.out_of_range);
    errors.load = errors_of(pool, format, &formed.load, &exact->load, &errors.out_of_range);
    equations_free(&formed);
    return errors;
}
