/* Iterative refinement on ever surer factors.
 *
 * With F the matrix that was really factored, a step solves F d = r, adds d to x, and takes A d
 * from r. That multiplies the error of x by G = I - F^-1 A, whose norm is about the condition
 * number times the factor's unit roundoff. So each step gains the same number of bits, some 40 for
 * a double factor of a sound model, until the widths of x and r end it (Higham, Accuracy and
 * Stability of Numerical Algorithms, chapter 12).
 *
 * The correction is as narrow as the factor, so A d is a wide matrix times a short vector, and
 * costs a fraction of a fresh residual. Each update rounds r once, at its full width. */
#include "harness/measure/refiner.h"

#include <math.h>
#include <stdlib.h>

#include "base/random.h"
#include "kernels/factor/fits.h"

enum {
    PROBE_GAIN = 40, /* a random vector must shrink by 2^40 */
    LEAST_GAIN = 8   /* in two steps, or the factor is too poor */
};

/* From the cheapest to the surest. */
static const struct attempt {
    mpfr_prec_t bits; /* 0 for the refiner's own */
    bool pivoting;
} attempts[] = {{53, false}, {53, true}, {128, false}, {128, true}, {0, true}};

/* The sizes of the latest corrections, newest first. */
struct progress {
    long double sizes[3];
    size_t steps;
};

/* One step, on a residual scaled into the factor's range. False if it has stopped converging. That
 * is judged over two steps, and not in the first three, since G is seldom normal and single
 * corrections may grow. */
static bool correct(const struct refiner *refiner, struct vector *x, struct vector *residual,
                    struct progress *progress)
{
    int exponent = 0;
    frexpl(vector_largest(residual, NULL), &exponent);
    struct vector scaled =
        vector_new(residual->count, refiner->factor->arithmetic.format.bits, residual->im);
    vector_scale(&scaled, residual, -exponent);
    struct vector correction = factor_solve(refiner->factor, &scaled);
    vector_scale(&correction, &correction, exponent);
    const long double size = vector_largest(&correction, NULL);
    *progress =
        (struct progress){{size, progress->sizes[0], progress->sizes[1]}, progress->steps + 1};
    const bool converging =
        isfinite(size) && (progress->steps < 4 || size <= ldexpl(progress->sizes[2], -LEAST_GAIN));
    if (converging) {
        vector_add(x, &correction);
        subtract_product(residual, refiner->pattern, refiner->matrix, &correction);
    }
    vector_free(&scaled);
    vector_free(&correction);
    return converging;
}

/* The largest entry of each column, and of each row once the columns are divided by those. Measured
 * in these, a matrix does not look singular merely because of its units. */
struct scales {
    long double *columns, *rows;
};

static struct scales scales_of(const struct refiner *refiner)
{
    const struct pattern *pattern = refiner->pattern;
    const struct scales scales = {allocate(pattern->order, sizeof(long double)),
                                  allocate(pattern->order, sizeof(long double))};
    for (size_t at = 0; at < pattern_entries(pattern); at++)
        raise_to(&scales.columns[pattern->column[at]], vector_modulus(refiner->matrix, at));
    for (size_t row = 0; row < pattern->order; row++)
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++)
            raise_to(&scales.rows[row],
                     vector_modulus(refiner->matrix, at) / scales.columns[pattern->column[at]]);
    return scales;
}

static struct vector random_vector(const struct refiner *refiner, const struct scales *scales)
{
    const struct vector x = vector_new(refiner->pattern->order, 64, refiner->matrix->im);
    uint64_t state = 0;
    for (size_t i = 0; i < x.count; i++) {
        int exponent = 0;
        frexpl(scales->columns[i], &exponent);
        mpfr_set_si_2exp(x.re + i, (long)random_next(&state), -63 - exponent, MPFR_RNDN);
    }
    return x;
}

static bool report_singular(const struct refiner *refiner, size_t unknown, struct ending *ending)
{
    return ending_set(ending, STATUS_BREAKDOWN, unknown, "to %ld bits, the matrix is singular",
                      (long)refiner->bits);
}

/* Leaves the ending alone while x is neither gone nor a null vector. In scaled units x began near
 * 1, so a residual below 2^-bits in each row shows that so small a change makes the matrix
 * singular. */
static void judge_probe(const struct refiner *refiner, const struct scales *scales,
                        const struct vector *x, const struct vector *residual,
                        struct ending *ending)
{
    const long double negligible = ldexpl(1, -(int)refiner->bits);
    long double largest = 0;
    size_t where = 0;
    bool balanced = true;
    for (size_t i = 0; i < x->count; i++) {
        const long double size = vector_modulus(x, i) * scales->columns[i];
        where = size > largest ? i : where;
        raise_to(&largest, size);
        balanced = balanced && vector_modulus(residual, i) <= negligible * scales->rows[i];
    }
    if (largest <= ldexpl(1, -PROBE_GAIN))
        *ending = (struct ending){0};
    else if (balanced)
        report_singular(refiner, where, ending);
}

/* Refines a random x against a zero load, which is the power method on G. A user's load may miss
 * the directions in which G is large; a random vector has a part in each. It dies away if the
 * factor is good enough. If it settles on something else, G x = x, and so A x = 0: that is a null
 * vector. */
static bool probe(const struct refiner *refiner, struct ending *ending)
{
    const struct scales scales = scales_of(refiner);
    struct vector drawn = random_vector(refiner, &scales);
    struct vector x = vector_copy(&drawn, refiner->matrix->bits);
    struct vector residual = vector_new(x.count, x.bits, x.im);
    subtract_product(&residual, refiner->pattern, refiner->matrix, &drawn); /* shorter is quicker */
    vector_free(&drawn);
    struct progress progress = {0};
    ending_set(ending, STATUS_NOT_CONVERGED, NO_UNKNOWN,
               "the matrix is singular, or too ill-conditioned for a reference of %ld bits",
               (long)refiner->bits);
    while (correct(refiner, &x, &residual, &progress)) {
        judge_probe(refiner, &scales, &x, &residual, ending);
        if (ending->status != STATUS_NOT_CONVERGED || progress.sizes[0] == 0)
            break;
    }
    vector_free(&x);
    vector_free(&residual);
    free(scales.columns);
    free(scales.rows);
    return ending->status == STATUS_OK;
}

static bool try_factor(struct refiner *refiner, struct factor_analysis analysis, mpfr_prec_t bits,
                       struct ending *ending)
{
    const struct arithmetic arithmetic = bits == 53 ? arithmetic_double() : arithmetic_bits(bits);
    refiner_free(refiner);
    if (!factor_fits(analysis, &arithmetic, ending))
        return false;
    refiner->factor = factor_new(&(struct factor_request){analysis, &arithmetic, refiner->pattern,
                                                          refiner->matrix, .fault = 0},
                                 ending);
    return refiner->factor;
}

/* Takes the first good factor from the present attempt on. */
static bool find_factor(struct refiner *refiner, struct ending *ending)
{
    for (; refiner->attempt < COUNT_OF(attempts); refiner->attempt++) {
        const struct attempt *attempt = &attempts[refiner->attempt];
        const struct factor_analysis analysis =
            factor_choose(refiner->traits, (struct factor_needs){.pivoting = attempt->pivoting});
        if (analysis.method->pivots && !attempt->pivoting)
            continue; /* the next attempt is the same */
        if (try_factor(refiner, analysis, attempt->bits ? attempt->bits : refiner->bits, ending)) {
            if (probe(refiner, ending) || ending->status == STATUS_BREAKDOWN)
                break;
        } else if (ending->status == STATUS_CRASHED) {
            break;
        } else {
            report_singular(refiner, ending->unknown, ending);
        }
    }
    return refiner->factor && ending->status == STATUS_OK;
}

bool refiner_start(struct refiner *refiner, struct ending *ending)
{
    refiner->factor = NULL;
    refiner->attempt = 0;
    return find_factor(refiner, ending);
}

bool refiner_improve(struct refiner *refiner, struct vector *x, struct vector *residual, long gain,
                     struct ending *ending)
{
    struct progress progress = {0};
    long double goal = 0;
    for (;;) {
        if (!correct(refiner, x, residual, &progress)) {
            ending_set(ending, STATUS_NOT_CONVERGED, NO_UNKNOWN,
                       "the refinement of the reference stalled");
            refiner->attempt++;
            progress.steps = 0;
            if (!find_factor(refiner, ending))
                return false;
        } else if (goal == 0 && progress.sizes[0] > 0) {
            goal = ldexpl(progress.sizes[0], -(int)gain);
        } else if (progress.sizes[0] <= goal) {
            return true;
        }
    }
}

const char *refiner_method(struct pool *pool, const struct refiner *refiner)
{
    return pool_format(pool, "refinement of a %s %s factor", refiner->factor->arithmetic.name,
                       refiner->factor->method->name);
}

void refiner_free(struct refiner *refiner)
{
    factor_free(refiner->factor);
    refiner->factor = NULL;
}
