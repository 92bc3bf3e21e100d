/* The multifrontal factorisation P R A C Q = L D U, for scales R and C that are powers of two.
 *
 * L and the transpose of U are unit lower triangular and are treated alike, as two "sides". A
 * symmetric or Hermitian matrix has one side, which is its own opposite, and its D may have 2 by 2
 * blocks. With w = l d on either side, an entry of a front takes
 *
 *     w(i,j) = a(i,j) - w(i,k) l'(j,k) for k ascending,    l(i,j) = w(i,j) (1 / d(j)),
 *
 * where l' is of the opposite side. Its a(i,j) is the sum of what the children left, from the last
 * child to the first, and then of the matrix's own entry. A Hermitian l is stored conjugated. */
#pragma once

#include "kernels/factor/working_factor.h"
#include "kernels/sparse/elimination.h"
#include "kernels/sparse/layout.h"
#include "precision/block.h"

_Static_assert((int)STRIP == (int)STRIP_ROWS, "layout.h describes the strips of block.h");

enum {
    SIDES = 2
};

/* See layout.h. */
struct trapezoid {
    scalar *entries;
    size_t columns;
};

static inline scalar *trapezoid_entry(struct trapezoid matrix, size_t row, size_t column)
{
    return matrix.entries + strip_start(row / STRIP, matrix.columns) + column * STRIP + row % STRIP;
}

/* The part of the factor that one front made. Its pivots are its first rows. */
struct supernode {
    size_t rows, pivots;
    uint32_t *positions[SIDES]; /* of its rows in L, and of its columns in U */
    struct trapezoid l[SIDES];  /* with d on the diagonal and zeros above */
    scalar *reciprocals;        /* the diagonal of the inverse of D */
    scalar *couplings;          /* what lies just below that; NULL if no pivot is 2 by 2 */
    scalar *own;                /* storage, if delayed pivots left no room in the workspace */
};

struct sparse {
    struct working_factor factor;
    size_t sides;
    bool hermitian, pivoting, only_inertia;
    real *scales[SIDES]; /* R and C, by unknown */
    scalar *entries;     /* the workspace, which holds the supernodes */
    struct supernode *nodes;
};

#define sparse_scale SCALAR_NAME(sparse_scale)
#define sparse_factor SCALAR_NAME(sparse_factor)
#define sparse_solve SCALAR_NAME(sparse_solve)

/* Fills in the scales. Without pivoting, they are 1. */
void sparse_scale(struct sparse *sparse, const struct working_matrix *matrix);
/* Reads both triangles. The factor is to be freed whatever the result. */
bool sparse_factor(struct sparse *sparse, const struct working_matrix *matrix,
                   struct ending *ending);
void sparse_solve(const struct working_factor *factor, scalar *x, size_t count);

static inline size_t opposite(const struct sparse *sparse, size_t side)
{
    return sparse->sides - 1 - side;
}

static inline void conjugate_if_hermitian(const struct sparse *sparse, scalar *values, size_t count)
{
    for (size_t i = 0; SCALAR_PARTS == 2 && sparse->hermitian && i < count; i++)
        scalar_conjugate(&values[i], &values[i]);
}

/* The larger of the moduli of the parts. It takes no rounding, and cannot overflow. */
static inline void scalar_extent(real *extent, const scalar *a)
{
    REAL(part);
    real_abs(extent, scalar_part(a, 0));
    real_abs(part, scalar_part(a, SCALAR_PARTS - 1));
    if (SCALAR_PARTS == 2 && real_less(extent, part))
        real_set(extent, part);
}
