/* An analysis under way: its workers, and the watcher that hears how long it will take. */
#pragma once

#include "harness/plan/plan.h"
#include "harness/run/watcher.h"
#include "harness/run/worker.h"

struct course {
    size_t jobs;
    struct watcher *watcher;
    double started, ticked;
    double end; /* as foreseen; 0 unless it has looked like a long one */
};

/* "runs" is 0 if the watcher will not hear of each. */
struct course course_start(size_t jobs, struct watcher *watcher, size_t runs);
/* What is still to come: each of these runs once, and so many references for each of their points.
 * The first estimate that is long is announced. */
bool course_expect(struct course *course, struct plan solves, size_t references,
                   struct failure *failure);

/* As workers_do, but with fewer at a time if they would not fit in memory. */
bool course_attempt(struct course *course, struct task *const *tasks, size_t count,
                    struct failure *failure);
/* The same, but a crash or a time-out is a failure, since it says nothing about digits. */
bool course_do(struct course *course, struct task *const *tasks, size_t count,
               struct failure *failure);
