/* Block Lanczos with full reorthogonalisation and thick restarts (Wu and Simon).
 *
 * Each block of active vectors is the images under T of the one before, made orthogonal to all
 * earlier vectors. With V the vectors whose images were taken, and W the newest block,
 *
 *     T V = V H + W C,
 *
 * where H is block tridiagonal. If H s = theta s, then the Ritz vector V s has the residual W C s,
 * whose length is that of C s. A restart keeps the Ritz vectors of the largest theta, and W. The
 * relation then holds again, with a diagonal H. */
#include <stdlib.h>

#include "kernels/modes/householder.h"
#include "kernels/modes/working_space.h"

enum {
    SPREAD_BITS = 8, /* no residual need fall below epsilon times 2^-this of the largest theta */
    LEAST_GAIN = 3,  /* bits from one restart to the next; if less, a nearer shift is better */
    PATIENCE = 2
};

struct lanczos {
    struct working_space *space;
    struct lanczos_sizes sizes;
    size_t expanded;   /* the columns of V */
    size_t coupled;    /* the first vector in which the images of W have more than rounding */
    size_t stride;     /* of the next */
    scalar *projected; /* the lower triangle of H, and C beneath it */
    /* From the latest restart. */
    size_t converged;
    long residual; /* of the first pair that has not, relative to its theta */
};

static size_t newest_count(const struct lanczos *lanczos)
{
    return lanczos->space->count - lanczos->space->locked - lanczos->expanded;
}

static void expand(struct lanczos *lanczos)
{
    struct working_space *space = lanczos->space;
    const size_t first = space->locked + lanczos->expanded;
    const size_t columns = newest_count(lanczos);
    scalar *images = scalars_unset(space->order * columns);
    space_apply(space, images, space_column(space, space->vectors, first), columns);
    space_append(space, images, columns, lanczos->coupled);
    lanczos->coupled = first;
    const size_t rows = space->count - first;
    scalar *shares =
        space_shares(space, space_column(space, space->duals, first), rows, images, columns);
    scalar *corner = lanczos->projected + lanczos->expanded * (lanczos->stride + 1);
    for (size_t j = 0; j < columns; j++)
        scalars_copy(corner + j * lanczos->stride, shares + j * rows, rows);
    lanczos->expanded += columns;
    free(shares);
    free(images);
}

/* The block [V W] becomes [-V S, W]. */
static void compress(const struct lanczos *lanczos, scalar *block, const scalar *rotation,
                     size_t kept)
{
    const struct working_space *space = lanczos->space;
    const size_t newest = newest_count(lanczos);
    scalar *active = space_column(space, block, space->locked);
    scalar *copy = scalars_new(space->order * (kept + newest));
    space_combine(space, copy, active, rotation, kept, lanczos->expanded);
    scalars_copy(space_column(space, copy, kept), space_column(space, active, lanczos->expanded),
                 space->order * newest);
    scalars_copy(active, copy, space->order * (kept + newest));
    free(copy);
}

/* H becomes diag(theta) and C becomes -C S, which tells how far each pair has converged. */
static void project_anew(struct lanczos *lanczos, const real *thetas, const scalar *rotation,
                         size_t kept)
{
    const size_t stride = lanczos->stride;
    const size_t newest = newest_count(lanczos);
    scalar *projected = scalars_new(stride * stride);
    if (newest)
        block_update(&(struct block_shape){.rows = newest,
                                           .columns = kept,
                                           .depth = lanczos->expanded,
                                           .c_column = (ptrdiff_t)stride,
                                           .a_depth = (ptrdiff_t)stride,
                                           .b_depth = 1,
                                           .b_column = (ptrdiff_t)lanczos->expanded},
                     projected + kept, lanczos->projected + lanczos->expanded, rotation);
    const long least_scale = lanczos->space->largest_theta - SPREAD_BITS;
    lanczos->converged = 0;
    for (size_t j = 0; j < kept; j++) {
        scalar_from_real(&projected[j * (stride + 1)], &thetas[j]);
        if (lanczos->converged < j)
            continue;
        lanczos->residual = scalars_exponent(projected + j * stride + kept, newest) -
                            higher(real_exponent(&thetas[j]), least_scale);
        lanczos->converged += lanczos->residual < epsilon_exponent();
    }
    free(lanczos->projected);
    lanczos->projected = projected;
}

static bool restart(struct lanczos *lanczos)
{
    struct working_space *space = lanczos->space;
    const size_t size = lanczos->expanded;
    const size_t kept = smaller(lanczos->sizes.kept, size);
    scalar *full = scalars_new(size * size);
    scalar *rotation = scalars_new(size * kept);
    real *thetas = reals_new(kept);
    for (size_t j = 0; j < size; j++)
        for (size_t i = j; i < size; i++) {
            scalar_set(&full[j * size + i], &lanczos->projected[j * lanczos->stride + i]);
            scalar_conjugate(&full[i * size + j], &full[j * size + i]);
        }
    space->largest_theta = higher(space->largest_theta, scalars_exponent(full, size * size));
    const bool solved = householder_largest(full, size, kept, thetas, rotation,
                                            &space->pencil.task->result->ending);
    if (solved) {
        for (size_t j = 0; j < kept; j++)
            householder_back(full, size, rotation + j * size);
        compress(lanczos, space->vectors, rotation, kept);
        compress(lanczos, space->duals, rotation, kept);
        project_anew(lanczos, thetas, rotation, kept);
        space->count -= size - kept;
        lanczos->expanded = kept;
        lanczos->coupled = 0;
    }
    free(full);
    free(rotation);
    free(thetas);
    return solved;
}

size_t space_lanczos(struct mode_space *base, size_t wanted)
{
    struct working_space *space = (struct working_space *)base;
    struct lanczos lanczos = {space, lanczos_sizes(wanted), .residual = BOUNDLESS_EXPONENT};
    lanczos.stride = smaller(lanczos.sizes.most + lanczos.sizes.block, space->order);
    lanczos.projected = scalars_new(lanczos.stride * lanczos.stride);
    space_reserve(space, smaller(space->locked + lanczos.stride, space->order));
    space_start(base, lanczos.sizes.block);
    for (size_t idle = 0;
         idle < PATIENCE && lanczos.converged < wanted && newest_count(&lanczos);) {
        while (space_is_sound(space) && newest_count(&lanczos) &&
               space->count - space->locked <= lanczos.sizes.most)
            expand(&lanczos);
        const struct lanczos before = lanczos;
        if (!space_is_sound(space) || !restart(&lanczos))
            break;
        idle += lanczos.converged < before.converged ||
                (lanczos.converged == before.converged &&
                 lanczos.residual > before.residual - LEAST_GAIN);
    }
    space->count = space->locked + lanczos.expanded;
    free(lanczos.projected);
    return lanczos.converged;
}
