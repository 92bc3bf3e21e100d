/* Finding, among the points of a group, those that are one problem on finer and finer meshes. */
#pragma once

#include "reports/sweep/group.h"

struct mesh_step {
    size_t point;      /* in the group */
    const char *label; /* the values of the swept parameters: "8" or "8x8x2" */
    long double size;  /* of an element, in any unit */
};

struct mesh_series {
    struct mesh_step *steps; /* from the coarsest to the finest; at least two */
    size_t count;
    unsigned swept;    /* a bit for each parameter that is refined */
    const char *names; /* of those: "elements" or "nx, ny, nz" */
    const char *held;  /* the names of the mesh parameters that are not refined, or NULL */
    const char *place; /* the other parameters that vary in the group, as NAME=VALUE, or NULL */
};

/* Where several mesh parameters vary, those are taken together that give the longest series when
 * refined in proportion. Points without a reference are left out. */
struct mesh_series *group_mesh_series(struct pool *pool, const struct group *group, size_t *count);
bool mesh_series_sweeps(const struct mesh_series *series, size_t parameter);
