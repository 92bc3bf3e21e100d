/* A table of a sweep whose rows, columns and metrics the user chooses. */
#pragma once

#include "base/failure.h"
#include "reports/sweep/metric.h"

/* Rows and columns are dimensions (reports/sweep/dimension.h). What is empty or 0 is chosen to suit
 * the sweep. Of the results that fall in one cell, the worst is shown. No value is the worst, so a
 * table of values gains a column of labels for every other dimension that varies. */
struct table_choice {
    struct text_list rows, columns, metrics;
    size_t digits;
};

static inline bool table_is_chosen(const struct table_choice *choice)
{
    return choice->rows.count || choice->columns.count || choice->metrics.count;
}

/* Without a sweep, whatever might be a parameter's name is let through. */
bool table_choice_check(struct pool *pool, const struct table_choice *choice,
                        const struct sweep_record *sweep, struct failure *failure);
struct table *add_chosen_table(struct page *page, const struct sweep_record *sweep,
                               const struct table_choice *choice);
/* Says what is the same throughout that table. */
void add_chosen_notes(struct page *page, const struct sweep_record *sweep,
                      const struct table_choice *choice);

/* For pivot.c: a choice with nothing left open. */
struct table_plan {
    struct text_list rows, columns;
    struct text_list merged; /* dimensions that vary within a cell */
    struct settings fixed;   /* those that do not vary */
    const struct metric **metrics;
    size_t metric_count;
};

struct table_plan table_plan_make(struct pool *pool, const struct sweep_record *sweep,
                                  const struct table_choice *choice);
const char *table_plan_caption(struct pool *pool, const struct table_plan *plan,
                               const struct sweep_record *sweep);
/* "frequency (Hz)" */
const char *dimension_title(struct pool *pool, const struct sweep_record *sweep, const char *name);
