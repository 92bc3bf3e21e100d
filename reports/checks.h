/* A report as a list of things that passed or did not, for JUnit. */
#pragma once

#include "base/text.h"

enum check_result {
    CHECK_PASSED,
    CHECK_FAILED,  /* drift, an unrepeatable run, a missed expectation */
    CHECK_ERROR,   /* it could not be judged: a crash or a time-out */
    CHECK_SKIPPED, /* there was nothing to judge */
};

/* Texts are plain, and must last as long as the checks do. */
struct check {
    const char *group, *name; /* such as the case, and the run */
    enum check_result result;
    const char *message; /* may be NULL */
    long double seconds; /* may be NaN */
};

struct checks {
    struct pool pool;
    const char *title;
    struct check *items;
    size_t count;
};

static inline void checks_add(struct checks *checks, struct check check)
{
    *POOL_APPEND(&checks->pool, checks->items, checks->count) = check;
}
