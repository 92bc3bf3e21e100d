/* Sensitivities, by an adjoint solve for each quantity or from each mode's own vector. */
#include "harness/explain/sensitivity.h"

#include <math.h>
#include <stdlib.h>

#include "harness/explain/gradient.h"

/* The moduli in s(i) = left(i) (load(i) + sum entries(i,j) right(j)). */
struct terms {
    const struct pattern *pattern;
    long double *left, *load, *entries, *right;
};

static struct terms terms_new(const struct equations *equations)
{
    const size_t order = equations->pattern.order;
    return (struct terms){.pattern = &equations->pattern,
                          .left = allocate(order, sizeof(long double)),
                          .load = allocate(order, sizeof(long double)),
                          .entries = moduli_of(&equations->matrix, 0, equations->matrix.count),
                          .right = allocate(order, sizeof(long double))};
}

static void terms_free(struct terms *terms)
{
    free(terms->left);
    free(terms->load);
    free(terms->entries);
    free(terms->right);
}

static struct sensitivity sensitivity_new(struct pool *pool, const struct point *point)
{
    const struct sensitivity sensitivity = {
        pool_allocate(pool, point->outline.unknowns, sizeof(struct row_effect)),
        pool_allocate(pool, point->quantity_count, sizeof(long double))};
    for (size_t i = 0; i < point->quantity_count; i++)
        sensitivity.totals[i] = (long double)NAN;
    return sensitivity;
}

static void add_quantity(const struct sensitivity *sensitivity, size_t quantity,
                         const struct terms *terms)
{
    const struct pattern *pattern = terms->pattern;
    sensitivity->totals[quantity] = 0;
    for (size_t row = 0; row < pattern->order; row++) {
        struct row_effect effect = {terms->load[row], quantity, NO_UNKNOWN};
        long double largest = 0;
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++) {
            const long double term = terms->entries[at] * terms->right[pattern->column[at]];
            effect.size += term;
            if (term > largest && pattern->column[at] != row) {
                largest = term;
                effect.partner = pattern->column[at];
            }
        }
        effect.size *= terms->left[row];
        sensitivity->totals[quantity] += effect.size;
        if (effect.size > sensitivity->rows[row].size)
            sensitivity->rows[row] = effect;
    }
}

struct sensitivity sensitivity_of_solution(struct pool *pool, const struct point *point,
                                           const struct reference *reference,
                                           struct inverse *inverse, const long double *pivots)
{
    const struct sensitivity sensitivity = sensitivity_new(pool, point);
    const struct gradients gradients = gradients_find(pool, point, reference);
    struct terms terms = terms_new(&reference->equations);
    const size_t order = terms.pattern->order;
    for (size_t i = 0; i < order; i++) {
        long double *diagonal = &terms.entries[pattern_find(terms.pattern, i, i)];
        *diagonal = fmaxl(*diagonal, pivots[i]);
        terms.load[i] = vector_modulus(&reference->equations.load, i);
        terms.right[i] = vector_modulus(&reference->solution.values, i);
    }
    estimate *adjoint = allocate(order, sizeof *adjoint);
    for (size_t quantity = 0; quantity < point->quantity_count; quantity++) {
        if (gradients.kinds[quantity] == GRADIENT_NONE)
            continue;
        gradient_spell(&gradients, reference, quantity, adjoint);
        inverse_apply(inverse, true, adjoint);
        for (size_t i = 0; i < order; i++)
            terms.left[i] = cabsl(adjoint[i]);
        add_quantity(&sensitivity, quantity, &terms);
    }
    free(adjoint);
    terms_free(&terms);
    return sensitivity;
}

/* |x^H M x| */
static long double modal_mass(const struct reference *reference, size_t mode)
{
    const struct vector *modes = &reference->solution.values;
    const struct equations *equations = &reference->equations;
    const size_t order = equations->pattern.order;
    const struct vector x = {order, modes->bits, modes->re + mode * order,
                             modes->im ? modes->im + mode * order : NULL};
    struct vector product = vector_new(order, 64, modes->im);
    subtract_product(&product, &equations->pattern, &equations->mass, &x);
    estimate sum = 0;
    for (size_t i = 0; i < order; i++)
        sum += conjl(estimate_of(&x, i)) * estimate_of(&product, i);
    vector_free(&product);
    return cabsl(sum);
}

struct sensitivity sensitivity_of_modes(struct pool *pool, const struct point *point,
                                        const struct reference *reference)
{
    const struct sensitivity sensitivity = sensitivity_new(pool, point);
    const struct equations *equations = &reference->equations;
    struct terms terms = terms_new(equations);
    const size_t order = terms.pattern->order;
    for (size_t mode = 0; mode < point->outline.modes; mode++) {
        if (reference_is_zero(reference, mode))
            continue;
        const long double eigenvalue = vector_modulus(&reference->solution.eigenvalues, mode);
        const long double energy = 2 * eigenvalue * modal_mass(reference, mode);
        for (size_t at = 0; at < equations->matrix.count; at++)
            terms.entries[at] = vector_modulus(&equations->matrix, at) +
                                eigenvalue * vector_modulus(&equations->mass, at);
        for (size_t i = 0; i < order; i++) {
            terms.right[i] = vector_modulus(&reference->solution.values, mode * order + i);
            terms.left[i] = terms.right[i] / energy;
        }
        add_quantity(&sensitivity, mode, &terms);
    }
    terms_free(&terms);
    return sensitivity;
}
