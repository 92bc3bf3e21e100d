/* Runs of one kernel in one arithmetic, each in a worker and with a trace of its own. */
#pragma once

#include "cases/kernel/execute.h"
#include "harness/explain/course.h"
#include "harness/measure/reference.h"
#include "reports/explain/lines.h"

struct examination {
    struct pool *pool;
    struct course *course;
    const struct point *point;
    const struct reference *reference;
    struct arithmetic arithmetic;
    struct kernel_explanation *explanation;
};

struct rerun {
    struct task task;
    const struct examination *examination;
    struct trace trace;
    struct kernel_result result;
};

struct rerun rerun_of(const struct examination *examination, struct trace trace);
/* A crash or a time-out is a result like any other here. */
bool reruns_make(const struct examination *examination, struct rerun *reruns, size_t count,
                 struct failure *failure);
struct trial_record rerun_measure(const struct examination *examination,
                                  const struct kernel_result *result);
/* The same, and frees the result. */
struct trial_record rerun_judge(const struct examination *examination,
                                struct kernel_result *result);
