/* The tables of correct digits, residuals, time and repeatability. */
#include "reports/figures.h"
#include "reports/sweep/group.h"

typedef const char *run_figure(struct pool *pool, const struct run_record *run);

static const char *least_digits(struct pool *pool, const struct run_record *run)
{
    return figure_digits(pool, run_digits(run));
}

static const char *largest_residual(struct pool *pool, const struct run_record *run)
{
    return figure_error(pool, run->residual.max);
}

static void add_table_by_point(struct page *page, const struct group *group, const char *caption,
                               run_figure *figure)
{
    struct table *table = page_table(page, caption, 1);
    table_text(table, "run");
    for (size_t i = 0; i < group->point_count; i++)
        table_text(table, group->point_labels[i]);
    for (size_t row = 0; row < group->rows.count; row++) {
        table_row(table, false);
        table_text(table, group->rows.items[row]);
        for (size_t i = 0; i < group->point_count; i++) {
            const struct run_record *run = group_run(group, row, i);
            table_text(table, run ? figure(&page->pool, run) : NULL);
        }
    }
}

static void add_digits_by_quantity(struct page *page, const struct group *group)
{
    const struct point_record *point = group->points[0];
    struct table *table = page_table(page, "Correct digits", 1);
    bool any_absolute = false;
    table_text(table, "run");
    for (size_t i = 0; i < point->quantity_count; i++) {
        table_text(table, point->quantities[i].name);
        any_absolute |= point->quantities[i].absolute;
    }
    for (size_t row = 0; row < group->rows.count; row++) {
        const struct quantity_record *quantities = group_run(group, row, 0)->quantities;
        table_row(table, false);
        table_text(table, group->rows.items[row]);
        for (size_t i = 0; i < point->quantity_count; i++) {
            if (point->quantities[i].absolute && quantities[i].value)
                table_cell(table, "[%s]", figure_error(&page->pool, quantities[i].rounding_error));
            else
                table_text(table, figure_digits(&page->pool, quantities[i].digits));
        }
    }
    if (any_absolute)
        page_add(page, BLOCK_PARAGRAPH,
                 "[ ] The reference is zero, so this is the absolute error.");
}

static void add_residuals(struct page *page, const struct group *group)
{
    const char *place = group_place(&page->pool, group, 0);
    struct table *table =
        page_table(page, pool_format(&page->pool, "Residual and error%s", place), 2);
    table_headings(table, "run, largest at, residual, load there, backward, forward");
    for (size_t row = 0; row < group->rows.count; row++) {
        const struct run_record *run = group_run(group, row, 0);
        if (!run)
            continue;
        table_row(table, false);
        table_text(table, group->rows.items[row]);
        table_text(table, run->residual.at ? run->residual.at : "-");
        const long double figures[] = {run->residual.max, run->residual.load_at,
                                       run->residual.normwise, run->forward_error};
        for (size_t i = 0; i < COUNT_OF(figures); i++)
            table_text(table, figure_error(&page->pool, figures[i]));
    }
}

/* Over all points of a row. */
struct totals {
    size_t bits, repeats, differing, iterations;
    long double seconds, spread, agreeing_digits;
    const char *variation;
};

static struct totals totals_of(const struct group *group, size_t row)
{
    struct totals totals = {
        .seconds = NO_NUMBER, .spread = NO_NUMBER, .agreeing_digits = NO_NUMBER};
    for (size_t i = 0; i < group->point_count; i++) {
        const struct run_record *run = group_run(group, row, i);
        if (!run)
            continue;
        totals.bits = run->bits;
        totals.repeats = larger(totals.repeats, run->repeats.count);
        totals.iterations = larger(totals.iterations, run->iterations);
        if (!isnan(run_seconds(run)))
            totals.seconds = fmaxl(totals.seconds, 0) + run_seconds(run);
        if (run->repeats.distinct > 1) {
            totals.differing++;
            totals.variation = run->repeats.variation;
            totals.spread = fmaxl(totals.spread, run->repeats.spread);
            totals.agreeing_digits = fminl(totals.agreeing_digits, run->repeats.agreeing_digits);
        }
    }
    return totals;
}

static const char *repeatability(const struct totals *totals)
{
    if (totals->differing)
        return totals->variation ? "varied" : "DIFFER";
    return totals->repeats > 1 ? "identical" : "not tested";
}

static void add_repeatability(struct page *page, const struct group *group)
{
    bool any_iterate = false;
    bool any_differ = false;
    for (size_t row = 0; row < group->rows.count; row++) {
        const struct totals totals = totals_of(group, row);
        any_iterate |= totals.iterations > 0;
        any_differ |= totals.differing > 0;
    }
    struct table *table = page_table(page, "Time and repeatability", 1);
    table_headings(table, any_iterate ? "run, bits, CPU s, iterations" : "run, bits, CPU s");
    table_headings(table,
                   any_differ ? "repeats, outcomes, spread, digits agreeing" : "repeats, outcomes");
    for (size_t row = 0; row < group->rows.count; row++) {
        const struct totals totals = totals_of(group, row);
        table_row(table, false);
        table_text(table, group->rows.items[row]);
        table_cell(table, "%zu", totals.bits);
        table_text(table, figure_seconds(&page->pool, totals.seconds));
        if (any_iterate)
            table_text(table, totals.iterations ? pool_format(&page->pool, "%zu", totals.iterations)
                                                : "-");
        table_cell(table, "%zu", totals.repeats);
        table_text(table, repeatability(&totals));
        if (any_differ) {
            table_text(table, figure_error(&page->pool, totals.spread));
            table_text(table, figure_digits(&page->pool, totals.agreeing_digits));
        }
    }
}

static void add_published_runs(struct page *page, const struct group *group)
{
    const struct point_record *point = group->points[0];
    if (!point->published_count)
        return;
    bool any_measured = false;
    for (size_t i = 0; i < point->published_count; i++)
        any_measured |= point->published[i].residual || point->published[i].minutes;
    struct table *table = page_table(page, "The published runs", 2);
    table->all_left = !any_measured;
    table_headings(table,
                   any_measured ? "run, what it was, residual, CPU minutes" : "run, what it was");
    for (size_t i = 0; i < point->published_count; i++) {
        const struct published_record *published = &point->published[i];
        table_row(table, false);
        table_text(table, published->name);
        table_text(table, published->description);
        table_text(table, published->residual ? published->residual : "-");
        table_text(table, published->minutes ? published->minutes : "-");
    }
}

void add_accuracy_tables(struct page *page, const struct group *group)
{
    if (group->point_count == 1) {
        add_digits_by_quantity(page, group);
    } else {
        add_table_by_point(page, group, "Correct digits of the worst quantity", least_digits);
        add_table_by_point(page, group, "Largest residual", largest_residual);
    }
    add_residuals(page, group);
    add_repeatability(page, group);
    add_published_runs(page, group);
}
