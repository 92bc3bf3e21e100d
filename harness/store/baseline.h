/* The sweep that others are judged against. */
#pragma once

#include "harness/store/store.h"

#define BASELINE_LABEL "baseline"

/* Like store_find, but never a sweep with injected faults. Unless "name" is an id, it passes over
 * such sweeps, unfinished ones and single shards for an earlier one, and says so. */
bool store_find_baseline(struct store *store, const char *name, size_t *id,
                         struct failure *failure);
/* Gives the sweep BASELINE_LABEL. Those that had it become "former-baseline". */
bool store_set_baseline(struct store *store, size_t id, struct failure *failure);
