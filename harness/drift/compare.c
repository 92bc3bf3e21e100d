/* Comparing two sweeps. */
#include "harness/drift/compare.h"

static void compare_setting(struct pool *pool, struct comparison *comparison, const char *name)
{
    const struct environment_change change = {
        name, settings_find(&comparison->old.sweep.environment, name),
        settings_find(&comparison->new.sweep.environment, name)};
    if (!text_equal(name, "date") && !text_equal(change.old, change.new))
        *POOL_APPEND(pool, comparison->changes, comparison->change_count) = change;
}

static void compare_environments(struct pool *pool, struct comparison *comparison)
{
    const struct settings *old = &comparison->old.sweep.environment;
    const struct settings *new = &comparison->new.sweep.environment;
    for (size_t i = 0; i < new->count; i++)
        compare_setting(pool, comparison, new->items[i].name);
    for (size_t i = 0; i < old->count; i++)
        if (!settings_find(new, old->items[i].name))
            compare_setting(pool, comparison, old->items[i].name);
}

static void note_state(struct pool *pool, struct comparison *comparison, const char *role,
                       const struct sweep_record *sweep)
{
    if (sweep->run_count < sweep->planned)
        text_list_add(pool, &comparison->notes,
                      pool_format(pool, "The %s sweep has only %zu of its %zu planned runs.", role,
                                  sweep->run_count, sweep->planned));
    if (sweep->injected)
        text_list_add(pool, &comparison->notes,
                      pool_format(pool, "Faults were injected into the %s sweep.", role));
}

void compare_sweeps(struct pool *pool, struct comparison *comparison)
{
    comparison->report = comparison_report();
    compare_environments(pool, comparison);
    note_state(pool, comparison, "old", &comparison->old.sweep);
    note_state(pool, comparison, "new", &comparison->new.sweep);
    pair_runs(pool, comparison);
    for (size_t i = 0; i < comparison->run_count; i++) {
        judge_run(pool, comparison, &comparison->runs[i]);
        comparison->counts[comparison->runs[i].verdict]++;
    }
}
