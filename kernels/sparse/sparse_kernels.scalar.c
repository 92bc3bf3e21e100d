/* The sparse factorisations behind the interface of working_factor.h. A pivot belongs to the
 * unknown of its column. */
#include <stdlib.h>

#include "kernels/factor/fault.h"
#include "kernels/sparse/sparse.h"
#include "precision/threads.h"

#define FOR_EACH_NODE(node, sparse)                                                                \
    for (const struct supernode *(node) = (sparse)->nodes;                                         \
         (node) < (sparse)->nodes + (sparse)->factor.elimination->front_count; (node)++)

static size_t unknown_at(const struct sparse *sparse, const struct supernode *node, size_t side,
                         size_t row)
{
    return sparse->factor.elimination->unknown_of[node->positions[side][row]];
}

/* The fault strikes the stored column of one pivot, so the trace differs at that unknown alone. */
static void strike(const struct sparse *sparse, uint64_t fault)
{
    size_t step = 0;
    FOR_EACH_NODE (node, sparse)
        for (size_t k = 0; k < node->pivots; k++)
            fault_strike(fault, step++, sparse->factor.elimination->order,
                         trapezoid_entry(node->l[0], k, k), STRIP - k % STRIP);
}

static struct working_factor *create(const struct factor_analysis *analysis,
                                     const struct working_matrix *matrix, uint64_t fault,
                                     struct ending *ending)
{
    struct sparse *sparse = allocate(1, sizeof *sparse);
    *sparse =
        (struct sparse){.factor.elimination = elimination_of(matrix->pattern, analysis->order),
                        .sides = analysis->symmetry == GENERAL ? SIDES : 1,
                        .hermitian = analysis->symmetry == HERMITIAN && SCALAR_PARTS == 2,
                        .pivoting = analysis->method->pivots,
                        .only_inertia = analysis->only_inertia};
    if (sparse_factor(sparse, matrix, ending) && fault)
        strike(sparse, fault);
    return &sparse->factor;
}

/* Both unknowns of a 2 by 2 pivot have the entry that couples them. */
static void pivots(const struct working_factor *factor, scalar *diagonal)
{
    const struct sparse *sparse = (const struct sparse *)factor;
    const size_t side = opposite(sparse, 0);
    SCALAR(scale);
    FOR_EACH_NODE (node, sparse)
        for (size_t k = 0; k < node->pivots; k++) {
            const size_t unknown = unknown_at(sparse, node, side, k);
            real_mul(scalar_part(scale, 0), &sparse->scales[0][unknown_at(sparse, node, 0, k)],
                     &sparse->scales[side][unknown]);
            scalar_div(&diagonal[unknown], trapezoid_entry(node->l[0], k, k), scale);
        }
}

static struct inertia inertia(const struct working_factor *factor)
{
    const struct sparse *sparse = (const struct sparse *)factor;
    struct inertia found = {0, NO_UNKNOWN};
    FOR_EACH_NODE (node, sparse)
        for (size_t k = 0; k < node->pivots; k++) {
            const bool is_pair = node->couplings && !scalar_is_zero(&node->couplings[k]);
            if ((is_pair || real_is_negative(scalar_part(&node->reciprocals[k], 0))) &&
                !found.negative++)
                found.first_negative = unknown_at(sparse, node, 0, k);
            k += is_pair;
        }
    return found;
}

struct tracing {
    struct parallel_loop loop;
    const struct sparse *sparse;
    uint64_t *digests;
};

/* The columns of a tile go together, as they lie in memory. */
static void trace_columns(const struct tracing *tracing, const struct supernode *node, size_t first)
{
    const struct sparse *sparse = tracing->sparse;
    const size_t count = smaller(STRIP, node->pivots - first);
    struct digest digests[STRIP];
    for (size_t k = 0; k < count; k++) {
        digest_start(&digests[k]);
        digest_word(&digests[k], node->positions[0][first + k]);
    }
    for (size_t side = 0; side < sparse->sides; side++)
        for (size_t top = first; top < node->rows; top += STRIP) {
            const real *parts = scalar_part(trapezoid_entry(node->l[side], top, first), 0);
            if (top + STRIP < node->rows)
                prefetch(trapezoid_entry(node->l[side], top + STRIP, first), count * STRIP,
                         sizeof(scalar));
            for (size_t k = 0; k < count; k++)
#pragma GCC unroll 8
                for (size_t i = 0; i < (size_t)STRIP * SCALAR_PARTS; i++)
                    real_digest(&digests[k], parts++);
        }
    for (size_t k = 0; k < count; k++)
        tracing->digests[unknown_at(sparse, node, opposite(sparse, 0), first + k)] =
            digest_finish(&digests[k]);
}

static void trace_node(const struct parallel_loop *loop, size_t index, size_t thread)
{
    (void)thread;
    const struct tracing *tracing = (const struct tracing *)loop;
    const struct supernode *node = &tracing->sparse->nodes[loop->steps - 1 - index];
    for (size_t first = 0; first < node->pivots; first += STRIP)
        trace_columns(tracing, node, first);
}

static void trace(const struct working_factor *factor, uint64_t *digests)
{
    const struct elimination *elimination = factor->elimination;
    struct tracing tracing = {
        {trace_node, elimination->front_count, threads_for((size_t)elimination->fill.entries)},
        .sparse = (const struct sparse *)factor};
    tracing.digests = digests;
    parallel_run(&tracing.loop);
}

static void destroy(struct working_factor *factor)
{
    struct sparse *sparse = (struct sparse *)factor;
    FOR_EACH_NODE (node, sparse) {
        free(node->positions[0]);
        free(node->positions[1]);
        free(node->couplings);
        free(node->own);
    }
    free(sparse->nodes);
    release_for_reuse(sparse->entries);
    free(sparse->scales[0]);
    free(sparse);
}

static void multipliers(const struct working_factor *factor, struct multiplier_visitor *visitor)
{
    FOR_EACH_NODE (node, (const struct sparse *)factor)
        for (size_t top = 0; top < node->rows; top += STRIP) {
            const size_t end = smaller(top + STRIP, node->rows);
            struct multiplier_block block = {.rows = end - top,
                                             .columns = smaller(top, node->pivots),
                                             .first_column = node->positions[0][0],
                                             .row_list = node->positions[0] + top,
                                             .entries = trapezoid_entry(node->l[0], top, 0),
                                             .row_step = 1,
                                             .column_step = STRIP};
            if (top)
                visitor->take(visitor, &block);
            block.columns = 1;
            for (size_t k = top; k < smaller(end - 1, node->pivots); k++) {
                block.rows = end - k - 1;
                block.first_column = node->positions[0][k];
                block.row_list = node->positions[0] + k + 1;
                block.entries = trapezoid_entry(node->l[0], k + 1, k);
                visitor->take(visitor, &block);
            }
        }
}

const struct factor_kernels SCALAR_NAME(sparse_kernels) = {
    create, sparse_solve, pivots, inertia, trace, destroy, multipliers};
