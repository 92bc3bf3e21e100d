/* The life of a space, and its step of subspace iteration. */
#include <stdlib.h>

#include "kernels/modes/jacobi.h"
#include "kernels/modes/working_space.h"

enum {
    NOISE_BITS = 3 /* a theta within this of the largest one's rounding error may be zero */
};

static scalar *row_sums(const struct working_matrix *matrix)
{
    const struct pattern *pattern = matrix->pattern;
    scalar *sums = scalars_new(pattern->order);
    REAL(size);
    for (size_t row = 0; row < pattern->order; row++)
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++) {
            scalar_size(size, &matrix->values[at]);
            real_add(scalar_part(&sums[row], 0), scalar_part(&sums[row], 0), size);
        }
    return sums;
}

static struct mode_space *create(struct modal_task *task)
{
    const struct equations *equations = task->request->equations;
    struct working_space *space = allocate(1, sizeof *space);
    *space =
        (struct working_space){.base = {&SCALAR_NAME(space_kernels)},
                               .pencil = pencil_new(task),
                               .order = equations->pattern.order,
                               .is_buckling = equations->traits.is_buckling,
                               .mass_pattern = nonzeros_of(&equations->pattern, &equations->mass),
                               .random = task->request->seed};
    space->mass = pencil_load(task, &space->mass_pattern.pattern, &space->mass_pattern.values,
                              task->mass_exponent);
    space->metric = space->is_buckling ? space->pencil.stiffness : space->mass;
    space->mass_weights = row_sums(&space->mass);
    space->metric_weights = row_sums(&space->metric);
    return &space->base;
}

static void destroy(struct mode_space *base)
{
    struct working_space *space = (struct working_space *)base;
    pencil_free(&space->pencil);
    nonzeros_free(&space->mass_pattern);
    free(space->mass.values);
    free(space->mass_weights);
    free(space->metric_weights);
    free(space->vectors);
    free(space->duals);
    free(space);
}

static scalar *enlarged(const struct working_space *space, scalar *block)
{
    scalar *copy = scalars_unset(space->order * space->room);
    scalars_copy(copy, block, space->order * space->count);
    free(block);
    return copy;
}

void space_reserve(struct working_space *space, size_t room)
{
    if (room <= space->room)
        return;
    space->room = room;
    space->vectors = enlarged(space, space->vectors);
    space->duals = enlarged(space, space->duals);
}

static bool factor(struct mode_space *base, struct shift_trial *trial)
{
    struct pencil *pencil = &((struct working_space *)base)->pencil;
    REAL(shift);
    real_from_mpfr(shift, trial->shift);
    real_to_mpfr(trial->shift, shift);
    pencil->analysis = trial->analysis;
    pencil->analysis.only_inertia = trial->keep == KEEP_NEVER;
    if (trial->keep == KEEP_INSTEAD) {
        working_factor_free(pencil->factor);
        pencil->factor = NULL;
    }
    const uint64_t fault = trial->keep == KEEP_NEVER ? 0 : pencil->task->request->fault;
    struct working_factor *made =
        pencil_factor_at(pencil, shift, trial->slack * (1L << SLACK_BITS), fault, &trial->ending);
    if (!made)
        return false;
    if (trial->analysis.method->gives_inertia) {
        const struct inertia inertia = made->kernels->inertia(made);
        trial->negative = inertia.negative;
        trial->ending.unknown = inertia.first_negative;
    }
    const bool kept = trial->keep == KEEP_ALWAYS || trial->keep == KEEP_INSTEAD ||
                      (trial->keep == KEEP_IF_EXPECTED && trial->negative == trial->expected);
    working_factor_free(kept ? pencil->factor : made);
    if (kept) {
        pencil->factor = made;
        real_set(pencil->shift, shift);
    }
    return true;
}

/* epsilon (|x|^2 + max(|lambda|, |shift|) |x|^T |M| |x|) / x^H M x, within a small factor. For
 * buckling it is x^H K x that is 1, so that x^H M x = 1 / lambda. */
static long noise_of(const struct working_space *space, const real *eigenvalue, const scalar *x)
{
    REAL(length);
    scalars_norm(length, x, space->order);
    const long size = real_exponent(eigenvalue);
    const long from_mass = higher(size, real_exponent(space->pencil.shift)) +
                           space_weigh(space, space->mass_weights, x) - 1;
    return epsilon_exponent() + higher(2 * real_exponent(length) - 1, from_mass) +
           (space->is_buckling ? size : 0);
}

/* Takes the parts of the images that lay outside the space, and spoils them. */
static struct ritz_pairs judge(const struct working_space *space, const real *thetas,
                               scalar *outside, size_t count)
{
    struct ritz_pairs ritz = {.eigenvalues =
                                  vector_new(count, working_arithmetic->format.bits, false),
                              .pairs = allocate(count, sizeof *ritz.pairs),
                              .largest_theta = space->largest_theta,
                              .least_image = BOUNDLESS_EXPONENT};
    const size_t intact = smaller(space->count, space->first_drawn) - space->locked;
    scalar *dual = scalars_new(space->order);
    REAL(square);
    REAL(eigenvalue);
    for (size_t j = 0; j < count; j++) {
        const long scale = space_square(space, space_column(space, outside, j), dual, square);
        const long length = scale + real_exponent(square) / 2;
        const long theta = real_exponent(&thetas[j]);
        ritz.least_image = -higher(-ritz.least_image, -higher(theta, length));
        pencil_eigenvalue(eigenvalue, &space->pencil, &thetas[j]);
        if (ritz.count < j || j >= intact || real_is_negative(&thetas[j]) ||
            theta <= space->largest_theta + epsilon_exponent() + NOISE_BITS ||
            !real_is_finite(eigenvalue))
            continue;
        real_to_mpfr(ritz.eigenvalues.re + j, eigenvalue);
        ritz.pairs[ritz.count++] = (struct ritz_pair){
            theta, length - theta,
            noise_of(space, eigenvalue, space_column(space, space->vectors, space->locked + j))};
    }
    free(dual);
    if (space->count == space->order)
        ritz.least_image = -BOUNDLESS_EXPONENT;
    return ritz;
}

/* With the images Z = T V and the projection H = S Theta S^H of T, the new vectors are Z S, and
 * (Z - V H) S is what of them lay outside. The error of each theta is of second order in that. */
static struct ritz_pairs step(struct mode_space *base)
{
    struct working_space *space = (struct working_space *)base;
    const size_t count = space->count - space->locked;
    const size_t entries = space->order * count;
    if (!count || !space_is_sound(space))
        return (struct ritz_pairs){0};
    scalar *images = scalars_new(entries);
    scalar *turned = scalars_new(entries);
    scalar *rotation = scalars_new(count * count);
    real *thetas = reals_new(count);
    space_apply(space, images, space_column(space, space->vectors, space->locked), count);
    space_remove(space, 0, space->locked, images, count);
    scalar *projected =
        space_shares(space, space_column(space, space->duals, space->locked), count, images, count);
    jacobi_diagonalise(projected, count, thetas, rotation);
    space->largest_theta = higher(space->largest_theta,
                                  higher(real_exponent(thetas), real_exponent(&thetas[count - 1])));
    space_combine(space, turned, images, rotation, count, count);
    scalars_copy(images, turned, entries);
    for (int pass = 0; pass < 2; pass++) /* one leaves too much if the metric is ill-conditioned */
        space_remove(space, 0, space->count, images, count);
    space->count = space->locked;
    space_append(space, turned, count, 0);
    const struct ritz_pairs ritz = judge(space, thetas, images, count);
    free(images);
    free(turned);
    free(rotation);
    free(thetas);
    free(projected);
    return ritz;
}

static void lock(struct mode_space *base, size_t count)
{
    ((struct working_space *)base)->locked += count;
}

static struct vector finish(struct mode_space *base, const size_t *columns, size_t count)
{
    struct working_space *space = (struct working_space *)base;
    const struct pencil *pencil = &space->pencil;
    scalar *modes = scalars_new(space->order * count);
    SCALAR(square);
    REAL(factor);
    for (size_t j = 0; j < count; j++) {
        scalar *x = space_column(space, modes, j);
        scalar *dual = space_column(space, space->duals, j);
        scalars_copy(x, space_column(space, space->vectors, columns[j]), space->order);
        hermitian_multiply(dual, &space->mass, x);
        scalars_dot(square, x, dual, space->order);
        real_sqrt(scalar_part(square, 0), scalar_part(square, 0));
        real_from_long(factor, 1);
        real_div(factor, factor, scalar_part(square, 0));
        scalars_scale(x, space->order, factor);
        scalars_scale(dual, space->order, factor);
    }
    scalars_copy(space->vectors, modes, space->order * count);
    space->locked = space->count = count;
    pencil_note_time(pencil);
    if (pencil->task->result->factor_trace)
        pencil->factor->kernels->trace(pencil->factor, pencil->task->result->factor_trace);
    return scalars_into_vector(modes, space->order * count);
}

const struct space_kernels SCALAR_NAME(space_kernels) = {
    create, factor, space_start, space_lanczos, step, lock, finish, space_correct, destroy};
