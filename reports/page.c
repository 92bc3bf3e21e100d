/* Building pages. */
#include "reports/page.h"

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
    POOL_APPEND(table->pool, table->rows, table->count)->rule_above = rule_above;
}

struct cell *table_text(struct table *table, const char *text)
{
    struct row *row = &table->rows[table->count - 1];
    struct cell *cell = POOL_APPEND(table->pool, row->cells, row->count);
    cell->text = text ? text_printable(table->pool, text) : "";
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
