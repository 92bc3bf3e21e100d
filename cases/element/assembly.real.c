/* Summing element matrices into the equations. */
#include "cases/element/assembly.h"

#include <stdlib.h>

#include "base/random.h"
#include "kernels/algebra/working_matrix.h"

struct assembly assembly_start(const struct assembly_request *request,
                               const struct connectivity *connectivity)
{
    struct assembly assembly = {.request = request,
                                .pattern = pattern_of_elements(connectivity),
                                .element_order = allocate(connectivity->elements, sizeof(size_t))};
    for (size_t i = 0; i < connectivity->elements; i++)
        assembly.element_order[i] = i;
    uint64_t state = request->shuffle;
    if (state)
        random_shuffle(&state, assembly.element_order, connectivity->elements);
    return assembly;
}

static size_t part_size(const struct assembly *assembly, enum part part)
{
    return part >= LOAD ? assembly->pattern.order : pattern_entries(&assembly->pattern);
}

real *assembly_part(struct assembly *assembly, enum part part)
{
    if (!assembly->parts[part])
        assembly->parts[part] = reals_new(part_size(assembly, part));
    return assembly->parts[part];
}

void assembly_add_matrix(struct assembly *assembly, enum part part, const size_t *unknowns,
                         size_t count, const real *matrix)
{
    real *values = assembly_part(assembly, part);
    const struct pattern *pattern = &assembly->pattern;
    assembly->lower_only[part] = true;
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j <= i; j++) {
            const real *entry = &matrix[i * count + j];
            const size_t row = larger(unknowns[i], unknowns[j]);
            if (row == NO_UNKNOWN || real_is_zero(entry))
                continue;
            real *total = &values[pattern_find(pattern, row, smaller(unknowns[i], unknowns[j]))];
            real_add(total, total, entry);
        }
}

static void mirror(const struct pattern *pattern, real *values)
{
    size_t *above = allocate(pattern->order, sizeof *above); /* the next to fill in each row */
    for (size_t row = 0; row < pattern->order; row++) {
        size_t at = pattern->row_start[row];
        for (; pattern->column[at] < row; at++)
            real_set(&values[above[pattern->column[at]]++], &values[at]);
        above[row] = at + 1;
    }
    free(above);
}

void assembly_add_entry(struct assembly *assembly, enum part part, size_t unknown,
                        const real *value)
{
    if (unknown == NO_UNKNOWN)
        return;
    real *total = assembly_part(assembly, part) +
                  (part >= LOAD ? unknown : pattern_find(&assembly->pattern, unknown, unknown));
    real_add(total, total, value);
}

/* target += factor source, or target -= factor source. */
static void combine(struct assembly *assembly, enum part target, bool add, const real *factor,
                    enum part source)
{
    const real *from = assembly->parts[source];
    if (!from)
        return;
    real *to = assembly_part(assembly, target);
    REAL(product);
    for (size_t i = 0; i < part_size(assembly, source); i++) {
        if (real_is_zero(&from[i]))
            continue;
        real_mul(product, factor, &from[i]);
        (add ? real_add : real_sub)(&to[i], &to[i], product);
    }
}

/* Nothing is rounded here, so the draws of stochastic rounding are given back. */
static void reopen(struct assembly *assembly, enum part part)
{
    struct vector *finished = &assembly->finished[part];
    const uint64_t counter = stochastic.counter;
    if (finished->re)
        assembly->parts[part] = scalars_from_vector(finished);
    if (finished->im)
        assembly->parts[part + 1] = scalars_from_vector(
            &(struct vector){finished->count, finished->bits, finished->im, NULL});
    stochastic_rewind(counter);
    vector_free(finished);
}

static void combine_harmonic(struct assembly *assembly)
{
    for (enum part part = STIFFNESS; part < LOAD; part += 2)
        reopen(assembly, part);
    REAL(omega);
    REAL(square);
    REAL(frequency);
    real_from_text(frequency, point_text(assembly->request->point, "frequency"));
    real_pi(omega);
    real_add(omega, omega, omega);
    real_mul(omega, omega, frequency);
    real_mul(square, omega, omega);
    combine(assembly, STIFFNESS, false, square, MASS);
    combine(assembly, STIFFNESS_IM, false, square, MASS_IM);
    combine(assembly, STIFFNESS, false, omega, DAMPING_IM);
    combine(assembly, STIFFNESS_IM, true, omega, DAMPING);
}

static mpfr_ptr take_numbers(struct assembly *assembly, enum part part)
{
    real *values = assembly_part(assembly, part);
    assembly->parts[part] = NULL;
    return scalars_into_vector(values, part_size(assembly, part)).re;
}

static struct vector take_vector(struct assembly *assembly, enum part part)
{
    if (assembly->finished[part].re)
        return assembly->finished[part];
    const bool is_complex = assembly->request->point->traits.is_complex;
    return (struct vector){.count = part_size(assembly, part),
                           .bits = working_arithmetic->format.bits,
                           .re = take_numbers(assembly, part),
                           .im = is_complex ? take_numbers(assembly, part + 1) : NULL};
}

void assembly_finish(struct assembly *assembly, struct equations *equations)
{
    const enum problem_kind kind = equations->traits.kind;
    const bool apart = kind == PROBLEM_HARMONIC && assembly->request->keep_parts;
    for (size_t part = 0; part < PART_COUNT; part++)
        if (assembly->lower_only[part])
            mirror(&assembly->pattern, assembly->parts[part]);
    if (kind == PROBLEM_HARMONIC && !apart)
        combine_harmonic(assembly);
    equations->matrix = take_vector(assembly, STIFFNESS);
    if (kind == PROBLEM_MODAL || apart)
        equations->mass = take_vector(assembly, MASS);
    if (apart &&
        (assembly->finished[DAMPING].re || assembly->parts[DAMPING] || assembly->parts[DAMPING_IM]))
        equations->damping = take_vector(assembly, DAMPING);
    if (kind != PROBLEM_MODAL)
        equations->load = take_vector(assembly, LOAD);
    equations->pattern = assembly->pattern;
    for (size_t part = 0; part < PART_COUNT; part++)
        free(assembly->parts[part]);
    free(assembly->element_order);
}
