/* Linear algebra on a few modes, real or complex, in MPFR. */
#include "harness/measure/wide_modes.h"

#include <stdlib.h>

struct wide_pencil wide_pencil_of(const struct equations *equations)
{
    return (struct wide_pencil){equations, nonzeros_of(&equations->pattern, &equations->mass)};
}

void wide_pencil_free(struct wide_pencil *pencil)
{
    nonzeros_free(&pencil->mass);
}

struct vector solution_mode(const struct solution *solution, size_t mode)
{
    const size_t order = solution->values.count / solution->eigenvalues.count;
    return vector_part(&solution->values, mode * order, order);
}

static void add_products(const struct mode *modes, size_t count, const struct wide_pencil *pencil,
                         const struct vector *x, size_t bits)
{
    struct vector *products = allocate(2 * count, sizeof *products);
    for (size_t j = 0; j < count; j++) {
        products[j] = modes[j].minus_force;
        products[count + j] = modes[j].minus_momentum;
    }
    struct vector stiffness = pencil->equations->matrix;
    stiffness.bits = (mpfr_prec_t)smaller((size_t)stiffness.bits, bits);
    subtract_products(products, &pencil->equations->pattern, &stiffness, x, count);
    subtract_products(products + count, &pencil->mass.pattern, &pencil->mass.values, x, count);
    free(products);
}

struct mode *modes_new(const struct wide_pencil *pencil, const struct solution *solution,
                       size_t first, size_t count, mpfr_prec_t bits)
{
    struct mode *modes = allocate(count, sizeof *modes);
    struct vector *shapes = allocate(count, sizeof *shapes);
    for (size_t j = 0; j < count; j++) {
        const struct vector shape = solution_mode(solution, first + j);
        modes[j] = (struct mode){vector_copy(&shape, bits), vector_new(shape.count, bits, shape.im),
                                 vector_new(shape.count, bits, shape.im)};
        shapes[j] = shape.bits < bits ? shape : modes[j].shape; /* shorter is quicker */
    }
    add_products(modes, count, pencil, shapes, SIZE_MAX);
    free(shapes);
    return modes;
}

void modes_free(struct mode *modes, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        vector_free(&modes[j].shape);
        vector_free(&modes[j].minus_force);
        vector_free(&modes[j].minus_momentum);
    }
    free(modes);
}

static void scale(struct vector *x, mpfr_srcptr factor)
{
    for (size_t i = 0; i < x->count; i++) {
        mpfr_mul(x->re + i, x->re + i, factor, MPFR_RNDN);
        if (x->im)
            mpfr_mul(x->im + i, x->im + i, factor, MPFR_RNDN);
    }
}

void modes_add(struct mode *modes, size_t count, const struct wide_pencil *pencil,
               const struct vector *steps, size_t bits)
{
    for (size_t j = 0; j < count; j++)
        vector_add(&modes[j].shape, &steps[j]);
    add_products(modes, count, pencil, steps, bits);
}

/* y += sign a b */
static void accumulate(mpfr_ptr y, int sign, mpfr_srcptr a, mpfr_srcptr b)
{
    NUMBER(product, mpfr_get_prec(y));
    mpfr_mul(product, a, b, MPFR_RNDN);
    (sign > 0 ? mpfr_add : mpfr_sub)(y, y, product, MPFR_RNDN);
}

void set_negated_dot(struct vector *result, size_t at, const struct vector *a,
                     const struct vector *b)
{
    mpfr_set_zero(result->re + at, 1);
    for (size_t i = 0; i < a->count; i++)
        accumulate(result->re + at, -1, a->re + i, b->re + i);
    if (!a->im)
        return;
    mpfr_set_zero(result->im + at, 1);
    for (size_t i = 0; i < a->count; i++) {
        accumulate(result->re + at, -1, a->im + i, b->im + i);
        accumulate(result->im + at, -1, a->re + i, b->im + i);
        accumulate(result->im + at, 1, a->im + i, b->re + i);
    }
}

void subtract_multiple(struct vector *y, const struct vector *x, const struct vector *factors,
                       size_t at)
{
    for (size_t i = 0; i < y->count; i++) {
        accumulate(y->re + i, -1, x->re + i, factors->re + at);
        if (y->im)
            accumulate(y->im + i, -1, x->im + i, factors->re + at);
        if (y->im && factors->im) {
            accumulate(y->re + i, 1, x->im + i, factors->im + at);
            accumulate(y->im + i, -1, x->re + i, factors->im + at);
        }
    }
}

/* Entry i of mode j's product, and its mirror image, become a^H b. */
static void set_pair(struct vector *of_j, size_t i, struct vector *of_i, size_t j,
                     const struct vector *a, const struct vector *b)
{
    set_negated_dot(of_j, i, a, b);
    mpfr_neg(of_j->re + i, of_j->re + i, MPFR_RNDN);
    mpfr_set(of_i->re + j, of_j->re + i, MPFR_RNDN);
    if (a->im) {
        mpfr_set(of_i->im + j, of_j->im + i, MPFR_RNDN);
        mpfr_neg(of_j->im + i, of_j->im + i, MPFR_RNDN);
    }
}

struct mode *modes_projected(const struct mode *modes, size_t count)
{
    struct mode *small = allocate(count, sizeof *small);
    const struct vector *like = &modes->shape;
    for (size_t j = 0; j < count; j++) {
        small[j] = (struct mode){vector_new(count, like->bits, like->im),
                                 vector_new(count, like->bits, like->im),
                                 vector_new(count, like->bits, like->im)};
        mpfr_set_ui(small[j].shape.re + j, 1, MPFR_RNDN);
        for (size_t i = 0; i <= j; i++) {
            set_pair(&small[j].minus_force, i, &small[i].minus_force, j, &modes[i].shape,
                     &modes[j].minus_force);
            set_pair(&small[j].minus_momentum, i, &small[i].minus_momentum, j, &modes[i].shape,
                     &modes[j].minus_momentum);
        }
    }
    return small;
}

void modes_orthonormalise(struct mode *modes, size_t count)
{
    struct vector share = vector_new(1, modes->shape.bits, modes->shape.im);
    for (struct mode *mode = modes; mode < modes + count; mode++) {
        for (const struct mode *earlier = modes; earlier < mode; earlier++) {
            set_negated_dot(&share, 0, &earlier->shape, &mode->minus_momentum);
            subtract_multiple(&mode->shape, &earlier->shape, &share, 0);
            subtract_multiple(&mode->minus_force, &earlier->minus_force, &share, 0);
            subtract_multiple(&mode->minus_momentum, &earlier->minus_momentum, &share, 0);
        }
        set_negated_dot(&share, 0, &mode->shape, &mode->minus_momentum);
        mpfr_rec_sqrt(share.re, share.re, MPFR_RNDN);
        scale(&mode->shape, share.re);
        scale(&mode->minus_force, share.re);
        scale(&mode->minus_momentum, share.re);
    }
    vector_free(&share);
}

struct vector modes_stiffness(const struct mode *modes, size_t count)
{
    struct vector matrix = vector_new(count * count, modes->shape.bits, modes->shape.im);
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < count; i++)
            set_negated_dot(&matrix, j * count + i, &modes[i].shape, &modes[j].minus_force);
    return matrix;
}

long double modes_distance(const struct mode *x, const struct solution *solution, size_t first,
                           size_t end)
{
    struct vector left = vector_copy(&x->shape, x->shape.bits);
    struct vector share = vector_new(1, left.bits, left.im);
    for (size_t mode = first; mode < end; mode++) {
        const struct vector shape = solution_mode(solution, mode);
        set_negated_dot(&share, 0, &shape, &x->minus_momentum);
        subtract_multiple(&left, &shape, &share, 0);
    }
    const long double distance = vector_largest(&left, NULL) / vector_largest(&x->shape, NULL);
    vector_free(&left);
    vector_free(&share);
    return distance;
}
