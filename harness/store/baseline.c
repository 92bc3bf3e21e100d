/* Finding and setting the baseline. */
#include "harness/store/baseline.h"

#include "harness/store/database.h"

#define INJECTED "json_extract(heading, '$.injected') IS 1"

bool store_find_baseline(struct store *store, const char *name, size_t *id, struct failure *failure)
{
    size_t named = 0;
    if (!store_find(store, name, &named, failure))
        return false;
    uint64_t number = 0;
    const bool by_id = text_to_whole(name, named, named, &number);
    const bool by_age = text_equal(name, "latest") || text_equal(name, "previous");
    *id = store_answer(
        store,
        store_query(store,
                    "SELECT id FROM sweeps WHERE id BETWEEN ?1 AND ?2 AND NOT " INJECTED
                    " AND (?3 IS NULL OR label = ?3) AND (id = ?2 OR (state = 'complete' AND "
                    "shard = 0)) ORDER BY state = 'complete' AND shard = 0, id",
                    "iit", by_id ? named : 0, named, by_id || by_age ? NULL : name));
    if (!store_check(store, failure))
        return false;
    if (*id && *id != named)
        tell("taking sweep %zu for '%s': sweep %zu is injected, unfinished or one shard", *id, name,
             named);
    return *id || REFUSE(failure, "sweep %zu of %s has injected faults, so it cannot be a baseline",
                         named, store->path);
}

bool store_set_baseline(struct store *store, size_t id, struct failure *failure)
{
    store_answer(store, store_query(store,
                                    "UPDATE sweeps SET label = iif(id = ?1, ?2, 'former-' || ?2) "
                                    "WHERE id = ?1 OR label = ?2",
                                    "it", id, BASELINE_LABEL));
    return store_check(store, failure);
}
