/* Convergence as tables, plots and findings. */
#include "reports/figures.h"
#include "reports/plot.h"
#include "reports/sweep/convergence.h"

enum {
    MOST_SERIES = 8,
    MOST_PLOTS = 4,
    MOST_FINDINGS = 5
};

/* The quantities of one series. */
struct section {
    struct page *page;
    const struct group *group;
    const struct mesh_series *series;
    const struct convergence *items, *end;
};

static const char *place_of(struct pool *pool, const struct mesh_series *series)
{
    return series->place ? pool_format(pool, " at %s", series->place) : "";
}

static const char *basis_text(const struct section *section, const struct convergence *item)
{
    if (item->basis == BASIS_LIMIT)
        return section->group->points[section->series->steps->point]->limit_name;
    return item->basis == BASIS_EXACT ? "exact" : "extrapolated";
}

static void add_orders(const struct section *section)
{
    struct pool *pool = &section->page->pool;
    const struct mesh_series *series = section->series;
    struct table *table = page_table(section->page,
                                     pool_format(pool, "Discretisation error (and order), by %s%s",
                                                 series->names, place_of(pool, series)),
                                     2);
    table_headings(table, "quantity, against");
    for (size_t step = 0; step < series->count; step++)
        table_text(table, series->steps[step].label);
    for (const struct convergence *item = section->items; item < section->end; item++) {
        if (!convergence_is_measured(item))
            continue;
        table_row(table, false);
        table_text(table, item->quantity);
        table_text(table, basis_text(section, item));
        for (size_t step = 0; step < series->count; step++) {
            const char *error = figure_error(pool, item->errors.items[step]);
            if (isnan(item->orders.items[step]))
                table_text(table, error);
            else
                table_cell(table, "%s (%.2Lf)", error, item->orders.items[step]);
        }
    }
}

static const char *crossover_text(const struct mesh_series *series, const struct crossover *row)
{
    if (row->last_within == series->count)
        return row->first_exceeded < series->count ? "from the first" : "-";
    return row->first_exceeded < series->count ? series->steps[row->last_within].label
                                               : "not reached";
}

static void add_crossovers(const struct section *section)
{
    struct pool *pool = &section->page->pool;
    struct table *table = page_table(
        section->page,
        pool_format(pool,
                    "The mesh (%s) beyond which rounding error exceeds discretisation error%s",
                    section->series->names, place_of(pool, section->series)),
        1);
    table_text(table, "quantity");
    for (size_t row = 0; row < section->group->rows.count; row++)
        table_text(table, section->group->rows.items[row]);
    for (const struct convergence *item = section->items; item < section->end; item++) {
        if (!convergence_is_measured(item))
            continue;
        table_row(table, false);
        table_text(table, item->quantity);
        for (size_t row = 0; row < section->group->rows.count; row++)
            table_text(table, crossover_text(section->series, &item->rows[row]));
    }
}

static void add_line(struct series *line, const struct mesh_series *series,
                     const struct numbers *errors)
{
    for (size_t step = 0; step < series->count; step++)
        series_add(line, series->steps[0].size / series->steps[step].size,
                   isinf(errors->items[step]) ? NO_NUMBER : errors->items[step]);
}

static void add_plot(const struct section *section, const struct convergence *item)
{
    struct pool *pool = &section->page->pool;
    const struct mesh_series *series = section->series;
    const char *across =
        pool_format(pool, "refinement, from %s=%s", series->names, series->steps[0].label);
    struct plot *plot = page_plot(section->page,
                                  pool_format(pool, "Discretisation and rounding error of %s%s",
                                              item->quantity, place_of(pool, series)),
                                  (struct axis){.label = across, .log = true},
                                  (struct axis){.label = "relative error", .log = true});
    add_line(plot_series(plot, "discretisation", SERIES_TRUTH), series, &item->errors);
    const struct text_list *rows = &section->group->rows;
    const size_t stride = (rows->count + PLOT_COLOURS - 1) / PLOT_COLOURS;
    for (size_t row = 0; row < rows->count; row += stride) {
        struct series *line = plot_series(plot, rows->items[row], SERIES_LINE_POINTS);
        line->look = group_look(section->group, rows->items[row]);
        add_line(line, series, &item->rows[row].errors);
    }
}

static void gather_notes(const struct section *section, struct text_list *notes)
{
    static const char *const sentences[] = {
        [BASIS_EXTRAPOLATED] = "The errors of %s are estimates: with nothing exact to compare "
                               "with, the order and the limit come from successive differences.",
        [BASIS_SINGULAR] = "No order is given for %s: refining the mesh leads to no limit.",
        [BASIS_CONSTANT] = "The mesh makes no difference to %s.",
        [BASIS_TOO_FEW] = "An order for %s needs three meshes, as nothing exact is known.",
        [BASIS_IRREGULAR] = "No order is given for %s: the differences between the finest meshes "
                            "do not shrink steadily."};
    struct pool *pool = &section->page->pool;
    for (enum basis basis = BASIS_EXTRAPOLATED; basis <= BASIS_IRREGULAR; basis++) {
        const char *names = NULL;
        for (const struct convergence *item = section->items; item < section->end; item++)
            names = item->basis == basis ? pool_join(pool, names, ", ", item->quantity) : names;
        if (names)
            text_list_intern(pool, notes, pool_format(pool, sentences[basis], names));
    }
    if (section->series->held)
        text_list_intern(pool, notes,
                         pool_format(pool,
                                     "The mesh is not refined along %s. That part of the error "
                                     "stays, and so lowers an order against exact values.",
                                     section->series->held));
}

void add_convergence(struct page *page, const struct group *group)
{
    size_t count = 0;
    size_t plots = 0;
    struct text_list notes = {0};
    const struct convergence *all = group_convergence(&page->pool, group, &count);
    size_t next = 0;
    for (size_t shown = 0; next < count && shown < MOST_SERIES; shown++) {
        struct section section = {page, group, all[next].series, all + next, NULL};
        bool measured = false;
        for (; next < count && all[next].series == section.series; next++)
            measured |= convergence_is_measured(&all[next]);
        section.end = all + next;
        if (measured) {
            add_orders(&section);
            add_crossovers(&section);
        }
        for (const struct convergence *item = section.items; item < section.end; item++)
            if (convergence_is_measured(item) && plots++ < MOST_PLOTS)
                add_plot(&section, item);
        gather_notes(&section, &notes);
    }
    if (next < count)
        text_list_add(&page->pool, &notes,
                      "There are more series of meshes than are shown. The JSON has them all.");
    for (size_t i = 0; i < notes.count; i++)
        page_add(page, BLOCK_BULLET, "%s", notes.items[i]);
}

static void add_order_finding(struct page *page, const struct convergence *all, size_t count,
                              const char *prefix)
{
    const struct convergence *least = NULL;
    const struct convergence *most = NULL;
    for (size_t i = 0; i < count; i++)
        if (!isnan(all[i].order)) {
            least = least && least->order <= all[i].order ? least : &all[i];
            most = most && most->order >= all[i].order ? most : &all[i];
        }
    if (!least || !most)
        return;
    const char *upper = roundl(10 * least->order) == roundl(10 * most->order)
                            ? ""
                            : pool_format(&page->pool, " (%s) to %.1Lf (%s)", least->quantity,
                                          most->order, most->quantity);
    page_add(page, BLOCK_BULLET,
             "%sOn the finest meshes the observed order of convergence is %.1Lf%s.", prefix,
             least->order, upper);
}

/* The quantity for which a way of solving is overtaken first. False if there is none. */
static bool add_crossover_finding(struct page *page, const struct convergence *all, size_t count,
                                  size_t row, const char *subject)
{
    const struct convergence *first = NULL;
    for (size_t i = 0; i < count; i++) {
        const size_t step = all[i].rows[row].first_exceeded;
        if (step < all[i].series->count && (!first || step < first->rows[row].first_exceeded))
            first = &all[i];
    }
    if (!first)
        return false;
    const struct crossover *crossover = &first->rows[row];
    const bool at_once = crossover->last_within == first->series->count;
    const size_t step = at_once ? crossover->first_exceeded : crossover->last_within;
    page_add(page, BLOCK_BULLET, "%s %s %s %s=%s (%s%s).", subject,
             isinf(crossover->errors.items[crossover->first_exceeded])
                 ? "the solver fails"
                 : "rounding error exceeds discretisation error",
             at_once ? "already with" : "beyond", first->series->names,
             first->series->steps[step].label, first->quantity,
             place_of(&page->pool, first->series));
    return true;
}

void add_convergence_findings(struct page *page, const struct group *group, const char *prefix)
{
    size_t count = 0;
    const struct convergence *all = group_convergence(&page->pool, group, &count);
    add_order_finding(page, all, count, prefix);
    size_t found = 0;
    for (size_t row = 0; row < group->rows.count && found < MOST_FINDINGS; row++)
        found += add_crossover_finding(
            page, all, count, row,
            pool_format(&page->pool, "%sIn %s,", prefix, group->rows.items[row]));
}
