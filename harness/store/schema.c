/* The tables, and telling our databases from others. */
#include "harness/store/schema.h"

/* Points and results are JSON documents, each stored once, so that an unchanged night adds only a
 * short row for each run. */
static const char schema[] =
    "CREATE TABLE sweeps (id INTEGER PRIMARY KEY AUTOINCREMENT, label TEXT, started TEXT NOT NULL,"
    " state TEXT NOT NULL, heading TEXT NOT NULL, uid TEXT, plan TEXT, program TEXT, batch TEXT,"
    " plan_runs INTEGER NOT NULL DEFAULT 0, shard INTEGER NOT NULL DEFAULT 0,"
    " shards INTEGER NOT NULL DEFAULT 0);"
    "CREATE TABLE documents (id INTEGER PRIMARY KEY, hash INTEGER NOT NULL, body TEXT NOT NULL);"
    "CREATE INDEX documents_by_hash ON documents (hash);"
    "CREATE TABLE runs (sweep INTEGER NOT NULL REFERENCES sweeps, position INTEGER NOT NULL,"
    " point INTEGER NOT NULL REFERENCES documents, result INTEGER NOT NULL REFERENCES documents,"
    " assemble_seconds REAL, factor_seconds REAL, solve_seconds REAL,"
    " PRIMARY KEY (sweep, position)) WITHOUT ROWID;"
    "CREATE TABLE shards (sweep INTEGER NOT NULL REFERENCES sweeps, shard INTEGER NOT NULL,"
    " uid TEXT NOT NULL, label TEXT, started TEXT NOT NULL, heading TEXT NOT NULL,"
    " runs INTEGER NOT NULL, crashed INTEGER NOT NULL, PRIMARY KEY (sweep, shard));"
    "CREATE TABLE analyses (id INTEGER PRIMARY KEY AUTOINCREMENT, command TEXT NOT NULL,"
    " started TEXT NOT NULL, body TEXT NOT NULL);"
    "CREATE TRIGGER forget_sweep AFTER DELETE ON sweeps BEGIN"
    " DELETE FROM runs WHERE sweep = old.id; DELETE FROM shards WHERE sweep = old.id; END;";

static size_t ask(struct store *store, const char *statement)
{
    return store_answer(store, store_query(store, statement, ""));
}

static bool is_blank(struct store *store)
{
    return !ask(store, "PRAGMA application_id") &&
           !ask(store, "SELECT count(*) FROM sqlite_master") && !store->failed;
}

static void create_tables(struct store *store)
{
    store_begin(store);
    if (is_blank(store)) { /* still: another process may have been quicker */
        store_execute(store, schema);
        store_execute(store, pool_format(&store->pool,
                                         "PRAGMA application_id = %d; PRAGMA user_version = %d",
                                         APPLICATION_ID, FORMAT_VERSION));
    }
    store_commit(store);
}

bool schema_accept(const char *path, size_t owner, size_t version, struct failure *failure)
{
    if (owner != APPLICATION_ID)
        return REFUSE(failure, "%s is not a precsweep database", path);
    return version <= FORMAT_VERSION ||
           REFUSE(failure, "%s has format %zu, from a newer precsweep; this one reads format %d",
                  path, version, FORMAT_VERSION);
}

bool schema_prepare(struct store *store, bool create, struct failure *failure)
{
    if (is_blank(store)) {
        if (!create)
            return REFUSE(failure, "%s holds no sweeps", store->path);
        create_tables(store);
    }
    const size_t owner = ask(store, "PRAGMA application_id");
    const size_t version = ask(store, "PRAGMA user_version");
    return store_check(store, failure) && schema_accept(store->path, owner, version, failure);
}
