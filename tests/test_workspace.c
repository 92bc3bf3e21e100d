/* The array that a sparse factor shares with its fronts. */
#include <malloc.h>
#include <stdlib.h>

#include "base/random.h"
#include "kernels/sparse/workspace.h"
#include "tests/support/test.h"

enum {
    PLACES = 400,
    FACTOR = 13 /* the holder of what is kept; loans have lower numbers, and a free place has 0 */
};

static size_t longest_free(const size_t *holders)
{
    size_t longest = 0;
    for (size_t at = 0, run = 0; at < PLACES; at++) {
        run = holders[at] ? 0 : run + 1;
        longest = larger(longest, run);
    }
    return longest;
}

static void take_room(struct workspace *workspace, size_t *holders, size_t holder, size_t size)
{
    const size_t room = holder == FACTOR ? workspace_gap(workspace) : longest_free(holders);
    const size_t start = (holder == FACTOR ? workspace_keep : workspace_lend)(workspace, size);
    assert_int_equal(start == NO_ROOM, size > room);
    for (size_t at = start; at < PLACES && at < start + size; at++) {
        assert_int_equal(holders[at], 0);
        holders[at] = holder;
    }
    assert_true(start == NO_ROOM || start + size <= PLACES);
}

TEST(the_workspace_hands_no_place_out_twice_and_refuses_only_when_full)
{
    for (uint64_t seed = 0; seed < 50; seed++) {
        struct workspace workspace = {.size = PLACES};
        size_t holders[PLACES] = {0};
        uint64_t draws = seed;
        for (size_t step = 0; step < 200; step++) {
            const size_t holder = 1 + random_below(&draws, FACTOR);
            size_t at = 0;
            while (at < PLACES && holders[at] != holder)
                at++;
            if (at == PLACES || holder == FACTOR) {
                take_room(&workspace, holders, holder, 1 + random_below(&draws, 60));
                continue;
            }
            workspace_take_back(&workspace, at);
            while (at < PLACES && holders[at] == holder)
                holders[at++] = 0;
        }
        free(workspace.loans);
    }
}

TEST(a_large_array_is_reused_only_where_it_fits)
{
    const size_t size = (size_t)40 << 20;
    char *array = allocate_unset(size, 1);
    array[size - 1] = 'k';
    release_for_reuse(array);
    array = allocate_unset(size, 1);
    assert_int_equal(array[size - 1], 'k');
    release_for_reuse(array);
    array = allocate_unset(2, size);
    assert_true(malloc_usable_size(array) >= 2 * size);
    free(array);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_large_array_is_reused_only_where_it_fits),
        cmocka_unit_test(the_workspace_hands_no_place_out_twice_and_refuses_only_when_full),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
