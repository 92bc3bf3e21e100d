/* Where a sweep comes from, and how the places that made its parts differ. */
#pragma once

#include "harness/plan/shard.h"
#include "harness/store/store.h"

/* The time to the microsecond and a random number, fit for a file name. */
const char *unique_id(struct pool *pool);
struct sweep_origin origin_of_plan(struct pool *pool, const struct plan *plan, struct shard shard,
                                   const char *batch);

/* Adds to each value of "environment" the one of "other", if that is new to it, as in "node1 |
 * node2". The date stays. Returns the entries that grew. */
struct settings environment_absorb(struct pool *pool, struct settings *environment,
                                   const struct settings *other);
