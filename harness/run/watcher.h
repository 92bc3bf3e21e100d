/* Whoever wants to know how far a sweep has come. The first member of its own structure. */
#pragma once

#include "reports/record.h"

struct forecast;

enum {
    LONG_TASK_SECONDS = 3 /* after which its own pace can be told */
};

static const double TICK_SECONDS = 0.9;

/* Times are by the clock, and not finite where they cannot be told. */
struct outlook {
    double share, left; /* of the whole sweep */
    /* What has been under way longest: this run, or its reference. NULL between tasks. */
    const struct planned_run *run;
    bool is_reference;
    double run_seconds, run_left;
};

struct watcher {
    /* "runs" is 0 if they are not to be counted. */
    void (*start)(struct watcher *watcher, size_t runs);
    void (*step)(struct watcher *watcher, const struct run_record *run);
    void (*end)(struct watcher *watcher);
    void (*foresee)(struct watcher *watcher, const struct forecast *forecast);
    /* About once a second. */
    void (*tick)(struct watcher *watcher, const struct outlook *outlook);
};
