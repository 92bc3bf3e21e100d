/* Storing and finding analyses. */
#include "harness/store/analyses.h"

#include "harness/store/database.h"

bool store_add_analysis(struct store *store, struct stored_analysis *analysis,
                        struct failure *failure)
{
    store_answer(
        store, store_query(store, "INSERT INTO analyses (command, started, body) VALUES (?, ?, ?)",
                           "ttt", analysis->command, analysis->started, analysis->body));
    analysis->id = (size_t)sqlite3_last_insert_rowid(store->database);
    return store_check(store, failure);
}

bool store_load_analysis(struct store *store, struct pool *pool, const char *name,
                         struct stored_analysis *analysis, struct failure *failure)
{
    uint64_t id = 0;
    if (!text_equal(name, "latest") && !text_to_whole(name, 1, INT64_MAX, &id))
        return REFUSE(failure, "'%s' is neither the number of a result nor 'latest'", name);
    sqlite3_stmt *query = store_query(store,
                                      "SELECT id, body FROM analyses WHERE command = ?"
                                      " AND ? IN (0, id) ORDER BY id DESC LIMIT 1",
                                      "ti", analysis->command, (size_t)id);
    analysis->id = 0;
    while (store_next(store, query)) {
        analysis->id = column_whole(query, 0);
        analysis->body = pool_text(pool, column_text(query, 1));
    }
    return store_check(store, failure) &&
           (analysis->id || REFUSE(failure, "%s holds no result '%s' of 'precsweep %s'",
                                   store->path, name, analysis->command));
}
