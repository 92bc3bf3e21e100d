/* The tables that sum up each row over all its points, and that of the published runs. */
#include <stdlib.h>

#include "reports/figures.h"
#include "reports/sweep/group.h"

/* Over all points of a row. */
struct totals {
    size_t bits, repeats, differing, iterations;
    long double seconds, spread, agreeing_digits;
    bool unasked; /* some repeats differ although nothing was varied */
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
            totals.unasked |= run_is_unrepeatable(run);
            totals.spread = fmaxl(totals.spread, run->repeats.spread);
            totals.agreeing_digits = fminl(totals.agreeing_digits, run->repeats.agreeing_digits);
        }
    }
    return totals;
}

static const char *repeatability(const struct totals *totals)
{
    if (totals->differing)
        return totals->unasked ? "DIFFER" : "varied";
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
        table_text(table, repeatability(&totals))->alert = totals.unasked;
        if (any_differ) {
            table_text(table, figure_error(&page->pool, totals.spread));
            table_text(table, figure_digits(&page->pool, totals.agreeing_digits));
        }
    }
}

static int ascending(const void *first, const void *second)
{
    const long double *a = first;
    const long double *b = second;
    return (*a > *b) - (*a < *b);
}

static void add_digits_of_row(struct table *table, const struct group *group, size_t row)
{
    long double *digits = pool_allocate(table->pool, group->point_count, sizeof *digits);
    size_t count = 0;
    size_t failed = 0;
    for (size_t i = 0; i < group->point_count; i++) {
        const struct run_record *run = group_run(group, row, i);
        failed += run && !run_is_ok(run);
        if (run && !isnan(run_digits(run)))
            digits[count++] = run_digits(run);
    }
    qsort(digits, count, sizeof *digits, ascending);
    table_cell(table, "%zu", failed);
    for (size_t i = 0; i < 3; i++) {
        const long double figure = count ? digits[i * (count - 1) / 2] : NO_NUMBER;
        table_text(table, figure_digits(table->pool, figure))->shade = shade_of_digits(figure);
    }
    const struct worst worst = group_worst(group, row, true);
    table_text(table, worst.run ? group->point_labels[worst.point] : "-");
}

void add_totals_tables(struct page *page, const struct group *group, bool with_digits)
{
    if (with_digits) {
        struct table *table = page_table(
            page,
            pool_format(&page->pool, "Correct digits over all %zu points", group->point_count), 1);
        table_headings(table, "run, no result, least, median, most, least at");
        for (size_t row = 0; row < group->rows.count; row++) {
            table_row(table, false);
            table_text(table, group->rows.items[row]);
            add_digits_of_row(table, group, row);
        }
    }
    add_repeatability(page, group);
}

void add_published_runs(struct page *page, const struct group *group)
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
