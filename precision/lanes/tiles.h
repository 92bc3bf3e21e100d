/* The block primitives for an emulated format, one tile at a time: operands are unpacked into
 * vectors, worked on there, and packed again. The file that includes this defines the types "lane"
 * (LANES real numbers) and "struct context" and the flag CHEAP_OPERATIONS, and then the functions
 * declared here. */
#pragma once

#include "precision/block_kernels.h"
#include "precision/lanes/vector.h"

/* False if the working format is not for these kernels. */
INLINE bool context_start(struct context *context);
/* Whether a number has been met that the lanes cannot hold. Then the tile is left to the next
 * kernels, and nothing of it is stored. */
INLINE bool context_failed(const struct context *context);
static const struct block_kernels *next_kernels(void);

/* Loads "count" numbers and fills up with zeros. */
INLINE void lane_load(struct context *context, lane *x, const real *a, ptrdiff_t step,
                      size_t count);
INLINE void lane_store(const struct context *context, real *x, ptrdiff_t step, size_t count,
                       const lane *a);
/* Fails the context unless "a" is fit to be a factor. */
INLINE void lane_admit(struct context *context, const lane *a);
INLINE void lane_broadcast(const struct context *context, lane *x, const lane *a, size_t index);

/* "way" is a constant that selects a specialised version, and "place" is that of stochastic.h. */
INLINE void lane_mul(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     uint32_t place);
INLINE void lane_add(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     bool subtract, uint32_t place);

enum {
    GROUPS = STRIP / LANES
};

/* STRIP scalars. */
struct column {
    lane parts[GROUPS][SCALAR_PARTS];
};

/* c[j] -= a b(j) for j from "first" to before "end"; or, without "a", c[j] *= b(j). */
struct step {
    struct column *c;
    const struct column *a, *b;
    const scalar *b_values; /* the same as b */
    ptrdiff_t b_column;
    size_t rows, first, end;
    bool lower_only;
    uint32_t place;
};

/* Calls take_step with the context's way. */
static void dispatch_step(struct context *context, const struct step *step);

/* The sequence of scalar_mul. */
INLINE void multiply(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     uint32_t place)
{
#ifdef COMPLEX_FIELD
    lane terms[4];
#pragma GCC unroll 16
    for (uint32_t i = 0; i < 4; i++)
        lane_mul(context, way, &terms[i], &a[i % 2], &b[i / 2], place + i * PER_STEP);
    lane_add(context, way, &x[0], &terms[0], &terms[3], true, place + 4 * PER_STEP);
    lane_add(context, way, &x[1], &terms[1], &terms[2], false, place + 5 * PER_STEP);
#else
    lane_mul(context, way, x, a, b, place);
#endif
}

/* Where operations are cheap, it pays to do needless ones and let the groups interleave. */
INLINE bool is_wanted(const struct step *step, size_t group, size_t j)
{
    return CHEAP_OPERATIONS ||
           (group * LANES < step->rows && (!step->lower_only || group >= j / LANES));
}

/* x = a b(j) */
INLINE void multiply_column(struct context *context, int way, const struct step *step,
                            struct column *x, const struct column *a, size_t j)
{
    lane b[SCALAR_PARTS];
#pragma GCC unroll 16
    for (size_t part = 0; part < SCALAR_PARTS; part++)
        lane_broadcast(context, &b[part], &step->b->parts[j / LANES][part], j % LANES);
#pragma GCC unroll 16
    for (size_t group = 0; group < GROUPS; group++)
        if (is_wanted(step, group, j))
            multiply(context, way, x->parts[group], a->parts[group], b,
                     stochastic_place(step->place, group * LANES, j, 0));
}

INLINE void subtract_column(struct context *context, int way, const struct step *step,
                            const struct column *product, size_t j)
{
    const uint32_t place = step->place + (SCALAR_PARTS == 2 ? 6 : 1) * PER_STEP;
#pragma GCC unroll 16
    for (size_t group = 0; group < GROUPS; group++)
#pragma GCC unroll 16
        for (uint32_t part = 0; part < SCALAR_PARTS; part++) {
            if (!is_wanted(step, group, j))
                continue;
            lane *c = &step->c[j].parts[group][part];
            lane_add(context, way, c, c, &product->parts[group][part], true,
                     stochastic_place(place + part * PER_STEP, group * LANES, j, 0));
        }
}

/* All products come before all differences, so that the processor finds short chains to overlap. */
INLINE void take_step(struct context *context, int way, const struct step *given)
{
    const struct step step = *given;
    struct column products[STRIP];
    unsigned taken = 0;
    for (size_t j = step.first; j < step.end; j++) {
        if (step.a && scalar_is_zero(step.b_values + (ptrdiff_t)j * step.b_column))
            continue;
        taken |= step.a ? 1U << j : 0;
        multiply_column(context, way, &step, step.a ? &products[j] : &step.c[j],
                        step.a ? step.a : &step.c[j], j);
    }
    for (; taken; taken &= taken - 1) {
        const size_t j = (size_t)__builtin_ctz(taken);
        subtract_column(context, way, &step, &products[j], j);
    }
}

static void load_column(struct context *context, struct column *x, const scalar *a, ptrdiff_t step,
                        size_t count)
{
    for (size_t first = 0; first < (CHEAP_OPERATIONS ? STRIP : count); first += LANES)
#pragma GCC unroll 16
        for (size_t part = 0; part < SCALAR_PARTS; part++) {
            lane *values = &x->parts[first / LANES][part];
            if (first < count)
                lane_load(context, values, scalar_part(a + (ptrdiff_t)first * step, part),
                          step * SCALAR_PARTS, smaller(LANES, count - first));
            else
                *values = (lane){0};
        }
}

static bool store_tile(const struct context *context, const struct block *tile,
                       const struct column *c)
{
    if (context_failed(context))
        return false;
    for (size_t j = 0; j < tile->columns; j++)
        for (size_t first = 0; first < tile->rows; first += LANES)
#pragma GCC unroll 16
            for (size_t part = 0; part < SCALAR_PARTS; part++)
                lane_store(context, scalar_part(block_c(tile, first, j), part), SCALAR_PARTS,
                           smaller(LANES, tile->rows - first), &c[j].parts[first / LANES][part]);
    return true;
}

static bool are_zero(const scalar *a, ptrdiff_t step, size_t count)
{
    size_t i = 0;
    while (i < count && scalar_is_zero(a + (ptrdiff_t)i * step))
        i++;
    return i == count;
}

/* The step that updates c with depth k of the tile. "a" is the caller's to load. */
static void update_by(struct context *context, const struct block *tile, struct column *c,
                      const struct column *a, size_t first, size_t k)
{
    struct column b;
    load_column(context, &b, block_b(tile, k, 0), tile->b_column, tile->columns);
    dispatch_step(context, &(struct step){c, a, &b, block_b(tile, k, 0), tile->b_column, tile->rows,
                                          first, tile->columns, tile->lower_only,
                                          stochastic_place(tile->key, 0, 0, k)});
}

static bool update_tile(const struct block *tile)
{
    struct context context;
    struct column c[STRIP];
    if (!context_start(&context))
        return false;
    for (size_t j = 0; j < tile->columns; j++)
        load_column(&context, &c[j], block_c(tile, 0, j), 1, tile->rows);
    for (size_t k = 0; k < tile->depth && !context_failed(&context); k++) {
        if (are_zero(block_a(tile, 0, k), tile->a_row, tile->rows))
            continue;
        struct column a;
        load_column(&context, &a, block_a(tile, 0, k), tile->a_row, tile->rows);
        update_by(&context, tile, c, &a, 0, k);
    }
    return store_tile(&context, tile, c);
}

static bool scale_tile(const struct block *tile)
{
    struct context context;
    struct column c[STRIP];
    if (!context_start(&context))
        return false;
    for (size_t j = 0; j < tile->columns; j++)
        load_column(&context, &c[j], block_a(tile, 0, j), 1, tile->rows);
    update_by(&context, tile, c, NULL, 0, 0);
    return store_tile(&context, tile, c);
}

static void admit_column(struct context *context, const struct column *a)
{
    for (size_t group = 0; group < GROUPS; group++)
        for (size_t part = 0; part < SCALAR_PARTS; part++)
            lane_admit(context, &a->parts[group][part]);
}

static bool triangle_tile(const struct block *tile, const scalar *factors)
{
    struct context context;
    struct column c[STRIP];
    struct column scales;
    if (!context_start(&context))
        return false;
    for (size_t j = 0; j < STRIP; j++)
        load_column(&context, &c[j], block_c(tile, 0, j), 1, STRIP);
    if (factors)
        load_column(&context, &scales, factors, 1, STRIP);
    for (size_t k = 0; k < STRIP; k++) {
        admit_column(&context, &c[k]);
        if (factors) {
            dispatch_step(&context, &(struct step){.c = c,
                                                   .b = &scales,
                                                   .rows = STRIP,
                                                   .first = k,
                                                   .end = k + 1,
                                                   .place = stochastic_place(tile->key, 0, 0, k)});
            admit_column(&context, &c[k]);
        }
        if (k + 1 < STRIP)
            update_by(&context, tile, c, &c[k], k + 1, k);
    }
    return store_tile(&context, tile, c);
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
    const struct block tile = {.rows = STRIP,
                               .columns = STRIP,
                               .c = c,
                               .b = l,
                               .c_column = STRIP,
                               .b_depth = STRIP,
                               .b_column = 1,
                               .key = key};
    if (!triangle_tile(&tile, factors))
        next_kernels()->triangle(c, l, factors, key);
}
