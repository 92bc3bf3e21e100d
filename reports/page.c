/* Building pages. */
#include "reports/page.h"

#include <string.h>

struct block *page_block(struct page *page, enum block_kind kind)
{
    struct block *block = POOL_APPEND(&page->pool, page->blocks, page->count);
    *block = (struct block){.kind = kind, .part = page->part};
    return block;
}

void page_add(struct page *page, enum block_kind kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = text_printable(&page->pool, pool_vformat(&page->pool, format, arguments));
    va_end(arguments);
    page_block(page, kind)->text = text;
}

struct table *page_table(struct page *page, const char *caption, size_t labels)
{
    struct table *table = pool_allocate(&page->pool, 1, sizeof *table);
    *table = (struct table){.pool = &page->pool,
                            .caption = caption ? text_printable(&page->pool, caption) : NULL,
                            .labels = labels};
    table_row(table, false);
    page_block(page, BLOCK_TABLE)->table = table;
    return table;
}

void table_row(struct table *table, bool rule_above)
{
    if (table->drain && table->count > 1) {
        table->drain(table, &table->rows[1]);
        table->rows[1].count = 0;
        return;
    }
    POOL_APPEND(table->pool, table->rows, table->count)->rule_above = rule_above;
}

struct cell *table_text(struct table *table, const char *text)
{
    struct row *row = &table->rows[table->count - 1];
    if (row->count == row->capacity) {
        row->capacity = larger(2 * row->count + 1, table_columns(table));
        struct cell *cells = pool_allocate(table->pool, row->capacity, sizeof *cells);
        row->cells = row->count ? memcpy(cells, row->cells, row->count * sizeof *cells) : cells;
    }
    struct cell *cell = &row->cells[row->count++];
    *cell = (struct cell){.text = text ? text_printable(table->pool, text) : ""};
    return cell;
}

struct cell *table_cell(struct table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = pool_vformat(table->pool, format, arguments);
    va_end(arguments);
    return table_text(table, text);
}

void table_headings(struct table *table, const char *headings)
{
    struct text_list list = {0};
    text_list_split(table->pool, &list, headings, ',');
    for (size_t i = 0; i < list.count; i++)
        table_text(table, list.items[i]);
}

void table_turn(struct table *table)
{
    const struct table before = *table;
    table->rows = NULL;
    table->count = 0;
    for (size_t j = 0; j < table_columns(&before); j++) {
        table_row(table, false);
        for (size_t i = 0; i < before.count; i++)
            *table_text(table, NULL) = row_cell(&before.rows[i], j);
    }
}
