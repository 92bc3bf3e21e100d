/* Going through the runs of many sweeps. A document that recurs is read once, so the cost is that
 * of the changes, and one short row for each run. */
#pragma once

#include "harness/store/store.h"

#define SCAN_UNWANTED SIZE_MAX

/* The first member of whatever takes the runs. They have only their identity, status, digests,
 * quantities and distinct repeats. */
struct run_scanner {
    struct pool *pool; /* takes the records */
    bool (*wants_point)(struct run_scanner *scanner, const struct point_record *point);
    /* A number that comes back with each visit of this record, or SCAN_UNWANTED. */
    size_t (*classify)(struct run_scanner *scanner, const struct run_record *run);
    /* "sweep" is a position among those scanned. */
    void (*visit)(struct run_scanner *scanner, size_t sweep, const struct run_record *run,
                  size_t class);
};

bool store_scan(struct store *store, const struct sweep_record *sweeps, size_t count,
                struct run_scanner *scanner, struct failure *failure);
