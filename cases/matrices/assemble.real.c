/* A user's exact values, each rounded once into the working arithmetic. */
#include "cases/element/assembly.h"
#include "cases/matrices/problem.h"

static void place(struct assembly *assembly, enum part part, size_t at, const struct entry *entry)
{
    const char *const values[] = {entry->re, entry->im};
    NUMBER(cut, format_odd_bits(&working_arithmetic->format));
    for (unsigned i = 0; i < COUNT_OF(values); i++)
        if (values[i]) {
            value_cut(cut, values[i]);
            real_from_mpfr(assembly_part(assembly, part + i) + at, cut);
        }
}

static void place_matrix(struct assembly *assembly, enum part part, const struct matrix *matrix)
{
    const struct model *model = assembly->request->point->model;
    /* Copying also keeps the symmetry under stochastic rounding. */
    const bool by_lower = matrix->is_symmetric || matrix->is_hermitian;
    for (size_t i = 0; i < matrix->count; i++) {
        const struct entry *entry = &matrix->entries[i];
        const size_t row = model->ordering.new_of[entry->row];
        const size_t column = model->ordering.new_of[entry->column];
        if (by_lower && entry->row < entry->column)
            continue;
        const size_t at = pattern_find(&assembly->pattern, row, column);
        place(assembly, part, at, entry);
        if (!by_lower || row == column)
            continue;
        const size_t mirror = pattern_find(&assembly->pattern, column, row);
        real *re = assembly_part(assembly, part);
        real *im = assembly->parts[part + 1];
        real_set(re + mirror, re + at);
        if (im)
            (matrix->is_symmetric ? real_set : real_negate)(im + mirror, im + at);
    }
}

static void place_load(struct assembly *assembly, const struct matrix *load)
{
    const struct point *point = assembly->request->point;
    const size_t column = matrix_load_column(point);
    for (size_t i = 0; i < load->count; i++)
        if (load->entries[i].column == column)
            place(assembly, LOAD, point->model->ordering.new_of[load->entries[i].row],
                  &load->entries[i]);
}

static void place_ones(struct assembly *assembly, enum part part)
{
    REAL(one);
    real_from_long(one, 1);
    for (size_t i = 0; i < assembly->pattern.order; i++)
        assembly_add_entry(assembly, part, i, one);
}

void REAL_NAME(matrix_assemble)(const struct assembly_request *request, struct equations *equations)
{
    static const enum part parts[] = {
        [ROLE_STIFFNESS] = STIFFNESS, [ROLE_MASS] = MASS, [ROLE_DAMPING] = DAMPING};
    const struct model *model = request->point->model;
    struct assembly assembly = assembly_start(request, &model->couplings);
    for (size_t role = 0; role < COUNT_OF(parts); role++)
        if (model->matrices[role])
            place_matrix(&assembly, parts[role], model->matrices[role]);
    if (model->matrices[ROLE_LOAD])
        place_load(&assembly, model->matrices[ROLE_LOAD]);
    else if (!model->request.is_modal)
        place_ones(&assembly, LOAD);
    else if (!model->matrices[ROLE_MASS])
        place_ones(&assembly, MASS);
    assembly_finish(&assembly, equations);
}
