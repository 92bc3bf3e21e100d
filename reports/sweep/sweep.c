/* The views of a sweep. */
#include "reports/sweep/sweep.h"

#include "reports/record_json.h"
#include "reports/sweep/convergence.h"

static const struct sweep_report *whole(const struct report *report)
{
    return (const struct sweep_report *)report;
}

static bool is_arranged(const struct table_choice *choice)
{
    return choice->rows.count || choice->columns.count;
}

static void build_page(const struct report *report, struct page *page)
{
    sweep_page(whole(report), page);
}

static json_t *row_json(const struct table *table, const struct row *row)
{
    json_t *cells = json_array();
    for (size_t j = 0; j < table_columns(table); j++)
        json_array_append_new(cells, json_text(row_cell(row, j).text));
    return cells;
}

static json_t *build_json(const struct report *report)
{
    const struct table_choice *choice = &whole(report)->choice;
    if (!table_is_chosen(choice)) {
        json_t *all = heading_json(whole(report)->sweep);
        json_object_set_new(all, "runs", json_array());
        json_object_set_new(all, "points", json_array());
        json_object_set_new(all, "convergence", convergence_json(whole(report)->sweep));
        return all;
    }
    struct page page = {0};
    const struct table *table = add_chosen_table(&page, whole(report)->sweep, choice);
    json_t *object = heading_json(whole(report)->sweep);
    json_t *rows = json_array();
    for (size_t i = 1; i < table->count; i++)
        json_array_append_new(rows, row_json(table, &table->rows[i]));
    json_object_set_new(object, "table",
                        json_pack("{so sI so so}", "caption", json_text(table->caption), "labels",
                                  (json_int_t)table->labels, "columns",
                                  row_json(table, table->rows), "rows", rows));
    pool_clear(&page.pool);
    return object;
}

static json_t *build_json_item(const struct report *report, const char *member, size_t index)
{
    const struct sweep_record *sweep = whole(report)->sweep;
    if (text_equal(member, "runs") && index < sweep->run_count)
        return run_json(&sweep->runs[index]);
    if (text_equal(member, "points") && index < sweep->point_count)
        return point_public_json(sweep->points[index]);
    return NULL;
}

static void build_tidy(const struct report *report, struct table *table)
{
    sweep_tidy(whole(report)->sweep, &whole(report)->choice.metrics, table);
}

static void build_checks(const struct report *report, struct checks *checks)
{
    const struct sweep_record *sweep = whole(report)->sweep;
    checks->title = sweep_title(&checks->pool, sweep);
    sweep_checks(sweep, checks);
    const size_t stored = sweep->run_count + whole(report)->left_out;
    if (stored < sweep->planned)
        checks_add(checks, (struct check){.name = "the runs that are not stored",
                                          .result = CHECK_SKIPPED,
                                          .message = pool_format(
                                              &checks->pool, "the sweep has %zu of its %zu runs",
                                              stored, sweep->planned)});
}

struct sweep_report sweep_report(const struct sweep_record *sweep)
{
    return (struct sweep_report){.report = {.page = build_page,
                                            .json = build_json,
                                            .json_item = build_json_item,
                                            .tidy = build_tidy,
                                            .checks = build_checks},
                                 .sweep = sweep};
}

struct sweep_report sweep_report_as_chosen(const struct sweep_record *sweep,
                                           const struct table_choice *choice)
{
    struct sweep_report report = sweep_report(sweep);
    report.choice = *choice;
    report.report.tidy = is_arranged(choice) ? NULL : build_tidy;
    return report;
}
