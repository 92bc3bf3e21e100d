/* The plots of error against width, of error by quantity, and of spread over repeats. */
#include <string.h>

#include "reports/figures.h"
#include "reports/plot.h"
#include "reports/sweep/group.h"

enum {
    MOST_NAMED = 14, /* rows with a marker of their own */
    NARROW_BITS = 64,
    MOST_LINES = 8,
    MOST_BARS = 32
};

static const char *label_of(const struct group *group, size_t row)
{
    return group->rows.items[row];
}

/* The largest over a row's points and quantities, against the exact solution: of the runs'
 * values, or of the reference's. */
static long double error_from_exact(const struct group *group, size_t row, bool with_marked,
                                    bool of_run)
{
    long double largest = NO_NUMBER;
    for (size_t i = 0; i < group->point_count; i++) {
        const struct run_record *run = group_run(group, row, i);
        if (!run || (run->point->caution && !with_marked))
            continue;
        for (size_t j = 0; j < run->point->quantity_count; j++) {
            const struct quantity_facts *facts = &run->point->quantities[j];
            if (!facts->absolute)
                largest =
                    fmaxl(largest, of_run ? relative_error(run->quantities[j].value, facts->exact)
                                          : facts->model_error);
        }
    }
    return largest;
}

static void add_error_by_bits(struct page *page, const struct group *group, size_t most_bits)
{
    size_t marked = 0;
    const char *caution = "";
    for (size_t i = 0; i < group->point_count; i++) {
        marked += group->points[i]->caution != NULL;
        caution = group->points[i]->caution ? group->points[i]->caution : caution;
    }
    /* A point that the mesh cannot resolve would lift the floor above all that matters. */
    const bool with_marked = !marked || marked == group->point_count;
    const char *caption = "Largest rounding error against significand bits";
    if (most_bits < SIZE_MAX)
        caption = pool_format(&page->pool, "%s, up to %zu", caption, most_bits);
    if (!with_marked)
        caption = pool_format(&page->pool, "%s; %s left out as %.*s", caption,
                              figure_count(&page->pool, marked, "point"),
                              (int)strcspn(caution, ":"), caution);
    struct plot *plot =
        page_plot(page, caption, (struct axis){.label = "significand bits", .whole = true},
                  (struct axis){.label = "relative error", .log = true});
    struct series *total =
        plot_series(plot, "total error, against the exact solution", SERIES_OTHERS);
    struct series *series = NULL;
    long double floor = NO_NUMBER;
    for (size_t row = 0; row < group->rows.count; row++) {
        const struct worst worst = group_worst(group, row, with_marked);
        if (!worst.run || worst.run->bits > most_bits)
            continue;
        const bool named = group->rows.count <= MOST_NAMED;
        if (named || !series) {
            series =
                plot_series(plot, named ? label_of(group, row) : "rounding error", SERIES_POINTS);
            series->look = named ? group_look(group, label_of(group, row)) : 0;
        }
        series_add(series, (long double)worst.run->bits, worst.error);
        const long double model = error_from_exact(group, row, with_marked, false);
        if (model > 0)
            series_add(total, (long double)worst.run->bits,
                       error_from_exact(group, row, with_marked, true));
        floor = fmaxl(floor, model);
    }
    if (floor > 0)
        plot_level(plot, "model error: the floor", floor);
}

static void add_error_by_quantity(struct page *page, const struct group *group)
{
    const struct point_record *point = group->points[0];
    struct axis down = {.label = "quantity"};
    for (size_t i = 0; i < point->quantity_count; i++)
        if (!point->quantities[i].absolute)
            text_list_add(&page->pool, &down.names, point->quantities[i].name);
    if (down.names.count < 3)
        return;
    struct plot *plot = page_plot(page,
                                  pool_format(&page->pool, "Rounding error of each quantity%s",
                                              group_place(&page->pool, group, 0)),
                                  (struct axis){.label = "relative error", .log = true}, down);
    const struct group part = group_with_few_rows(&page->pool, group, MOST_LINES);
    for (size_t row = 0; row < part.rows.count; row++) {
        const struct run_record *run = group_run(&part, row, 0);
        if (!run || !run_is_ok(run))
            continue;
        struct series *series = plot_series(plot, label_of(&part, row), SERIES_POINTS);
        series->look = group_look(group, label_of(&part, row));
        for (size_t i = 0; i < point->quantity_count; i++)
            if (!point->quantities[i].absolute)
                series_add(series, run->quantities[i].rounding_error, (long double)series->count);
    }
}

static long double largest_spread(const struct group *group, size_t row)
{
    long double spread = NO_NUMBER;
    for (size_t i = 0; i < group->point_count; i++) {
        const struct run_record *run = group_run(group, row, i);
        if (run && run->repeats.count > 1)
            spread = fmaxl(spread, run->repeats.spread);
    }
    return spread;
}

static void add_spread(struct page *page, const struct group *whole)
{
    const struct group group = group_with_few_rows(&page->pool, whole, MOST_BARS);
    bool repeated = false;
    for (size_t row = 0; row < group.rows.count; row++)
        repeated |= !isnan(largest_spread(&group, row));
    if (!repeated)
        return;
    struct plot *plot =
        page_plot(page, "Largest spread over repeats, beside the largest rounding error",
                  (struct axis){.label = "relative size", .log = true},
                  (struct axis){.label = "run", .names = group.rows});
    struct series *spreads = plot_series(plot, "spread over repeats", SERIES_POINTS);
    struct series *errors = plot_series(plot, "rounding error", SERIES_POINTS);
    for (size_t row = 0; row < group.rows.count; row++) {
        series_add(spreads, largest_spread(&group, row), (long double)row);
        series_add(errors, group_worst(&group, row, true).error, (long double)row);
    }
}

void add_error_plots(struct page *page, const struct group *group)
{
    size_t narrow = 0;
    size_t widest = 0;
    for (size_t row = 0; row < group->rows.count; row++) {
        const struct run_record *run = group_worst(group, row, true).run;
        narrow += run && run->bits <= NARROW_BITS;
        widest = larger(widest, run ? run->bits : 0);
    }
    if (!widest)
        return;
    /* Beside very wide arithmetics, those of real machines would crowd into one corner. */
    if (narrow > 3 && widest >= 2 * (size_t)NARROW_BITS)
        add_error_by_bits(page, group, NARROW_BITS);
    add_error_by_bits(page, group, SIZE_MAX);
    add_error_by_quantity(page, group);
    add_spread(page, group);
}
