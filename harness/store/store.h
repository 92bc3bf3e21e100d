/* The result database; see docs/store.md. */
#pragma once

#include "harness/cli/command.h"
#include "reports/record.h"

/* --db */
extern const struct option store_options[];
const char *store_path(const struct arguments *arguments);

/* NULL on failure. A file that is not ours, or is of a newer format, is refused untouched. */
struct store *store_open(const char *path, bool create, struct failure *failure);
void store_close(struct store *store);

/* Each of these commits. The first gives the sweep its id. */
bool store_begin_sweep(struct store *store, struct sweep_record *sweep, struct failure *failure);
bool store_add_run(struct store *store, size_t sweep, const struct run_record *run,
                   struct failure *failure);
bool store_end_sweep(struct store *store, size_t sweep, struct failure *failure);

/* "name" is an id, a label (its newest sweep), "latest" or "previous". */
bool store_find(struct store *store, const char *name, size_t *id, struct failure *failure);
bool store_load(struct store *store, struct pool *pool, size_t id, struct sweep_record *sweep,
                struct failure *failure);
/* All sweeps, oldest first. They have their run_count, but no runs or points. */
bool store_list(struct store *store, struct pool *pool, struct sweep_record **sweeps, size_t *count,
                struct failure *failure);
