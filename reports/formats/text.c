/* Pages as plain text, 80 columns wide. */
#include <string.h>

#include "reports/report.h"

enum {
    LINE_WIDTH = 80
};

static void repeat(FILE *stream, char character, size_t count)
{
    while (count--)
        fputc(character, stream);
}

void write_wrapped(FILE *stream, const char *text, size_t column, size_t indent)
{
    struct pool pool = {0};
    struct text_list words = {0};
    text_list_split(&pool, &words, text, ' ');
    for (size_t i = 0; i < words.count; i++) {
        const size_t width = text_width(words.items[i]);
        if (i && column + 1 + width > LINE_WIDTH) {
            fprintf(stream, "\n%*s", (int)indent, "");
            column = indent;
        } else if (i) {
            fputc(' ', stream);
            column++;
        }
        fputs(words.items[i], stream);
        column += width;
    }
    fputc('\n', stream);
    pool_clear(&pool);
}

/* The label columns, and the columns from "first" to before "end". */
struct slice {
    const struct table *table;
    const size_t *widths;
    size_t first, end, gap;
};

static size_t next_column(const struct slice *slice, size_t column)
{
    return column + 1 == slice->table->labels ? slice->first : column + 1;
}

static size_t first_column(const struct slice *slice)
{
    return slice->table->labels ? 0 : slice->first;
}

static size_t slice_width(const struct slice *slice)
{
    size_t width = 0;
    for (size_t i = first_column(slice); i < slice->end; i = next_column(slice, i))
        width += slice->widths[i] + slice->gap;
    return width - slice->gap;
}

static void write_row(FILE *stream, const struct slice *slice, const struct row *row)
{
    size_t column = 0;
    size_t owed = 0; /* blanks, held back so that no line ends in them */
    for (size_t i = first_column(slice); i < slice->end; i = next_column(slice, i)) {
        const char *text = row_cell(row, i).text;
        const size_t spare = slice->widths[i] - text_width(text);
        const bool left = i < slice->table->labels || slice->table->all_left;
        owed += left ? 0 : spare;
        if (*text) {
            repeat(stream, ' ', owed);
            owed = 0;
        }
        if (slice->table->all_left && i + 1 == slice->end) {
            write_wrapped(stream, text, column, smaller(column, LINE_WIDTH / 2));
            return;
        }
        fputs(text, stream);
        owed += slice->gap + (left ? spare : 0);
        column += slice->widths[i] + slice->gap;
    }
    fputc('\n', stream);
}

static void write_slice(FILE *stream, const struct slice *slice)
{
    for (size_t i = 0; i < slice->table->count; i++) {
        if (i == 1 || slice->table->rows[i].rule_above) {
            repeat(stream, '-', smaller(slice_width(slice), LINE_WIDTH));
            fputc('\n', stream);
        }
        write_row(stream, slice, &slice->table->rows[i]);
    }
}

/* A table that is too wide first has its gaps narrowed, and is then split. One of words has its
 * last column wrapped instead. */
static void write_table(FILE *stream, const struct table *table)
{
    const size_t columns = table_columns(table);
    size_t *widths = pool_allocate(table->pool, columns, sizeof *widths);
    for (size_t i = 0; i < table->count; i++)
        for (size_t j = 0; j < columns; j++)
            widths[j] = larger(widths[j], text_width(row_cell(&table->rows[i], j).text));
    if (table->caption)
        write_wrapped(stream, table->caption, 0, 0);
    struct slice slice = {table, widths, table->labels, columns, 2};
    if (!table->all_left && slice_width(&slice) > LINE_WIDTH) {
        slice.gap = 1;
        slice.gap = slice_width(&slice) > LINE_WIDTH ? 2 : 1;
    }
    for (;;) {
        size_t width = slice_width(&slice);
        while (!table->all_left && slice.end > slice.first + 1 && width > LINE_WIDTH)
            width -= widths[--slice.end] + slice.gap;
        write_slice(stream, &slice);
        if (slice.end == columns)
            return;
        fputc('\n', stream);
        slice.first = slice.end;
        slice.end = columns;
    }
}

static void write_underlined(FILE *stream, const char *text, char line)
{
    write_wrapped(stream, text, 0, 0);
    repeat(stream, line, smaller(text_width(text), LINE_WIDTH));
    fputc('\n', stream);
}

void write_text(const struct report *report, FILE *stream)
{
    struct page page;
    report_page(report, &page);
    write_underlined(stream, page.title, '=');
    for (size_t i = 0; i < page.count; i++) {
        const struct block *block = &page.blocks[i];
        if (block->kind != BLOCK_BULLET || !i || block[-1].kind != BLOCK_BULLET)
            fputc('\n', stream);
        if (block->kind == BLOCK_TABLE) {
            write_table(stream, block->table);
        } else if (block->kind == BLOCK_HEADING) {
            write_underlined(stream, block->text, '-');
        } else if (block->kind == BLOCK_COMMAND) {
            fprintf(stream, "    %s\n", block->text);
        } else {
            const size_t indent = block->kind == BLOCK_BULLET ? 2 : 0;
            fputs(indent ? "- " : "", stream);
            write_wrapped(stream, block->text, indent, indent);
        }
    }
    pool_clear(&page.pool);
}
