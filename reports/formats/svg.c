/* The first plot of a page, as a picture of its own. */
#include "reports/svg/svg.h"
#include "reports/report.h"

void write_svg(const struct report *report, FILE *stream)
{
    struct page page;
    report_drawn_page(report, &page);
    const struct plot *plot = NULL;
    for (size_t i = 0; !plot && i < page.count; i++)
        plot = page.blocks[i].plot;
    if (!plot)
        plot = page_plot(&page, page.title, (struct axis){0}, (struct axis){0});
    svg_plot(stream, plot, true);
    pool_clear(&page.pool);
}
