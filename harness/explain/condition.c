/* Equilibration, and the estimate of a condition number. */
#include "harness/explain/condition.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_SWEEPS = 40, /* each halves the logarithm of the imbalance */
    MOST_CLIMBS = 4
};

struct scaling scaling_new(size_t order)
{
    const struct scaling scaling = {allocate(order, sizeof(long double)),
                                    allocate(order, sizeof(long double))};
    for (size_t i = 0; i < order; i++)
        scaling.rows[i] = scaling.columns[i] = 1;
    return scaling;
}

void scaling_free(struct scaling *scaling)
{
    free(scaling->rows);
    free(scaling->columns);
}

/* False if nothing was far from 1. */
static bool balance(long double *scales, const long double *largest, size_t order)
{
    bool moved = false;
    for (size_t i = 0; i < order; i++)
        if (largest[i] > 0) {
            scales[i] /= sqrtl(largest[i]);
            moved |= fabsl(largest[i] - 1) > 0.01L;
        }
    return moved;
}

void scaling_equilibrate(const struct scaling *scaling, const struct pattern *pattern,
                         const long double *sizes)
{
    const size_t order = pattern->order;
    bool moved = true;
    for (size_t sweep = 0; moved && sweep < MOST_SWEEPS; sweep++) {
        long double *in_row = allocate(2 * order, sizeof *in_row);
        long double *in_column = in_row + order;
        for (size_t row = 0; row < order; row++)
            for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++) {
                const size_t column = pattern->column[at];
                const long double size = scaling->rows[row] * scaling->columns[column] * sizes[at];
                in_row[row] = size > in_row[row] ? size : in_row[row];
                in_column[column] = size > in_column[column] ? size : in_column[column];
            }
        moved = balance(scaling->rows, in_row, order);
        moved |= balance(scaling->columns, in_column, order);
        free(in_row);
    }
}

static long double matrix_norm(const struct pattern *pattern, const long double *sizes,
                               const struct scaling *scaling)
{
    long double *sums = allocate(pattern->order, sizeof *sums);
    for (size_t row = 0; row < pattern->order; row++)
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++)
            sums[pattern->column[at]] += scaling->rows[row] * sizes[at];
    long double norm = 0;
    for (size_t i = 0; i < pattern->order; i++)
        norm = fmaxl(norm, sums[i] * scaling->columns[i]);
    free(sums);
    return norm;
}

/* Applies the scaled matrix's inverse or its transpose, and returns the 1-norm of the result. */
static long double apply(struct inverse *inverse, const struct scaling *scaling, bool transposed,
                         estimate *x)
{
    const size_t order = inverse->plain.pattern->order;
    for (size_t i = 0; i < order; i++)
        x[i] /= (transposed ? scaling->columns : scaling->rows)[i];
    inverse_apply(inverse, transposed, x);
    long double norm = 0;
    for (size_t i = 0; i < order; i++) {
        x[i] /= (transposed ? scaling->rows : scaling->columns)[i];
        norm += cabsl(x[i]);
    }
    return norm;
}

/* Given x = B v, the column of B towards which the norm of B v rises fastest. */
static size_t steepest_column(struct inverse *inverse, const struct scaling *scaling, estimate *x)
{
    const size_t order = inverse->plain.pattern->order;
    for (size_t i = 0; i < order; i++)
        x[i] = x[i] == 0 ? 1 : conjl(x[i]) / cabsl(x[i]);
    apply(inverse, scaling, true, x);
    size_t steepest = 0;
    for (size_t i = 1; i < order; i++)
        steepest = cabsl(x[i]) > cabsl(x[steepest]) ? i : steepest;
    return steepest;
}

long double condition_estimate(struct inverse *inverse, const long double *sizes,
                               const struct scaling *scaling)
{
    const size_t order = inverse->plain.pattern->order;
    estimate *x = allocate(order, sizeof *x);
    for (size_t i = 0; i < order; i++)
        x[i] = 1.0L / order;
    long double norm = apply(inverse, scaling, false, x);
    for (size_t climb = 0, last = order; climb < MOST_CLIMBS; climb++) {
        const size_t column = steepest_column(inverse, scaling, x);
        if (column == last)
            break;
        last = column;
        for (size_t i = 0; i < order; i++)
            x[i] = i == column;
        norm = fmaxl(norm, apply(inverse, scaling, false, x));
    }
    /* Alternating signs of growing size catch the matrices that mislead the climb. */
    long double length = 0;
    for (size_t i = 0; i < order; i++) {
        const long double size = 1 + (long double)i / order;
        x[i] = i % 2 ? -size : size;
        length += size;
    }
    norm = fmaxl(norm, apply(inverse, scaling, false, x) / length);
    free(x);
    return norm * matrix_norm(inverse->plain.pattern, sizes, scaling);
}
