/* Arranging runs in groups. */
#include "reports/sweep/group.h"

static bool same_case(const struct point_record *a, const struct point_record *b)
{
    bool same = text_equal(a->name, b->name) && text_equal(a->kind, b->kind) &&
                a->parameter_count == b->parameter_count;
    for (size_t i = 0; same && i < a->parameter_count; i++)
        same = text_equal(a->parameters[i].name, b->parameters[i].name);
    return same;
}

static bool varies(const struct group *group, size_t parameter)
{
    for (size_t i = 1; i < group->point_count; i++)
        if (!text_equal(group->points[i]->parameters[parameter].value,
                        group->points[0]->parameters[parameter].value))
            return true;
    return false;
}

static void label_points(struct pool *pool, struct group *group)
{
    const char **labels = pool_allocate(pool, group->point_count, sizeof *labels);
    for (size_t j = 0; j < group->points[0]->parameter_count; j++) {
        const struct parameter_record *first = &group->points[0]->parameters[j];
        if (!varies(group, j)) {
            group->fixed = pool_join(pool, group->fixed, ", ",
                                     pool_format(pool, "%s=%s", first->name, first->value));
            continue;
        }
        group->varied = pool_join(
            pool, group->varied, ", ",
            first->unit ? pool_format(pool, "%s (%s)", first->name, first->unit) : first->name);
        for (size_t i = 0; i < group->point_count; i++)
            labels[i] = pool_join(pool, labels[i], ",", group->points[i]->parameters[j].value);
    }
    for (size_t i = 0; i < group->point_count; i++)
        labels[i] = pool_format(pool, "%s%s", labels[i] ? labels[i] : "",
                                group->points[i]->caution ? "*" : "");
    group->point_labels = labels;
}

const char *group_place(struct pool *pool, const struct group *group, size_t point)
{
    const char *place = "";
    for (size_t j = 0; j < group->points[point]->parameter_count; j++) {
        const struct parameter_record *parameter = &group->points[point]->parameters[j];
        if (varies(group, j))
            place = pool_format(pool, "%s%s %s=%s", place, *place ? "," : " at", parameter->name,
                                parameter->value);
    }
    return place;
}

/* Runs come point by point, so the search starts where the last one ended. */
static size_t find_point(const struct group *group, const struct point_record *point, size_t start)
{
    for (size_t i = 0; i < group->point_count; i++)
        if (group->points[(start + i) % group->point_count] == point)
            return (start + i) % group->point_count;
    return group->point_count;
}

static void place_runs(struct pool *pool, struct group *group, const struct sweep_record *sweep)
{
    const struct run_record *end = sweep->runs + sweep->run_count;
    const struct run_record *first = NULL;
    bool solvers_vary = false;
    bool assemblies_vary = false;
    for (const struct run_record *run = sweep->runs; run < end; run++)
        if (same_case(run->point, group->points[0])) {
            first = first ? first : run;
            solvers_vary |= !text_equal(run->solver, first->solver);
            assemblies_vary |= !text_equal(run->assemble, first->assemble);
        }
    if (first && !solvers_vary)
        group->fixed =
            pool_join(pool, group->fixed, "; ", pool_format(pool, "solver %s", first->solver));
    if (first && !assemblies_vary && first->assemble)
        group->fixed = pool_join(pool, group->fixed, "; ",
                                 pool_format(pool, "assembled in %s", first->assemble));
    size_t *rows = pool_allocate(pool, sweep->run_count, sizeof *rows);
    for (const struct run_record *run = sweep->runs; run < end; run++) {
        if (!same_case(run->point, group->points[0]))
            continue;
        const char *label = run->precision;
        label = solvers_vary ? pool_join(pool, label, " ", run->solver) : label;
        label = assemblies_vary && run->assemble ? pool_join(pool, label, " from ", run->assemble)
                                                 : label;
        rows[run - sweep->runs] = text_list_intern(pool, &group->rows, label);
    }
    group->runs = pool_allocate(pool, group->rows.count * group->point_count,
                                sizeof(const struct run_record *));
    size_t point = 0;
    for (const struct run_record *run = sweep->runs; run < end; run++)
        if (same_case(run->point, group->points[0])) {
            point = find_point(group, run->point, point);
            group->runs[rows[run - sweep->runs] * group->point_count + point] = run;
        }
}

struct group *sweep_groups(struct pool *pool, const struct sweep_record *sweep, size_t *count)
{
    struct group *groups = NULL;
    *count = 0;
    for (size_t i = 0; i < sweep->point_count; i++) {
        size_t at = 0;
        while (at < *count && !same_case(groups[at].points[0], sweep->points[i]))
            at++;
        struct group *group = at < *count ? &groups[at] : POOL_APPEND(pool, groups, *count);
        *POOL_APPEND(pool, group->points, group->point_count) = sweep->points[i];
    }
    for (size_t i = 0; i < *count; i++) {
        label_points(pool, &groups[i]);
        place_runs(pool, &groups[i], sweep);
    }
    return groups;
}
