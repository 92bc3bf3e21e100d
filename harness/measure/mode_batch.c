/* The wide half of the refinement of modes. */
#include "harness/measure/mode_batch.h"

#include <limits.h>
#include <stdlib.h>

#include "kernels/modes/jacobi.h"

enum {
    LEAST_GAIN = 8, /* bits in two steps, or the factor is too poor */
    SPARE_GAIN = 6, /* asked of a step beyond what the one before it gave */
    CHECK_GAIN = 8,
    PRODUCT_GUARD = 40
};

/* One for each mode of a batch. */
struct member {
    struct mode *mode;    /* in one array with the others' */
    size_t place;         /* in a solution */
    size_t first, count;  /* its cluster, among the members */
    struct vector column; /* of L */
    long length, scale;   /* the exponents of its scaled shape, and of the terms of its residual */
};

static size_t size_of(const struct mode_batch *batch)
{
    return batch->range.end - batch->range.first;
}

/* The scaled K is near 1, but lambda M may be far larger. */
static long scale_of(const struct modal_task *task, const struct member *member,
                     mpfr_srcptr eigenvalue)
{
    return mpfr_regular_p(eigenvalue)
               ? higher(member->length, scaled_exponent(task, &member->mode->minus_momentum, 1) +
                                            mpfr_get_exp(eigenvalue))
               : member->length;
}

static struct member *members_of(const struct mode_batch *batch, const struct solution *solution,
                                 mpfr_prec_t bits)
{
    const struct mode_window *window = batch->task->window;
    struct member *members = allocate(size_of(batch), sizeof *members);
    struct mode *modes = modes_new(batch->pencil, solution, batch->range.first - window->first,
                                   size_of(batch), bits);
    struct mode_range cluster = {0};
    for (size_t j = 0, mode = batch->range.first; mode < batch->range.end; j++, mode++) {
        if (mode >= cluster.end)
            cluster = window_cluster(window, mode);
        const size_t place = mode - window->first;
        struct member *member = &members[j];
        *member = (struct member){
            .mode = &modes[j],
            .place = place,
            .first = cluster.first - batch->range.first,
            .count = cluster.end - cluster.first,
            .column = vector_new(cluster.end - cluster.first, bits, solution->values.im)};
        mpfr_set(member->column.re + j - member->first, solution->eigenvalues.re + place,
                 MPFR_RNDN);
        member->length = scaled_exponent(batch->task, &modes[j].shape, -1);
        member->scale = scale_of(batch->task, member, solution->eigenvalues.re + place);
    }
    return members;
}

static void members_free(const struct mode_batch *batch, struct member *members)
{
    modes_free(members->mode, size_of(batch));
    for (size_t j = 0; j < size_of(batch); j++)
        vector_free(&members[j].column);
    free(members);
}

/* A new vector of the factor's width, which is all of it that a step can use. */
static struct vector residual_of(const struct mode_batch *batch, const struct member *members,
                                 const struct member *member, struct vector *room)
{
    vector_scale(room, &member->mode->minus_force, 0);
    for (size_t i = 0; i < member->count; i++)
        subtract_multiple(room, &members[member->first + i].mode->minus_momentum, &member->column,
                          i);
    return vector_copy(room, batch->task->request->arithmetic->format.bits);
}

/* The products stay right to well below 2^enough of their terms. */
static void apply(const struct mode_batch *batch, struct member *members,
                  const struct correction *corrections, long enough)
{
    struct vector *steps = allocate(size_of(batch), sizeof *steps);
    long bits = 0;
    for (size_t j = 0; j < size_of(batch); j++) {
        steps[j] = corrections[j].step;
        bits =
            higher(bits, scaled_exponent(batch->task, &steps[j], -1) - members[j].length - enough);
        vector_add(&members[j].column, &corrections[j].drift);
    }
    modes_add(members->mode, size_of(batch), batch->pencil, steps, (size_t)bits + PRODUCT_GUARD);
    free(steps);
}

/* A new array with only the residuals. "size" gets the exponent of the largest, scaled. */
static struct correction *corrections_of(const struct mode_batch *batch,
                                         const struct member *members, long *size)
{
    struct correction *corrections = allocate(size_of(batch), sizeof *corrections);
    const struct vector *like = &members->mode->shape;
    struct vector room = vector_new(like->count, like->bits, like->im);
    *size = -BOUNDLESS_EXPONENT;
    for (size_t j = 0; j < size_of(batch); j++) {
        corrections[j].residual = residual_of(batch, members, &members[j], &room);
        *size = higher(*size, scaled_exponent(batch->task, &corrections[j].residual, 1) -
                                  members[j].scale);
    }
    vector_free(&room);
    return corrections;
}

static void corrections_free(const struct mode_batch *batch, struct correction *corrections)
{
    for (size_t j = 0; j < size_of(batch); j++) {
        vector_free(&corrections[j].residual);
        vector_free(&corrections[j].step);
        vector_free(&corrections[j].drift);
    }
    free(corrections);
}

/* Returns the size of the residuals. If that is above "enough", takes a step of at most so many
 * bits. */
static long step(const struct mode_batch *batch, struct member *members, long enough, long gain)
{
    long size = 0;
    struct correction *corrections = corrections_of(batch, members, &size);
    if (size > enough && size < BOUNDLESS_EXPONENT / 2) {
        correction_solve(batch->task, batch->range, -higher(-gain, enough - size - SPARE_GAIN),
                         corrections);
        apply(batch, members, corrections, enough);
    }
    corrections_free(batch, corrections);
    return size;
}

static bool converge(const struct mode_batch *batch, struct member *members, long goal)
{
    const long bits = batch->task->request->arithmetic->format.bits;
    const long most = bits - LEAST_GAIN;
    long earlier[2] = {BOUNDLESS_EXPONENT / 2, BOUNDLESS_EXPONENT / 2};
    for (size_t steps = 0;; steps++) {
        const long gained = steps < 2 ? most : earlier[steps % 2] - earlier[(steps + 1) % 2];
        const long size =
            step(batch, members, -goal, -higher(-most, -higher(gained, LEAST_GAIN) - SPARE_GAIN));
        if (size <= -goal)
            return true;
        if (size > earlier[steps % 2] - LEAST_GAIN)
            return false;
        earlier[steps % 2] = size;
    }
}

/* Resolves a cluster into eigenpairs, by Rayleigh and Ritz, and puts them at their places. The
 * solution need have no vectors. */
static void store(const struct member *members, const struct solution *solution)
{
    static jacobi_function *const jacobi[ENGINE_COUNT][FIELD_COUNT] =
        SCALAR_TABLE(jacobi_of_vector);
    const size_t count = members->count;
    struct mode *small = modes_projected(members->mode, count);
    modes_orthonormalise(small, count);
    struct vector stiffness = modes_stiffness(small, count);
    struct vector descending;
    struct vector rotation;
    const struct arithmetic wide = arithmetic_mpfr(stiffness.bits);
    const struct arithmetic *previous = arithmetic_enter(&wide);
    jacobi[wide.engine][stiffness.im ? FIELD_COMPLEX : FIELD_REAL](&stiffness, count, &descending,
                                                                   &rotation);
    arithmetic_enter(previous);
    for (size_t j = 0; j < count; j++) {
        const size_t place = members[count - 1 - j].place;
        mpfr_set(solution->eigenvalues.re + place, descending.re + j, MPFR_RNDN);
        struct vector shares = vector_new(count, stiffness.bits, stiffness.im);
        for (size_t i = 0; i < count; i++)
            subtract_multiple(&shares, &small[i].shape, &rotation, j * count + i);
        vector_negate(&shares);
        for (size_t i = 0; solution->values.count && i < count; i++) {
            struct vector shape = solution_mode(solution, place);
            subtract_multiple(&shape, &members->mode[i].shape, &shares, i);
        }
        vector_free(&shares);
    }
    modes_free(small, count);
    vector_free(&stiffness);
    vector_free(&descending);
    vector_free(&rotation);
}

bool mode_batch_refine(const struct mode_batch *batch, long goal, const struct solution *solution)
{
    struct member *members =
        members_of(batch, &batch->task->result->solution, solution->values.bits);
    const bool converged = converge(batch, members, goal);
    for (size_t j = 0; converged && j < size_of(batch); j += members[j].count)
        store(&members[j], solution);
    members_free(batch, members);
    return converged;
}

/* Finds a step and its distances. One below 2^-(3/4 of the width) need not be taken, since it moves
 * the eigenvalues only by its square. True if that is so. */
static bool step_is_slight(const struct mode_batch *batch, struct member *members,
                           long double *distances)
{
    long size = 0;
    struct correction *corrections = corrections_of(batch, members, &size);
    const bool has_step = labs(size) < BOUNDLESS_EXPONENT / 2;
    bool is_slight = has_step;
    if (has_step)
        correction_solve(batch->task, batch->range, CHECK_GAIN, corrections);
    for (size_t j = 0; is_slight && j < size_of(batch); j++) {
        const struct vector *shape = &members[j].mode->shape;
        distances[members[j].place] =
            vector_largest(&corrections[j].step, NULL) / vector_largest(shape, NULL);
        is_slight = distances[members[j].place] <= ldexpl(1, (int)(-3 * shape->bits / 4));
    }
    if (has_step && !is_slight)
        apply(batch, members, corrections, -BOUNDLESS_EXPONENT / 2);
    corrections_free(batch, corrections);
    return is_slight;
}

void mode_batch_confirm(const struct mode_batch *batch, const struct solution *solution,
                        const struct solution *check, long double *distances)
{
    struct member *members = members_of(batch, solution, batch->pencil->equations->matrix.bits);
    const bool is_slight = step_is_slight(batch, members, distances);
    for (size_t j = 0; j < size_of(batch); j++) {
        const size_t first = members[members[j].first].place;
        if (members[j].first == j)
            store(&members[j], check);
        if (!is_slight)
            distances[members[j].place] =
                modes_distance(members[j].mode, solution, first, first + members[j].count);
    }
    members_free(batch, members);
}
