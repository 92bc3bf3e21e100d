/* How long a sweep will take, before it starts. */
#pragma once

#include "harness/plan/plan.h"

enum {
    LONG_SWEEP_SECONDS = 30
};

/* CPU seconds. All are 0 for a run that is skipped. */
struct run_forecast {
    double reference; /* of its point, if it is the first run to need that */
    double repeat;    /* 0 for a user's program */
    double measuring;
    double all;
    /* A quicker arithmetic with the same bits, or NULL, and what "all" would then be. */
    const char *quicker;
    double all_if_quicker;
};

struct forecast {
    const struct plan *plan;
    struct run_forecast *runs; /* for each of the plan */
    size_t jobs;               /* that can really work at once */
    size_t programs;           /* runs whose time is unknown, and not counted */
    double cpu_seconds, seconds;
};

struct forecast_request {
    const struct plan *plan;
    const bool *skipped; /* for each run of the plan, or NULL */
    size_t jobs;
    size_t references;  /* for each point; a sweep has one */
    bool even_if_short; /* otherwise a short one keeps a rough estimate, too high */
};

bool forecast_make(struct pool *pool, const struct forecast_request *request,
                   struct forecast *forecast, struct failure *failure);

/* An estimate may be off by a factor of two, and no long sweep should come unannounced. */
static inline bool forecast_is_long(const struct forecast *forecast)
{
    return forecast->seconds >= LONG_SWEEP_SECONDS / 2.0;
}

/* "k.mtx modes=3", and "k.mtx modes=3: double subspace" */
const char *planned_point_name(struct pool *pool, const struct point *point);
const char *planned_run_name(struct pool *pool, const struct planned_run *run);
