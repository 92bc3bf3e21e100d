/* Statements and errors. */
#include "harness/store/database.h"

#include <string.h>

static void note_error(struct store *store, int code)
{
    if (store->failed || code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE)
        return;
    store->failed = true;
    const int cause =
        code == SQLITE_IOERR || code == SQLITE_CANTOPEN ? sqlite3_system_errno(store->database) : 0;
    const bool bad_input =
        code == SQLITE_NOTADB || code == SQLITE_CORRUPT || code == SQLITE_READONLY;
    failure_set(&store->failure, bad_input ? EXIT_USAGE : EXIT_SYSTEM, "%s: %s%s", store->path,
                sqlite3_errmsg(store->database),
                cause ? pool_format(&store->pool, " (%s)", strerror(cause)) : "");
}

void store_note_damage(struct store *store)
{
    if (!store->failed)
        failure_set(&store->failure, EXIT_USAGE, "%s: a stored record is damaged", store->path);
    store->failed = true;
}

void store_execute(struct store *store, const char *statements)
{
    if (!store->failed)
        note_error(store, sqlite3_exec(store->database, statements, NULL, NULL, NULL));
}

sqlite3_stmt *store_query(struct store *store, const char *statement, const char *types, ...)
{
    sqlite3_stmt *query = NULL;
    if (!store->failed)
        note_error(store, sqlite3_prepare_v2(store->database, statement, -1, &query, NULL));
    va_list arguments;
    va_start(arguments, types);
    for (int i = 0; query && types[i]; i++) {
        if (types[i] == 'i')
            note_error(store,
                       sqlite3_bind_int64(query, i + 1, (sqlite3_int64)va_arg(arguments, size_t)));
        else if (types[i] == 'd')
            note_error(store, sqlite3_bind_double(query, i + 1, va_arg(arguments, double)));
        else
            note_error(store, sqlite3_bind_text(query, i + 1, va_arg(arguments, const char *), -1,
                                                SQLITE_STATIC));
    }
    va_end(arguments);
    return query;
}

bool store_next(struct store *store, sqlite3_stmt *query)
{
    const int code = store->failed ? SQLITE_DONE : sqlite3_step(query);
    note_error(store, code);
    if (code != SQLITE_ROW)
        sqlite3_finalize(query);
    return code == SQLITE_ROW;
}

size_t store_answer(struct store *store, sqlite3_stmt *query)
{
    size_t answer = 0;
    while (store_next(store, query))
        answer = column_whole(query, 0);
    return answer;
}

void store_begin(struct store *store)
{
    if (store->depth++ == 0)
        store_execute(store, "BEGIN IMMEDIATE");
}

void store_commit(struct store *store)
{
    if (store->depth && --store->depth == 0)
        store_execute(store, "COMMIT");
}

bool store_check(struct store *store, struct failure *failure)
{
    if (!store->failed)
        return true;
    if (store->database && !sqlite3_get_autocommit(store->database))
        sqlite3_exec(store->database, "ROLLBACK", NULL, NULL, NULL);
    *failure = store->failure;
    store->failed = false;
    store->depth = 0;
    return false;
}
