/* Pages as GitHub-flavoured Markdown. */
#include <ctype.h>
#include <string.h>

#include "reports/report.h"

static void write_escaped(FILE *stream, const char *text)
{
    for (const char *at = text; *at; at++) {
        /* An underscore inside a word is never emphasis. */
        const bool inside =
            at > text && isalnum((unsigned char)at[-1]) && isalnum((unsigned char)at[1]);
        if (*at == '<' || *at == '>' || *at == '&') {
            fputs(*at == '<' ? "&lt;" : *at == '>' ? "&gt;" : "&amp;", stream);
            continue;
        }
        if (strchr("\\`*[]|#~$", *at) || (*at == '_' && !inside))
            fputc('\\', stream);
        fputc(*at, stream);
    }
}

static void write_line(FILE *stream, const char *before, const char *text, const char *after)
{
    fputs(before, stream);
    write_escaped(stream, text);
    fputs(after, stream);
}

static void write_table(FILE *stream, const struct table *table)
{
    if (table->caption)
        write_line(stream, "**", table->caption, "**\n\n");
    for (size_t i = 0; i < table->count; i++) {
        for (size_t j = 0; j < table_columns(table); j++)
            write_line(stream, "| ", row_cell(&table->rows[i], j).text, " ");
        fputs("|\n", stream);
        for (size_t j = 0; !i && j < table_columns(table); j++)
            fputs(j < table->labels || table->all_left ? "|---" : "|--:", stream);
        fputs(i ? "" : "|\n", stream);
    }
}

void write_markdown(const struct report *report, FILE *stream)
{
    static const char *const openings[] = {
        [BLOCK_HEADING] = "## ", [BLOCK_PARAGRAPH] = "", [BLOCK_BULLET] = "- "};
    struct page page;
    report_page(report, &page);
    write_line(stream, "# ", page.title, "\n");
    for (size_t i = 0; i < page.count; i++) {
        const struct block *block = &page.blocks[i];
        if (block->kind != BLOCK_BULLET || !i || block[-1].kind != BLOCK_BULLET)
            fputc('\n', stream);
        if (block->kind == BLOCK_TABLE)
            write_table(stream, block->table);
        else if (block->kind == BLOCK_COMMAND)
            fprintf(stream, "    %s\n", block->text);
        else
            write_line(stream, openings[block->kind], block->text, "\n");
    }
    pool_clear(&page.pool);
}
