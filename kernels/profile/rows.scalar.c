/* Full rows need no indices, and are transposed. Others are scattered. */
#include "kernels/profile/rows.h"

struct row_extent *row_extents(const struct pattern *pattern)
{
    struct row_extent *extents = allocate_unset(pattern->order + STRIP, sizeof *extents);
    for (size_t row = 0; row < pattern->order; row++) {
        const size_t start = pattern->row_start[row];
        const size_t last = pattern->row_start[row + 1] - 1;
        extents[row] = (struct row_extent){
            pattern->column[start], pattern->column[last] - pattern->column[start] == last - start};
    }
    for (size_t row = pattern->order; row < pattern->order + STRIP; row++)
        extents[row] = (struct row_extent){row, false};
    return extents;
}

/* Each row is read across the whole strip, and what lay before its start is then erased. */
static bool transpose_rows(scalar *w, const struct working_matrix *matrix,
                           const struct row_extent *extents, size_t top, size_t first)
{
    const size_t *starts = matrix->pattern->row_start + top;
    const scalar *rows[STRIP];
    for (size_t i = 0; i < STRIP; i++) {
        if (!extents[i].is_full || starts[i] < extents[i].first - first)
            return false;
        rows[i] = matrix->values + (starts[i] - (extents[i].first - first));
    }
    block_transpose(top + STRIP - first, w, rows);
    for (size_t i = 0; i < STRIP; i++)
        for (size_t k = 0; k < extents[i].first - first; k++)
            scalar_zero(&w[k * STRIP + i]);
    return true;
}

void rows_into_strip(scalar *w, const struct working_matrix *matrix,
                     const struct row_extent *extents, size_t top, size_t first)
{
    if (transpose_rows(w, matrix, extents, top, first))
        return;
    const size_t *columns = matrix->pattern->column;
    scalars_clear(w, (top + STRIP - first) * STRIP);
    for (size_t row = top; row < smaller(top + STRIP, matrix->pattern->order); row++) {
        size_t at = matrix->pattern->row_start[row];
        do
            scalar_set(&w[(columns[at] - first) * STRIP + row - top], &matrix->values[at]);
        while (columns[at++] != row);
    }
}
