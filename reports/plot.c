/* Building plots. */
#include "reports/plot.h"

static const char *kept(struct pool *pool, const char *text)
{
    return text ? text_printable(pool, pool_text(pool, text)) : NULL;
}

static struct axis kept_axis(struct pool *pool, struct axis axis)
{
    struct axis copy = {kept(pool, axis.label), kept(pool, axis.unit), axis.log, axis.whole, {0}};
    for (size_t i = 0; i < axis.names.count; i++)
        text_list_add(pool, &copy.names, kept(pool, axis.names.items[i]));
    return copy;
}

struct plot *page_plot(struct page *page, const char *caption, struct axis x, struct axis y)
{
    struct pool *pool = &page->pool;
    struct plot *plot = pool_allocate(pool, 1, sizeof *plot);
    *plot = (struct plot){.pool = pool,
                          .caption = kept(pool, caption),
                          .x = kept_axis(pool, x),
                          .y = kept_axis(pool, y)};
    page_block(page, BLOCK_PLOT)->plot = plot;
    return plot;
}

struct series *plot_series(struct plot *plot, const char *name, enum series_style style)
{
    struct series *series = pool_allocate(plot->pool, 1, sizeof *series);
    *series = (struct series){.pool = plot->pool, .name = kept(plot->pool, name), .style = style};
    *POOL_APPEND(plot->pool, plot->series, plot->count) = series;
    return series;
}

void series_add(struct series *series, long double x, long double y)
{
    *POOL_APPEND(series->pool, series->samples, series->count) = (struct sample){x, y};
}

void plot_level(struct plot *plot, const char *name, long double y)
{
    struct series *series = plot_series(plot, name, SERIES_GUIDE);
    series->level = true;
    series_add(series, NO_NUMBER, y);
}

void plot_heat(struct plot *plot, struct heat heat)
{
    plot->heat = heat;
    plot->heat.scale = kept_axis(plot->pool, heat.scale);
}
