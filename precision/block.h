/* The hot loops of every factorisation and solve. The order of operations on each entry is given
 * here and is part of the definition; the order among entries is free.
 *
 * A product with a zero factor may be skipped. That changes only the sign of a zero, or a run that
 * has overflowed already. */
#pragma once

#include "precision/scalar.h"

enum {
    STRIP = 8 /* rows that are stored side by side */
};

/* Where the operands of block_update lie. Consecutive rows are adjacent; strides count scalars. */
struct block_shape {
    size_t rows, columns, depth;
    ptrdiff_t c_column, a_depth, b_depth, b_column;
    bool lower_only; /* entries of c above its diagonal may be left with any value */
};

#define block_update SCALAR_NAME(block_update)
#define block_triangle SCALAR_NAME(block_triangle)
#define block_scale SCALAR_NAME(block_scale)
#define block_transpose SCALAR_NAME(block_transpose)

/* c(i,j) -= a(i,k) b(k,j) for k ascending. c overlaps neither a nor b. */
void block_update(const struct block_shape *shape, scalar *c, const scalar *a, const scalar *b);

/* On STRIP by STRIP tiles stored by columns, for j ascending: c(i,j) -= c(i,k) l(j,k) for k < j
 * ascending, and then, unless "factors" is NULL, c(i,j) *= factors[j]. */
void block_triangle(scalar *c, const scalar *l, const scalar *factors);

/* c(i,j) = a(i,j) factors[j], on columns of "rows" entries stored one after another. */
void block_scale(size_t rows, size_t columns, scalar *c, const scalar *a, const scalar *factors);

/* Copies the rows into an even number of columns. */
void block_transpose(size_t columns, scalar *c, const scalar *const rows[STRIP]);
