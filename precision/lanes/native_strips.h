/* The shortcuts for the kernels of native.c, which includes this. A tile stays in registers. */
#pragma once

#include "precision/lanes/registers.h"
#include "precision/shortcuts.h"

/* A complex strip keeps w turned as well, which saves its updates a sixteenth of their steps. */
INLINE scalar *turned_w(const struct shortcut_strip *strip, size_t column)
{
    return (scalar *)strip->kept + column * STRIP;
}

static bool left_tile(struct shortcut_strip *strip, size_t column, const scalar *corner,
                      size_t depth, const uint32_t keys[2])
{
    (void)keys;
    scalar *const w = strip->w + column * STRIP;
    scalar *const kept = turned_w(strip, column);
    scalar *const l = strip->l + column * STRIP;
    const scalar *const reciprocals = strip->reciprocals + column;
    reals x[STRIP][VECTORS];
    load_columns(x, STRIP, w, STRIP);
    ptrdiff_t at = -(ptrdiff_t)(depth * STRIP);
    for (; VECTORS > 1 && at < 0 && w + at < strip->w + strip->upper_only * STRIP; at += STRIP)
        subtract_term(x, STRIP, VECTORS / 2, w + at, kept + at, corner + at, 1);
    const char *coming = strip->coming;
    for (; at < 0; at += STRIP, coming += strip->fetch_step) {
        __builtin_prefetch(coming);
        subtract_term(x, STRIP, VECTORS, w + at, kept + at, corner + at, 1);
    }
    strip->coming = coming;
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++) {
        substitute(x, j, corner, NULL);
        store_columns(w + j * STRIP, 0, x + j, 1);
#pragma GCC unroll 16
        for (size_t v = 0; v < VECTORS; v++) {
            store(l + j * STRIP, v, product(x[j][v], &reciprocals[j]));
            if (SCALAR_PARTS == 2)
                store(kept + j * STRIP, v, turned(x[j][v]));
        }
    }
    return true;
}

/* Any infinity or NaN in a row of w or l reaches its diagonal entry, so only this step looks. */
static bool close_strip(const struct shortcut_strip *strip, size_t columns, const uint32_t keys[2])
{
    (void)keys;
    scalar *const diagonal = strip->w + columns * STRIP;
    reals x[STRIP][VECTORS];
    load_columns(x, STRIP, diagonal, STRIP);
    for (size_t k = 0; k < columns; k++)
#pragma GCC unroll 16
        for (size_t j = 0; j < STRIP; j++)
#pragma GCC unroll 16
            for (size_t v = j * VECTORS / STRIP; v < VECTORS; v++)
                x[j][v] -= product_with(load(strip->w + k * STRIP, v), load(turned_w(strip, k), v),
                                        strip->l + k * STRIP + j);
    store_columns(diagonal, STRIP, x, STRIP);
    return are_finite(x, STRIP);
}

/* The next pivot waits for this, so the usual case of complex_div is written out for 1 / a. */
INLINE void invert(scalar *reciprocal, const scalar *one, const scalar *a)
{
#ifdef COMPLEX_FIELD
    const bool quarter = a->re * a->re < a->im * a->im;
    const real larger_part = quarter ? a->im : a->re;
    const real smaller_part = quarter ? -a->re : a->im;
    const real ratio = smaller_part / larger_part;
    const real denominator = larger_part + ratio * smaller_part;
    if (ratio * ratio < 1 && real_is_finite(&denominator)) {
        const real parts[] = {1 / denominator, (0 - ratio) / denominator};
        *reciprocal = quarter ? (scalar){parts[1], -parts[0]} : (scalar){parts[0], parts[1]};
        return;
    }
#endif
    scalar_div(reciprocal, one, a);
}

/* Each column updates all later ones at once, so the next pivot waits for one product alone. What
 * lands above the diagonal reaches only its own row, and is erased. */
static bool diagonal_tile(const scalar *w, scalar *l, scalar *reciprocals, const scalar *one)
{
    reals x[STRIP][VECTORS];
    reals sum = {0};
    load_columns(x, STRIP, w, STRIP);
#pragma GCC unroll 16
    for (size_t j = 0; j < STRIP; j++) {
        SCALAR(pivot);
#pragma GCC unroll 2
        for (size_t at = j * SCALAR_PARTS; at < (j + 1) * SCALAR_PARTS; at++)
            *scalar_part(pivot, at % SCALAR_PARTS) = x[j][at / WIDTH][at % WIDTH];
        invert(&reciprocals[j], one, pivot);
#pragma GCC unroll 16
        for (size_t v = j * VECTORS / STRIP; v < VECTORS; v++) {
            const reals multipliers = product(x[j][v], &reciprocals[j]);
            store(l + j * STRIP, v, multipliers);
            sum += multipliers;
        }
#pragma GCC unroll 16
        for (size_t later = j + 1; later < STRIP; later++)
#pragma GCC unroll 16
            for (size_t v = later * VECTORS / STRIP; v < VECTORS; v++)
                x[later][v] -= product(x[j][v], &l[j * STRIP + later]);
        memset(l + j * STRIP, 0, j * sizeof *l);
        l[j * STRIP + j] = *pivot;
    }
    return is_finite(sum);
}
