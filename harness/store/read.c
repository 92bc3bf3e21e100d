/* Finding and loading sweeps. */
#include <string.h>

#include "harness/store/database.h"
#include "reports/record_json.h"

#define SELECT_SWEEPS                                                                              \
    "SELECT id, label, started, state, heading, (SELECT count(*) FROM runs WHERE sweep = id) "     \
    "FROM sweeps "

bool store_find(struct store *store, const char *name, size_t *id, struct failure *failure)
{
    uint64_t number = 0;
    sqlite3_stmt *query = NULL;
    if (strcmp(name, "latest") == 0 || strcmp(name, "previous") == 0)
        query = store_query(store, "SELECT id FROM sweeps ORDER BY id DESC LIMIT 1 OFFSET ?", "i",
                            (size_t)(*name == 'p'));
    else if (text_to_whole(name, 0, INT64_MAX, &number))
        query = store_query(
            store, "SELECT id FROM sweeps WHERE id = ?1 OR label = ?2 ORDER BY id = ?1, id", "it",
            (size_t)number, name);
    else
        query = store_query(store, "SELECT max(id) FROM sweeps WHERE label = ?", "t", name);
    *id = store_answer(store, query);
    return store_check(store, failure) &&
           (*id || REFUSE(failure,
                          "%s has no sweep '%s'; give an id, a label, latest or previous "
                          "('precsweep history' lists them)",
                          store->path, name));
}

static void read_heading(struct store *store, struct pool *pool, sqlite3_stmt *query,
                         struct sweep_record *sweep)
{
    *sweep = (struct sweep_record){.id = column_whole(query, 0),
                                   .label = pool_text(pool, column_text(query, 1)),
                                   .started = pool_text(pool, column_text(query, 2)),
                                   .state = pool_text(pool, column_text(query, 3)),
                                   .run_count = column_whole(query, 5)};
    if (!heading_decode(pool, column_text(query, 4), sweep))
        store_note_damage(store);
}

bool store_list(struct store *store, struct pool *pool, struct sweep_record **sweeps, size_t *count,
                struct failure *failure)
{
    *sweeps = NULL;
    *count = 0;
    sqlite3_stmt *query = store_query(store, SELECT_SWEEPS "ORDER BY id", "");
    while (store_next(store, query))
        read_heading(store, pool, query, POOL_APPEND(pool, *sweeps, *count));
    return store_check(store, failure);
}

static long double column_seconds(sqlite3_stmt *query, int column)
{
    return sqlite3_column_type(query, column) == SQLITE_NULL
               ? NO_NUMBER
               : (long double)sqlite3_column_double(query, column);
}

/* "ids" holds the document of each of the sweep's points so far. */
static const struct point_record *point_of_row(struct store *store, struct pool *pool,
                                               sqlite3_stmt *query, struct sweep_record *sweep,
                                               size_t **ids)
{
    for (size_t i = sweep->point_count; i-- > 0;)
        if ((*ids)[i] == column_whole(query, 1))
            return sweep->points[i];
    size_t count = sweep->point_count;
    *POOL_APPEND(pool, *ids, count) = column_whole(query, 1);
    struct point_record *point = pool_allocate(pool, 1, sizeof *point);
    *POOL_APPEND(pool, sweep->points, sweep->point_count) = point;
    if (!point_decode(pool, column_text(query, 2), point))
        store_note_damage(store);
    return point;
}

bool store_load(struct store *store, struct pool *pool, size_t id, struct sweep_record *sweep,
                struct failure *failure)
{
    *sweep = (struct sweep_record){0};
    sqlite3_stmt *query = store_query(store, SELECT_SWEEPS "WHERE id = ?", "i", id);
    while (store_next(store, query))
        read_heading(store, pool, query, sweep);
    sweep->run_count = 0;
    size_t *ids = NULL;
    query = store_query(
        store,
        "SELECT position, point, p.body, r.body, assemble_seconds, factor_seconds, solve_seconds "
        "FROM runs LEFT JOIN documents p ON p.id = point LEFT JOIN documents r ON r.id = result "
        "WHERE sweep = ? ORDER BY position",
        "i", id);
    while (store_next(store, query)) {
        struct run_record run =
            run_record_blank(pool, point_of_row(store, pool, query, sweep, &ids));
        run.position = column_whole(query, 0);
        if (!result_decode(pool, column_text(query, 3), &run))
            store_note_damage(store);
        run.seconds.assemble = column_seconds(query, 4);
        run.seconds.factor = column_seconds(query, 5);
        run.seconds.solve = column_seconds(query, 6);
        *POOL_APPEND(pool, sweep->runs, sweep->run_count) = run;
    }
    return store_check(store, failure) &&
           (sweep->id || REFUSE(failure, "%s has no sweep %zu", store->path, id));
}
