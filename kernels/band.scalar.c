/* Banded LU with partial pivoting. */
#include "kernels/band.h"

#include <stdlib.h>

#include "kernels/fault.h"
#include "kernels/pivot.h"
#include "precision/block.h"

struct band band_from_sparse(const struct sparse *matrix)
{
    const struct pattern *pattern = matrix->pattern;
    struct band band = {.order = pattern->order, .width = pattern_half_bandwidth(pattern)};
    band.entries = scalars_new(band.order * (band_step(&band) + 1));
    band.reciprocals = scalars_new(band.order);
    band.exchanges = allocate(band.order, sizeof(int));
    for (size_t row = 0; row < band.order; row++)
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++)
            scalar_set(band_entry(&band, row, pattern->column[at]), &matrix->values[at]);
    return band;
}

/* An entry that is not finite wins, so that an overflow is reported in the column that has it. */
static size_t largest_entry(const scalar *column, size_t count)
{
    REAL(largest);
    REAL(size);
    size_t at = 0;
    for (size_t i = 0; i < count; i++) {
        if (!scalar_is_finite(&column[i]))
            return i;
        scalar_size(size, &column[i]);
        if (real_less(largest, size)) {
            real_set(largest, size);
            at = i;
        }
    }
    return at;
}

bool band_factor(const struct band *band, uint64_t fault, struct verdict *verdict)
{
    const size_t step = band_step(band);
    SCALAR(one);
    real_from_long(scalar_part(one, 0), 1);
    size_t last = 0; /* the last column that a pivot row has reached */
    for (size_t k = 0; k < band->order; k++) {
        scalar *pivot = band_entry(band, k, k);
        const size_t below = band_below(band, k);
        const size_t offset = largest_entry(pivot, below + 1);
        band->exchanges[k] = (int)(k + offset + 1);
        last = larger(last, smaller(k + offset + band->width, band->order - 1));
        for (size_t j = 0; offset && j <= last - k; j++)
            scalar_swap(pivot + j * step, pivot + j * step + offset);
        if (!pivot_invert(&band->reciprocals[k], pivot, one, k, verdict))
            return false;
        block_scale(below, 1, pivot + 1, pivot + 1, &band->reciprocals[k]);
        fault_strike(fault, k, band->order, pivot, below + 1);
        const struct block_shape rest = {.rows = below,
                                         .columns = last - k,
                                         .depth = 1,
                                         .c_column = (ptrdiff_t)step,
                                         .b_column = (ptrdiff_t)step};
        if (below)
            block_update(&rest, pivot + step + 1, pivot + 1, pivot + step);
    }
    return true;
}

static void subtract_column(size_t rows, scalar *x, const scalar *column, const scalar *factor)
{
    block_update(&(struct block_shape){.rows = rows, .columns = 1, .depth = 1}, x, column, factor);
}

void band_solve(const struct band *band, scalar *x)
{
    for (size_t k = 0; k < band->order; k++) {
        scalar_swap(&x[k], &x[band->exchanges[k] - 1]);
        subtract_column(band_below(band, k), x + k + 1, band_entry(band, k, k) + 1, &x[k]);
    }
    for (size_t k = band->order; k-- > 0;) {
        const size_t top = k - band_above(band, k);
        scalar_mul(&x[k], &x[k], &band->reciprocals[k]);
        subtract_column(k - top, x + top, band_entry(band, top, k), &x[k]);
    }
}

void band_trace(const struct band *band, uint64_t *trace)
{
    for (size_t k = 0; k < band->order; k++) {
        struct digest digest;
        digest_start(&digest);
        digest_word(&digest, (uint64_t)band->exchanges[k]);
        for (size_t row = k - band_above(band, k); row <= k + band_below(band, k); row++)
            scalar_digest_entry(&digest, row, band_entry(band, row, k));
        trace[k] = digest_finish(&digest);
    }
}

void band_free(struct band *band)
{
    free(band->entries);
    free(band->reciprocals);
    free(band->exchanges);
}
