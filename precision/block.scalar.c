/* The plain version of the block primitives. */
#include "precision/block.h"

static uint32_t begin_block(void)
{
    if (working_arithmetic->format.rounding != ROUND_STOCHASTIC)
        return 0;
    const uint32_t key = stochastic_draw();
    stochastic.in_block = true;
    return key;
}

static void subtract_multiple(size_t rows, scalar *c, const scalar *a, const scalar *factor,
                              uint32_t place)
{
    if (scalar_is_zero(factor))
        return;
    for (size_t i = 0; i < rows; i++)
        if (!scalar_is_zero(&a[i])) {
            stochastic.place = stochastic_place(place, i, 0, 0);
            scalar_sub_product(&c[i], &a[i], factor);
        }
}

static void multiply(size_t rows, scalar *c, const scalar *a, const scalar *factor, uint32_t place)
{
    for (size_t i = 0; i < rows; i++) {
        stochastic.place = stochastic_place(place, i, 0, 0);
        if (scalar_is_zero(&a[i]))
            scalar_zero(&c[i]);
        else
            scalar_mul(&c[i], &a[i], factor);
    }
}

void block_update(const struct block_shape *shape, scalar *c, const scalar *a, const scalar *b)
{
    const uint32_t key = begin_block();
    for (ptrdiff_t j = 0; j < (ptrdiff_t)shape->columns; j++) {
        const ptrdiff_t top = shape->lower_only ? j : 0;
        for (ptrdiff_t k = 0; k < (ptrdiff_t)shape->depth; k++)
            subtract_multiple(shape->rows - (size_t)top, c + j * shape->c_column + top,
                              a + k * shape->a_depth + top,
                              b + k * shape->b_depth + j * shape->b_column,
                              stochastic_place(key, (size_t)top, (size_t)j, (size_t)k));
    }
    stochastic.in_block = false;
}

void block_triangle(scalar *c, const scalar *l, const scalar *factors)
{
    const uint32_t key = begin_block();
    for (size_t j = 0; j < STRIP; j++) {
        for (size_t k = 0; k < j; k++)
            subtract_multiple(STRIP, c + j * STRIP, c + k * STRIP, l + k * STRIP + j,
                              stochastic_place(key, 0, j, k));
        if (factors)
            multiply(STRIP, c + j * STRIP, c + j * STRIP, factors + j,
                     stochastic_place(key, 0, j, j));
    }
    stochastic.in_block = false;
}

void block_scale(size_t rows, size_t columns, scalar *c, const scalar *a, const scalar *factors)
{
    const uint32_t key = begin_block();
    for (size_t j = 0; j < columns; j++)
        multiply(rows, c + j * rows, a + j * rows, factors + j, stochastic_place(key, 0, j, 0));
    stochastic.in_block = false;
}
