/* CSV as in RFC 4180, with line feeds. */
#include <string.h>

#include "precision/numbers.h"
#include "reports/report.h"

static void write_field(FILE *stream, const char *text)
{
    /* A spreadsheet would run a text that begins like this. A leading apostrophe keeps it text. */
    const char first = text[strspn(text, " ")];
    const bool formula = first && strchr("=+-@", first) && !is_decimal(text);
    if (!formula && !strpbrk(text, "\",;")) {
        fputs(text, stream);
        return;
    }
    fputs(formula ? "\"'" : "\"", stream);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', stream);
        fputc(*text, stream);
    }
    fputc('"', stream);
}

static void write_table(FILE *stream, const struct table *table)
{
    for (size_t i = 0; i < table->count; i++)
        for (size_t j = 0; j < table_columns(table); j++) {
            write_field(stream, row_cell(&table->rows[i], j).text);
            fputc(j + 1 < table_columns(table) ? ',' : '\n', stream);
        }
}

void write_csv(const struct report *report, FILE *stream)
{
    struct page page = {0};
    if (report->tidy)
        report->tidy(report, page_table(&page, NULL, 0));
    else
        report_page(report, &page);
    size_t written = 0;
    for (size_t i = 0; i < page.count; i++)
        if (page.blocks[i].kind == BLOCK_TABLE) {
            fputs(written++ ? "\n" : "", stream);
            write_table(stream, page.blocks[i].table);
        }
    pool_clear(&page.pool);
}
