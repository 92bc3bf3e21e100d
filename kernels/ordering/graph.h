/* The graph of a pattern, as METIS and AMD take it. */
#pragma once

#include "kernels/system/pattern.h"

/* No vertex is its own neighbour. */
struct graph {
    int order;
    int *start, *neighbours;
    /* NULL, unless a vertex stands for several unknowns: how many, and the vertex of each unknown.
     */
    int *weights, *vertex_of;
};

struct graph graph_of_unknowns(const struct pattern *pattern);
/* The unknowns of a node have the same neighbours, but for entries that cancel or are left out as
 * zeros. This takes them together, if the pattern is then little fuller. */
struct graph graph_of_nodes(const struct pattern *pattern);
void graph_free(struct graph graph);

/* A new array of the unknowns, in the given order of their vertices. */
uint32_t *graph_unknowns(struct graph graph, const int *vertices, size_t unknowns);
