/* The block primitives for an emulated format, one tile at a time: operands are unpacked into
 * vectors, passed over there, and packed again. The file that includes this defines the types
 * "lane" (LANES real numbers) and "struct context" and the flag CHEAP_OPERATIONS, and then the
 * functions declared here. */
#pragma once

#include "precision/block_kernels.h"
#include "precision/lanes/vector.h"

/* False if the working format is not for these kernels, or not for sums of that depth. */
INLINE bool context_start(struct context *context, size_t depth);
/* Numbers that the lanes cannot hold are marked in the top bits of a vector: the context's for
 * results, the returned one for operands. Their tile is left to the next kernels. */
INLINE words context_unfit(const struct context *context);
static const struct block_kernels *next_kernels(void);

/* Loads "count" numbers and fills up with zeros, or with copies. */
INLINE words lane_load(const struct context *context, lane *x, const real *a, ptrdiff_t step,
                       size_t count);
INLINE void lane_store(const struct context *context, real *x, ptrdiff_t step, size_t count,
                       const lane *a);
/* For a result that is to be a factor. */
INLINE words lane_unfit(const struct context *context, const lane *a);
/* A bit for each lane that is not zero. */
INLINE unsigned lane_nonzeros(const lane *a);

enum {
    GROUPS = STRIP / LANES,
    COLUMN_LANES = GROUPS * SCALAR_PARTS,
    ALL_COLUMNS = (1 << STRIP) - 1,
    TERMS = CHEAP_OPERATIONS ? 64 / SCALAR_PARTS : 4 /* unpacked at a time */
};

/* STRIP scalars. */
struct column {
    lane parts[GROUPS][SCALAR_PARTS];
};

/* One depth of an update: c[j] -= a b(j) for each bit j of "columns". */
struct term {
    struct column b;
    const struct column *a;
    unsigned columns;
    uint32_t place;
};

enum pass_kind {
    PASS_UPDATE,
    PASS_COLUMNS,  /* "a" is a column of c, as the terms before have left it */
    PASS_TRIANGLE, /* the same, where each column but the last updates all later ones */
    PASS_SCALE     /* c[j] *= b(j) instead */
};

struct pass {
    enum pass_kind kind;
    struct column *c;
    const struct term *terms;
    size_t count, rows, columns;
    bool lower_only;
};

static void dispatch_pass(struct context *context, const struct pass *pass);

INLINE words load_rows(const struct context *context, struct column *x, const scalar *a,
                       ptrdiff_t step, size_t count)
{
    words unfit = {0};
#pragma GCC unroll 16
    for (size_t first = 0; first < STRIP; first += LANES)
#pragma GCC unroll 16
        for (size_t part = 0; part < SCALAR_PARTS; part++) {
            lane *values = &x->parts[first / LANES][part];
            if (first < count)
                unfit |= lane_load(context, values, scalar_part(a + (ptrdiff_t)first * step, part),
                                   step * SCALAR_PARTS, smaller(LANES, count - first));
            else
                *values = (lane){0};
        }
    return unfit;
}

static __attribute__((noinline)) words load_any_rows(const struct context *context,
                                                     struct column *x, const scalar *a,
                                                     ptrdiff_t step, size_t count)
{
    return load_rows(context, x, a, step, count);
}

/* Constant arguments make straight code of the usual case. */
INLINE words load_column(const struct context *context, struct column *x, const scalar *a,
                         ptrdiff_t step, size_t count)
{
    return CHEAP_OPERATIONS && __builtin_expect(count == STRIP && step == 1, true)
               ? load_rows(context, x, a, 1, STRIP)
               : load_any_rows(context, x, a, step, count);
}

static words load_tile(const struct context *context, struct column *restrict c,
                       const struct block *tile, const scalar *corner)
{
    words unfit = {0};
    if (CHEAP_OPERATIONS && tile->rows == STRIP)
        for (size_t j = 0; j < tile->columns; j++)
            unfit |= load_rows(context, &c[j], corner + (ptrdiff_t)j * tile->c_column, 1, STRIP);
    else
        for (size_t j = 0; j < tile->columns; j++)
            unfit |= load_any_rows(context, &c[j], corner + (ptrdiff_t)j * tile->c_column, 1,
                                   tile->rows);
    return unfit;
}

INLINE unsigned column_nonzeros(const struct column *a)
{
    unsigned nonzeros = 0;
#pragma GCC unroll 16
    for (size_t i = 0; i < COLUMN_LANES; i++)
        nonzeros |= lane_nonzeros(&a->parts[i / SCALAR_PARTS][i % SCALAR_PARTS])
                    << i / SCALAR_PARTS * LANES;
    return nonzeros;
}

/* The columns in which these factors are worth a multiplication. */
INLINE unsigned columns_for(const struct column *b)
{
    return CHEAP_OPERATIONS ? ALL_COLUMNS : column_nonzeros(b);
}

/* Fills in all but "a", from depth k of the tile. */
INLINE words load_factors(const struct context *context, struct term *term,
                          const struct block *tile, size_t k)
{
    term->place = stochastic_place(tile->key, 0, 0, k);
    const words unfit =
        load_column(context, &term->b, block_b(tile, k, 0), tile->b_column, tile->columns);
    term->columns = columns_for(&term->b) & ((1U << tile->columns) - 1);
    return unfit;
}

INLINE void store_rows(const struct context *context, scalar *x, const struct column *a,
                       size_t count)
{
    for (size_t first = 0; first < count; first += LANES)
#pragma GCC unroll 16
        for (size_t part = 0; part < SCALAR_PARTS; part++)
            lane_store(context, scalar_part(x + first, part), SCALAR_PARTS,
                       smaller(LANES, count - first), &a->parts[first / LANES][part]);
}

static bool store_tile(const struct context *context, const struct block *restrict tile,
                       const struct column *c, words unfit)
{
    if (words_any(unfit | context_unfit(context)))
        return false;
    if (CHEAP_OPERATIONS && tile->rows == STRIP)
        for (size_t j = 0; j < tile->columns; j++)
            store_rows(context, block_c(tile, 0, j), &c[j], STRIP);
    else
        for (size_t j = 0; j < tile->columns; j++)
            store_rows(context, block_c(tile, 0, j), &c[j], tile->rows);
    return true;
}

INLINE bool are_zero(const scalar *a, ptrdiff_t step, size_t count)
{
    if (__builtin_expect(!scalar_is_zero(a), true))
        return false;
    size_t i = 1;
    while (i < count && scalar_is_zero(a + (ptrdiff_t)i * step))
        i++;
    return i == count;
}

/* Unpacks up to TERMS depths, from *next on, and returns their number. "columns" is room for their
 * a, or if "is_kept" has that of every depth already. */
INLINE size_t load_terms(const struct context *context, struct term *restrict terms,
                         struct column *columns, bool is_kept, struct block tile, size_t *next,
                         words *unfit)
{
    words marks = *unfit;
    struct term *term = terms;
    size_t k = *next;
    for (; k < tile.depth && term < terms + TERMS; k++) {
        const scalar *a = block_a(&tile, 0, k);
        if (is_kept ? !column_nonzeros(&columns[k]) : are_zero(a, tile.a_row, tile.rows))
            continue;
        term->a = is_kept ? &columns[k] : columns;
        if (!is_kept)
            marks |= load_column(context, columns++, a, tile.a_row, tile.rows);
        marks |= load_factors(context, term++, &tile, k);
    }
    *next = k;
    *unfit = marks;
    return (size_t)(term - terms);
}

/* A copy of a whole tile with adjacent operands, whose shape the compiler can see. */
INLINE struct block as_whole(struct block tile)
{
    tile.rows = tile.columns = STRIP;
    tile.a_row = tile.b_column = 1;
    return tile;
}

static bool update_tile(const struct block *restrict tile)
{
    struct context context;
    struct column c[STRIP];
    struct column a[TERMS];
    struct term terms[TERMS];
    if (!context_start(&context, tile->depth))
        return false;
    const bool is_whole = CHEAP_OPERATIONS && tile->rows == STRIP && tile->columns == STRIP &&
                          tile->a_row == 1 && tile->b_column == 1;
    words unfit = load_tile(&context, c, tile, tile->c);
    for (size_t k = 0; k < tile->depth;) {
        const size_t count =
            is_whole ? load_terms(&context, terms, a, false, as_whole(*tile), &k, &unfit)
                     : load_terms(&context, terms, a, false, *tile, &k, &unfit);
        if (words_any(unfit))
            return false;
        dispatch_pass(&context, &(struct pass){PASS_UPDATE, c, terms, count, tile->rows,
                                               tile->columns, .lower_only = tile->lower_only});
    }
    return store_tile(&context, tile, c, unfit);
}

static bool scale_tile(const struct block *tile)
{
    struct context context;
    struct column c[STRIP];
    struct term factors;
    if (!context_start(&context, 1))
        return false;
    const words unfit =
        load_tile(&context, c, tile, tile->a) | load_factors(&context, &factors, tile, 0);
    factors.columns = (1U << tile->columns) - 1;
    dispatch_pass(&context, &(struct pass){PASS_SCALE, c, &factors, 1, .rows = tile->rows});
    return store_tile(&context, tile, c, unfit);
}

INLINE words column_unfit(const struct context *context, const struct column *a)
{
    words unfit = {0};
    for (size_t group = 0; group < GROUPS; group++)
        for (size_t part = 0; part < SCALAR_PARTS; part++)
            unfit |= lane_unfit(context, &a->parts[group][part]);
    return unfit;
}

/* block_triangle on an unpacked tile. Returns the marks of its operands. */
static words substitute(struct context *context, struct column *c, const scalar *l,
                        const scalar *factors, uint32_t key)
{
    const struct block tile = {
        .columns = STRIP, .b = l, .b_depth = STRIP, .b_column = 1, .key = key};
    struct term scales;
    struct term terms[STRIP - 1];
    words unfit = {0};
    for (size_t k = 0; k < STRIP - 1; k++) {
        unfit |= load_factors(context, &terms[k], &tile, k);
        terms[k].a = &c[k];
        terms[k].columns &= ~1U << k;
    }
    if (factors)
        unfit |= load_column(context, &scales.b, factors, 1, STRIP);
    else
        dispatch_pass(context, &(struct pass){PASS_TRIANGLE, c, terms, STRIP - 1, .rows = STRIP});
    for (size_t k = 0; factors && k < STRIP; k++) {
        unfit |= column_unfit(context, &c[k]);
        scales.columns = 1U << k;
        scales.place = stochastic_place(key, 0, 0, k);
        dispatch_pass(context, &(struct pass){PASS_SCALE, c, &scales, 1, .rows = STRIP});
        dispatch_pass(context,
                      &(struct pass){PASS_COLUMNS, c, terms + k, k < STRIP - 1, .rows = STRIP});
    }
    /* These columns have served as factors, or will if they are kept. */
    for (size_t k = 0; k < STRIP; k++)
        unfit |= column_unfit(context, &c[k]);
    return unfit;
}

static void update(const struct block *block)
{
    for (size_t column = 0; column < block->columns; column += STRIP)
        for (size_t row = 0; row < block->rows; row += STRIP) {
            const struct block tile = block_part(block, row, column, STRIP);
            if (!update_tile(&tile))
                next_kernels()->update(&tile);
        }
}

static void scale(const struct block *block)
{
    for (size_t column = 0; column < block->columns; column += STRIP)
        for (size_t row = 0; row < block->rows; row += STRIP) {
            struct block tile = block_part(block, row, column, STRIP);
            tile.a = block_a(block, row, column);
            if (!scale_tile(&tile))
                next_kernels()->scale(&tile);
        }
}

static void triangle(scalar *c, const scalar *l, const scalar *factors, uint32_t key)
{
    const struct block tile = {.rows = STRIP, .columns = STRIP, .c = c, .c_column = STRIP};
    struct context context;
    struct column x[STRIP];
    if (context_start(&context, STRIP)) {
        const words unfit = load_tile(&context, x, &tile, c);
        if (store_tile(&context, &tile, x, unfit | substitute(&context, x, l, factors, key)))
            return;
    }
    next_kernels()->triangle(c, l, factors, key);
}

#include "precision/lanes/strips.h"

#define TILE_KERNELS                                                                               \
    {                                                                                              \
        .update = update, .triangle = triangle, .scale = scale, .left_tile = left_tile,            \
        .close_strip = close_strip, .diagonal_tile = diagonal_tile                                 \
    }
