/* The results of "explain" and "bits". They have a table and ids of their own, so that none of them
 * can become a sweep's "latest" or "previous". */
#pragma once

#include "harness/store/store.h"

struct stored_analysis {
    size_t id;
    const char *command; /* "explain" or "bits" */
    const char *started, *body;
};

/* Commits, and gives the analysis its id. */
bool store_add_analysis(struct store *store, struct stored_analysis *analysis,
                        struct failure *failure);
/* Fills in the id and body of an analysis of this command. "name" is an id or "latest". */
bool store_load_analysis(struct store *store, struct pool *pool, const char *name,
                         struct stored_analysis *analysis, struct failure *failure);
