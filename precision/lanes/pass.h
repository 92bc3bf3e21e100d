/* A pass over an unpacked tile, for formats whose operations are so cheap that it pays to do
 * needless ones. The file that includes this defines what tiles.h asks for, and these four. If it
 * has a way that guesses, it also defines take_doubts and WAY_IN_DOUBT. */
#pragma once

#define CHEAP_OPERATIONS true
#include "precision/lanes/tiles.h"

/* The random numbers of one multiply-add: two steps in the halves of each lane. */
struct draws {
    words pairs[SCALAR_PARTS * SCALAR_PARTS];
};

/* The place of stochastic.h is the sum of the two. Kept apart, the second is often a constant. */
INLINE words lane_draws(const struct context *context, uint32_t of_term, uint32_t within);

INLINE void lane_broadcast(lane *x, const lane *a, size_t index);

/* "way" is a constant that selects a specialised version. An operation is the given step, also a
 * constant, of its multiply-add. */
INLINE void lane_mul(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     const struct draws *draws, uint32_t step);
INLINE void lane_add(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     bool subtract, const struct draws *draws, uint32_t step);

/* The sequence of scalar_mul. */
INLINE void multiply(struct context *context, int way, lane *x, const lane *a, const lane *b,
                     const struct draws *draws)
{
#ifdef COMPLEX_FIELD
    lane terms[4];
#pragma GCC unroll 16
    for (uint32_t i = 0; i < 4; i++)
        lane_mul(context, way, &terms[i], &a[i % 2], &b[i / 2], draws, i);
    lane_add(context, way, &x[0], &terms[0], &terms[3], true, draws, 4);
    lane_add(context, way, &x[1], &terms[1], &terms[2], false, draws, 5);
#else
    lane_mul(context, way, x, a, b, draws, 0);
#endif
}

/* The compiler drops these for the ways that take none. */
INLINE void draw_column(const struct context *context, struct draws draws[GROUPS],
                        const struct term *term, size_t j)
{
#pragma GCC unroll 16
    for (size_t group = 0; group < GROUPS; group++)
#pragma GCC unroll 16
        for (uint32_t pair = 0; pair < COUNT_OF(draws->pairs); pair++)
            draws[group].pairs[pair] = lane_draws(
                context, term->place, stochastic_place(2 * pair * PER_STEP, group * LANES, j, 0));
}

/* x = c - a b, or if it "scales", x = c b. */
INLINE void multiply_add(struct context *context, int way, bool scales, lane *x, const lane *c,
                         const lane *a, const lane *b, const struct draws *draws)
{
    multiply(context, way, x, scales ? c : a, b, draws);
#pragma GCC unroll 16
    for (uint32_t part = 0; part < SCALAR_PARTS; part++)
        if (!scales)
            lane_add(context, way, &x[part], &c[part], &x[part], true, draws,
                     SCALAR_PARTS == 2 ? 6 + part : 1);
}

/* The same on a column, in place, with b(j) of the term. */
INLINE void take_column(struct context *context, int way, bool scales, struct column *c,
                        const struct column *a, const struct term *term, size_t j,
                        const struct draws draws[GROUPS])
{
    lane b[SCALAR_PARTS];
#pragma GCC unroll 16
    for (size_t part = 0; part < SCALAR_PARTS; part++)
        lane_broadcast(&b[part], &term->b.parts[GROUPS > 1 ? j / LANES : 0][part],
                       GROUPS > 1 ? j % LANES : j);
#pragma GCC unroll 16
    for (size_t group = 0; group < GROUPS; group++) {
        lane x[SCALAR_PARTS];
        multiply_add(context, way, scales, x, c->parts[group], a->parts[group], b, &draws[group]);
#ifdef WAY_IN_DOUBT
        if (__builtin_expect(take_doubts(context, way), false))
            multiply_add(context, WAY_IN_DOUBT, scales, x, c->parts[group], a->parts[group], b,
                         &draws[group]);
#endif
#pragma GCC unroll 16
        for (size_t part = 0; part < SCALAR_PARTS; part++)
            c->parts[group][part] = x[part];
    }
}

/* The usual pass of a real factorisation. A copy of c can stay in registers. The long chain of a
 * hash is begun one term ahead. */
INLINE void pass_whole_tile(struct context *context, int way, const struct pass *pass)
{
    struct column c[STRIP];
    struct draws draws[STRIP][GROUPS];
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++) {
        c[j] = pass->c[j];
        draw_column(context, draws[j], pass->terms, j);
    }
    for (size_t k = 0; k < pass->count; k++) {
        const struct term *term = &pass->terms[k];
#pragma GCC unroll 16
        for (size_t j = 0; j < STRIP; j++) {
            take_column(context, way, false, &c[j], term->a, term, j, draws[j]);
            draw_column(context, draws[j], term + (k + 1 < pass->count), j);
        }
    }
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++)
        pass->c[j] = c[j];
}

INLINE void pass_whole_triangle(struct context *context, int way, const struct pass *pass)
{
    struct column c[STRIP];
    struct draws draws[GROUPS];
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++)
        c[j] = pass->c[j];
#pragma GCC unroll 16
    for (size_t k = 0; k < STRIP - 1; k++) {
#pragma GCC unroll 16
        for (size_t j = k + 1; j < STRIP; j++) {
            draw_column(context, draws, &pass->terms[k], j);
            take_column(context, way, false, &c[j], &c[k], &pass->terms[k], j, draws);
        }
        pass->c[k + 1] = c[k + 1];
    }
}

INLINE void pass_term(struct context *context, int way, bool scales, struct column *c,
                      const struct column *a, const struct term *term)
{
    for (unsigned left = term->columns; left; left &= left - 1) {
        const size_t j = (size_t)__builtin_ctz(left);
        struct draws draws[GROUPS];
        draw_column(context, draws, term, j);
        take_column(context, way, scales, &c[j], a, term, j, draws);
    }
}

INLINE void make_pass(struct context *context, int way, const struct pass *given)
{
    const struct pass pass = *given;
    if (pass.kind == PASS_SCALE) {
        pass_term(context, way, true, pass.c, pass.c, pass.terms);
    } else if (SCALAR_PARTS == 1 && pass.kind == PASS_UPDATE && pass.columns == STRIP &&
               pass.count) {
        pass_whole_tile(context, way, &pass);
    } else if (sizeof(struct column) == sizeof(words) && pass.kind == PASS_TRIANGLE) {
        pass_whole_triangle(context, way, &pass);
    } else {
        for (size_t k = 0; k < pass.count; k++) {
            const struct column a = *pass.terms[k].a;
            pass_term(context, way, false, pass.c, &a, &pass.terms[k]);
        }
    }
}
