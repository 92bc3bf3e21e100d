/* Factoring the fronts, children before parents. Threads take whole branches at the bottom of the
 * tree, and share each front above those. No entry's operations depend on who does them. */
#include <stdlib.h>

#include "kernels/sparse/front.h"

enum {
    LARGEST_MULTIPLIER = 16 /* the reciprocal of the threshold */
};

struct batch {
    struct parallel_loop loop;
    const struct factoring *factoring;
    size_t ends[BATCH];
    struct ending *endings; /* of each branch */
    uint32_t **locals;      /* scratch for each thread */
};

scalar *front_borrow(const struct front *front, size_t size)
{
    const struct factoring *factoring = front->factoring;
    const struct sparse *sparse = factoring->sparse;
    const size_t start = sparse->factor.elimination->fronts[front - factoring->fronts].in_trunk
                             ? workspace_lend(factoring->workspace, sparse->sides * size)
                             : NO_ROOM;
    return start == NO_ROOM ? scalars_unset(sparse->sides * size) : sparse->entries + start;
}

void front_release(const struct factoring *factoring, scalar *borrowed)
{
    const size_t start =
        ((uintptr_t)borrowed - (uintptr_t)factoring->sparse->entries) / sizeof(scalar);
    if (start < factoring->workspace->size)
        workspace_take_back(factoring->workspace, start);
    else
        free(borrowed);
}

static void place_supernode(const struct sparse *sparse, struct supernode *node, scalar *storage,
                            size_t columns)
{
    for (size_t side = 0; side < sparse->sides; side++)
        node->l[side] =
            (struct trapezoid){storage + side * supernode_size(node->rows, columns), columns};
    node->reciprocals = storage + trapezoid_size(node->rows, columns);
}

static void keep_supernode(const struct factoring *factoring, struct supernode *node,
                           size_t columns)
{
    const struct sparse *sparse = factoring->sparse;
    const size_t size = sparse->sides * supernode_size(node->rows, columns);
    const size_t start = workspace_keep(factoring->workspace, size);
    node->own = start == NO_ROOM ? scalars_unset(size) : NULL;
    place_supernode(sparse, node, node->own ? node->own : sparse->entries + start, columns);
}

/* Leaves out the columns that were delayed, or a long chain of fronts would each keep them. */
static void keep_trimmed(const struct factoring *factoring, struct supernode *node)
{
    const struct sparse *sparse = factoring->sparse;
    const struct supernode old = *node;
    keep_supernode(factoring, node, node->pivots);
    scalars_copy(node->reciprocals, old.reciprocals, node->pivots);
    for (size_t side = 0; side < sparse->sides; side++)
        for (size_t top = 0; top < node->rows; top += STRIP)
            scalars_copy(trapezoid_entry(node->l[side], top, 0),
                         trapezoid_entry(old.l[side], top, 0),
                         STRIP * smaller(top + STRIP, node->pivots));
}

static void keep_reciprocals(struct supernode *node)
{
    node->own = scalars_unset(node->pivots);
    scalars_copy(node->own, node->reciprocals, node->pivots);
    node->reciprocals = node->own;
    node->l[0].entries = node->l[1].entries = NULL;
}

static bool factor_front(const struct factoring *factoring, size_t index, uint32_t *local,
                         struct ending *ending)
{
    const struct sparse *sparse = factoring->sparse;
    const struct front_plan *plan = &sparse->factor.elimination->fronts[index];
    struct front *front = &factoring->fronts[index];
    struct supernode *node = &sparse->nodes[index];
    front_assemble(factoring, index, local);
    scalar *draft = NULL;
    if (front->candidates > plan->pivots || sparse->only_inertia) {
        draft = front_borrow(front, supernode_size(node->rows, front->candidates));
        place_supernode(sparse, node, draft, front->candidates);
    } else {
        keep_supernode(factoring, node, front->candidates);
    }
    const bool sound = front_eliminate(front, ending);
    if (sound && sparse->only_inertia)
        keep_reciprocals(node);
    else if (sound && draft)
        keep_trimmed(factoring, node);
    front_release(factoring, draft);
    if (!sound || plan->parent != NO_POSITION)
        return sound;
    front_release(factoring, front->a[0].entries);
    front->a[0].entries = NULL;
    return node->pivots == node->rows ||
           ending_set(ending, STATUS_BREAKDOWN,
                      front_unknown(front, opposite(sparse, 0), node->pivots),
                      "no pivot passes the threshold");
}

static bool factor_fronts(const struct batch *batch, size_t first, size_t end, size_t thread,
                          struct ending *ending)
{
    if (!batch->locals[thread])
        batch->locals[thread] =
            allocate(batch->factoring->matrix->pattern->order, sizeof(uint32_t));
    for (size_t front = first; front < end; front++)
        if (!factor_front(batch->factoring, front, batch->locals[thread], ending))
            return false;
    return true;
}

static size_t branch_start(const struct batch *batch, size_t index)
{
    return batch->factoring->sparse->factor.elimination->fronts[batch->ends[index]].subtree;
}

static void factor_branch(const struct parallel_loop *loop, size_t index, size_t thread)
{
    const struct batch *batch = (const struct batch *)loop;
    factor_fronts(batch, branch_start(batch, index), batch->ends[index] + 1, thread,
                  &batch->endings[index]);
}

/* The ending is that of the first front to fail in postorder, whichever failed first in time. */
static bool factor_tree(const struct factoring *factoring, struct ending *ending)
{
    const struct elimination *elimination = factoring->sparse->factor.elimination;
    struct ending endings[BATCH] = {0};
    uint32_t *locals[BATCH] = {0};
    struct batch batch = {{.step = factor_branch}, factoring, .endings = endings, .locals = locals};
    size_t front = 0;
    while (ending->status == STATUS_OK &&
           (batch.loop.steps = next_batch(elimination, front, batch.ends))) {
        batch.loop.threads = smaller(threads_for((size_t)elimination->fill.work), BATCH);
        parallel_run(&batch.loop);
        for (size_t i = 0; i < batch.loop.steps && ending->status == STATUS_OK; i++) {
            if (factor_fronts(&batch, front, branch_start(&batch, i), 0, ending))
                *ending = endings[i];
            front = batch.ends[i] + 1;
        }
    }
    if (ending->status == STATUS_OK)
        factor_fronts(&batch, front, elimination->front_count, 0, ending);
    for (size_t thread = 0; thread < BATCH; thread++)
        free(locals[thread]);
    return ending->status == STATUS_OK;
}

bool sparse_factor(struct sparse *sparse, const struct working_matrix *matrix,
                   struct ending *ending)
{
    const struct elimination *elimination = sparse->factor.elimination;
    sparse_scale(sparse, matrix);
    struct workspace workspace = {.size = sparse->sides * elimination->workspace_size};
    sparse->entries = scalars_unset(workspace.size);
    sparse->nodes = allocate(elimination->front_count, sizeof *sparse->nodes);
    SCALAR(one);
    real_from_long(scalar_part(one, 0), 1);
    real *limits = reals_new(2);
    real_from_long(&limits[0], -LARGEST_MULTIPLIER);
    real_from_long(&limits[1], LARGEST_MULTIPLIER);
    const struct factoring factoring = {
        sparse,     matrix, allocate(elimination->front_count, sizeof(struct front)),
        &workspace, one,    limits};
    const bool factored = factor_tree(&factoring, ending);
    for (size_t i = 0; i < elimination->front_count; i++)
        front_release(&factoring, factoring.fronts[i].a[0].entries);
    free(workspace.loans);
    free(factoring.fronts);
    free(limits);
    return factored;
}
