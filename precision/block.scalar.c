/* The plain version of the block primitives, and the choice of a faster one. */
#include "precision/block_kernels.h"
#include "precision/processor.h"

enum {
    LEAST_LANE_ROWS = 3 /* fewer are quicker one by one */
};

/* Other roundings write nothing that is shared, so that threads may call the primitives. */
static void draw_from(uint32_t place)
{
    if (stochastic.in_block)
        stochastic.place = place;
}

static void subtract_multiple(size_t rows, scalar *c, const scalar *a, ptrdiff_t a_row,
                              const scalar *factor, uint32_t place)
{
    if (scalar_is_zero(factor))
        return;
    for (size_t i = 0; i < rows; i++) {
        const scalar *multiplicand = a + (ptrdiff_t)i * a_row;
        if (scalar_is_zero(multiplicand))
            continue;
        draw_from(stochastic_place(place, i, 0, 0));
        scalar_sub_product(&c[i], multiplicand, factor);
    }
}

static void multiply(size_t rows, scalar *c, const scalar *a, const scalar *factor, uint32_t place)
{
    for (size_t i = 0; i < rows; i++) {
        draw_from(stochastic_place(place, i, 0, 0));
        if (scalar_is_zero(&a[i]))
            scalar_zero(&c[i]);
        else
            scalar_mul(&c[i], &a[i], factor);
    }
}

static void update(const struct block *block)
{
    for (size_t j = 0; j < block->columns; j++) {
        const size_t top = block->lower_only ? j : 0;
        for (size_t k = 0; k < block->depth && top < block->rows; k++)
            subtract_multiple(block->rows - top, block_c(block, top, j), block_a(block, top, k),
                              block->a_row, block_b(block, k, j),
                              stochastic_place(block->key, top, j, k));
    }
}

static void triangle(scalar *c, const scalar *l, const scalar *factors, uint32_t key)
{
    for (size_t j = 0; j < STRIP; j++) {
        for (size_t k = 0; k < j; k++)
            subtract_multiple(STRIP, c + j * STRIP, c + k * STRIP, 1, l + k * STRIP + j,
                              stochastic_place(key, 0, j, k));
        if (factors)
            multiply(STRIP, c + j * STRIP, c + j * STRIP, factors + j,
                     stochastic_place(key, 0, j, j));
    }
}

static void scale(const struct block *block)
{
    for (size_t j = 0; j < block->columns; j++)
        multiply(block->rows, block_c(block, 0, j), block_a(block, 0, j), block_b(block, 0, j),
                 stochastic_place(block->key, 0, j, 0));
}

const struct block_kernels plain_kernels = {.update = update, .triangle = triangle, .scale = scale};

#if defined ENGINE_LANES && defined __x86_64__
extern const struct block_kernels LANE_KERNELS(avx2, ENGINE_LANES),
    LANE_KERNELS(avx512, ENGINE_LANES);
static const struct block_kernels *const versions[ISA_COUNT] = {
    &ENGINE_KERNELS, &LANE_KERNELS(avx2, ENGINE_LANES), &LANE_KERNELS(avx512, ENGINE_LANES)};
#else
static const struct block_kernels *const versions[ISA_COUNT] = {&ENGINE_KERNELS, &ENGINE_KERNELS,
                                                                &ENGINE_KERNELS};
#endif

static const struct block_kernels *kernels_for(size_t rows)
{
    return versions[rows < LEAST_LANE_ROWS || working_arithmetic->without_lanes ? ISA_GENERIC
                                                                                : working_isa];
}

/* Returns the block's key. */
static uint32_t begin_block(void)
{
    const uint32_t key = draw_key();
    if (working_arithmetic->format.rounding == ROUND_STOCHASTIC)
        stochastic.in_block = true;
    return key;
}

static void end_block(void)
{
    if (stochastic.in_block)
        stochastic.in_block = false;
}

void block_update(const struct block_shape *shape, scalar *c, const scalar *a, const scalar *b)
{
    struct block block = {shape->rows,
                          shape->columns,
                          shape->depth,
                          c,
                          a,
                          b,
                          shape->c_column,
                          1,
                          shape->a_depth,
                          shape->b_depth,
                          shape->b_column,
                          shape->lower_only,
                          begin_block()};
    /* A single row, as in a solve for one load, is taken as a column, so that it fills the lanes.
     */
    if (shape->rows == 1 && shape->c_column == 1)
        block = (struct block){.rows = shape->columns,
                               .columns = 1,
                               .depth = shape->depth,
                               .c = c,
                               .a = b,
                               .b = a,
                               .a_row = shape->b_column,
                               .a_depth = shape->b_depth,
                               .b_depth = shape->a_depth,
                               .key = block.key};
    if (block.depth)
        kernels_for(block.rows)->update(&block);
    end_block();
}

void block_triangle(scalar *c, const scalar *l, const scalar *factors)
{
    kernels_for(STRIP)->triangle(c, l, factors, begin_block());
    end_block();
}

void block_scale(size_t rows, size_t columns, scalar *c, const scalar *a, const scalar *factors)
{
    const struct block block = {.rows = rows,
                                .columns = columns,
                                .c = c,
                                .a = a,
                                .b = factors,
                                .c_column = (ptrdiff_t)rows,
                                .a_row = 1,
                                .a_depth = (ptrdiff_t)rows,
                                .b_column = 1,
                                .key = begin_block()};
    kernels_for(rows)->scale(&block);
    end_block();
}

void block_transpose(size_t columns, scalar *c, const scalar *const rows[STRIP])
{
    const struct block_kernels *kernels = kernels_for(STRIP);
    if (kernels->transpose) {
        kernels->transpose(columns, c, rows);
        return;
    }
    for (size_t k = 0; k < columns; k++)
#pragma GCC unroll 8
        for (size_t i = 0; i < STRIP; i++)
            scalar_set(c++, rows[i] + k);
}

bool shortcut_left_tile(struct shortcut_strip *strip, size_t column, const scalar *corner,
                        size_t depth)
{
    const struct block_kernels *kernels = kernels_for(STRIP);
    const uint32_t update_key = draw_key();
    const uint32_t keys[] = {update_key, draw_key()};
    return kernels->left_tile && kernels->left_tile(strip, column, corner, depth, keys);
}

bool shortcut_close_strip(const struct shortcut_strip *strip, size_t columns)
{
    const struct block_kernels *kernels = kernels_for(STRIP);
    const uint32_t scale_key = draw_key();
    const uint32_t keys[] = {scale_key, draw_key()};
    return kernels->close_strip && kernels->close_strip(strip, columns, keys);
}

bool shortcut_diagonal_tile(const scalar *w, scalar *l, scalar *reciprocals, const scalar *one)
{
    const struct block_kernels *kernels = kernels_for(STRIP);
    const uint64_t draws = stochastic.counter;
    if (kernels->diagonal_tile && kernels->diagonal_tile(w, l, reciprocals, one))
        return true;
    stochastic_rewind(draws);
    return false;
}
