/* What the tests of the built-in cases share. */
#include "tests/support/cases.h"

#include "harness/plan/target.h"

struct point *points_of(const char *words, size_t *count)
{
    struct text_list list = {0};
    text_list_split(&test_pool, &list, words, ' ');
    struct study_item item = {.target = list.items[0]};
    for (size_t i = 1; i < list.count; i++) {
        struct text_list setting = {0};
        text_list_split(&test_pool, &setting, list.items[i], '=');
        settings_add(&test_pool, &item.set, setting.items[0], setting.items[1]);
    }
    struct point *points = NULL;
    size_t found = 0;
    struct failure failure = {0};
    if (!target_points(&test_pool, &item, &points, count ? count : &found, &failure))
        fail_msg("%s: %s", words, failure.message);
    return points;
}

struct equations equations_of(const struct point *point, const char *precision, uint64_t shuffle)
{
    const struct arithmetic arithmetic = arithmetic_of(precision);
    return point_assemble(&(struct assembly_request){.point = point, .shuffle = shuffle},
                          &arithmetic);
}

json_t *quantity_of(json_t *sweep, size_t run, const char *name)
{
    const json_t *all = json_at(sweep, pool_format(&test_pool, "runs.%zu.quantities", run));
    for (size_t i = 0; i < json_array_size(all); i++)
        if (text_equal(text_at(json_array_get(all, i), "name"), name))
            return json_array_get(all, i);
    fail_msg("run %zu has no %s", run, name);
    return NULL;
}

json_t *frequency_of(json_t *sweep, size_t run, size_t mode)
{
    return quantity_of(sweep, run, pool_format(&test_pool, "f%zu", mode));
}
