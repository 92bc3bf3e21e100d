/* Parts of a group that is too large to be read whole. */
#include "reports/sweep/group.h"

/* Evenly spaced from the first to the last, and one more that must not be missed. */
static bool *choose(struct pool *pool, size_t count, size_t wanted, size_t needed)
{
    bool *chosen = pool_allocate(pool, count, sizeof *chosen);
    for (size_t i = 0; i < wanted; i++)
        chosen[i * (count - 1) / (wanted - 1)] = true;
    chosen[needed] = true;
    return chosen;
}

static struct worst worst_of_all(const struct group *group)
{
    struct worst worst = {0};
    for (size_t row = 0; row < group->rows.count; row++) {
        const struct worst found = group_worst(group, row, true);
        if (found.run && (!worst.run || found.error > worst.error))
            worst = found;
    }
    return worst;
}

static struct group with_rows(struct pool *pool, const struct group *group, const bool *chosen)
{
    struct group part = *group;
    size_t count = 0;
    part.rows = (struct text_list){0};
    part.runs = NULL;
    for (size_t row = 0; row < group->rows.count; row++) {
        if (!chosen[row])
            continue;
        text_list_add(pool, &part.rows, group->rows.items[row]);
        for (size_t i = 0; i < group->point_count; i++)
            *POOL_APPEND(pool, part.runs, count) = group_run(group, row, i);
    }
    return part;
}

struct group group_with_few_rows(struct pool *pool, const struct group *group, size_t most)
{
    bool *supported = pool_allocate(pool, group->rows.count, sizeof *supported);
    for (size_t i = 0; i < group->rows.count * group->point_count; i++)
        supported[i / group->point_count] |= group->runs[i] && !run_is_unsupported(group->runs[i]);
    struct group part = with_rows(pool, group, supported);
    part = part.rows.count ? part : *group;
    if (part.rows.count <= most)
        return part;
    return with_rows(pool, &part,
                     choose(pool, part.rows.count, 3 * most / 4, worst_of_all(&part).row));
}

struct group group_with_few_points(struct pool *pool, const struct group *group, size_t most)
{
    if (group->point_count <= most)
        return *group;
    const bool *chosen = choose(pool, group->point_count, most / 4, worst_of_all(group).point);
    struct group part = *group;
    part.points = NULL;
    part.point_count = 0;
    part.point_labels = pool_allocate(pool, most, sizeof *part.point_labels);
    part.runs = NULL;
    for (size_t i = 0; i < group->point_count; i++)
        if (chosen[i]) {
            part.point_labels[part.point_count] = group->point_labels[i];
            *POOL_APPEND(pool, part.points, part.point_count) = group->points[i];
        }
    size_t count = 0;
    for (size_t i = 0; i < group->rows.count * group->point_count; i++)
        if (chosen[i % group->point_count])
            *POOL_APPEND(pool, part.runs, count) = group->runs[i];
    return part;
}
