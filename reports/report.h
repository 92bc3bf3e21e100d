/* Something to report, and the table of formats that it can be written in. */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "base/failure.h"
#include "reports/checks.h"
#include "reports/page.h"

/* The first member of a structure that holds the data. Each format asks for the view it needs. */
struct report {
    void (*page)(const struct report *report, struct page *page);
    json_t *(*json)(const struct report *report);
    /* May be NULL. The items of an array that "json" left empty in its object, one at a time so
     * that they need not all be held; NULL past the end. */
    json_t *(*json_item)(const struct report *report, const char *member, size_t index);
    /* One value a row, for CSV. If NULL, the page's tables are written instead. */
    void (*tidy)(const struct report *report, struct table *table);
    /* For JUnit. If NULL, the report is one check that passed. */
    void (*checks)(const struct report *report, struct checks *checks);
};

struct report_format {
    const char *name, *extension;
    void (*write)(const struct report *report, FILE *stream);
};

/* NULL past the end, or for an unknown name. */
const struct report_format *report_format_at(size_t index);
const struct report_format *report_format_find(const char *name, struct failure *failure);
/* The format that a file's extension stands for; text if none does. */
const struct report_format *report_format_of_file(const char *path);

/* The report's page, whose pool is to be cleared: without its plots, or with them. */
void report_page(const struct report *report, struct page *page);
void report_drawn_page(const struct report *report, struct page *page);

void write_text(const struct report *report, FILE *stream);
void write_markdown(const struct report *report, FILE *stream);
void write_csv(const struct report *report, FILE *stream);
void write_json(const struct report *report, FILE *stream);
void write_latex(const struct report *report, FILE *stream);
void write_html(const struct report *report, FILE *stream);
void write_junit(const struct report *report, FILE *stream);
void write_svg(const struct report *report, FILE *stream);

/* Writes words from column "column" on, in lines that fit a terminal and then begin at "indent". */
void write_wrapped(FILE *stream, const char *text, size_t column, size_t indent);
