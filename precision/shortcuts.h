/* LDL^T on one strip of rows. A narrow band spends a third of its time between the block
 * primitives: storing a tile, loading or unpacking it again, and waiting for a pivot.
 *
 * Each step gives the bits of the primitives, or returns false if the engine has no such kernel or
 * a result is out of its reach. Tiles have STRIP rows and columns, and are stored by columns. */
#pragma once

#include "precision/block.h"

/* Room for a column in any kernel's own form. */
struct kept_column {
    _Alignas(CACHE_LINE) unsigned char bytes[56 * STRIP * SCALAR_PARTS];
};

/* Each array begins at the strip's first column. */
struct shortcut_strip {
    scalar *w, *l;
    const scalar *reciprocals;
    struct kept_column *kept;
    size_t upper_only;  /* leading columns whose lower half is zero */
    const char *coming; /* is brought into the cache, and moves on a step for each depth */
    size_t fetch_step;
};

#define shortcut_left_tile SCALAR_NAME(shortcut_left_tile)
#define shortcut_close_strip SCALAR_NAME(shortcut_close_strip)
#define shortcut_diagonal_tile SCALAR_NAME(shortcut_diagonal_tile)

/* Updates the tile of w at "column" from the "depth" columns that are stored before it and before
 * the tile "corner", and applies block_triangle with that corner. All earlier tiles must have gone
 * this way, and only the shortcuts can read the results. Nothing is changed if this fails. */
bool shortcut_left_tile(struct shortcut_strip *strip, size_t column, const scalar *corner,
                        size_t depth);

/* After the last of those: block_scale of their "columns" into l, and the update of the diagonal
 * tile from w and l. */
bool shortcut_close_strip(const struct shortcut_strip *strip, size_t columns);

/* For j ascending and i >= j, with zeros above the diagonal of l:
 *
 *     w(i,j) -= w(i,k) l(j,k) for k < j ascending,    reciprocals[j] = one / w(j,j),
 *     l(i,j) = w(i,j) reciprocals[j] for i > j,       l(j,j) = w(j,j). */
bool shortcut_diagonal_tile(const scalar *w, scalar *l, scalar *reciprocals, const scalar *one);
