/* Fitting a table to a width that is counted in characters. */
#pragma once

#include <stdio.h>

#include "reports/page.h"

enum {
    LINE_WIDTH = 80 /* of a terminal */
};

struct ruler {
    size_t width, least_gap;
    size_t (*measure)(const char *text);
};

extern const struct ruler terminal_ruler;

/* The label columns of a table, and as many of the others as fit beside them. */
struct slice {
    const struct table *table;
    struct slice_column {
        size_t index, width;
        bool left;
        bool wraps; /* some cell is wider than the column */
    } * columns;
    size_t count;
    size_t gap, width;
};

/* Gaps are narrowed if that is enough. Otherwise long cells are wrapped, and the table is split. */
struct slice *table_slices(const struct table *table, struct ruler ruler, size_t *count);

/* Whether any cell has digits that disagree with the reference. */
bool table_has_wrong_digits(const struct table *table);

/* Writes a cell's text through "escape", with its wrong digits between two marks. */
typedef void text_writer(FILE *stream, const char *text, size_t length);
void write_marked(FILE *stream, struct cell cell, text_writer *escape, const char *open,
                  const char *close);

/* Takes from a cell what fits on one line, breaking at a blank if it can. */
struct cell cell_take_line(struct pool *pool, struct cell *rest, size_t width);
