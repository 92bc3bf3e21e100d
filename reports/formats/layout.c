/* Fitting a table to a width. */
#include "reports/formats/layout.h"

#include <string.h>

enum {
    USUAL_GAP = 2,
    NARROWEST_WRAP = 10
};

const struct ruler terminal_ruler = {LINE_WIDTH, 1, text_width};

static size_t span(const struct slice *whole, size_t first, size_t end)
{
    size_t width = 0;
    for (size_t i = first; i < end; i++)
        width += whole->columns[i].width + whole->gap;
    return width;
}

/* Narrows the widest of some columns until they fit in "room", gaps included. */
static void squeeze(const struct slice *whole, size_t first, size_t end, size_t room)
{
    for (size_t cap = room; cap >= NARROWEST_WRAP && span(whole, first, end) > room; cap--)
        for (size_t i = first; i < end; i++)
            if (whole->columns[i].width > cap) {
                whole->columns[i].width = cap;
                whole->columns[i].wraps = true;
            }
}

static struct slice measure(const struct table *table, struct ruler ruler)
{
    struct slice whole = {.table = table, .count = table_columns(table), .gap = USUAL_GAP};
    whole.columns = pool_allocate(table->pool, whole.count, sizeof *whole.columns);
    for (size_t j = 0; j < whole.count; j++)
        whole.columns[j] =
            (struct slice_column){.index = j, .left = j < table->labels || table->all_left};
    for (const struct row *row = table->rows; row < table->rows + table->count; row++)
        for (size_t j = 0; j < smaller(whole.count, row->count); j++)
            whole.columns[j].width =
                larger(whole.columns[j].width, ruler.measure(row->cells[j].text));
    return whole;
}

static void fit(struct slice *whole, size_t labels, size_t width, size_t least_gap)
{
    if (span(whole, 0, whole->count) <= width + whole->gap)
        return;
    whole->gap = least_gap;
    if (!whole->table->all_left && span(whole, 0, whole->count) <= width + whole->gap)
        return;
    whole->gap = USUAL_GAP;
    const size_t room = width + whole->gap;
    if (whole->table->all_left)
        squeeze(whole, 0, whole->count, room);
    squeeze(whole, 0, labels,
            larger(2 * room / 3, room - smaller(room, span(whole, labels, whole->count))));
    for (size_t i = labels; i < whole->count; i++)
        squeeze(whole, i, i + 1,
                room - smaller(span(whole, 0, labels), room - 2 * (size_t)NARROWEST_WRAP));
}

/* Where the slice that starts at "first" ends: after "most" columns, or when "room" is full. */
static size_t slice_end(const struct slice *whole, size_t first, size_t room, size_t most)
{
    size_t end = smaller(first + 1, whole->count);
    while (end < whole->count && end - first < most && span(whole, first, end + 1) <= room)
        end++;
    return end;
}

struct slice *table_slices(const struct table *table, struct ruler ruler, size_t *count)
{
    struct slice whole = measure(table, ruler);
    const size_t width = ruler.width;
    const size_t labels = smaller(table->labels, whole.count);
    fit(&whole, labels, width, ruler.least_gap);
    const size_t room = width + whole.gap - smaller(span(&whole, 0, labels), width);
    size_t needed = 1;
    for (size_t end = labels; (end = slice_end(&whole, end, room, SIZE_MAX)) < whole.count;)
        needed++;
    struct slice *slices = NULL;
    size_t first = labels;
    for (*count = 0; whole.count && (!*count || first < whole.count);) {
        /* Equal shares, so that no column is left alone at the end. */
        size_t end = slice_end(&whole, first, room, SIZE_MAX);
        if (needed == *count + 2 &&
            slice_end(&whole, (first + whole.count + 1) / 2, room, SIZE_MAX) == whole.count)
            end = smaller(end, (first + whole.count + 1) / 2);
        struct slice *slice = POOL_APPEND(table->pool, slices, *count);
        *slice = (struct slice){.table = table, .gap = whole.gap};
        for (size_t i = labels ? 0 : first; i < end; i = i + 1 == labels ? first : i + 1)
            *POOL_APPEND(table->pool, slice->columns, slice->count) = whole.columns[i];
        slice->width = span(slice, 0, slice->count) - slice->gap;
        first = end;
    }
    return slices;
}

bool table_has_wrong_digits(const struct table *table)
{
    for (const struct row *row = table->rows; row < table->rows + table->count; row++)
        for (size_t j = 0; j < row->count; j++)
            if (row->cells[j].wrong_from < row->cells[j].wrong_to)
                return true;
    return false;
}

void write_marked(FILE *stream, struct cell cell, text_writer *escape, const char *open,
                  const char *close)
{
    if (cell.wrong_from >= cell.wrong_to) {
        escape(stream, cell.text, strlen(cell.text));
        return;
    }
    escape(stream, cell.text, cell.wrong_from);
    fputs(open, stream);
    escape(stream, cell.text + cell.wrong_from, cell.wrong_to - cell.wrong_from);
    fputs(close, stream);
    escape(stream, cell.text + cell.wrong_to, strlen(cell.text + cell.wrong_to));
}

struct cell cell_take_line(struct pool *pool, struct cell *rest, size_t width)
{
    size_t length = 0;
    size_t blank = 0;
    for (size_t used = 0; rest->text[length] && used < width; used++) {
        do
            length++;
        while ((rest->text[length] & 0xc0) == 0x80);
        blank = rest->text[length] == ' ' ? length : blank;
    }
    length = rest->text[length] && blank ? blank : length;
    struct cell line = *rest;
    if (rest->text[length])
        line.text = pool_format(pool, "%.*s", (int)length, rest->text);
    line.wrong_to = smaller(line.wrong_to, length);
    rest->text += length + strspn(rest->text + length, " ");
    rest->wrong_from -= smaller(rest->wrong_from, length);
    rest->wrong_to -= smaller(rest->wrong_to, length);
    return line;
}
