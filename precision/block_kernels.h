/* What a version of the block primitives supplies. A vector version hands whatever it cannot do
 * exactly to a slower one, and in the end to the plain one. */
#pragma once

#include "precision/shortcuts.h"

/* The operands of block_update, or of block_scale with its factors as b(0,j) and a(i,j) where
 * a(i,k) would be. */
struct block {
    size_t rows, columns, depth;
    scalar *c;
    const scalar *a, *b;
    ptrdiff_t c_column, a_row, a_depth, b_depth, b_column;
    bool lower_only;
    uint32_t key; /* see stochastic.h */
};

struct block_kernels {
    void (*update)(const struct block *block);
    void (*triangle)(scalar *c, const scalar *l, const scalar *factors, uint32_t key);
    void (*scale)(const struct block *block);
    /* The rest may be NULL. Keys are those of the primitives that a shortcut stands for. */
    void (*transpose)(size_t columns, scalar *c, const scalar *const rows[STRIP]);
    bool (*left_tile)(struct shortcut_strip *strip, size_t column, const scalar *corner,
                      size_t depth, const uint32_t keys[2]);
    bool (*close_strip)(const struct shortcut_strip *strip, size_t columns, const uint32_t keys[2]);
    bool (*diagonal_tile)(const scalar *w, scalar *l, scalar *reciprocals, const scalar *one);
};

#define plain_kernels SCALAR_NAME(plain_kernels)
extern const struct block_kernels plain_kernels;

/* The kernels that need no vector instructions. An engine may have its own. */
#ifdef ENGINE_KERNELS
extern const struct block_kernels ENGINE_KERNELS;
#else
#define ENGINE_KERNELS plain_kernels
#endif

/* The kernels of precision/lanes/FAMILY.c. */
#define LANE_KERNELS(isa, family) LANE_KERNELS_PASTED(isa, family)
#define LANE_KERNELS_PASTED(isa, family) SCALAR_NAME(isa##_##family##_kernels)

/* The key of the next primitive. */
static inline uint32_t draw_key(void)
{
    return working_arithmetic->format.rounding == ROUND_STOCHASTIC ? stochastic_draw() : 0;
}

static inline scalar *block_c(const struct block *block, size_t row, size_t column)
{
    return block->c + (ptrdiff_t)row + (ptrdiff_t)column * block->c_column;
}

static inline const scalar *block_a(const struct block *block, size_t row, size_t depth)
{
    return block->a + (ptrdiff_t)row * block->a_row + (ptrdiff_t)depth * block->a_depth;
}

static inline const scalar *block_b(const struct block *block, size_t depth, size_t column)
{
    return block->b + (ptrdiff_t)depth * block->b_depth + (ptrdiff_t)column * block->b_column;
}

/* At most STRIP rows and "columns" columns of an update, from the given entry of c. */
static inline struct block block_part(const struct block *block, size_t row, size_t column,
                                      size_t columns)
{
    struct block part = *block;
    part.rows = smaller(STRIP, block->rows - row);
    part.columns = smaller(columns, block->columns - column);
    part.c = block_c(block, row, column);
    part.a = block_a(block, row, 0);
    part.b = block_b(block, 0, column);
    part.lower_only = block->lower_only && row == column;
    part.key = stochastic_place(block->key, row, column, 0);
    return part;
}
