/* The plain version of the block primitives. */
#include "precision/block.h"

static void subtract_multiple(size_t rows, scalar *c, const scalar *a, const scalar *factor)
{
    if (scalar_is_zero(factor))
        return;
    for (size_t i = 0; i < rows; i++)
        if (!scalar_is_zero(&a[i]))
            scalar_sub_product(&c[i], &a[i], factor);
}

void block_update(const struct block_shape *shape, scalar *c, const scalar *a, const scalar *b)
{
    for (ptrdiff_t j = 0; j < (ptrdiff_t)shape->columns; j++) {
        const ptrdiff_t top = shape->lower_only ? j : 0;
        for (ptrdiff_t k = 0; k < (ptrdiff_t)shape->depth; k++)
            subtract_multiple(shape->rows - (size_t)top, c + j * shape->c_column + top,
                              a + k * shape->a_depth + top,
                              b + k * shape->b_depth + j * shape->b_column);
    }
}

void block_triangle(scalar *c, const scalar *l, const scalar *factors)
{
    for (size_t j = 0; j < STRIP; j++) {
        for (size_t k = 0; k < j; k++)
            subtract_multiple(STRIP, c + j * STRIP, c + k * STRIP, l + k * STRIP + j);
        if (factors)
            block_scale(STRIP, 1, c + j * STRIP, c + j * STRIP, factors + j);
    }
}

void block_scale(size_t rows, size_t columns, scalar *c, const scalar *a, const scalar *factors)
{
    for (size_t j = 0; j < columns; j++)
        for (size_t i = j * rows; i < (j + 1) * rows; i++) {
            if (scalar_is_zero(&a[i]))
                scalar_zero(&c[i]);
            else
                scalar_mul(&c[i], &a[i], &factors[j]);
        }
}
