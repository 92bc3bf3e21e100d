/* Pages as plain text, 80 columns wide. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "reports/formats/layout.h"
#include "reports/report.h"

#define DIM "\033[2m"
#define UNDIM "\033[22m"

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

/* As https://no-color.org asks. */
static bool takes_colour(FILE *stream)
{
    const char *refusal = getenv("NO_COLOR");
    return isatty(fileno(stream)) && !(refusal && *refusal) && !text_equal(getenv("TERM"), "dumb");
}

static void write_plain(FILE *stream, const char *text, size_t length)
{
    fwrite(text, 1, length, stream);
}

/* True if the cells have more. */
static bool write_line(FILE *stream, const struct slice *slice, struct cell *cells, bool colour)
{
    bool more = false;
    size_t owed = 0; /* blanks, held back so that no line ends in them */
    for (size_t i = 0; i < slice->count; i++) {
        const struct slice_column *column = &slice->columns[i];
        const struct cell line = cell_take_line(slice->table->pool, &cells[i], column->width);
        const size_t spare = column->width - text_width(line.text);
        owed += column->left ? 0 : spare;
        if (*line.text) {
            repeat(stream, ' ', owed);
            owed = 0;
        }
        write_marked(stream, line, write_plain, colour ? DIM : "", colour ? UNDIM : "");
        owed += slice->gap + (column->left ? spare : 0);
        more |= *cells[i].text != 0;
    }
    fputc('\n', stream);
    return more;
}

static void write_slice(FILE *stream, const struct slice *slice, bool colour)
{
    struct cell *cells = pool_allocate(slice->table->pool, slice->count, sizeof *cells);
    for (size_t i = 0; i < slice->table->count; i++) {
        if (i == 1 || slice->table->rows[i].rule_above) {
            repeat(stream, '-', smaller(slice->width, LINE_WIDTH));
            fputc('\n', stream);
        }
        for (size_t j = 0; j < slice->count; j++)
            cells[j] = row_cell(&slice->table->rows[i], slice->columns[j].index);
        while (write_line(stream, slice, cells, colour))
            continue;
    }
}

static void write_table(FILE *stream, const struct table *table)
{
    const bool colour = takes_colour(stream);
    size_t count = 0;
    const struct slice *slices = table_slices(table, terminal_ruler, &count);
    if (table->caption)
        write_wrapped(stream, table->caption, 0, 0);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? "\n" : "", stream);
        write_slice(stream, &slices[i], colour);
    }
    if (colour && table_has_wrong_digits(table))
        fputs(DIM "Dim" UNDIM " digits disagree with the reference.\n", stream);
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
