/* The format of the database; see docs/store.md. */
#pragma once

#include "harness/store/database.h"

enum {
    APPLICATION_ID = 0x50537770, /* "PSwp" */
    FORMAT_VERSION = 1
};

/* Refuses what is not ours, or is newer than we are. */
bool schema_accept(const char *path, size_t owner, size_t version, struct failure *failure);
/* The same for an open store. A blank one is given its tables if "create" is set. */
bool schema_prepare(struct store *store, bool create, struct failure *failure);
