/* The runs of one case, arranged as the papers' tables are: a row for each way of solving, and a
 * column for each point. */
#pragma once

#include "reports/page.h"
#include "reports/record.h"

struct group {
    const struct point_record **points;
    size_t point_count;
    const char **point_labels; /* the values of the parameters that vary; "*" marks a caution */
    const char *varied;        /* the names of those parameters, with their units */
    const char *fixed;         /* the other parameters, as NAME=VALUE */
    struct text_list rows;     /* precision, and solver and assembly where they vary */
    const struct run_record **runs; /* rows by points; NULL where there is none */
};

/* One group for each case, in order of appearance. */
struct group *sweep_groups(struct pool *pool, const struct sweep_record *sweep, size_t *count);

static inline const struct run_record *group_run(const struct group *group, size_t row,
                                                 size_t point)
{
    return group->runs[row * group->point_count + point];
}

/* " at frequency=3000", or nothing if the group has one point. */
const char *group_place(struct pool *pool, const struct group *group, size_t point);

void add_value_tables(struct page *page, const struct group *group);
void add_accuracy_tables(struct page *page, const struct group *group);
void add_findings(struct page *page, const struct group *group, const char *prefix);
