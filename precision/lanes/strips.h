/* The shortcuts for the kernels of tiles.h, which includes this. The columns of w stay unpacked. */
#pragma once

_Static_assert(sizeof(struct column) <= sizeof(struct kept_column), "a column fits its room");

/* All the tiles of a strip must be kept in one form, so only the format may pass them on. */
static bool passes_on(void)
{
    struct context context;
    return !context_start(&context, 0) && next_kernels()->left_tile;
}

static bool left_tile(struct shortcut_strip *strip, size_t column, const scalar *corner,
                      size_t depth, const uint32_t keys[2])
{
    struct context context;
    if (!context_start(&context, depth + STRIP))
        return passes_on() && next_kernels()->left_tile(strip, column, corner, depth, keys);
    prefetch(strip->coming, depth, strip->fetch_step);
    prefetch(strip->l + column * STRIP, (size_t)STRIP * STRIP - 1, sizeof(scalar));
    strip->coming += depth * strip->fetch_step;
    struct column *c = (struct column *)strip->kept + column;
    struct term terms[TERMS];
    const struct block tile = as_whole((struct block){.depth = depth,
                                                      .a = strip->w,
                                                      .b = corner - depth * STRIP,
                                                      .c_column = STRIP,
                                                      .b_depth = STRIP,
                                                      .key = keys[0]});
    words unfit = load_tile(&context, c, &tile, strip->w + column * STRIP);
    for (size_t k = 0; k < depth;) {
        const size_t count = load_terms(&context, terms, c - depth, true, tile, &k, &unfit);
        if (words_any(unfit))
            return false;
        dispatch_pass(&context, &(struct pass){PASS_UPDATE, c, terms, count, STRIP, STRIP, false});
    }
    unfit |= substitute(&context, c, corner, NULL, keys[1]);
    return !words_any(unfit | context_unfit(&context));
}

/* Scales the kept tile at "column" into l. That makes the terms of the diagonal tile's update from
 * those columns, whose number is returned. */
INLINE size_t scale_kept(struct context *context, const struct shortcut_strip *strip, size_t column,
                         const uint32_t keys[2], struct term *terms, words *unfit)
{
    const struct column *w = (const struct column *)strip->kept + column;
    struct column l[STRIP];
    struct term factors = {.columns = ALL_COLUMNS,
                           .place = stochastic_place(keys[0], 0, column, 0)};
    *unfit |= load_column(context, &factors.b, strip->reciprocals + column, 1, STRIP);
    memcpy(l, w, sizeof l);
    dispatch_pass(context, &(struct pass){PASS_SCALE, l, &factors, 1, .rows = STRIP});
    size_t count = 0;
    for (size_t j = 0; j < STRIP; j++) {
        *unfit |= column_unfit(context, &l[j]);
        store_rows(context, strip->l + (column + j) * STRIP, &l[j], STRIP);
        terms[count] = (struct term){l[j], &w[j], columns_for(&l[j]),
                                     stochastic_place(keys[1], 0, 0, column + j)};
        count += column_nonzeros(&w[j]) != 0;
    }
    return count;
}

static bool close_strip(const struct shortcut_strip *strip, size_t columns, const uint32_t keys[2])
{
    enum {
        ROOM = (int)TERMS < STRIP ? STRIP : TERMS
    };
    struct context context;
    if (!context_start(&context, columns))
        return passes_on() && next_kernels()->close_strip(strip, columns, keys);
    const struct block tile =
        as_whole((struct block){.c = strip->w + columns * STRIP, .c_column = STRIP});
    struct column c[STRIP];
    struct term terms[ROOM];
    words unfit = load_tile(&context, c, &tile, tile.c);
    for (size_t column = 0; column < columns;) {
        size_t count = 0;
        for (; column < columns && count + STRIP <= ROOM; column += STRIP)
            count += scale_kept(&context, strip, column, keys, terms + count, &unfit);
        if (words_any(unfit))
            return false;
        dispatch_pass(&context, &(struct pass){PASS_UPDATE, c, terms, count, STRIP, STRIP, true});
    }
    return store_tile(&context, &tile, c, unfit);
}

/* Column j takes the terms before it, which are those of a block with that column alone. */
static void update_column(struct context *context, struct column *w, struct term *terms, size_t j)
{
    const uint32_t key = draw_key() - stochastic_place(0, 0, j, 0);
    for (size_t k = 0; k < j; k++) {
        terms[k].columns = columns_for(&terms[k].b) & 1U << j;
        terms[k].place = stochastic_place(key, 0, 0, k);
    }
    dispatch_pass(context, &(struct pass){PASS_COLUMNS, w, terms, j, .rows = STRIP});
}

/* What lands above the diagonal reaches only its own row, and is erased. */
static bool diagonal_tile(const scalar *w, scalar *l, scalar *reciprocals, const scalar *one)
{
    struct context context;
    if (!context_start(&context, STRIP))
        return passes_on() && next_kernels()->diagonal_tile(w, l, reciprocals, one);
    const struct block tile = as_whole((struct block){.c_column = STRIP});
    struct column c[STRIP];
    struct term terms[STRIP];
    SCALAR(pivot);
    words unfit = load_tile(&context, c, &tile, w);
    for (size_t j = 0; j < STRIP; j++, l += STRIP) {
        update_column(&context, c, terms, j);
        if (words_any(unfit | column_unfit(&context, &c[j]) | context_unfit(&context)))
            return false;
        store_rows(&context, l, &c[j], STRIP);
        scalar_set(pivot, &l[j]);
        scalar_div(&reciprocals[j], one, pivot);
        struct term factor = {.columns = 1, .place = draw_key()};
        if (words_any(load_column(&context, &factor.b, &reciprocals[j], 1, 1)))
            return false;
        terms[j].a = &c[j];
        terms[j].b = c[j];
        dispatch_pass(&context, &(struct pass){PASS_SCALE, &terms[j].b, &factor, 1, .rows = STRIP});
        unfit |= column_unfit(&context, &terms[j].b);
        store_rows(&context, l, &terms[j].b, STRIP);
        scalars_clear(l, j);
        scalar_set(&l[j], pivot);
    }
    return !words_any(unfit | context_unfit(&context));
}
