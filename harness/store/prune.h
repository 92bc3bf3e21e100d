/* Deleting sweeps. */
#pragma once

#include "harness/store/store.h"

/* Deletes the sweeps, all or none, with what only they held, and gives the space back. A sweep that
 * is being written is left alone, and its id becomes 0. */
bool store_prune(struct store *store, size_t *ids, size_t count, struct failure *failure);
