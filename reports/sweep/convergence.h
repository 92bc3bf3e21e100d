/* What refining the mesh does: the observed order of convergence, and the mesh beyond which
 * rounding error exceeds discretisation error. See docs/convergence.md. */
#pragma once

#include <jansson.h>

#include "reports/sweep/meshes.h"

/* What the discretisation error is measured against, or why it cannot be. */
enum basis {
    BASIS_EXACT,
    BASIS_LIMIT,
    BASIS_EXTRAPOLATED, /* from successive differences of the reference */
    BASIS_SINGULAR,     /* the case says that there is no limit */
    BASIS_CONSTANT,     /* the same on every mesh */
    BASIS_TOO_FEW,      /* two meshes, and nothing exact */
    BASIS_IRREGULAR,    /* the differences do not shrink steadily */
};

/* One way of solving, that is one row of the group, along a series. */
struct crossover {
    const struct run_record *run; /* any of its runs, or NULL */
    struct numbers errors;        /* of rounding; infinite where the arithmetic failed */
    size_t first_exceeded;        /* the step, or their count if there is none */
    size_t last_within;           /* the last step compared before that, or their count */
};

/* One quantity along one series. Arrays have a number, perhaps NaN, for each step. */
struct convergence {
    const struct mesh_series *series;
    const char *quantity;
    enum basis basis;
    struct numbers errors; /* of discretisation, relative */
    struct numbers orders; /* observed on coming to each mesh */
    long double order;     /* the last of those that is known */
    struct crossover *rows;
};

static inline bool convergence_is_measured(const struct convergence *convergence)
{
    return convergence->basis <= BASIS_EXTRAPOLATED;
}

struct convergence *group_convergence(struct pool *pool, const struct group *group, size_t *count);

/* These add nothing unless a mesh parameter was swept. The last is a new array. */
void add_convergence(struct page *page, const struct group *group);
void add_convergence_findings(struct page *page, const struct group *group, const char *prefix);
json_t *convergence_json(const struct sweep_record *sweep);
