/* Deleting sweeps. */
#include "harness/store/prune.h"

#include "harness/store/database.h"

bool store_prune(struct store *store, size_t *ids, size_t count, struct failure *failure)
{
    if (!count)
        return true;
    for (size_t i = 0; i < count; i++)
        ids[i] = store_claim(store, ids[i]) ? ids[i] : 0;
    store_begin(store);
    for (size_t i = 0; i < count; i++) /* a trigger deletes its runs */
        store_answer(store, store_query(store, "DELETE FROM sweeps WHERE id = ?", "i", ids[i]));
    store_execute(store, "DELETE FROM documents WHERE id NOT IN "
                         "(SELECT point FROM runs UNION SELECT result FROM runs)");
    store_commit(store);
    if (!store_check(store, failure))
        return false;
    /* This needs room for a copy, which a full disk lacks. Free pages are used again anyway. */
    store_execute(store, "VACUUM");
    if (!store_check(store, failure))
        tell("the sweeps are deleted, but the file could not shrink: %s", failure->message);
    return true;
}
