/* Shards, as they lie in their own databases and as a merged sweep remembers them. */
#pragma once

#include "harness/store/store.h"

struct shard_record {
    const char *file; /* NULL for a merged one */
    struct sweep_origin origin;
    struct sweep_record sweep; /* a merged one has its run_count, but no runs */
    size_t crashed;
};

struct shard_list {
    struct shard_record *items;
    size_t count;
};

static inline bool shard_is_finished(const struct shard_record *shard)
{
    return shard->sweep.run_count == shard->sweep.planned && !shard->crashed;
}

/* Grows with each run that is stored, and with each crashed one that is made good. */
static inline size_t shard_progress(const struct shard_record *shard)
{
    return 2 * shard->sweep.run_count - shard->crashed;
}

/* The shard of this number, or NULL. */
struct shard_record *shard_list_find(const struct shard_list *list, size_t number);

/* Adds the file's newest shard, and the newest of each other number that has its plan and batch.
 * A file that is absent or empty has none. */
bool shards_read_file(struct pool *pool, const char *path, struct shard_list *list,
                      struct failure *failure);

/* The newest sweep into which this shard was merged, or 0. */
bool store_find_merged(struct store *store, const struct shard_record *shard, size_t *sweep,
                       struct failure *failure);
/* The shards of a merged sweep, in order. */
bool store_load_shards(struct store *store, struct pool *pool, size_t sweep,
                       struct shard_list *list, struct failure *failure);
/* Puts the shard and its runs in the place of any of the same number. */
bool store_add_shard(struct store *store, size_t sweep, const struct shard_record *shard,
                     struct failure *failure);
