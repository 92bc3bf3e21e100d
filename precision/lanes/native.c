/* The block primitives for float and double. A panel of c stays in registers through the whole
 * depth. Zeros are multiplied like other numbers, which matters only beside an infinity or a NaN,
 * so a panel whose result is not finite is done again by the plain version. */
#include <string.h>

#include "precision/block_kernels.h"
#include "precision/lanes/vector.h"

enum {
    COLUMN_BYTES = STRIP * sizeof(scalar),
    VECTOR_BYTES = COLUMN_BYTES < sizeof(words) ? COLUMN_BYTES : sizeof(words),
    VECTORS = COLUMN_BYTES / VECTOR_BYTES, /* in a column */
    WIDTH = VECTOR_BYTES / sizeof(real),
    PANEL = LANES == 8 ? STRIP : STRIP / VECTORS, /* columns; AVX-512 has twice the registers */
    PADDED_DEPTH = 32
};

/* Real and imaginary parts alternate, as in memory. */
typedef real reals __attribute__((vector_size(VECTOR_BYTES)));

INLINE reals load(const scalar *column, size_t index)
{
    reals values;
    memcpy(&values, (const real *)column + index * WIDTH, sizeof values);
    return values;
}

INLINE void store(scalar *column, size_t index, reals values)
{
    memcpy((real *)column + index * WIDTH, &values, sizeof values);
}

INLINE reals product(reals a, const scalar *b)
{
#ifdef COMPLEX_FIELD
    const bool is_double = sizeof(real) == sizeof(double);
    const words turned =
        is_double ? (words)doubles_swap_pairs((doubles)a) : (words)a << 32 | (words)a >> 32;
    words signs; /* of the real parts */
#pragma GCC unroll 16
    for (int i = 0; i < LANES; i++)
        signs[i] = !is_double ? SIGN_BIT >> 32 : i % 2 ? 0 : SIGN_BIT;
    return a * b->re + (reals)(turned ^ signs) * b->im;
#else
    return a * *b;
#endif
}

/* False, too, if the sum of finite results has overflowed, which only costs time. */
INLINE bool is_finite(reals sum)
{
    const reals zero = sum * 0; /* or a NaN, which has more bits than a sign */
    const uint64_t signs = SIGN_BIT | (uint64_t)1 << (8 * sizeof(real) - 1);
    words bits = {0};
    memcpy(&bits, &zero, sizeof zero);
    return !flags_any(words_have(bits, words_of(~signs)));
}

/* STRIP adjacent rows of the block, from the given entry. False if c is left as it was. */
INLINE bool update_panel(const struct block *block, size_t row, size_t column, size_t columns,
                         ptrdiff_t b_column)
{
    scalar *const corner = block_c(block, row, column);
    const ptrdiff_t c_column = block->c_column;
    reals c[PANEL][VECTORS];
#pragma GCC unroll 16
    for (size_t j = 0; j < columns; j++)
#pragma GCC unroll 16
        for (size_t v = 0; v < VECTORS; v++)
            c[j][v] = load(corner + (ptrdiff_t)j * c_column, v);
    const scalar *a = block_a(block, row, 0);
    const scalar *b = block_b(block, 0, column);
    for (size_t k = block->depth; k > 0; k--, a += block->a_depth, b += block->b_depth)
#pragma GCC unroll 16
        for (size_t j = 0; j < columns; j++)
#pragma GCC unroll 16
            for (size_t v = 0; v < VECTORS; v++)
                c[j][v] -= product(load(a, v), b + (ptrdiff_t)j * b_column);
    reals sums[2] = {0};
#pragma GCC unroll 16
    for (size_t j = 0; j < columns; j++)
#pragma GCC unroll 16
        for (size_t v = 0; v < VECTORS; v++)
            sums[j % 2] += c[j][v];
    if (!is_finite(sums[0] + sums[1]))
        return false;
#pragma GCC unroll 16
    for (size_t j = 0; j < columns; j++)
#pragma GCC unroll 16
        for (size_t v = 0; v < VECTORS; v++)
            store(corner + (ptrdiff_t)j * c_column, v, c[j][v]);
    return true;
}

static void update_plainly(const struct block *block, size_t row, size_t column, size_t columns)
{
    const struct block part = block_part(block, row, column, columns);
    plain_kernels.update(&part);
}

/* "rows" is a multiple of STRIP. Panels of b are most often adjacent, and then need no addressing.
 */
static void update_adjacent(const struct block *restrict block, size_t rows)
{
    for (size_t column = 0; column < block->columns;) {
        const size_t columns = column + PANEL <= block->columns ? PANEL : 1;
        for (size_t row = 0; row < rows; row += STRIP) {
            const bool done = columns == 1 ? update_panel(block, row, column, 1, 0)
                              : block->b_column == 1
                                  ? update_panel(block, row, column, PANEL, 1)
                                  : update_panel(block, row, column, PANEL, block->b_column);
            if (!done)
                update_plainly(block, row, column, columns);
        }
        column += columns;
    }
}

INLINE void pad(scalar padded[STRIP], const scalar *column, ptrdiff_t step, size_t rows)
{
#pragma GCC unroll 16
    for (size_t i = 0; i < STRIP; i++)
        padded[i] = i < rows ? column[(ptrdiff_t)i * step] : (scalar){0};
}

/* A tile whose rows are too few, or not adjacent in a, is worked on in a copy. */
static void update_padded(const struct block *tile)
{
    scalar a[PADDED_DEPTH][STRIP];
    scalar c[STRIP][STRIP];
    struct block padded = {.rows = STRIP,
                           .columns = tile->columns,
                           .c = c[0],
                           .a = a[0],
                           .c_column = STRIP,
                           .a_row = 1,
                           .a_depth = STRIP,
                           .b_depth = tile->b_depth,
                           .b_column = tile->b_column};
    for (size_t j = 0; j < tile->columns; j++)
        pad(c[j], block_c(tile, 0, j), 1, tile->rows);
    for (size_t first = 0; first < tile->depth; first += PADDED_DEPTH) {
        padded.depth = smaller(PADDED_DEPTH, tile->depth - first);
        padded.b = block_b(tile, first, 0);
        for (size_t k = 0; k < padded.depth; k++)
            pad(a[k], block_a(tile, 0, first + k), tile->a_row, tile->rows);
        update_adjacent(&padded, STRIP);
    }
    for (size_t j = 0; j < tile->columns; j++)
#pragma GCC unroll 16
        for (size_t i = 0; i < STRIP; i++)
            if (i < tile->rows)
                *block_c(tile, i, j) = c[j][i];
}

static __attribute__((noinline)) void update_any(const struct block *block)
{
    const size_t adjacent = block->a_row == 1 ? block->rows - block->rows % STRIP : 0;
    if (adjacent)
        update_adjacent(block, adjacent);
    for (size_t row = adjacent; row < block->rows; row += STRIP)
        for (size_t column = 0; column < block->columns; column += STRIP) {
            const struct block tile = block_part(block, row, column, STRIP);
            (tile.depth == 1 ? plain_kernels.update : update_padded)(&tile);
        }
}

/* A profile factorisation calls for one tile, or one column of it, at a time. */
static void update(const struct block *block)
{
    const bool is_strip = block->rows == STRIP && block->a_row == 1;
    if (is_strip && block->columns == 1 && update_panel(block, 0, 0, 1, 0))
        return;
    if (!is_strip || block->columns != STRIP || block->b_column != 1) {
        update_any(block);
        return;
    }
    for (size_t column = 0; column < STRIP; column += PANEL)
        if (!update_panel(block, 0, column, PANEL, 1))
            update_plainly(block, 0, column, PANEL);
}

static void triangle(scalar *c, const scalar *l, const scalar *factors, uint32_t key)
{
    reals x[STRIP][VECTORS];
    reals sum = {0};
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++)
#pragma GCC unroll 16
        for (size_t v = 0; v < VECTORS; v++) {
            x[j][v] = load(c + j * STRIP, v);
#pragma GCC unroll 16
            for (size_t k = 0; k < j; k++)
                x[j][v] -= product(x[k][v], l + k * STRIP + j);
            if (factors)
                x[j][v] = product(x[j][v], factors + j);
            if (j == STRIP - 1) /* which has taken in every other column */
                sum += x[j][v];
        }
    if (!is_finite(sum)) {
        plain_kernels.triangle(c, l, factors, key);
        return;
    }
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++)
#pragma GCC unroll 16
        for (size_t v = 0; v < VECTORS; v++)
            store(c + j * STRIP, v, x[j][v]);
}

INLINE void scale_columns(struct block block, size_t rows)
{
    for (size_t j = 0; j < block.columns; j++) {
        const scalar factor = *block_b(&block, 0, j);
        const scalar *a = block_a(&block, 0, j);
        scalar *c = block_c(&block, 0, j);
        size_t done = 0;
        if (__builtin_expect(scalar_is_finite(&factor), true)) {
#pragma GCC unroll 4
            for (size_t v = 0; v < rows * SCALAR_PARTS / WIDTH; v++)
                store(c, v, product(load(a, v), &factor));
            done = rows - rows % (WIDTH / SCALAR_PARTS);
        }
        for (size_t i = done; i < rows; i++) {
            if (scalar_is_zero(&a[i]))
                scalar_zero(&c[i]);
            else
                scalar_mul(&c[i], &a[i], &factor);
        }
    }
}

static void scale(const struct block *block)
{
    if (block->rows == STRIP)
        scale_columns(*block, STRIP);
    else
        scale_columns(*block, block->rows);
}

const struct block_kernels LANE_KERNELS(ISA, native) = {update, triangle, scale};
