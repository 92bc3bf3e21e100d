/* The space of space.h as generic code sees it. Blocks of vectors are stored by columns. */
#pragma once

#include "kernels/modes/pencil.h"
#include "kernels/modes/space.h"

struct working_space {
    struct mode_space base;
    struct pencil pencil;
    size_t order;
    bool is_buckling;
    struct nonzeros mass_pattern;
    struct working_matrix mass, metric;
    /* For each row the sum of |M(i,j)|, and the same of the metric. Rounding moves x^H M x by about
     * epsilon times the sum of these times |x(i)|^2. */
    scalar *mass_weights, *metric_weights;
    size_t locked, count, room;
    scalar *vectors, *duals; /* V, and the metric times V */
    size_t first_drawn;      /* the first vector that was lost and replaced, or more */
    long largest_theta;
    uint64_t random;
};

#define space_reserve SCALAR_NAME(space_reserve)
#define space_solve SCALAR_NAME(space_solve)
#define space_apply SCALAR_NAME(space_apply)
#define space_shares SCALAR_NAME(space_shares)
#define space_combine SCALAR_NAME(space_combine)
#define space_remove SCALAR_NAME(space_remove)
#define space_weigh SCALAR_NAME(space_weigh)
#define space_square SCALAR_NAME(space_square)
#define space_append SCALAR_NAME(space_append)
#define space_start SCALAR_NAME(space_start)
#define space_lanczos SCALAR_NAME(space_lanczos)
#define space_correct SCALAR_NAME(space_correct)

static inline scalar *space_column(const struct working_space *space, scalar *block, size_t j)
{
    return block + j * space->order;
}

static inline bool space_is_sound(const struct working_space *space)
{
    return space->pencil.task->result->ending.status == STATUS_OK;
}

void space_reserve(struct working_space *space, size_t room);
/* X = (K - shift M)^-1 X, and Y = T X. */
void space_solve(const struct working_space *space, scalar *x, size_t columns);
void space_apply(const struct working_space *space, scalar *y, const scalar *x, size_t columns);

/* A new array A^H X, where A has "count" columns. */
scalar *space_shares(const struct working_space *space, const scalar *a, size_t count,
                     const scalar *x, size_t columns);
/* C -= A B, where A has "depth" columns. */
void space_combine(const struct working_space *space, scalar *c, const scalar *a, const scalar *b,
                   size_t columns, size_t depth);
/* Takes the vectors from "first" to before "end" out of each column of X. */
void space_remove(const struct working_space *space, size_t first, size_t end, scalar *x,
                  size_t columns);
/* The exponent of the sum of weights(i) |x(i)|^2. */
long space_weigh(const struct working_space *space, const scalar *weights, const scalar *x);
/* Divides x by the power of two whose exponent is returned. Then "dual" is the metric times x, and
 * "square" is x^H dual. */
long space_square(const struct working_space *space, scalar *x, scalar *dual, real *square);

/* Orthonormalises the columns against all vectors, and adds them as active ones. A column that
 * holds nothing new gives way to a random one. Fewer are added if the metric has no more. The first
 * pass leaves out the vectors before "coupled", in which the columns should have no share. */
void space_append(struct working_space *space, const scalar *block, size_t columns, size_t coupled);

/* As in struct space_kernels. */
void space_start(struct mode_space *base, size_t count);
size_t space_lanczos(struct mode_space *base, size_t wanted);
void space_correct(struct mode_space *base, struct correction_block *block);
