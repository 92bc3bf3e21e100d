/* Explaining a user's kernel by its source lines; see cases/kernel/trace.h for the means. */
#pragma once

#include "harness/plan/plan.h"
#include "harness/run/watcher.h"
#include "reports/explain/lines.h"

/* Refuses a plan that has other problems beside its kernels. */
bool explain_kernels(struct pool *pool, const struct plan *plan, size_t jobs,
                     struct watcher *watcher, struct lines_record *record, struct failure *failure);
