/* Calling METIS and AMD. */
#include "kernels/ordering/fill.h"

#include <metis.h>
#include <signal.h>
#include <stdlib.h>
#include <suitesparse/amd.h>

#include "base/failure.h"
#include "kernels/ordering/graph.h"

#define QUOTED(number) #number
#define VERSION_TEXT(major, minor, patch) QUOTED(major) "." QUOTED(minor) "." QUOTED(patch)

_Static_assert(sizeof(idx_t) == sizeof(int), "METIS must be built with 32-bit indices");

/* METIS reports its errors to itself by signals. So it takes a SIGTERM from outside for an error,
 * and puts handlers back without their flags. */
static bool order_by_metis(struct graph graph, int *order)
{
    int *inverse = allocate((size_t)graph.order, sizeof *inverse);
    struct sigaction on_termination;
    sigaction(SIGTERM, NULL, &on_termination);
    const int status = METIS_NodeND(&graph.order, graph.start, graph.neighbours, graph.weights,
                                    NULL, order, inverse);
    sigaction(SIGTERM, &on_termination, NULL);
    if (status == METIS_ERROR)
        raise(SIGTERM);
    free(inverse);
    return status == METIS_OK;
}

uint32_t *fill_reducing_order(const struct pattern *pattern, enum fill_order order)
{
    const struct graph graph =
        order == FILL_METIS ? graph_of_nodes(pattern) : graph_of_unknowns(pattern);
    int *vertices = allocate(pattern->order, sizeof *vertices);
    const bool ordered = order == FILL_METIS ? order_by_metis(graph, vertices)
                                             : amd_order(graph.order, graph.start, graph.neighbours,
                                                         vertices, NULL, NULL) == AMD_OK;
    if (!ordered) {
        tell("%s was interrupted or ran out of memory", fill_order_library(order));
        _Exit(EXIT_SYSTEM);
    }
    uint32_t *unknowns = graph_unknowns(graph, vertices, pattern->order);
    graph_free(graph);
    free(vertices);
    return unknowns;
}

const char *fill_order_name(enum fill_order order)
{
    return order == FILL_METIS ? "metis" : "amd";
}

const char *fill_order_library(enum fill_order order)
{
    return order == FILL_METIS
               ? "METIS " VERSION_TEXT(METIS_VER_MAJOR, METIS_VER_MINOR, METIS_VER_SUBMINOR)
               : "AMD " VERSION_TEXT(AMD_MAIN_VERSION, AMD_SUB_VERSION, AMD_SUBSUB_VERSION);
}
