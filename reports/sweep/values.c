/* The comparison tables: exact values, the reference, our runs, and the published ones. */
#include "reports/figures.h"
#include "reports/formats/layout.h"
#include "reports/sweep/group.h"
#include "reports/sweep/metric.h"

/* A column is one quantity of one point. */
struct column {
    size_t point, quantity;
};

struct columns {
    const struct group *group;
    struct column *items;
    size_t count, digits;
};

static const struct point_record *point_of(const struct columns *columns, size_t index)
{
    return columns->group->points[columns->items[index].point];
}

static const struct quantity_facts *facts_of(const struct columns *columns, size_t index)
{
    return &point_of(columns, index)->quantities[columns->items[index].quantity];
}

static const char *title_of(struct pool *pool, const struct columns *columns, size_t index)
{
    return with_unit(pool, facts_of(columns, index)->name, facts_of(columns, index)->unit);
}

enum fact {
    EXACT,
    LIMIT,
    REFERENCE,
    MODEL_ERROR
};

static const char *fact_text(struct pool *pool, const struct columns *columns, size_t index,
                             enum fact fact)
{
    const struct quantity_facts *facts = facts_of(columns, index);
    if (fact == MODEL_ERROR)
        return isnan(facts->model_error) ? NULL : figure_error(pool, facts->model_error);
    const char *const values[] = {facts->exact, facts->limit, facts->reference};
    return values[fact] ? figure_value(pool, values[fact], columns->digits) : NULL;
}

static void add_fact_row(struct table *table, const struct columns *columns, const char *label,
                         enum fact fact)
{
    size_t i = 0;
    while (i < columns->count && !fact_text(table->pool, columns, i, fact))
        i++;
    if (i == columns->count)
        return;
    table_row(table, false);
    table_text(table, label);
    for (i = 0; i < columns->count; i++) {
        const char *text = fact_text(table->pool, columns, i, fact);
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
                            facts_of(columns, i)->reference, columns->digits);
            else if (run)
                table_status(table, run);
            else
                table_text(table, NULL);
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

void turn_if_wide(struct table *table)
{
    struct table turned = *table;
    size_t splits = 0;
    size_t turned_splits = 0;
    table_turn(&turned);
    turned.rows[0].cells[0].text = "quantity";
    table_slices(table, terminal_ruler, &splits);
    table_slices(&turned, terminal_ruler, &turned_splits);
    *table = turned_splits < splits ? turned : *table;
}

static void add_table_of_point(struct page *page, struct columns columns, size_t point)
{
    const struct group *group = columns.group;
    if (!group->points[point]->quantity_count)
        return;
    const char *caption =
        pool_format(&page->pool, "Values%s%s", group_place(&page->pool, group, point),
                    group->points[point]->caution ? "*" : "");
    struct table *table = page_table(page, caption, 1);
    table_text(table, "run");
    for (size_t i = 0; i < group->points[point]->quantity_count; i++) {
        *POOL_APPEND(&page->pool, columns.items, columns.count) = (struct column){point, i};
        table_text(table, title_of(&page->pool, &columns, i));
    }
    fill(table, &columns);
    turn_if_wide(table);
}

static void add_table_of_quantity(struct page *page, struct columns columns, const char *name)
{
    const struct group *group = columns.group;
    for (size_t i = 0; i < group->point_count; i++)
        for (size_t j = 0; j < group->points[i]->quantity_count; j++)
            if (text_equal(group->points[i]->quantities[j].name, name))
                *POOL_APPEND(&page->pool, columns.items, columns.count) = (struct column){i, j};
    if (!columns.count)
        return;
    const char *caption = pool_format(&page->pool, "%s, by %s", title_of(&page->pool, &columns, 0),
                                      group->varied ? group->varied : "point");
    struct table *table = page_table(page, caption, 1);
    table_text(table, "run");
    for (size_t i = 0; i < columns.count; i++)
        table_text(table, group->point_labels[columns.items[i].point]);
    fill(table, &columns);
}

/* A table for each quantity or one for each point, whichever makes fewer. */
void add_value_tables(struct page *page, const struct group *group, size_t digits)
{
    const struct columns none = {.group = group, .digits = digits ? digits : USUAL_DIGITS};
    struct text_list names = {0};
    for (size_t i = 0; i < group->point_count; i++)
        for (size_t j = 0; j < group->points[i]->quantity_count; j++)
            text_list_intern(&page->pool, &names, group->points[i]->quantities[j].name);
    const bool by_point = group->point_count == 1 || group->point_count < names.count;
    for (size_t i = 0; by_point && i < group->point_count; i++)
        add_table_of_point(page, none, i);
    for (size_t i = 0; !by_point && i < names.count; i++)
        add_table_of_quantity(page, none, names.items[i]);
}
