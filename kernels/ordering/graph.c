/* Nodes are found as in Saad's "Finding exact and approximate block structures for ILU
 * preconditioning": the first unknown of each takes in those whose rows are like its own. */
#include "kernels/ordering/graph.h"

#include <stdlib.h>

#include "base/memory.h"

enum {
    UNLIKE_SHARE = 4,  /* a like row has at most one entry in so many that the first lacks */
    PADDING_SHARE = 4, /* nodes may add one entry in so many */
    LONGEST_SEARCH = 8 /* times the first row */
};

static size_t row_length(const struct pattern *pattern, size_t row)
{
    return pattern->row_start[row + 1] - pattern->row_start[row];
}

struct graph graph_of_unknowns(const struct pattern *pattern)
{
    const struct graph graph = {.order = (int)pattern->order,
                                .start = allocate(pattern->order + 1, sizeof(int)),
                                .neighbours =
                                    allocate_unset(pattern_entries(pattern), sizeof(int))};
    int count = 0;
    for (size_t row = 0; row < pattern->order; row++) {
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++)
            if (pattern->column[at] != row)
                graph.neighbours[count++] = (int)pattern->column[at];
        graph.start[row + 1] = count;
    }
    return graph;
}

struct search {
    struct graph *graph;
    const struct pattern *pattern;
    size_t *members; /* the unknowns, node by node; this points to the next */
    bool *is_taken;
    size_t first;  /* of the newest node */
    size_t *marks; /* first + 1, in the columns of its row */
};

static bool is_like_first(const struct search *search, size_t row)
{
    const struct pattern *pattern = search->pattern;
    const size_t longer = larger(row_length(pattern, search->first), row_length(pattern, row));
    size_t unshared = longer - row_length(pattern, row);
    for (size_t at = pattern->row_start[row];
         at < pattern->row_start[row + 1] && unshared <= longer / UNLIKE_SHARE; at++)
        unshared += search->marks[pattern->column[at]] != search->first + 1;
    return unshared <= longer / UNLIKE_SHARE;
}

static void take(struct search *search, size_t unknown)
{
    search->is_taken[unknown] = true;
    search->graph->vertex_of[unknown] = search->graph->order;
    search->graph->weights[search->graph->order]++;
    *search->members++ = unknown;
}

/* The unknowns of a node are often not coupled with each other, so they are sought from a
 * neighbour. One that is coupled with very many would make that slow. */
static void take_neighbours_of(struct search *search, size_t row)
{
    const struct pattern *pattern = search->pattern;
    if (row_length(pattern, row) > LONGEST_SEARCH * row_length(pattern, search->first))
        return;
    for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++)
        if (!search->is_taken[pattern->column[at]] && is_like_first(search, pattern->column[at]))
            take(search, pattern->column[at]);
}

/* Fills in the order, the weights and the vertices. Returns a new array of the members. */
static size_t *find_nodes(struct graph *graph, const struct pattern *pattern)
{
    size_t *members = allocate(pattern->order, sizeof *members);
    struct search search = {graph, pattern, members, allocate(pattern->order, sizeof(bool)),
                            .marks = allocate(pattern->order, sizeof(size_t))};
    for (; search.first < pattern->order; search.first++) {
        if (search.is_taken[search.first])
            continue;
        const size_t *row = pattern->row_start + search.first;
        for (size_t at = row[0]; at < row[1]; at++)
            search.marks[pattern->column[at]] = search.first + 1;
        take(&search, search.first);
        take_neighbours_of(&search, pattern->column[row[0]]);
        take_neighbours_of(&search, pattern->column[row[1] - 1]);
        graph->order++;
    }
    free(search.marks);
    free(search.is_taken);
    return members;
}

/* Returns how many entries the pattern would have if its nodes were coupled in full. */
static size_t connect_nodes(const struct graph *graph, const struct pattern *pattern,
                            const size_t *members)
{
    int *marks = allocate((size_t)graph->order, sizeof *marks);
    int count = 0;
    size_t entries = 0;
    for (int node = 0; node < graph->order; node++) {
        size_t length = (size_t)graph->weights[node];
        marks[node] = node + 1;
        for (const size_t *end = members + graph->weights[node]; members < end; members++)
            for (size_t at = pattern->row_start[*members]; at < pattern->row_start[*members + 1];
                 at++) {
                const int other = graph->vertex_of[pattern->column[at]];
                if (marks[other] == node + 1)
                    continue;
                marks[other] = node + 1;
                graph->neighbours[count++] = other;
                length += (size_t)graph->weights[other];
            }
        graph->start[node + 1] = count;
        entries += length * (size_t)graph->weights[node];
    }
    free(marks);
    return entries;
}

struct graph graph_of_nodes(const struct pattern *pattern)
{
    const size_t entries = pattern_entries(pattern);
    struct graph graph = {.start = allocate(pattern->order + 1, sizeof(int)),
                          .neighbours = allocate_unset(entries, sizeof(int)),
                          .weights = allocate(pattern->order, sizeof(int)),
                          .vertex_of = allocate(pattern->order, sizeof(int))};
    size_t *members = find_nodes(&graph, pattern);
    const size_t padded = connect_nodes(&graph, pattern, members);
    free(members);
    if (3 * (size_t)graph.order <= 2 * pattern->order &&
        padded <= entries + entries / PADDING_SHARE)
        return graph;
    graph_free(graph);
    return graph_of_unknowns(pattern);
}

void graph_free(struct graph graph)
{
    free(graph.start);
    free(graph.neighbours);
    free(graph.weights);
    free(graph.vertex_of);
}

uint32_t *graph_unknowns(struct graph graph, const int *vertices, size_t unknowns)
{
    uint32_t *order = allocate(unknowns, sizeof *order);
    size_t *next = allocate((size_t)graph.order, sizeof *next);
    for (size_t i = 0, place = 0; i < (size_t)graph.order; i++) {
        next[vertices[i]] = place;
        place += graph.weights ? (size_t)graph.weights[vertices[i]] : 1;
    }
    for (size_t i = 0; i < unknowns; i++)
        order[next[graph.vertex_of ? (size_t)graph.vertex_of[i] : i]++] = (uint32_t)i;
    free(next);
    return order;
}
