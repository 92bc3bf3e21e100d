/* Sensitivities, by an adjoint solve for each quantity or from each mode's own vector. */
#include "harness/explain/sensitivity.h"

#include <math.h>

#include "harness/explain/gradient.h"

/* The moduli in s(i) = left(i) (load(i) + sum entries(i,j) right(j)). */
struct terms {
    const struct pattern *pattern;
    long double *left, *load, *entries, *right;
};

static struct terms terms_new(struct pool *pool, const struct pattern *pattern, long double *load,
                              long double *entries)
{
    return (struct terms){pattern, pool_allocate(pool, pattern->order, sizeof(long double)), load,
                          entries, pool_allocate(pool, pattern->order, sizeof(long double))};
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
        struct row_effect effect = {terms->load ? terms->load[row] : 0, quantity, NO_UNKNOWN};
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
                                           const struct entry_errors *errors,
                                           struct inverse *inverse)
{
    const struct sensitivity sensitivity = sensitivity_new(pool, point);
    const struct gradients gradients = gradients_find(pool, point, reference);
    const size_t order = point->outline.unknowns;
    const struct terms terms =
        terms_new(pool, &reference->equations.pattern, errors->load, errors->matrix);
    for (size_t i = 0; i < order; i++)
        terms.right[i] = vector_modulus(&reference->solution.values, i);
    estimate *adjoint = pool_allocate(pool, order, sizeof *adjoint);
    for (size_t quantity = 0; quantity < point->quantity_count; quantity++) {
        if (gradients.kinds[quantity] == GRADIENT_NONE)
            continue;
        gradient_spell(&gradients, reference, quantity, adjoint);
        inverse_apply(inverse, true, adjoint);
        for (size_t i = 0; i < order; i++)
            terms.left[i] = cabsl(adjoint[i]);
        add_quantity(&sensitivity, quantity, &terms);
    }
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
                                        const struct reference *reference,
                                        const struct entry_errors *errors)
{
    const struct sensitivity sensitivity = sensitivity_new(pool, point);
    const struct equations *equations = &reference->equations;
    const size_t order = point->outline.unknowns;
    const struct terms terms =
        terms_new(pool, &equations->pattern, NULL,
                  pool_allocate(pool, equations->matrix.count, sizeof(long double)));
    for (size_t mode = 0; mode < point->outline.modes; mode++) {
        if (reference_is_zero(reference, mode))
            continue;
        const long double eigenvalue = vector_modulus(&reference->solution.eigenvalues, mode);
        const long double energy = 2 * eigenvalue * modal_mass(reference, mode);
        for (size_t at = 0; at < equations->matrix.count; at++)
            terms.entries[at] = errors->matrix[at] + eigenvalue * errors->mass[at];
        for (size_t i = 0; i < order; i++) {
            terms.right[i] = vector_modulus(&reference->solution.values, mode * order + i);
            terms.left[i] = terms.right[i] / energy;
        }
        add_quantity(&sensitivity, mode, &terms);
    }
    return sensitivity;
}
