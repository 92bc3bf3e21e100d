/* Numbering the unknowns so that the matrix has a small profile. */
#pragma once

#include "cases/matrices/matrix.h"
#include "kernels/pattern.h"

struct envelope {
    size_t half_bandwidth;
    size_t profile; /* entries from each row's first to its diagonal */
};

struct ordering {
    size_t *old_of, *new_of;
    bool changed;
    struct envelope before, after;
};

/* Each pair of unknowns that the matrices couple, as an element. "unknowns" is to be freed. */
struct connectivity couplings_of(const struct matrix *const *matrices, size_t count, size_t order);

/* Reverse Cuthill-McKee, if it is wanted and improves on the order that the pattern has. */
struct ordering ordering_choose(struct pool *pool, const struct pattern *pattern, bool reorder);
