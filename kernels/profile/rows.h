/* Bringing the rows of a sparse matrix into the strips of profile.h. */
#pragma once

#include "kernels/algebra/working_matrix.h"
#include "precision/block.h"

/* Noted once, as the pattern has left the cache by the time that a row is needed. */
struct row_extent {
    size_t first; /* column */
    bool is_full; /* from there to its last */
};

#define row_extents SCALAR_NAME(row_extents)
#define rows_into_strip SCALAR_NAME(rows_into_strip)

/* A new array, filled up to whole strips with rows that begin at their diagonal. */
struct row_extent *row_extents(const struct pattern *pattern);

/* The STRIP rows from "top", and the columns from "first" through their diagonal tile. Above the
 * diagonal there may be other values of the matrix. "extents" begins with the row "top". */
void rows_into_strip(scalar *w, const struct working_matrix *matrix,
                     const struct row_extent *extents, size_t top, size_t first);

static inline size_t extents_first(const struct row_extent *extents, size_t count)
{
    size_t first = extents->first;
    for (size_t i = 1; i < count; i++)
        first = smaller(first, extents[i].first);
    return first;
}
