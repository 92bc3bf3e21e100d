/* Storage of a band, and substitution with its LU factors. */
#include "kernels/band.h"

#include <stdlib.h>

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
