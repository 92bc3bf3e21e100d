/* The page of a sweep: for each case its tables and notes, and then the findings. */
#include "reports/sweep/sweep.h"

#include "reports/figures.h"
#include "reports/record_json.h"
#include "reports/sweep/group.h"

static const char *environment_text(const struct sweep_record *sweep, const char *name)
{
    const char *value = settings_find(&sweep->environment, name);
    return value ? value : "unknown";
}

static void add_heading(struct page *page, const struct sweep_record *sweep)
{
    const char *name = pool_format(&page->pool, "Sweep %zu", sweep->id);
    name = sweep->label ? pool_format(&page->pool, "%s (%s)", name, sweep->label) : name;
    page->title = sweep->title ? pool_join(&page->pool, name, ": ", sweep->title) : name;
    page_add(page, BLOCK_PARAGRAPH, "%s, started %s on %s (%s). Revision %s, built by %s.",
             figure_count(&page->pool, sweep->run_count, "run"), sweep->started,
             environment_text(sweep, "host"), environment_text(sweep, "cpu"),
             environment_text(sweep, "revision"), environment_text(sweep, "compiler"));
    if (sweep->run_count < sweep->planned)
        page_add(page, BLOCK_PARAGRAPH, "This sweep is incomplete: it has %zu of its %zu runs.",
                 sweep->run_count, sweep->planned);
    if (sweep->injected)
        page_add(page, BLOCK_PARAGRAPH,
                 "Faults were injected into this sweep on purpose. It cannot serve as a baseline.");
}

static void add_introduction(struct page *page, const struct group *group)
{
    const struct point_record *first = group->points[0];
    size_t least = first->unknowns;
    size_t most = least;
    size_t half_bandwidth = 0;
    long double confirmed = NO_NUMBER;
    for (size_t i = 0; i < group->point_count; i++) {
        least = smaller(least, group->points[i]->unknowns);
        most = larger(most, group->points[i]->unknowns);
        half_bandwidth = larger(half_bandwidth, group->points[i]->half_bandwidth);
        confirmed = fminl(confirmed, group->points[i]->reference.confirmed_digits);
    }
    page_add(page, BLOCK_HEADING, "%s%s%s", first->name, first->title ? ": " : "",
             first->title ? first->title : "");
    page_add(page, BLOCK_PARAGRAPH, "%s%s, half-bandwidth %s%zu; %s. %s",
             least < most ? pool_format(&page->pool, "%zu to ", least) : "",
             figure_count(&page->pool, most, "unknown"), least < most ? "up to " : "",
             half_bandwidth, group->fixed ? group->fixed : first->kind,
             isnan(confirmed)
                 ? "There is no reference."
                 : pool_format(&page->pool,
                               "The reference has %zu bits and is confirmed to %.0Lf digits.",
                               first->reference.bits, floorl(confirmed)));
}

static void add_notes(struct page *page, const struct group *group)
{
    struct pool *pool = &page->pool;
    struct text_list notes = {0};
    bool any_exact = false;
    for (size_t i = 0; i < group->point_count; i++) {
        const struct point_record *point = group->points[i];
        if (point->caution)
            text_list_intern(pool, &notes,
                             pool_format(pool, "The mark * means %s.", point->caution));
        for (size_t j = 0; j < point->notes.count; j++)
            text_list_intern(pool, &notes, point->notes.items[j]);
        for (size_t j = 0; j < point->quantity_count; j++)
            any_exact |= point->quantities[j].exact != NULL;
    }
    if (!any_exact)
        text_list_add(
            pool, &notes,
            "There is no exact solution to compare with, so only rounding error is shown.");
    struct text_list models = {0};
    for (size_t i = 0; i < group->rows.count * group->point_count; i++)
        if (group->runs[i] && group->runs[i]->model)
            text_list_intern(pool, &models, group->runs[i]->precision);
    if (models.count)
        text_list_add(pool, &notes,
                      pool_format(pool,
                                  "Models of a machine's width, range and rounding, not emulations "
                                  "of it: %s. 'precsweep list precisions' says what each assumes.",
                                  text_list_join(pool, &models, ", ")));
    if (group->points[0]->source)
        text_list_add(pool, &notes, pool_format(pool, "Source: %s.", group->points[0]->source));
    for (size_t i = 0; i < notes.count; i++)
        page_add(page, BLOCK_BULLET, "%s", notes.items[i]);
}

static const struct sweep_record *sweep_of(const struct report *report)
{
    return ((const struct sweep_report *)report)->sweep;
}

static void build_page(const struct report *report, struct page *page)
{
    size_t count = 0;
    const struct group *groups = sweep_groups(&page->pool, sweep_of(report), &count);
    add_heading(page, sweep_of(report));
    for (size_t i = 0; i < count; i++) {
        add_introduction(page, &groups[i]);
        add_value_tables(page, &groups[i]);
        add_accuracy_tables(page, &groups[i]);
        add_notes(page, &groups[i]);
    }
    if (count)
        page_add(page, BLOCK_HEADING, "Findings");
    for (size_t i = 0; i < count; i++)
        add_findings(page, &groups[i],
                     count > 1 ? pool_format(&page->pool, "%s: ", groups[i].points[0]->name) : "");
}

static json_t *build_json(const struct report *report)
{
    return sweep_json(sweep_of(report));
}

static void build_tidy(const struct report *report, struct table *table)
{
    sweep_tidy(sweep_of(report), table);
}

struct sweep_report sweep_report(const struct sweep_record *sweep)
{
    return (struct sweep_report){
        .report = {.page = build_page, .json = build_json, .tidy = build_tidy}, .sweep = sweep};
}
