/* A pass over an unpacked tile, for formats whose operations are so cheap that it pays to do
 * needless ones. The file that includes this defines what tiles.h asks for, and these three. */
#pragma once

#define CHEAP_OPERATIONS true
#include "precision/lanes/tiles.h"

INLINE void lane_broadcast(lane *x, const lane *a, size_t index);

/* "way" is a constant that selects a specialised version. An operation is the given step, also a
 * constant, of the multiply-add at "place" (see stochastic.h). */
INLINE void lane_mul(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     uint32_t place, uint32_t step);
INLINE void lane_add(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     bool subtract, uint32_t place, uint32_t step);

/* The sequence of scalar_mul. */
INLINE void multiply(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     uint32_t place)
{
#ifdef COMPLEX_FIELD
    lane terms[4];
#pragma GCC unroll 16
    for (uint32_t i = 0; i < 4; i++)
        lane_mul(context, way, &terms[i], &a[i % 2], &b[i / 2], place, i);
    lane_add(context, way, &x[0], &terms[0], &terms[3], true, place, 4);
    lane_add(context, way, &x[1], &terms[1], &terms[2], false, place, 5);
#else
    lane_mul(context, way, x, a, b, place, 0);
#endif
}

INLINE void take_column(struct context *context, int way, struct column *tile,
                        const struct term *term, size_t j, bool scaling)
{
    lane b[SCALAR_PARTS];
#pragma GCC unroll 16
    for (size_t part = 0; part < SCALAR_PARTS; part++)
        lane_broadcast(&b[part], &term->b.parts[j / LANES][part], j % LANES);
#pragma GCC unroll 16
    for (size_t group = 0; group < GROUPS; group++) {
        const uint32_t place = stochastic_place(term->place, group * LANES, j, 0);
        lane *c = tile[j].parts[group];
        lane product[SCALAR_PARTS];
        multiply(context, way, scaling ? c : product, scaling ? c : term->a.parts[group], b, place);
        if (scaling)
            continue;
#pragma GCC unroll 16
        for (uint32_t part = 0; part < SCALAR_PARTS; part++)
            lane_add(context, way, &c[part], &c[part], &product[part], true, place,
                     SCALAR_PARTS == 2 ? 6 + part : 1);
    }
}

/* The usual pass of a real factorisation. A copy of c can stay in registers. */
INLINE void pass_whole_tile(struct context *context, int way, const struct pass *pass)
{
    struct column c[STRIP];
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++)
        c[j] = pass->c[j];
    for (size_t k = 0; k < pass->count; k++) {
#pragma GCC unroll 16
        for (size_t j = 0; j < STRIP; j++)
            take_column(context, way, c, &pass->terms[k], j, false);
    }
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++)
        pass->c[j] = c[j];
}

INLINE void make_pass(struct context *context, int way, const struct pass *given)
{
    const struct pass pass = *given;
    if (pass.scaling)
        for (unsigned left = pass.terms->columns; left; left &= left - 1)
            take_column(context, way, pass.c, pass.terms, (size_t)__builtin_ctz(left), true);
    else if (SCALAR_PARTS == 1 && pass.count && pass.terms->columns == ALL_COLUMNS)
        pass_whole_tile(context, way, &pass);
    else
        for (const struct term *term = pass.terms; term < pass.terms + pass.count; term++)
            for (unsigned left = term->columns; left; left &= left - 1)
                take_column(context, way, pass.c, term, (size_t)__builtin_ctz(left), false);
}
