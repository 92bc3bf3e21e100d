/* A trial: one solve, in a worker, of which only the quantities are kept. */
#pragma once

#include "harness/run/tasks.h"
#include "reports/explain/analysis.h"

struct trial {
    struct task task;
    struct planned_run run;
    const struct repetition *repetition;
    const struct reference *reference;
    bool exactly; /* the run's system is solved as accurately as the reference, not by its solver */
    bool whole;   /* all of the solution counts as one more quantity */
    /* The result. */
    struct ending ending;
    struct vector quantities;
    long double forward_error;
};

/* The point's reference must be there. */
struct trial trial_of(const struct plan *plan, const struct planned_run *run,
                      const struct reference *reference, bool exactly);
/* The same run in another arithmetic. Unless --assemble was given, that forms the system too. */
struct planned_run run_in(const struct planned_run *run, const struct arithmetic *arithmetic);

/* Judges a finished trial against the reference, and frees its quantities. */
struct trial_record trial_conclude(struct pool *pool, struct trial *trial);
/* Judges the distance between two sets of quantities, relative to the reference's. */
struct trial_record trial_compare(struct pool *pool, const struct point *point,
                                  const struct reference *reference, const struct vector *values,
                                  const struct vector *others);
/* Makes the whole solution the record's worst quantity, if it is. */
void trial_include_whole(struct trial_record *record, long double forward_error);
/* The record of a solve that gave nothing. */
struct trial_record trial_failed(enum status status, const char *message);

/* The standard types, narrowest first. False past the end. */
bool standard_type(size_t index, struct arithmetic *type);
