/* Following runs from sweep to sweep. Sweeps with injected faults are left out. */
#pragma once

#include "harness/store/store.h"
#include "reports/drift/timeline.h"

/* Empty lists and NULL let everything through. */
struct history_filter {
    struct text_list cases, precisions, solvers;
    struct settings set; /* each value a LIST */
    const char *quantity;
    bool only_changed;
};

/* Fills in the rest of a timeline that has its sweeps. */
bool history_follow(struct store *store, struct pool *pool, const struct history_filter *filter,
                    struct timeline *timeline, struct failure *failure);

/* A few plots for the page of a stored sweep, of the first point of its first few cases.
 * *history is NULL if no earlier sweep has any of those runs. */
bool history_of_sweep(struct store *store, struct pool *pool, const struct sweep_record *sweep,
                      const struct report **history, struct failure *failure);
