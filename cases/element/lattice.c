/* Numbering the unknowns of a mesh of boxes. */
#include "cases/element/lattice.h"

static size_t step_of(const struct lattice *lattice)
{
    return lattice->plan.midsides ? 2 : 1;
}

static size_t count_bits(unsigned bits)
{
    return (size_t)__builtin_popcount(bits);
}

/* One more count than there are stations: the last holds the totals. */
static void lay_axis(struct pool *pool, struct lattice *lattice, size_t axis)
{
    const size_t last = lattice->plan.elements[axis] * step_of(lattice);
    struct station_count *along = pool_allocate(pool, last + 2, sizeof *along);
    for (size_t i = 0; i <= last; i++)
        along[i].kind = i % step_of(lattice) ? STATION_MIDSIDE : STATION_INNER;
    for (size_t i = 0; i < lattice->plan.mark_counts[axis]; i++)
        along[lattice->plan.marks[axis][i]].kind = STATION_MARKED;
    along[last].kind = STATION_LAST;
    along[0].kind = STATION_FIRST;
    for (size_t i = 0; i <= last; i++)
        for (enum station kind = 0; kind < STATION_KINDS; kind++)
            along[i + 1].before[kind] = along[i].before[kind] + (along[i].kind == kind);
    lattice->along[axis] = along;
    lattice->stations[axis] = last + 1;
}

static void order_axes(struct lattice *lattice)
{
    const size_t *elements = lattice->plan.elements;
    for (size_t axis = 0; axis < AXES; axis++) {
        size_t rank = 0;
        for (size_t other = 0; other < AXES; other++)
            rank += elements[other] > elements[axis] ||
                    (elements[other] == elements[axis] && other < axis);
        lattice->axes[rank] = axis;
    }
}

static unsigned free_at(const struct lattice *lattice, const enum station ranked[AXES])
{
    enum station at[AXES] = {0};
    size_t midsides = 0;
    for (size_t rank = 0; rank < AXES; rank++) {
        at[lattice->axes[rank]] = ranked[rank];
        midsides += ranked[rank] == STATION_MIDSIDE;
    }
    const unsigned all = midsides > 1 ? 0 : (1U << lattice->plan.components) - 1;
    return lattice->plan.held ? all & ~lattice->plan.held(at) : all;
}

static void count_unknowns(struct lattice *lattice)
{
    const size_t *totals[AXES];
    for (size_t rank = 0; rank < AXES; rank++) {
        const size_t axis = lattice->axes[rank];
        totals[rank] = lattice->along[axis][lattice->stations[axis]].before;
    }
    for (enum station a = 0; a < STATION_KINDS; a++) {
        for (enum station b = 0; b < STATION_KINDS; b++) {
            for (enum station c = 0; c < STATION_KINDS; c++) {
                const unsigned components = free_at(lattice, (enum station[]){a, b, c});
                lattice->free_components[a][b][c] = components;
                lattice->on_line[a][b] += totals[2][c] * count_bits(components);
            }
            lattice->in_plane[a] += totals[1][b] * lattice->on_line[a][b];
        }
        lattice->unknowns += totals[0][a] * lattice->in_plane[a];
    }
}

static void list_element_nodes(struct lattice *lattice)
{
    const size_t step = step_of(lattice);
    for (size_t i = 0; i <= step; i++)
        for (size_t j = 0; j <= step && j < lattice->stations[1]; j++)
            for (size_t k = 0; k <= step && k < lattice->stations[2]; k++)
                if (i % step + j % step + k % step <= 1)
                    lattice->nodes[lattice->node_count++] = (struct place){{i, j, k}};
    lattice->slots = lattice->node_count * lattice->plan.components;
}

struct lattice lattice_new(struct pool *pool, const struct lattice_plan *plan)
{
    struct lattice lattice = {.plan = *plan, .elements = 1};
    for (size_t axis = 0; axis < AXES; axis++) {
        lay_axis(pool, &lattice, axis);
        lattice.elements *= larger(plan->elements[axis], 1);
    }
    order_axes(&lattice);
    count_unknowns(&lattice);
    list_element_nodes(&lattice);
    return lattice;
}

void lattice_kinds(const struct lattice *lattice, struct place node, enum station kinds[AXES])
{
    for (size_t axis = 0; axis < AXES; axis++)
        kinds[axis] = lattice->along[axis][node.at[axis]].kind;
}

/* The number of unknowns at earlier nodes; and which components this one has. */
static size_t unknowns_before(const struct lattice *lattice, struct place node,
                              unsigned *components)
{
    const size_t *axes = lattice->axes;
    const struct station_count *plane = &lattice->along[axes[0]][node.at[axes[0]]];
    const struct station_count *line = &lattice->along[axes[1]][node.at[axes[1]]];
    const struct station_count *point = &lattice->along[axes[2]][node.at[axes[2]]];
    const unsigned *on_this_line = lattice->free_components[plane->kind][line->kind];
    size_t count = 0;
    for (enum station kind = 0; kind < STATION_KINDS; kind++)
        count += plane->before[kind] * lattice->in_plane[kind] +
                 line->before[kind] * lattice->on_line[plane->kind][kind] +
                 point->before[kind] * count_bits(on_this_line[kind]);
    *components = on_this_line[point->kind];
    return count;
}

size_t lattice_unknown(const struct lattice *lattice, struct place node, size_t component)
{
    unsigned components = 0;
    const size_t before = unknowns_before(lattice, node, &components);
    const unsigned bit = 1U << component;
    return components & bit ? before + count_bits(components & (bit - 1)) : NO_UNKNOWN;
}

struct place lattice_locate(const struct lattice *lattice, size_t unknown, size_t *component)
{
    struct place node = {{0}};
    unsigned components = 0;
    for (size_t rank = 0; rank < AXES; rank++) {
        size_t *station = &node.at[lattice->axes[rank]];
        *station = lattice->stations[lattice->axes[rank]] - 1;
        while (unknowns_before(lattice, node, &components) > unknown)
            --*station;
    }
    *component = lattice->plan.components - 1;
    while (*component && lattice_unknown(lattice, node, *component) != unknown)
        --*component;
    return node;
}

struct place lattice_element(const struct lattice *lattice, size_t index)
{
    struct place element = {{0}};
    for (size_t axis = AXES; axis-- > 0;) {
        const size_t count = larger(lattice->plan.elements[axis], 1);
        element.at[axis] = index % count;
        index /= count;
    }
    return element;
}

struct place lattice_element_node(const struct lattice *lattice, struct place element, size_t node)
{
    for (size_t axis = 0; axis < AXES; axis++)
        element.at[axis] = element.at[axis] * step_of(lattice) + lattice->nodes[node].at[axis];
    return element;
}

size_t lattice_slot_unknown(const struct lattice *lattice, struct place element, size_t slot)
{
    const size_t components = lattice->plan.components;
    return lattice_unknown(lattice, lattice_element_node(lattice, element, slot / components),
                           slot % components);
}

struct connectivity lattice_connectivity(struct pool *pool, const struct lattice *lattice)
{
    size_t *unknowns = pool_allocate(pool, lattice->elements * lattice->slots, sizeof *unknowns);
    for (size_t e = 0; e < lattice->elements; e++) {
        const struct place element = lattice_element(lattice, e);
        for (size_t slot = 0; slot < lattice->slots; slot++)
            unknowns[e * lattice->slots + slot] = lattice_slot_unknown(lattice, element, slot);
    }
    return (struct connectivity){lattice->unknowns, lattice->elements, lattice->slots, unknowns};
}
