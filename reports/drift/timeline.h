/* Runs, night by night. */
#pragma once

#include "reports/record.h"
#include "reports/report.h"

/* Consecutive nights on which a run came out the same. */
struct stretch {
    const struct run_record *run;
    const char *change; /* what differs from the stretch before; NULL in the first */
    size_t *nights;     /* positions in the timeline's sweeps */
    size_t count;
};

struct run_history {
    struct stretch *stretches;
    size_t count; /* at least 1 */
};

struct timeline {
    struct report report;
    struct sweep_record *sweeps;  /* oldest first, without their runs */
    size_t sweep_count, injected; /* the latter were left out */
    struct run_history *runs;
    size_t run_count;
    const char *quantity; /* NULL for each run's worst, or in data for all */
};

/* The views, for a timeline's first member: a whole report, or a few plots for another's page. */
struct report timeline_report(void);
struct report timeline_sketch(void);
void timeline_page(const struct report *report, struct page *page);

/* The sweep in which the run first changed, or NULL. */
const struct sweep_record *first_change(const struct timeline *timeline,
                                        const struct run_history *history);
