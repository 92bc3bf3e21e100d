/* Substitution with a sparse factor. Each unknown takes its updates in the order of the pivots on
 * the way forward, and in the reverse order of each supernode's rows on the way back. A supernode
 * works on a dense copy of its rows, in which a row holds its value for each load. */
#include <stdlib.h>

#include "kernels/sparse/sparse.h"
#include "precision/threads.h"

enum {
    ENTRY_WORK = 8 /* reading an entry takes as long as so many multiply-adds of a factorisation */
};

struct solving {
    const struct sparse *sparse;
    size_t count;
    scalar *dense;
};

/* x(i) -= l(i,k) x(k) for some rows of one strip, and the columns from "first" to before "end". */
static void update_forward(const struct solving *solving, struct trapezoid l, size_t top,
                           size_t rows, size_t first, size_t end)
{
    const size_t count = solving->count;
    const struct block_shape shape = {.rows = count,
                                      .columns = rows,
                                      .depth = end - first,
                                      .c_column = (ptrdiff_t)count,
                                      .a_depth = (ptrdiff_t)count,
                                      .b_depth = STRIP,
                                      .b_column = 1};
    if (first < end)
        block_update(&shape, solving->dense + top * count, solving->dense + first * count,
                     trapezoid_entry(l, top, first));
}

/* x(k) -= l(i,k) x(i) for the same entries of l. */
static void update_backward(const struct solving *solving, struct trapezoid l, size_t top,
                            size_t rows, size_t first, size_t end)
{
    const size_t count = solving->count;
    const size_t bottom = top + rows - 1;
    const struct block_shape shape = {.rows = count,
                                      .columns = end - first,
                                      .depth = rows,
                                      .c_column = (ptrdiff_t)count,
                                      .a_depth = -(ptrdiff_t)count,
                                      .b_depth = -1,
                                      .b_column = STRIP};
    if (first < end)
        block_update(&shape, solving->dense + first * count, solving->dense + bottom * count,
                     trapezoid_entry(l, bottom, first));
}

/* Between the dense rows from "first" to before "end", and an array that is held by position. */
static void move_rows(const struct solving *solving, const uint32_t *positions, size_t first,
                      size_t end, scalar *x, bool gather)
{
    const size_t count = solving->count;
    for (size_t row = first; row < end; row++) {
        scalar *dense = &solving->dense[row * count];
        scalar *held = &x[positions[row] * count];
        scalar *to = gather ? dense : held;
        const scalar *from = gather ? held : dense;
        if (count == 1) /* the usual counts are copied without a call */
            scalar_set(to, from);
        else if (count == STRIP)
            scalars_copy(to, from, STRIP);
        else
            scalars_copy(to, from, count);
    }
}

static void substitute_forward(const struct solving *solving, const struct supernode *node,
                               scalar *y)
{
    move_rows(solving, node->positions[0], 0, node->rows, y, true);
    for (size_t top = 0; top < node->rows; top += STRIP) {
        const size_t rows = smaller(STRIP, node->rows - top);
        update_forward(solving, node->l[0], top, rows, 0, smaller(top, node->pivots));
        for (size_t k = top; k < smaller(top + rows - 1, node->pivots); k++)
            update_forward(solving, node->l[0], k + 1, top + rows - k - 1, k, k + 1);
    }
    move_rows(solving, node->positions[0], 0, node->rows, y, false);
}

/* The dense rows become the inverse of D times those of y. */
static void divide(const struct solving *solving, const struct supernode *node, scalar *y)
{
    const size_t count = solving->count;
    SCALAR(coupling);
    SCALAR(term);
    move_rows(solving, node->positions[0], 0, node->pivots, y, true);
    block_scale(count, node->pivots, solving->dense, solving->dense, node->reciprocals);
    for (size_t k = 0; node->couplings && k < node->pivots; k++)
        for (size_t j = 0; j < 2 && !scalar_is_zero(&node->couplings[k]); j++) {
            scalar_set(coupling, &node->couplings[k]);
            conjugate_if_hermitian(solving->sparse, coupling, j == 0);
            for (size_t load = 0; load < count; load++) {
                scalar *sum = &solving->dense[(k + j) * count + load];
                scalar_mul(term, coupling, &y[node->positions[0][k + 1 - j] * count + load]);
                scalar_add(sum, sum, term);
            }
        }
}

static void substitute_backward(const struct solving *solving, const struct supernode *node,
                                scalar *x)
{
    const size_t side = opposite(solving->sparse, 0);
    move_rows(solving, node->positions[side], node->pivots, node->rows, x, true);
    for (size_t strip = strips_of(node->rows); strip-- > 0;) {
        const size_t top = strip * STRIP;
        const size_t rows = smaller(STRIP, node->rows - top);
        for (size_t row = top + rows; top < node->pivots && row-- > top;)
            update_backward(solving, node->l[side], row, 1, top, smaller(row, node->pivots));
        update_backward(solving, node->l[side], top, rows, 0, smaller(top, node->pivots));
    }
    move_rows(solving, node->positions[side], 0, node->pivots, x, false);
}

/* On the way back a front needs only those above it. A wave holds fronts of one depth, and a branch
 * goes with its last front. */
struct wave {
    struct parallel_loop loop;
    struct solving solving;
    size_t room; /* of each thread's dense rows */
    const size_t *fronts;
    scalar *y, *x;
};

static void go_back(const struct wave *wave, size_t first, size_t end, size_t thread)
{
    struct solving solving = wave->solving;
    solving.dense += thread * wave->room;
    for (size_t i = end; i-- > first;) {
        divide(&solving, &solving.sparse->nodes[i], wave->y);
        substitute_backward(&solving, &solving.sparse->nodes[i], wave->x);
    }
}

static void take_front(const struct parallel_loop *loop, size_t index, size_t thread)
{
    const struct wave *wave = (const struct wave *)loop;
    const size_t front = wave->fronts[index];
    const struct front_plan *plan = &wave->solving.sparse->factor.elimination->fronts[front];
    go_back(wave, plan->in_trunk ? front : plan->subtree, front + 1, thread);
}

static void go_back_in_waves(struct wave wave, size_t threads)
{
    const struct elimination *elimination = wave.solving.sparse->factor.elimination;
    const struct front_plan *plans = elimination->fronts;
    size_t *queue = allocate_unset(elimination->front_count, sizeof *queue);
    size_t end = 0;
    for (size_t root = elimination->front_count; root-- > 0; root = plans[root].subtree)
        queue[end++] = root;
    for (size_t first = 0; first < end; first += wave.loop.steps) {
        size_t entries = 0;
        wave.fronts = queue + first;
        wave.loop.steps = end - first;
        for (const size_t *front = wave.fronts; front < wave.fronts + wave.loop.steps; front++) {
            entries += (size_t)plans[*front].rows * plans[*front].pivots;
            if (plans[*front].in_trunk)
                FOR_EACH_CHILD (child, plans, *front)
                    queue[end++] = child;
        }
        wave.loop.threads = smaller(threads, threads_for(ENTRY_WORK * entries));
        parallel_run(&wave.loop);
    }
    free(queue);
}

void sparse_solve(const struct working_factor *factor, scalar *x, size_t count)
{
    const struct sparse *sparse = (const struct sparse *)factor;
    const struct elimination *elimination = factor->elimination;
    const size_t size = factor->order * count;
    size_t most_rows = 0;
    for (size_t i = 0; i < elimination->front_count; i++)
        most_rows = larger(most_rows, sparse->nodes[i].rows);
    const size_t threads = threads_for(ENTRY_WORK * (size_t)elimination->fill.entries);
    const size_t room = padded(most_rows) * count;
    const struct solving solving = {sparse, count, scalars_unset(threads * room)};
    scalar *y = scalars_unset(size);
    for (size_t i = 0; i < factor->order; i++)
        for (size_t load = 0; load < count; load++)
            scalar_mul_real(&y[elimination->position_of[i] * count + load], &x[i * count + load],
                            &sparse->scales[0][i]);
    /* A Hermitian factor is stored as M = conj(L), and L y = b is M conj(y) = conj(b). */
    conjugate_if_hermitian(sparse, y, size);
    for (size_t i = 0; i < elimination->front_count; i++)
        substitute_forward(&solving, &sparse->nodes[i], y);
    conjugate_if_hermitian(sparse, y, size);
    const struct wave wave = {{.step = take_front}, solving, room, .y = y, .x = x};
    if (threads > 1)
        go_back_in_waves(wave, threads);
    else
        go_back(&wave, 0, elimination->front_count, 0);
    scalars_copy(y, x, size);
    for (size_t i = 0; i < factor->order; i++)
        for (size_t load = 0; load < count; load++)
            scalar_mul_real(&x[i * count + load], &y[elimination->position_of[i] * count + load],
                            &sparse->scales[opposite(sparse, 0)][i]);
    free(y);
    free(solving.dense);
}
