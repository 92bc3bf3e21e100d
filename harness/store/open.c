/* Opening a database, and its schema. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "harness/store/database.h"

enum {
    APPLICATION_ID = 0x50537770, /* "PSwp" */
    FORMAT_VERSION = 1,
    BUSY_MILLISECONDS = 60000
};

/* Points and results are JSON documents, each stored once, so that an unchanged night adds only a
 * short row for each run. */
static const char schema[] =
    "CREATE TABLE sweeps (id INTEGER PRIMARY KEY AUTOINCREMENT, label TEXT, started TEXT NOT NULL,"
    " state TEXT NOT NULL, heading TEXT NOT NULL);"
    "CREATE TABLE documents (id INTEGER PRIMARY KEY, hash INTEGER NOT NULL, body TEXT NOT NULL);"
    "CREATE INDEX documents_by_hash ON documents (hash);"
    "CREATE TABLE runs (sweep INTEGER NOT NULL REFERENCES sweeps, position INTEGER NOT NULL,"
    " point INTEGER NOT NULL REFERENCES documents, result INTEGER NOT NULL REFERENCES documents,"
    " assemble_seconds REAL, factor_seconds REAL, solve_seconds REAL,"
    " PRIMARY KEY (sweep, position)) WITHOUT ROWID;";

const struct option store_options[] = {
    {"db", "FILE", "the result database (default precsweep.db)"},
    {0},
};

const char *store_path(const struct arguments *arguments)
{
    const char *path = argument_text(arguments, "db");
    return path ? path : "precsweep.db";
}

static size_t ask(struct store *store, const char *statement)
{
    return store_answer(store, store_query(store, statement, ""));
}

static bool is_blank(struct store *store)
{
    return !ask(store, "PRAGMA application_id") && !ask(store, "PRAGMA user_version") &&
           !ask(store, "SELECT count(*) FROM sqlite_master");
}

static void create_schema(struct store *store)
{
    store_execute(store, "BEGIN IMMEDIATE");
    if (is_blank(store)) { /* still: another process may have been quicker */
        store_execute(store, schema);
        store_execute(store, pool_format(&store->pool,
                                         "PRAGMA application_id = %d; PRAGMA user_version = %d",
                                         APPLICATION_ID, FORMAT_VERSION));
    }
    store_execute(store, "COMMIT");
}

static bool prepare(struct store *store, bool create, struct failure *failure)
{
    sqlite3_busy_timeout(store->database, BUSY_MILLISECONDS);
    if (is_blank(store) && !store->failed) {
        if (!create)
            return REFUSE(failure, "%s holds no sweeps", store->path);
        create_schema(store);
    }
    const size_t owner = ask(store, "PRAGMA application_id");
    const size_t version = ask(store, "PRAGMA user_version");
    if (!store_check(store, failure))
        return false;
    if (owner != APPLICATION_ID)
        return REFUSE(failure, "%s is not a precsweep database", store->path);
    if (version > FORMAT_VERSION)
        return REFUSE(failure,
                      "%s has format %zu, from a newer precsweep; this one reads format %d",
                      store->path, version, FORMAT_VERSION);
    if (create)
        store_execute(store, "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
    return store_check(store, failure);
}

struct store *store_open(const char *path, bool create, struct failure *failure)
{
    if (!create && access(path, R_OK) != 0) {
        failure_set(failure, EXIT_USAGE,
                    "%s: %s; 'precsweep run' makes a database, and --db names another", path,
                    strerror(errno));
        return NULL;
    }
    struct store *store = allocate(1, sizeof *store);
    store->path = pool_text(&store->pool, path);
    /* SQLite gives "", ":memory:" and "file:..." meanings of their own. */
    const char *file = *path == '/' ? path : pool_format(&store->pool, "./%s", path);
    if (sqlite3_open_v2(file, &store->database,
                        SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0),
                        NULL) != SQLITE_OK)
        failure_set(failure, EXIT_USAGE, "cannot open the database '%s': %s", path,
                    strerror(sqlite3_system_errno(store->database)));
    else if (prepare(store, create, failure))
        return store;
    store_close(store);
    return NULL;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    sqlite3_close(store->database);
    pool_clear(&store->pool);
    free(store);
}
