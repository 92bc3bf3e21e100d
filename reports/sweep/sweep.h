/* The report of a sweep. */
#pragma once

#include "reports/record.h"
#include "reports/report.h"
#include "reports/sweep/pivot.h"

struct sweep_report {
    struct report report;
    const struct sweep_record *sweep;
    size_t left_out;              /* stored runs that were filtered out of it */
    struct table_choice choice;   /* with rows, columns or metrics, that table is the whole page */
    const struct report *history; /* drawn at the end; may be NULL */
};

struct sweep_report sweep_report(const struct sweep_record *sweep);
struct sweep_report sweep_report_as_chosen(const struct sweep_record *sweep,
                                           const struct table_choice *choice);

/* "Sweep 12 (nightly): its title" */
const char *sweep_title(struct pool *pool, const struct sweep_record *sweep);
void sweep_page(const struct sweep_report *report, struct page *page);
void sweep_tidy(const struct sweep_record *sweep, const struct text_list *metrics,
                struct table *table);
void sweep_checks(const struct sweep_record *sweep, struct checks *checks);
/* "ends as breakdown: ...", "does not repeat: ..." and the like; NULL if all is well. */
const char *run_trouble(struct pool *pool, const struct run_record *run);
