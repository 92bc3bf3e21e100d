/* K and M, their shifted factors, and inertia. */
#include "kernels/modes/pencil.h"

#include <stdlib.h>

#include "base/clock.h"

enum {
    SHIFT_STEP = 4, /* bits */
    LOWEST_SHIFT = 64
};

struct working_matrix pencil_load(const struct modal_task *task, const struct pattern *pattern,
                                  const struct vector *matrix, long exponent)
{
    const struct working_matrix loaded = {pattern, scalars_new(matrix->count)};
    const mpfr_srcptr parts[] = {matrix->re, matrix->im};
    const bool draws = working_arithmetic->format.rounding == ROUND_STOCHASTIC; /* even for zeros */
    NUMBER(scaled, matrix->bits);
    for (int part = 0; part < SCALAR_PARTS; part++)
        for (size_t row = 0; row < pattern->order; row++)
            for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++) {
                if (mpfr_zero_p(parts[part] + at) && !draws)
                    continue;
                const long rows =
                    task->row_exponents[row] + task->row_exponents[pattern->column[at]];
                number_scale(scaled, parts[part] + at, exponent + rows);
                real_from_mpfr(scalar_part(&loaded.values[at], part), scaled);
            }
    return loaded;
}

struct pencil pencil_new(struct modal_task *task)
{
    const struct equations *equations = task->request->equations;
    struct pencil pencil = {
        .task = task,
        .order = equations->pattern.order,
        .stiffness = pencil_load(task, &equations->pattern, &equations->matrix, 0),
        .mass = pencil_load(task, &equations->pattern, &equations->mass, task->mass_exponent),
        .diagonal = allocate(equations->pattern.order, sizeof(size_t)),
        .analysis = factor_choose(&equations->traits,
                                  (struct factor_needs){.inertia = true, .as_released = true}),
        .shift = reals_new(1)};
    for (size_t row = 0; row < pencil.order; row++)
        pencil.diagonal[row] = pattern_find(&equations->pattern, row, row);
    pencil.started = cpu_seconds();
    return pencil;
}

void pencil_free(struct pencil *pencil)
{
    free(pencil->stiffness.values);
    free(pencil->mass.values);
    free(pencil->diagonal);
    free(pencil->shift);
    working_factor_free(pencil->factor);
}

scalar *pencil_shifted(const struct pencil *pencil, const real *shift)
{
    const size_t entries = pattern_entries(pencil->mass.pattern);
    scalar *values = scalars_new(entries);
    for (size_t at = 0; at < entries; at++) {
        scalar_mul_real(&values[at], &pencil->mass.values[at], shift);
        scalar_sub(&values[at], &pencil->stiffness.values[at], &values[at]);
    }
    return values;
}

struct working_factor *pencil_factor_at(const struct pencil *pencil, const real *shift, long slack,
                                        uint64_t fault, struct ending *ending)
{
    const double start = cpu_seconds();
    const struct working_matrix shifted = {pencil->mass.pattern, pencil_shifted(pencil, shift)};
    REAL(addend);
    if (slack) {
        real_from_long(addend, slack);
        real_shift(addend, addend, epsilon_exponent());
    }
    for (size_t row = 0; slack && row < pencil->order; row++) {
        real *entry = scalar_part(&shifted.values[pencil->diagonal[row]], 0);
        real_add(entry, entry, addend);
    }
    struct working_factor *factor = working_factor_new(&pencil->analysis, &shifted, fault, ending);
    free(shifted.values);
    pencil->task->result->factor_seconds += cpu_seconds() - start;
    return factor;
}

bool pencil_factor(struct pencil *pencil, const real *shift, struct ending *ending)
{
    struct working_factor *factor =
        pencil_factor_at(pencil, shift, 0, pencil->task->request->fault, ending);
    if (!factor)
        return false;
    const struct inertia inertia = factor->kernels->inertia(factor);
    working_factor_free(inertia.negative ? factor : pencil->factor);
    if (inertia.negative)
        return ending_set(ending, STATUS_BREAKDOWN, inertia.first_negative, "negative pivot");
    pencil->factor = factor;
    real_set(pencil->shift, shift);
    return true;
}

bool pencil_find_shift(struct pencil *pencil, pencil_factoring *factor, long exponent)
{
    REAL(shift);
    struct ending last = {0};
    size_t unknown = NO_UNKNOWN;
    if (pencil->task->request->equations->traits.is_buckling)
        return factor(pencil, shift, &last) ||
               unstable_without_load(&pencil->task->result->ending, last.unknown);
    for (; exponent <= LOWEST_SHIFT; exponent += exponent > 0 ? exponent : SHIFT_STEP) {
        real_power_of_two(shift, exponent);
        real_negate(shift, shift);
        if (factor(pencil, shift, &last))
            return true;
        if (last.status == STATUS_BREAKDOWN || unknown == NO_UNKNOWN)
            unknown = last.unknown;
    }
    return ending_set(&pencil->task->result->ending, STATUS_BREAKDOWN, unknown,
                      "no multiple of the mass makes the stiffness positive definite: bad pivot");
}

bool pencil_count_below(const struct pencil *pencil, const real *bound, size_t *count)
{
    struct working_factor *factor = pencil_factor_at(pencil, bound, 0, 0, &(struct ending){0});
    const bool factored = factor;
    *count = factored ? factor->kernels->inertia(factor).negative : 0;
    working_factor_free(factor);
    return factored;
}

void pencil_weigh(real *weight, const struct pencil *pencil, const struct working_matrix *matrix,
                  const scalar *x)
{
    scalar *weighted = scalars_new(pencil->order);
    REAL(size);
    for (size_t i = 0; i < pencil->order; i++) {
        real_abs(size, scalar_part(&matrix->values[pencil->diagonal[i]], 0));
        scalar_mul_real(&weighted[i], &x[i], size);
    }
    SCALAR(sum);
    scalars_dot(sum, x, weighted, pencil->order);
    real_set(weight, scalar_part(sum, 0));
    free(weighted);
}

void pencil_eigenvalue(real *eigenvalue, const struct pencil *pencil, const real *theta)
{
    REAL(distance);
    real_from_long(distance, 1);
    real_div(distance, distance, theta);
    real_add(eigenvalue, pencil->shift, distance);
}

void pencil_note_time(const struct pencil *pencil)
{
    struct solve_result *result = pencil->task->result;
    result->solve_seconds = cpu_seconds() - pencil->started - result->factor_seconds;
}

void pencil_deliver(const struct pencil *pencil, const real *thetas, const scalar *vectors,
                    size_t count)
{
    struct solve_result *result = pencil->task->result;
    pencil_note_time(pencil);
    result->solution.eigenvalues = vector_new(count, working_arithmetic->format.bits, false);
    REAL(eigenvalue);
    for (size_t mode = 0; mode < count; mode++) {
        pencil_eigenvalue(eigenvalue, pencil, &thetas[mode]);
        real_to_mpfr(result->solution.eigenvalues.re + mode, eigenvalue);
    }
    scalar *copy = scalars_new(count * pencil->order);
    scalars_copy(copy, vectors, count * pencil->order);
    result->solution.values = scalars_into_vector(copy, count * pencil->order);
}
