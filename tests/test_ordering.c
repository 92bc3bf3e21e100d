/* Ordering a pattern: finding the nodes of its mesh, and counting the fill. */
#include <math.h>
#include <stdlib.h>

#include "base/random.h"
#include "kernels/ordering/fill.h"
#include "kernels/ordering/graph.h"
#include "kernels/sparse/elimination.h"
#include "tests/support/scattered.h"
#include "tests/support/test.h"

enum {
    SIDE = 6,
    NODES = SIDE * SIDE * SIDE,
    MOTIONS = 3,
    ORDER = NODES * MOTIONS
};

static bool are_near(size_t a, size_t b)
{
    for (size_t axis = 0; axis < 3; axis++, a /= SIDE, b /= SIDE)
        if (larger(a % SIDE, b % SIDE) > smaller(a % SIDE, b % SIDE) + 1)
            return false;
    return true;
}

/* A cube of bricks, numbered motion by motion. The motions of one node are not coupled, and of the
 * other couplings between two motions, one in "rarity" is left out. */
static struct pattern cube(uint64_t rarity)
{
    struct connectivity pairs = {ORDER, 0, 2, allocate((size_t)ORDER * 81, sizeof(size_t))};
    uint64_t state = 1;
    for (size_t i = 0; i < ORDER; i++)
        for (size_t j = 0; j < i; j++)
            if (i % NODES != j % NODES && are_near(i % NODES, j % NODES) &&
                (i / NODES == j / NODES || random_below(&state, rarity))) {
                pairs.unknowns[2 * pairs.elements] = i;
                pairs.unknowns[2 * pairs.elements++ + 1] = j;
            }
    const struct pattern pattern = pattern_of_elements(&pairs);
    free(pairs.unknowns);
    return pattern;
}

TEST(the_motions_of_a_node_are_taken_together_and_eliminated_together)
{
    struct pattern pattern = cube(30);
    const struct graph graph = graph_of_nodes(&pattern);
    assert_in_range(graph.order, NODES, NODES + NODES / 4);
    uint32_t *order = fill_reducing_order(&pattern, FILL_METIS);
    bool seen[ORDER] = {0};
    int changes = 0;
    for (size_t i = 0; i < ORDER; i++) {
        assert_false(seen[order[i]]);
        seen[order[i]] = true;
        if (i && graph.vertex_of[order[i]] == graph.vertex_of[order[i - 1]])
            assert_int_equal(order[i] % NODES, order[i - 1] % NODES);
        else
            changes++;
    }
    assert_int_equal(changes, graph.order);
    free(order);
    graph_free(graph);
    pattern_free(&pattern);
}

TEST(unknowns_that_are_unlike_stay_apart)
{
    struct pattern pattern = cube(1);
    const struct graph graph = graph_of_nodes(&pattern);
    assert_int_equal(graph.order, ORDER);
    assert_null(graph.weights);
    graph_free(graph);
    pattern_free(&pattern);
}

/* Eliminates in a dense table of truth values. */
static double count_fill(const struct pattern *pattern, const struct elimination *elimination)
{
    const size_t n = pattern->order;
    bool *filled = allocate(n * n, sizeof *filled);
    for (size_t at = 0; at < pattern_entries(pattern); at++)
        filled[elimination->position_of[pattern_row_of(pattern, at)] * n +
               elimination->position_of[pattern->column[at]]] = true;
    double entries = 0;
    for (size_t k = 0; k < n; k++)
        for (size_t i = k; i < n; i++) {
            entries += filled[i * n + k];
            for (size_t j = k; filled[i * n + k] && j <= i; j++)
                filled[i * n + j] |= filled[j * n + k];
        }
    free(filled);
    return entries;
}

TEST(the_analysis_counts_the_fill_and_takes_the_cheaper_order)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        const struct scatter shape = {20 + 10 * seed, 1 + seed % 3, .dense_rows = seed % 2,
                                      .parts = seed % 4};
        struct vector truth;
        struct equations equations = scattered_system(&shape, seed, &truth);
        double least = HUGE_VAL;
        for (enum fill_order order = FILL_METIS; order <= FILL_AMD; order++) {
            const struct elimination *elimination = elimination_of(&equations.pattern, order);
            assert_int_equal(elimination->fill.used, order);
            assert_true(elimination->fill.entries == count_fill(&equations.pattern, elimination));
            least = fmin(least, elimination->fill.work);
        }
        assert_true(elimination_fill(&equations.pattern, FILL_CHEAPER).work == least);
        vector_free(&truth);
        equations_free(&equations);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_motions_of_a_node_are_taken_together_and_eliminated_together),
        cmocka_unit_test(unknowns_that_are_unlike_stay_apart),
        cmocka_unit_test(the_analysis_counts_the_fill_and_takes_the_cheaper_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
