/* Products with blocks of vectors, and block Gram-Schmidt in the metric. */
#include <stdlib.h>

#include "base/random.h"
#include "kernels/modes/working_space.h"
#include "kernels/profile/profile.h"

enum {
    CHUNK = 8,      /* columns that are orthonormalised together */
    MAX_PASSES = 3, /* twice is enough for a vector that is independent */
    MAX_DRAWS = 3,
    NOISE_BITS = 6,    /* a squared length within this of its rounding error is none */
    NEGATIVE_BITS = 4, /* a negative one beyond 2^-this of its terms is no rounding error */
    LEAST_LEAF = 8,
    TILE_ROWS = 1024 /* by CHUNK vectors, which stay in the cache */
};

/* Between columns of "rows" entries, and rows that are "width" apart. */
static void to_rows(scalar *to, size_t width, const scalar *from, size_t rows, size_t columns)
{
    const size_t done = columns == STRIP && width == STRIP ? rows - rows % 2 : 0;
    const scalar *starts[STRIP];
    for (size_t j = 0; j < STRIP; j++)
        starts[j] = from + (done ? j * rows : 0);
    block_transpose(done, to, starts);
    for (size_t i = done; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            scalar_set(&to[i * width + j], &from[j * rows + i]);
}

static void to_columns(scalar *to, const scalar *from, size_t width, size_t rows, size_t columns)
{
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            scalar_set(&to[j * rows + i], &from[i * width + j]);
}

/* In the hardware's own arithmetic, a whole strip of columns is quicker than a part of one. */
static size_t padded(size_t columns)
{
    const bool is_cheap = arithmetic_bytes(working_arithmetic) <= sizeof(double);
    return is_cheap && columns > 1 ? (columns + STRIP - 1) / STRIP * STRIP : columns;
}

static scalar *by_rows(const struct working_space *space, const scalar *x, size_t columns)
{
    const size_t width = padded(columns);
    scalar *rows = (width > columns ? scalars_new : scalars_unset)(space->order * width);
    to_rows(rows, width, x, space->order, columns);
    return rows;
}

void space_solve(const struct working_space *space, scalar *x, size_t columns)
{
    const struct working_factor *factor = space->pencil.factor;
    scalar *rows = by_rows(space, x, columns);
    factor->kernels->solve(factor, rows, padded(columns));
    to_columns(x, rows, padded(columns), space->order, columns);
    free(rows);
    space->pencil.task->result->iterations++;
}

void space_apply(const struct working_space *space, scalar *y, const scalar *x, size_t columns)
{
    for (size_t j = 0; j < columns; j++)
        hermitian_multiply(space_column(space, y, j), &space->mass, x + j * space->order);
    space_solve(space, y, columns);
}

/* sum -= A B. Long sums are halved, so that a narrow arithmetic does not lose the later terms. */
static void subtract_pairwise(struct block_shape shape, scalar *sum, const scalar *a,
                              const scalar *b)
{
    const size_t bits = (size_t)working_arithmetic->format.bits;
    if (shape.depth <= larger(LEAST_LEAF, bits * bits / 8)) {
        block_update(&shape, sum, a, b);
        return;
    }
    const size_t half = shape.depth / 2;
    scalar *first = scalars_new(shape.rows * shape.columns);
    shape.depth -= half;
    subtract_pairwise(shape, sum, a + half * shape.rows, b + half);
    shape.depth = half;
    subtract_pairwise(shape, first, a, b);
    for (size_t at = 0; at < shape.rows * shape.columns; at++)
        scalar_add(&sum[at], &first[at], &sum[at]);
    free(first);
}

/* Formed as the adjoint of X^H A, so that the columns of X lie across the lanes. */
scalar *space_shares(const struct working_space *space, const scalar *a, size_t count,
                     const scalar *x, size_t columns)
{
    const size_t width = padded(columns);
    scalar *adjoint = by_rows(space, x, columns);
    scalar *negated = scalars_new(count * width);
    scalar *shares = scalars_new(count * columns);
    scalars_conjugate(adjoint, space->order * width);
    subtract_pairwise((struct block_shape){.rows = width,
                                           .columns = count,
                                           .depth = space->order,
                                           .c_column = (ptrdiff_t)width,
                                           .a_depth = (ptrdiff_t)width,
                                           .b_depth = 1,
                                           .b_column = (ptrdiff_t)space->order},
                      negated, adjoint, a);
    to_columns(shares, negated, width, count, columns);
    scalars_conjugate(shares, count * columns);
    for (size_t at = 0; at < count * columns; at++)
        scalar_negate(&shares[at], &shares[at]);
    free(adjoint);
    free(negated);
    return shares;
}

void space_combine(const struct working_space *space, scalar *c, const scalar *a, const scalar *b,
                   size_t columns, size_t depth)
{
    const size_t order = space->order;
    for (size_t row = 0; row < order; row += TILE_ROWS)
        for (size_t k = 0; k < depth; k += CHUNK)
            block_update(&(struct block_shape){.rows = smaller(TILE_ROWS, order - row),
                                               .columns = columns,
                                               .depth = smaller(CHUNK, depth - k),
                                               .c_column = (ptrdiff_t)order,
                                               .a_depth = (ptrdiff_t)order,
                                               .b_depth = 1,
                                               .b_column = (ptrdiff_t)depth},
                         c + row, a + k * order + row, b + k);
}

void space_remove(const struct working_space *space, size_t first, size_t end, scalar *x,
                  size_t columns)
{
    if (first == end)
        return;
    scalar *shares =
        space_shares(space, space_column(space, space->duals, first), end - first, x, columns);
    space_combine(space, x, space_column(space, space->vectors, first), shares, columns,
                  end - first);
    free(shares);
}

long space_weigh(const struct working_space *space, const scalar *weights, const scalar *x)
{
    scalar *weighted = scalars_unset(space->order);
    for (size_t i = 0; i < space->order; i++)
        scalar_mul_real(&weighted[i], &x[i], scalar_part(&weights[i], 0));
    SCALAR(sum);
    scalars_dot(sum, x, weighted, space->order);
    free(weighted);
    return real_exponent(scalar_part(sum, 0));
}

long space_square(const struct working_space *space, scalar *x, scalar *dual, real *square)
{
    const long exponent = scalars_exponent(x, space->order);
    scalars_shift(x, space->order, -exponent);
    hermitian_multiply(dual, &space->metric, x);
    SCALAR(sum);
    scalars_dot(sum, x, dual, space->order);
    real_set(square, scalar_part(sum, 0));
    return exponent;
}

/* Takes the vectors from "first" on out of vector j, and gives it the length 1, or 0 if it has no
 * length of its own. True if it had at least half of the squared length 1. By Kahan and Parlett's
 * argument, one that had that length before is then orthogonal to working accuracy. */
static bool take_vector(const struct working_space *space, size_t first, size_t j)
{
    struct ending *ending = &space->pencil.task->result->ending;
    scalar *x = space_column(space, space->vectors, j);
    scalar *dual = space_column(space, space->duals, j);
    REAL(square);
    REAL(factor);
    space_remove(space, first, j, x, 1);
    const long scale = space_square(space, x, dual, square);
    const long left = real_exponent(square);
    const long share = left - space_weigh(space, space->metric_weights, x);
    const long margin = -higher(-NOISE_BITS, epsilon_exponent() / 4);
    const bool has_length = !real_is_zero(square) && share > epsilon_exponent() + margin;
    if (!real_is_finite(square))
        return ending_set(ending, STATUS_OVERFLOW, NO_UNKNOWN, "the iteration overflowed");
    if (has_length && real_is_negative(square) && share > -NEGATIVE_BITS && !space->is_buckling)
        return ending_set(ending, STATUS_BREAKDOWN, NO_UNKNOWN,
                          "the mass matrix is not positive semidefinite");
    if (has_length && !real_is_negative(square)) {
        real_sqrt(square, square);
        real_from_long(factor, 1);
        real_div(factor, factor, square);
    }
    scalars_scale(x, space->order, factor);
    scalars_scale(dual, space->order, factor);
    return !real_is_zero(factor) && left + 2 * scale >= 0;
}

/* Every unknown gets about the same share of the length. */
static void draw(struct working_space *space, scalar *x)
{
    NUMBER(entry, 64);
    scalars_clear(x, space->order);
    for (size_t i = 0; i < space->order; i++) {
        const real *weight = scalar_part(&space->metric_weights[i], 0);
        for (int part = 0; part < SCALAR_PARTS && !real_is_zero(weight); part++) {
            mpfr_set_si_2exp(entry, (long)random_next(&space->random),
                             -63 - real_exponent(weight) / 2, MPFR_RNDN);
            real_from_mpfr(scalar_part(&x[i], part), entry);
        }
    }
}

/* For a vector that two passes have left short. False if random ones are lost too. */
static bool rescue(struct working_space *space, size_t j)
{
    scalar *x = space_column(space, space->vectors, j);
    scalar *dual = space_column(space, space->duals, j);
    for (size_t draws = 0; draws <= MAX_DRAWS && space_is_sound(space); draws++) {
        for (size_t pass = 0; pass < MAX_PASSES; pass++)
            if (take_vector(space, 0, j))
                return true;
        space->first_drawn = smaller(space->first_drawn, j);
        /* With multipliers, K is a metric only on the images of T, which obey the constraints. */
        const bool constrained = space->is_buckling && space->pencil.task->multipliers;
        draw(space, constrained ? dual : x);
        if (constrained)
            space_apply(space, x, dual, 1);
        take_vector(space, j, j);
    }
    return false;
}

/* Classical Gram-Schmidt by blocks, done twice (Barlow and Smoktunowicz). False at the last. */
static bool append_chunk(struct working_space *space, const scalar *block, size_t columns,
                         size_t coupled)
{
    const size_t first = space->count;
    scalar *chunk = space_column(space, space->vectors, first);
    scalars_copy(chunk, block, columns * space->order);
    space_remove(space, coupled, first, chunk, columns);
    for (size_t j = first; j < first + columns; j++)
        take_vector(space, first, j);
    space_remove(space, 0, first, chunk, columns);
    for (size_t j = first; j < first + columns; j++) {
        if (!take_vector(space, first, j) && !rescue(space, j))
            return false;
        space->count++;
    }
    return space_is_sound(space);
}

void space_append(struct working_space *space, const scalar *block, size_t columns, size_t coupled)
{
    columns = smaller(columns, space->order - space->count);
    space_reserve(space, space->count + columns);
    space->first_drawn = SIZE_MAX;
    for (size_t j = 0; j < columns; j += CHUNK)
        if (!append_chunk(space, block + j * space->order, smaller(CHUNK, columns - j), coupled))
            return;
}

/* Images of T hold nothing that the mass cannot see, which would otherwise grow unnoticed. */
void space_start(struct mode_space *base, size_t count)
{
    struct working_space *space = (struct working_space *)base;
    count = smaller(count, space->order - space->locked);
    space->count = space->locked;
    space->largest_theta = -BOUNDLESS_EXPONENT;
    if (!count)
        return;
    scalar *drawn = scalars_new(space->order * count);
    scalar *images = scalars_new(space->order * count);
    for (size_t j = 0; j < count; j++)
        draw(space, space_column(space, drawn, j));
    space_remove(space, 0, space->locked, drawn, count);
    space_apply(space, images, drawn, count);
    space_append(space, images, count, 0);
    free(drawn);
    free(images);
}
