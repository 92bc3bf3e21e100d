/* Heat maps and their colour scale. */
#include "reports/svg/canvas.h"

enum {
    MOST_TILES = 80 /* along each side; a finer grid is drawn in blocks */
};

/* From dark to light, so that the order survives colour blindness and grey print. */
static const char *const colours[] = {"#440154", "#482173", "#433e85", "#38598c",
                                      "#2d708e", "#25858e", "#1e9b8a", "#2bb07f",
                                      "#51c56a", "#85d54a", "#c2df23", "#fde725"};

/* Where the tile of crossing "index" begins: half-way from the crossing before. */
static double edge(const struct scale *scale, const struct numbers *lines, size_t index)
{
    const long double before = lines->items[index ? index - 1 : 0];
    return scale_position(scale, (before + lines->items[smaller(index, lines->count - 1)]) / 2);
}

struct tile {
    size_t column, row, end_column, end_row;
};

/* A block shows its value of largest size, so that no peak is lost. */
static long double tile_value(const struct heat *heat, struct tile tile)
{
    long double value = NO_NUMBER;
    for (size_t i = tile.row; i < tile.end_row; i++)
        for (size_t j = tile.column; j < tile.end_column; j++) {
            const long double next = heat->values.items[i * heat->x.count + j];
            value = isnan(value) || fabsl(next) > fabsl(value) ? next : value;
        }
    return value;
}

static void draw_tile(const struct canvas *canvas, const struct scale *bar, struct tile tile)
{
    const struct heat *heat = &canvas->plot->heat;
    const size_t count = COUNT_OF(colours);
    const double share =
        (scale_position(bar, tile_value(heat, tile)) - bar->start) / (bar->end - bar->start);
    if (isnan(share))
        return;
    const double left = edge(&canvas->x, &heat->x, tile.column);
    fprintf(canvas->stream,
            "<path class=\"heat\" color=\"%s\" d=\"M%.1f %.1fH%.1fV%.1fH%.1fz\"/>\n",
            colours[smaller((size_t)(fmax(share, 0) * (double)count), count - 1)], left,
            edge(&canvas->y, &heat->y, tile.row), edge(&canvas->x, &heat->x, tile.end_column),
            edge(&canvas->y, &heat->y, tile.end_row), left);
}

static void draw_bar(const struct canvas *canvas, const struct scale *bar, double top)
{
    const size_t count = COUNT_OF(colours);
    const double width = (bar->end - bar->start) / (double)count;
    fputs("<g class=\"key\">", canvas->stream);
    for (size_t i = 0; i < count; i++)
        fprintf(canvas->stream,
                "<path class=\"heat\" color=\"%s\" d=\"M%.1f %.1fh%.1fv12h%.1fz\"/>\n", colours[i],
                bar->start + width * (double)i, top, width + 0.1, -width - 0.1);
    for (size_t i = 0; i < bar->tick_count; i++) {
        const double at = scale_position(bar, bar->ticks[i].value);
        fprintf(canvas->stream, "<path class=\"frame\" d=\"M%.1f %.1fv4\"/>", at, top + 12);
        canvas_text(canvas, "x", at, top + 25, "middle", bar->ticks[i].label);
    }
    canvas_text(canvas, "name", (bar->start + bar->end) / 2, top + 43, "middle",
                axis_title(canvas->pool, bar->axis));
    fputs("</g>\n", canvas->stream);
}

double draw_heat(const struct canvas *canvas, double top)
{
    const struct heat *heat = &canvas->plot->heat;
    struct scale bar = {.axis = &heat->scale, .start = canvas->x.start, .end = canvas->x.end - 20};
    for (size_t i = 0; i < heat->values.count; i++)
        scale_include(&bar, heat->values.items[i]);
    scale_finish(canvas->pool, &bar, 5, true);
    const size_t across = heat->x.count / MOST_TILES + 1;
    const size_t up = heat->y.count / MOST_TILES + 1;
    for (size_t row = 0; row < heat->y.count; row += up)
        for (size_t column = 0; column < heat->x.count; column += across)
            draw_tile(canvas, &bar,
                      (struct tile){column, row, smaller(column + across, heat->x.count),
                                    smaller(row + up, heat->y.count)});
    draw_bar(canvas, &bar, top);
    return top + 52;
}
