/* The block primitives for float and double. A panel of c stays in registers through the whole
 * depth. Zeros are multiplied like other numbers, which matters only beside an infinity or a NaN,
 * so a panel whose result is not finite is done again by the plain version. */
#include "precision/block_kernels.h"
#include "precision/lanes/native_strips.h"

enum {
    SCALAR_WORDS = sizeof(scalar) / sizeof(uint64_t),
    PADDED_DEPTH = 32,
    ROWS_AHEAD = 8 * STRIP,
    AHEAD = 8192 / sizeof(scalar) /* how far a factor is fetched before it is read */
};

/* What each depth fetches: a column of a strip that is some way from a or b, or later rows of a. */
enum fetch {
    AFTER_A,
    AFTER_B,
    BEFORE_B,
    BELOW_A
};

/* STRIP adjacent rows of the block, from the given entry. False if c is left as it was. */
INLINE bool update_panel(const struct block *block, size_t row, size_t column, size_t columns,
                         ptrdiff_t b_column, enum fetch fetch)
{
    scalar *const corner = block_c(block, row, column);
    const ptrdiff_t c_column = block->c_column;
    reals c[PANEL][VECTORS];
    load_columns(c, columns, corner, c_column);
    const scalar *a = block_a(block, row, 0);
    const scalar *b = block_b(block, 0, column);
    const scalar *const starts[] = {a + AHEAD, b + AHEAD, b - AHEAD, a + ROWS_AHEAD};
    const scalar *coming = starts[fetch];
    for (size_t k = block->depth; k > 0; k--, a += block->a_depth, b += block->b_depth) {
        for (size_t at = 0; at < COLUMN_BYTES; at += CACHE_LINE)
            __builtin_prefetch((const char *)coming + at);
        coming += fetch == BELOW_A ? block->a_depth : STRIP;
        subtract_term(c, columns, VECTORS, a, NULL, b, b_column);
    }
    if (!are_finite(c, columns))
        return false;
    store_columns(corner, c_column, c, columns);
    return true;
}

static void update_plainly(const struct block *block, size_t row, size_t column, size_t columns)
{
    const struct block part = block_part(block, row, column, columns);
    plain_kernels.update(&part);
}

/* "rows" is a multiple of STRIP. */
INLINE void update_columns(const struct block *restrict block, size_t rows, size_t column,
                           size_t columns, ptrdiff_t b_column, enum fetch fetch)
{
    for (size_t row = 0; row < rows; row += STRIP)
        if (!update_panel(block, row, column, columns, b_column, fetch))
            update_plainly(block, row, column, columns);
}

/* Panels of b are most often adjacent, and then need no addressing. A backward substitution takes
 * its strips from the last, so with its columns from the last too it reads in one direction. */
static void update_adjacent(const struct block *restrict block, size_t rows)
{
    const size_t whole = block->columns - block->columns % PANEL;
    for (size_t column = whole; column < block->columns; column++)
        update_columns(block, rows, column, 1, 0, block->b_depth < 0 ? BEFORE_B : AFTER_B);
    if (block->b_column == 1)
        for (size_t column = 0; column < whole; column += PANEL)
            update_columns(block, rows, column, PANEL, 1, AFTER_B);
    else if (block->b_column == STRIP)
        for (size_t column = whole; column > 0; column -= PANEL)
            update_columns(block, rows, column - PANEL, PANEL, STRIP, BEFORE_B);
    else
        for (size_t column = 0; column < whole; column += PANEL)
            update_columns(block, rows, column, PANEL, block->b_column, BELOW_A);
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

/* LANES rows, from their word "at": two columns of scalars of one word, or one of two words. */
INLINE void transpose_pairs(scalar *c, const scalar *const rows[LANES], size_t at)
{
    const uint64_t *pairs[LANES];
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++)
        pairs[lane] = (const uint64_t *)rows[lane] + at;
    words first = words_of_pairs(pairs);
    words second = words_of_pairs(pairs + LANES / 2);
    if (SCALAR_WORDS == 1)
        words_gather_pairs(&first, &second, pairs);
    memcpy(c, &first, sizeof first);
    memcpy(c + (SCALAR_WORDS == 1 ? STRIP : LANES / 2), &second, sizeof second);
}

INLINE void transpose(size_t columns, scalar *c, const scalar *const given[STRIP])
{
    const scalar *rows[STRIP];
    memcpy(rows, given, sizeof rows);
    for (size_t k = 0; k < columns; k += SCALAR_WORDS == 1 ? 2 : 1)
#pragma GCC unroll 8
        for (size_t i = 0; i < STRIP; i += SCALAR_WORDS ? LANES : 1) {
            if (SCALAR_WORDS)
                transpose_pairs(c + k * STRIP + i, rows + i, k * SCALAR_WORDS);
            else
                c[k * STRIP + i] = rows[i][k];
        }
}

/* A backward substitution for one load, in which a is a strip of the factor on its side. */
static void update_backward(const struct block *restrict block, size_t rows)
{
    _Alignas(CACHE_LINE) scalar a[STRIP][STRIP];
    for (size_t row = rows; row > 0;) {
        row -= STRIP;
        const scalar *tile = block_a(block, row, STRIP - 1);
        const scalar *starts[STRIP];
#pragma GCC unroll 8
        for (size_t i = 0; i < STRIP; i++)
            starts[i] = tile + i * STRIP;
        prefetch(tile - AHEAD, (size_t)STRIP * (STRIP - 1), sizeof(scalar));
        transpose(STRIP, a[0], starts);
        reals c[1][VECTORS];
        load_columns(c, 1, block_c(block, row, 0), 0);
#pragma GCC unroll 8
        for (size_t k = 0; k < STRIP; k++)
            subtract_term(c, 1, VECTORS, a[STRIP - 1 - k], NULL, block_b(block, k, 0), 0);
        if (are_finite(c, 1))
            store_columns(block_c(block, row, 0), 0, c, 1);
        else
            update_plainly(block, row, 0, 1);
    }
}

static __attribute__((noinline)) void update_any(const struct block *block)
{
    const bool is_backward = block->columns == 1 && block->a_row == STRIP && block->a_depth == -1 &&
                             block->depth == STRIP;
    const size_t whole = block->a_row == 1 || is_backward ? block->rows - block->rows % STRIP : 0;
    for (size_t left = (block->rows - whole + STRIP - 1) / STRIP; left-- > 0;)
        for (size_t column = 0; column < block->columns; column += STRIP) {
            const struct block tile = block_part(block, whole + left * STRIP, column, STRIP);
            (tile.depth == 1 ? plain_kernels.update : update_padded)(&tile);
        }
    if (whole)
        (is_backward ? update_backward : update_adjacent)(block, whole);
}

/* A profile factorisation calls for one tile, or one column of it, at a time. */
static void update(const struct block *block)
{
    const bool is_strip = block->rows == STRIP && block->a_row == 1;
    if (is_strip && block->columns == 1 && update_panel(block, 0, 0, 1, 0, AFTER_A))
        return;
    if (!is_strip || block->columns != STRIP || block->b_column != 1) {
        update_any(block);
        return;
    }
    for (size_t column = 0; column < STRIP; column += PANEL)
        update_columns(block, STRIP, column, PANEL, 1, AFTER_B);
}

static void triangle(scalar *c, const scalar *l, const scalar *factors, uint32_t key)
{
    reals x[STRIP][VECTORS];
    load_columns(x, STRIP, c, STRIP);
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++)
        substitute(x, j, l, factors);
    if (are_finite(x + STRIP - 1, 1))
        store_columns(c, STRIP, x, STRIP);
    else
        plain_kernels.triangle(c, l, factors, key);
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

const struct block_kernels LANE_KERNELS(ISA, native) = {.update = update,
                                                        .triangle = triangle,
                                                        .scale = scale,
                                                        .transpose = transpose,
                                                        .left_tile = (int)PANEL == STRIP ? left_tile
                                                                                         : NULL,
                                                        .close_strip = close_strip,
                                                        .diagonal_tile = diagonal_tile};
