/* The comparison tables: exact values, the reference, our runs, and the published ones. */
#include "reports/figures.h"
#include "reports/sweep/group.h"

enum {
    SHOWN_DIGITS = 5
};

/* A column is one quantity of one point. */
struct column {
    size_t point, quantity;
};

struct columns {
    const struct group *group;
    struct column *items;
    size_t count;
};

static const struct point_record *point_of(const struct columns *columns, size_t index)
{
    return columns->group->points[columns->items[index].point];
}

static const struct quantity_facts *facts_of(const struct columns *columns, size_t index)
{
    return &point_of(columns, index)->quantities[columns->items[index].quantity];
}

enum fact {
    EXACT,
    LIMIT,
    REFERENCE,
    MODEL_ERROR
};

static const char *fact_text(struct pool *pool, const struct quantity_facts *facts, enum fact fact)
{
    if (fact == MODEL_ERROR)
        return isnan(facts->model_error) ? NULL : figure_error(pool, facts->model_error);
    const char *const values[] = {facts->exact, facts->limit, facts->reference};
    return values[fact] ? figure_value(pool, values[fact], SHOWN_DIGITS) : NULL;
}

static void add_fact_row(struct table *table, const struct columns *columns, const char *label,
                         enum fact fact)
{
    size_t i = 0;
    while (i < columns->count && !fact_text(table->pool, facts_of(columns, i), fact))
        i++;
    if (i == columns->count)
        return;
    table_row(table, false);
    table_text(table, label);
    for (i = 0; i < columns->count; i++) {
        const char *text = fact_text(table->pool, facts_of(columns, i), fact);
        table_text(table, text ? text : "-");
    }
}

static void add_run_rows(struct table *table, const struct columns *columns)
{
    for (size_t row = 0; row < columns->group->rows.count; row++) {
        table_row(table, row == 0);
        table_text(table, columns->group->rows.items[row]);
        for (size_t i = 0; i < columns->count; i++) {
            const struct run_record *run = group_run(columns->group, row, columns->items[i].point);
            if (run && run_is_ok(run))
                table_value(table, run->quantities[columns->items[i].quantity].value,
                            facts_of(columns, i)->reference, SHOWN_DIGITS);
            else
                table_text(table, run ? run->status : NULL);
        }
    }
}

static const char *published_value(const struct columns *columns, size_t index, const char *name)
{
    const struct point_record *point = point_of(columns, index);
    for (size_t i = 0; i < point->published_count; i++)
        if (text_equal(point->published[i].name, name))
            return point->published[i].values.items[columns->items[index].quantity];
    return NULL;
}

static void add_published_rows(struct table *table, const struct columns *columns)
{
    struct text_list names = {0};
    for (size_t i = 0; i < columns->count; i++) {
        const struct point_record *point = point_of(columns, i);
        for (size_t j = 0; j < point->published_count; j++)
            if (point->published[j].values.items[columns->items[i].quantity])
                text_list_intern(table->pool, &names, point->published[j].name);
    }
    for (size_t row = 0; row < names.count; row++) {
        table_row(table, row == 0);
        table_text(table, names.items[row]);
        for (size_t i = 0; i < columns->count; i++) {
            const char *value = published_value(columns, i, names.items[row]);
            table_text(table, value ? value : "-");
        }
    }
}

static void fill(struct table *table, const struct columns *columns)
{
    add_fact_row(table, columns, "exact", EXACT);
    add_fact_row(table, columns, point_of(columns, 0)->limit_name, LIMIT);
    add_fact_row(table, columns, "reference", REFERENCE);
    add_fact_row(table, columns, "model error", MODEL_ERROR);
    add_run_rows(table, columns);
    add_published_rows(table, columns);
}

static const char *with_unit(struct pool *pool, const struct quantity_facts *facts)
{
    return facts->unit ? pool_format(pool, "%s (%s)", facts->name, facts->unit) : facts->name;
}

static void add_table_of_point(struct page *page, const struct group *group)
{
    struct columns columns = {.group = group};
    struct table *table =
        page_table(page, pool_format(&page->pool, "Values%s", group->point_labels[0]), 1);
    table_text(table, "run");
    for (size_t i = 0; i < group->points[0]->quantity_count; i++) {
        *POOL_APPEND(&page->pool, columns.items, columns.count) = (struct column){0, i};
        table_text(table, with_unit(&page->pool, facts_of(&columns, i)));
    }
    if (columns.count)
        fill(table, &columns);
}

static void add_table_of_quantity(struct page *page, const struct group *group, const char *name)
{
    struct columns columns = {.group = group};
    for (size_t i = 0; i < group->point_count; i++)
        for (size_t j = 0; j < group->points[i]->quantity_count; j++)
            if (text_equal(group->points[i]->quantities[j].name, name))
                *POOL_APPEND(&page->pool, columns.items, columns.count) = (struct column){i, j};
    if (!columns.count)
        return;
    const char *caption =
        pool_format(&page->pool, "%s, by %s", with_unit(&page->pool, facts_of(&columns, 0)),
                    group->varied ? group->varied : "point");
    struct table *table = page_table(page, caption, 1);
    table_text(table, "run");
    for (size_t i = 0; i < columns.count; i++)
        table_text(table, group->point_labels[columns.items[i].point]);
    fill(table, &columns);
}

void add_value_tables(struct page *page, const struct group *group)
{
    if (group->point_count == 1) {
        add_table_of_point(page, group);
        return;
    }
    struct text_list names = {0};
    for (size_t i = 0; i < group->point_count; i++)
        for (size_t j = 0; j < group->points[i]->quantity_count; j++)
            text_list_intern(&page->pool, &names, group->points[i]->quantities[j].name);
    for (size_t i = 0; i < names.count; i++)
        add_table_of_quantity(page, group, names.items[i]);
}
