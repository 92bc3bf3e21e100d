/* The search for the width that a tolerance needs. */
#pragma once

#include "harness/plan/plan.h"
#include "harness/run/watcher.h"
#include "reports/explain/bits.h"

/* The plan has one run for each point and solver, in the widest arithmetic that may be tried and
 * with the rounding that is wanted. The record comes with its tolerance. */
bool search_bits(struct pool *pool, const struct plan *plan, size_t jobs, struct watcher *watcher,
                 struct bits_record *record, struct failure *failure);
