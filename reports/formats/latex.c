/* Pages as a LaTeX document with booktabs tables. */
#include "reports/formats/layout.h"
#include "reports/formats/tex.h"
#include "reports/report.h"

enum {
    TABLE_WIDTH = 100, /* digits of \small type across the text */
    FEW_LINES = 5,
    FEW_ROWS = 45 /* these are kept on one page */
};

static const char preamble[] =
    "\\documentclass{article}\n"
    "\\usepackage[a4paper,margin=20mm]{geometry}\n"
    "% A table that is copied into another document needs the next four lines.\n"
    "\\usepackage{array,booktabs,longtable,graphicx,color}\n"
    "\\newcommand{\\wrong}[1]{\\textcolor[gray]{0.45}{\\underline{#1}}}\n"
    "\\newcommand{\\brk}{\\penalty100\\relax}\n"
    "\\newcommand{\\fit}[1]{\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{"
    "#1}}\n"
    "\\renewcommand{\\labelitemi}{$\\bullet$}\n"
    "\\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{1ex}\n\\setlength{\\tabcolsep}{4pt}\n"
    "\\raggedright\n\\begin{document}\n";

/* A row cannot be broken between pages, so a very tall one is written as several. */
static void write_row(FILE *stream, const struct slice *slice, const struct row *row)
{
    struct pool pool = {0};
    struct cell *rest = pool_allocate(&pool, slice->count, sizeof *rest);
    for (size_t j = 0; j < slice->count; j++)
        rest[j] = row_cell(row, slice->columns[j].index);
    for (bool more = true; more; fputs(" \\\\\n", stream)) {
        more = false;
        for (size_t j = 0; j < slice->count; j++) {
            const struct slice_column *column = &slice->columns[j];
            const struct cell cell = cell_take_line(&pool, &rest[j], FEW_LINES * column->width);
            fputs(j ? " & " : "", stream);
            fputs(cell.alert ? "\\bfseries " : "", stream);
            /* An underline cannot be broken. */
            write_marked(stream, cell, write_tex_part,
                         column->wraps ? "\\textcolor[gray]{0.45}{" : "\\wrong{", "}");
            more |= *rest[j].text != 0;
        }
    }
    pool_clear(&pool);
}

static void write_columns(FILE *stream, const struct slice *slice)
{
    fputc('{', stream);
    for (const struct slice_column *column = slice->columns; column < slice->columns + slice->count;
         column++)
        if (column->wraps)
            fprintf(stream, ">{\\raggedright\\arraybackslash}p{%.3f\\linewidth}",
                    (double)column->width / TABLE_WIDTH);
        else
            fputc(column->left ? 'l' : 'r', stream);
    fputs("}\n\\toprule\n", stream);
}

static size_t count_lines(const struct slice *slice)
{
    size_t lines = 0;
    for (size_t i = 0; i < slice->table->count; i++) {
        size_t most = 1;
        for (size_t j = 0; j < slice->count; j++) {
            const struct cell cell = row_cell(&slice->table->rows[i], slice->columns[j].index);
            if (slice->columns[j].wraps)
                most = larger(most, 1 + tex_width(cell.text) / slice->columns[j].width);
        }
        lines += most;
    }
    return lines;
}

/* A short table is a tabular, which fits any float. A long one runs over pages. */
static void write_slice(FILE *stream, const struct slice *slice, const char *caption)
{
    const struct table *table = slice->table;
    const bool is_long = count_lines(slice) > FEW_ROWS;
    if (caption)
        write_tex(stream, "\\medskip\\textbf{", caption, "}\\par\\nopagebreak\n");
    fputs(is_long ? "{\\small\\begin{longtable}[l]" : "\\fit{\\small\\begin{tabular}", stream);
    write_columns(stream, slice);
    write_row(stream, slice, &table->rows[0]);
    fputs(is_long ? "\\midrule\n\\endhead\n\\bottomrule\n\\endfoot\n" : "\\midrule\n", stream);
    for (size_t i = 1; i < table->count; i++) {
        fputs(i > 1 && table->rows[i].rule_above ? "\\midrule\n" : "", stream);
        write_row(stream, slice, &table->rows[i]);
    }
    fputs(is_long ? "\\end{longtable}}\\par\n" : "\\bottomrule\n\\end{tabular}}\\par\n", stream);
}

static void write_table(FILE *stream, const struct table *table)
{
    size_t count = 0;
    const struct slice *slices =
        table_slices(table, (struct ruler){TABLE_WIDTH, 2, tex_width}, &count);
    for (size_t i = 0; i < count; i++)
        write_slice(stream, &slices[i],
                    i && table->caption ? pool_format(table->pool, "%s (continued)", table->caption)
                                        : table->caption);
    if (table_has_wrong_digits(table))
        fputs("\\nopagebreak{\\footnotesize\\wrong{Marked} digits disagree with the "
              "reference.}\\par\n",
              stream);
}

void write_latex(const struct report *report, FILE *stream)
{
    static const char *const marks[][2] = {
        [BLOCK_HEADING] = {"\n\\subsection*{", "}\n"},
        [BLOCK_PARAGRAPH] = {"\n", "\\par\n"},
        [BLOCK_BULLET] = {"\\item ", "\n"},
        [BLOCK_COMMAND] = {"\n{\\small\\ttfamily\\hyphenchar\\font=-1 ", "\\par}\n"}};
    struct page page;
    report_page(report, &page);
    fputs(preamble, stream);
    write_tex(stream, "{\\Large\\bfseries ", page.title, "\\par}\n");
    for (size_t i = 0; i < page.count; i++) {
        const struct block *block = &page.blocks[i];
        const bool bullet = block->kind == BLOCK_BULLET;
        if (bullet && (!i || block[-1].kind != BLOCK_BULLET))
            fputs("\\begin{itemize}\n", stream);
        if (block->kind == BLOCK_TABLE)
            write_table(stream, block->table);
        else
            write_tex(stream, marks[block->kind][0], block->text, marks[block->kind][1]);
        if (bullet && (i + 1 == page.count || block[1].kind != BLOCK_BULLET))
            fputs("\\end{itemize}\n", stream);
    }
    fputs("\\end{document}\n", stream);
    pool_clear(&page.pool);
}
