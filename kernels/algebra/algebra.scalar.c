/* Operations on vectors. */
#include "kernels/algebra/algebra.h"

#include <stdlib.h>

enum {
    PAIRWISE_LEAF = 8
};

/* Both ends are followed, since a branch on each sign would be mispredicted. */
long scalars_exponent(const scalar *x, size_t count)
{
    REAL(greatest);
    REAL(least);
    for (size_t i = 0; i < count; i++)
        for (int part = 0; part < SCALAR_PARTS; part++) {
            const real *value = scalar_part(&x[i], part);
            if (!real_is_finite(value))
                return BOUNDLESS_EXPONENT;
            if (real_less(greatest, value))
                real_set(greatest, value);
            if (real_less(value, least))
                real_set(least, value);
        }
    real_negate(least, least);
    return real_exponent(real_less(greatest, least) ? least : greatest);
}

void scalars_shift(scalar *x, size_t count, long exponent)
{
    if (!exponent || labs(exponent) > BOUNDLESS_EXPONENT / 4)
        return;
    REAL(power);
    real_power_of_two(power, exponent);
    if (real_exponent(power) == exponent + 1) {
        scalars_scale(x, count, power);
    } else {
        scalars_shift(x, count, exponent / 2);
        scalars_shift(x, count, exponent - exponent / 2);
    }
}

void scalars_scale(scalar *x, size_t count, const real *factor)
{
    for (size_t i = 0; i < count; i++)
        scalar_mul_real(&x[i], &x[i], factor);
}

void scalars_plain_dot(scalar *result, const scalar *a, const scalar *b, size_t count)
{
    SCALAR(sum);
    SCALAR(term);
    for (size_t i = 0; i < count; i++) {
        scalar_conjugate(term, &a[i]);
        scalar_mul(term, term, &b[i]);
        scalar_add(sum, sum, term);
    }
    scalar_set(result, sum);
}

void scalars_dot(scalar *result, const scalar *a, const scalar *b, size_t count)
{
    if (count <= PAIRWISE_LEAF) {
        scalars_plain_dot(result, a, b, count);
        return;
    }
    const size_t half = count / 2;
    SCALAR(first);
    scalars_dot(first, a, b, half);
    scalars_dot(result, a + half, b + half, count - half);
    scalar_add(result, first, result);
}

void scalars_norm(real *norm, const scalar *x, size_t count)
{
    const long exponent = scalars_exponent(x, count);
    scalar *scaled = scalars_new(count);
    scalars_copy(scaled, x, count);
    scalars_shift(scaled, count, -exponent);
    SCALAR(square);
    scalars_dot(square, scaled, scaled, count);
    real_sqrt(norm, scalar_part(square, 0));
    real_shift(norm, norm, exponent);
    free(scaled);
}

void scalars_subtract_combinations(scalar *c, const scalar *a, const scalar *b, size_t rows,
                                   size_t columns, size_t depth)
{
    const struct block_shape shape = {.rows = rows,
                                      .columns = columns,
                                      .depth = depth,
                                      .c_column = (ptrdiff_t)rows,
                                      .a_depth = (ptrdiff_t)rows,
                                      .b_depth = 1,
                                      .b_column = (ptrdiff_t)depth};
    block_update(&shape, c, a, b);
}

/* The runs of adjacent entries are too short for the block primitives to pay. */
void hermitian_multiply(scalar *y, const struct working_matrix *matrix, const scalar *x)
{
    const struct pattern *pattern = matrix->pattern;
    SCALAR(sum);
    SCALAR(term);
    for (size_t row = 0; row < pattern->order; row++) {
        scalar_zero(sum);
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++) {
            if (scalar_is_zero(&matrix->values[at]))
                continue;
            scalar_mul(term, &matrix->values[at], &x[pattern->column[at]]);
            scalar_add(sum, sum, term);
        }
        scalar_set(&y[row], sum);
    }
}
