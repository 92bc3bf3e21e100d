/* Columns of float or double in registers, and the steps of native.c on them. Every count is a
 * constant where these are used, so that the loops unroll. */
#pragma once

#include "precision/block.h"
#include "precision/lanes/vector.h"

enum {
    COLUMN_BYTES = STRIP * sizeof(scalar),
    VECTOR_BYTES = COLUMN_BYTES < sizeof(words) ? COLUMN_BYTES : sizeof(words),
    VECTORS = COLUMN_BYTES / VECTOR_BYTES, /* in a column */
    WIDTH = VECTOR_BYTES / sizeof(real),
    PANEL = LANES == 8 ? STRIP : STRIP / VECTORS /* columns; AVX-512 has twice the registers */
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

/* Times the imaginary unit. Real numbers have no use for it. */
INLINE reals turned(reals a)
{
#ifdef COMPLEX_FIELD
    const bool is_double = sizeof(real) == sizeof(double);
    const words swapped =
        is_double ? (words)doubles_swap_pairs((doubles)a) : (words)a << 32 | (words)a >> 32;
    words signs; /* of the real parts */
#pragma GCC unroll 16
    for (int i = 0; i < LANES; i++)
        signs[i] = !is_double ? SIGN_BIT >> 32 : i % 2 ? 0 : SIGN_BIT;
    return (reals)(swapped ^ signs);
#else
    return a;
#endif
}

INLINE reals product_with(reals a, reals a_turned, const scalar *b)
{
    const reals by_real = a * *scalar_part(b, 0);
    return SCALAR_PARTS == 1 ? by_real : by_real + a_turned * *scalar_part(b, 1);
}

INLINE reals product(reals a, const scalar *b)
{
    return product_with(a, turned(a), b);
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

INLINE void load_columns(reals x[][VECTORS], size_t columns, const scalar *corner, ptrdiff_t step)
{
#pragma GCC unroll 32
    for (size_t i = 0; i < columns * VECTORS; i++)
        x[i / VECTORS][i % VECTORS] = load(corner + (ptrdiff_t)(i / VECTORS) * step, i % VECTORS);
}

INLINE void store_columns(scalar *corner, ptrdiff_t step, reals x[][VECTORS], size_t columns)
{
#pragma GCC unroll 32
    for (size_t i = 0; i < columns * VECTORS; i++)
        store(corner + (ptrdiff_t)(i / VECTORS) * step, i % VECTORS, x[i / VECTORS][i % VECTORS]);
}

INLINE bool are_finite(reals x[][VECTORS], size_t columns)
{
    reals sums[2] = {0};
#pragma GCC unroll 32
    for (size_t i = 0; i < columns * VECTORS; i++)
        sums[i % 2] += x[i / VECTORS][i % VECTORS];
    return is_finite(sums[0] + sums[1]);
}

/* x(i,j) -= a(i) b(j), in the first "vectors" of each column. "a_turned" may be NULL. */
INLINE void subtract_term(reals x[][VECTORS], size_t columns, size_t vectors, const scalar *a,
                          const scalar *a_turned, const scalar *b, ptrdiff_t b_column)
{
#pragma GCC unroll 16
    for (size_t j = 0; j < columns; j++)
#pragma GCC unroll 16
        for (size_t v = 0; v < vectors; v++)
            x[j][v] -= product_with(load(a, v), a_turned ? load(a_turned, v) : turned(load(a, v)),
                                    b + (ptrdiff_t)j * b_column);
}

/* Completes column k of block_triangle, and updates the later ones from it. The last one takes in
 * all others, so it alone need be seen to be finite. */
INLINE void substitute(reals x[STRIP][VECTORS], size_t k, const scalar *l, const scalar *factors)
{
#pragma GCC unroll 16
    for (size_t v = 0; v < VECTORS; v++)
        if (factors)
            x[k][v] = product(x[k][v], factors + k);
#pragma GCC unroll 16
    for (size_t j = k + 1; j < STRIP; j++)
#pragma GCC unroll 16
        for (size_t v = 0; v < VECTORS; v++)
            x[j][v] -= product(x[k][v], l + k * STRIP + j);
}
