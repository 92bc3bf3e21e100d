/* Pages as one HTML file that needs no script and fetches nothing. */
#include "reports/formats/layout.h"
#include "reports/formats/xml.h"
#include "reports/report.h"
#include "reports/svg/svg.h"

enum {
    TABLE_WIDTH = 112 /* the characters that fit across a printed page */
};

/* The shades run from orange to blue, which every common colour blindness tells apart. */
static const char style[] =
    ":root{color-scheme:light dark;--wash:#f3f5f7;--wrong:#b3400a;--s1:#f4a261;--s2:#f9c79a;"
    "--s3:#fde8d0;--s4:#e8f1f9;--s5:#cde2f3;--s6:#afd1ec;--s7:#8fbee3}\n"
    "@media screen and (prefers-color-scheme:dark){:root{--wash:#1f252c;--wrong:#ffa066;"
    "--s1:#93460c;--s2:#6b3a16;--s3:#45301f;--s4:#1c2a38;--s5:#1b3850;--s6:#1a476c;--s7:#185688}}\n"
    "body{background:var(--paper);color:var(--ink);font:16px/1.5 system-ui,sans-serif;"
    "max-width:64rem;margin:0 auto;padding:1rem 1rem 3rem;overflow-wrap:anywhere}\n"
    "h1{font-size:1.6rem;line-height:1.25}\n"
    "h2{font-size:1.2rem;margin-top:2.2rem;border-bottom:1px solid var(--rule)}\n"
    "ul{padding-left:1.2rem}li{margin:.3rem 0}\n"
    ".findings{background:var(--wash);border-radius:6px;padding:.2rem 1rem}\n"
    ".findings h2{margin-top:.8rem}\n"
    "pre{background:var(--wash);padding:.6rem;white-space:pre-wrap;font-size:.85rem}\n"
    "figure{margin:1.4rem 0}\n"
    "figcaption{font-weight:600;font-size:.92rem;line-height:1.3;margin-bottom:.4rem}\n"
    ".plots{display:grid;gap:0 2rem;grid-template-columns:repeat(auto-fill,"
    "minmax(min(100%,21.5rem),1fr))}\n"
    ".plots figure{display:grid;grid-row:span 2;grid-template-rows:subgrid;margin:.8rem 0}\n"
    ".plots svg{width:100%;max-width:34rem;height:auto}\n"
    /* A shadow at the right edge shows that there is more, until the end is scrolled to. */
    ".scroll{overflow-x:auto;margin-bottom:.6rem;background:linear-gradient(var(--paper),"
    "var(--paper)) right/1rem 100% no-repeat local,linear-gradient(to left,#8888,"
    "transparent) right/.8rem calc(100% - 6px) no-repeat}\n"
    "table{border-collapse:collapse;font-size:.88rem;font-variant-numeric:tabular-nums;"
    "border-block:2px solid var(--ink)}\n"
    "th,td{padding:.15rem .55rem;text-align:right;white-space:nowrap;vertical-align:top}\n"
    "tbody th{font-weight:400}.left{text-align:left}\n"
    ".wrap{white-space:normal;min-width:9rem}\n"
    "tr>:first-child{position:sticky;left:0;background:var(--paper)}\n"
    "thead{border-bottom:1px solid var(--ink)}.rule{border-top:1px solid var(--faint)}\n"
    ".wrong{color:var(--wrong);text-decoration:underline dotted}\n"
    ".alert{color:var(--wrong);font-weight:600}\n"
    ".note{color:var(--faint);font-size:.82rem;margin:0}\n"
    ".s1{background:var(--s1)}.s2{background:var(--s2)}.s3{background:var(--s3)}"
    ".s4{background:var(--s4)}.s5{background:var(--s5)}.s6{background:var(--s6)}"
    ".s7{background:var(--s7)}\n"
    "@media screen and (max-width:30rem){h1{font-size:1.3rem}table{font-size:.75rem}"
    "th,td{padding-inline:.25rem}}\n"
    "@media screen and (min-width:50rem){.plots{grid-template-columns:1fr 1fr}}\n"
    "@media print{html{font-size:12px;print-color-adjust:exact}body{font-size:1rem;padding:0}"
    ".plots{display:block}.plots figure{display:inline-block;vertical-align:top;width:47%;"
    "margin-right:1.5%}figure,tr{break-inside:avoid}h2,figcaption{break-after:avoid}"
    ".scroll{overflow:visible;background:none}tr>:first-child{position:static}}\n";

static void write_cell(FILE *stream, const struct slice *slice, size_t row, size_t position)
{
    enum {
        LONG_TEXT = 32
    };
    const struct slice_column *column = &slice->columns[position];
    const struct cell cell = row_cell(&slice->table->rows[row], column->index);
    const char *tag = !row || column->index < slice->table->labels ? "th" : "td";
    const bool wraps = column->wraps || (column->left && column->width > LONG_TEXT);
    fprintf(stream, "<%s", tag);
    if (column->left || wraps || cell.alert || cell.shade) {
        fprintf(stream, " class=\"%s%s%s", column->left ? "left" : "", wraps ? " wrap" : "",
                cell.alert ? " alert" : "");
        if (cell.shade)
            fprintf(stream, " s%d", cell.shade);
        fputc('"', stream);
    }
    fputc('>', stream);
    write_marked(stream, cell, write_xml_part, "<span class=\"wrong\">", "</span>");
    fprintf(stream, "</%s>", tag);
}

static void write_slice(FILE *stream, const struct slice *slice)
{
    fputs("<div class=\"scroll\"><table><thead>", stream);
    for (size_t i = 0; i < slice->table->count; i++) {
        fputs(slice->table->rows[i].rule_above ? "<tr class=\"rule\">" : "<tr>", stream);
        for (size_t j = 0; j < slice->count; j++)
            write_cell(stream, slice, i, j);
        fputs(i ? "</tr>\n" : "</tr></thead><tbody>\n", stream);
    }
    fputs("</tbody></table></div>\n", stream);
}

static void write_table(FILE *stream, const struct table *table)
{
    size_t count = 0;
    const struct slice *slices =
        table_slices(table, (struct ruler){TABLE_WIDTH, 2, text_width}, &count);
    fputs("<figure>", stream);
    if (table->caption)
        write_xml(stream, "<figcaption>", table->caption, "</figcaption>\n");
    for (size_t i = 0; i < count; i++)
        write_slice(stream, &slices[i]);
    if (table_has_wrong_digits(table))
        fputs("<p class=\"note\"><span class=\"wrong\">Marked</span> digits disagree with the "
              "reference.</p>",
              stream);
    fputs("</figure>\n", stream);
}

static void write_block(FILE *stream, const struct block *block)
{
    static const char *const tags[][2] = {[BLOCK_HEADING] = {"<h2>", "</h2>\n"},
                                          [BLOCK_PARAGRAPH] = {"<p>", "</p>\n"},
                                          [BLOCK_BULLET] = {"<li>", "</li>\n"},
                                          [BLOCK_COMMAND] = {"<pre>", "</pre>\n"}};
    if (block->kind == BLOCK_TABLE) {
        write_table(stream, block->table);
    } else if (block->kind == BLOCK_PLOT) {
        write_xml(stream, "<figure><figcaption>", block->plot->caption ? block->plot->caption : "",
                  "</figcaption>\n");
        svg_plot(stream, block->plot, false);
        fputs("</figure>\n", stream);
    } else {
        write_xml(stream, tags[block->kind][0], block->text, tags[block->kind][1]);
    }
}

/* Neighbouring bullets share a list, and neighbouring plots a grid. */
static void change_kind(FILE *stream, enum block_kind from, enum block_kind to)
{
    if (from == to)
        return;
    fputs(from == BLOCK_BULLET ? "</ul>\n" : from == BLOCK_PLOT ? "</div>\n" : "", stream);
    fputs(to == BLOCK_BULLET ? "<ul>\n"
          : to == BLOCK_PLOT ? "<div class=\"plots\">\n"
                             : "",
          stream);
}

static void write_part(FILE *stream, const struct page *page, enum page_part part, const char *name)
{
    enum block_kind last = BLOCK_PARAGRAPH;
    bool begun = false;
    for (const struct block *block = page->blocks; block < page->blocks + page->count; block++) {
        if (block->part != part)
            continue;
        if (!begun)
            fprintf(stream, "<section class=\"%s\">\n", name);
        begun = true;
        change_kind(stream, last, block->kind);
        write_block(stream, block);
        last = block->kind;
    }
    change_kind(stream, last, BLOCK_PARAGRAPH);
    fputs(begun ? "</section>\n" : "", stream);
}

void write_html(const struct report *report, FILE *stream)
{
    struct page page;
    report_drawn_page(report, &page);
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
          "<meta http-equiv=\"Content-Security-Policy\" "
          "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n",
          stream);
    write_xml(stream, "<title>", page.title, "</title>\n");
    fprintf(stream, "<style>\n%s%s</style>\n</head>\n<body>\n", svg_style, style);
    write_xml(stream, "<h1>", page.title, "</h1>\n");
    write_part(stream, &page, PART_LEAD, "lead");
    write_part(stream, &page, PART_FINDINGS, "findings");
    write_part(stream, &page, PART_BODY, "body");
    fputs("</body>\n</html>\n", stream);
    pool_clear(&page.pool);
}
