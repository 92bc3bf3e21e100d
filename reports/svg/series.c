/* Lines, markers and their legend. */
#include <stdlib.h>

#include "reports/formats/layout.h"
#include "reports/formats/xml.h"
#include "reports/svg/canvas.h"

enum {
    FEW_SAMPLES = 60, /* more than these have no tooltips, and on a line no markers */
    LONGEST_NAME = 52
};

/* Each is drawn about the present point. Their number is prime to that of the colours. */
static const char *const markers[] = {"m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z",
                                      "m-3.5-3.5h7v7h-7z",
                                      "m0-4.5l4.5 9h-9z",
                                      "m0-5l5 5l-5 5l-5-5z",
                                      "m0 4.5l4.5-9h-9z",
                                      "m-4-4l8 8m0-8l-8 8",
                                      "m-5 0h10m-5-5v10"};

struct pen {
    const char *class, *marker; /* the marker may be NULL */
    bool line;
};

static struct pen pen_of(struct pool *pool, const struct series *series, size_t *next_look)
{
    switch (series->style) {
    case SERIES_TRUTH:
        return (struct pen){"truth", NULL, true};
    case SERIES_GUIDE:
        return (struct pen){"guide", NULL, true};
    case SERIES_ALERT:
        return (struct pen){"ring", "m-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0z", false};
    case SERIES_OTHERS:
        return (struct pen){"others", "m-2.5-2.5l5 5m0-5l-5 5", false};
    default:
        break;
    }
    const size_t look = series->look ? series->look - 1 : (*next_look)++;
    const bool marked = series->style == SERIES_POINTS || series->count == 1 ||
                        (series->style == SERIES_LINE_POINTS && series->count <= FEW_SAMPLES);
    return (struct pen){
        pool_format(pool, "c%zu%s", look % PLOT_COLOURS, look / PLOT_COLOURS % 2 ? " dashed" : ""),
        marked ? markers[look % COUNT_OF(markers)] : NULL, series->style != SERIES_POINTS};
}

static void draw_line(const struct canvas *canvas, const struct series *series)
{
    fputs("<path class=\"line\" d=\"", canvas->stream);
    double last_x = (double)NAN;
    double last_y = (double)NAN;
    for (size_t i = 0; i < series->count; i++) {
        const double x = scale_position(&canvas->x, series->samples[i].x);
        const double y = scale_position(&canvas->y, series->samples[i].y);
        if (series->level && !isnan(y))
            fprintf(canvas->stream, "M%.1f %.1fH%.1f", canvas->x.start, y, canvas->x.end);
        if (hypot(x - last_x, y - last_y) < 0.7 && i + 1 < series->count)
            continue;
        if (!isnan(x + y))
            fprintf(canvas->stream, "%c%.1f %.1f", isnan(last_x + last_y) ? 'M' : 'L', x, y);
        last_x = x;
        last_y = y;
    }
    fputs("\"/>\n", canvas->stream);
}

static const char *reading(struct pool *pool, const struct axis *axis, long double value)
{
    if (value >= 0 && value < (long double)axis->names.count)
        return axis->names.items[(size_t)value];
    return pool_format(pool, "%.6Lg", value);
}

static void draw_markers(const struct canvas *canvas, const struct series *series,
                         const char *marker)
{
    /* In a crowd, one marker stands for all that fall in a square of 2 by 2. */
    const size_t side = 512;
    bool *taken = series->count > FEW_SAMPLES ? allocate(side * side, sizeof *taken) : NULL;
    for (const struct sample *sample = series->samples; sample < series->samples + series->count;
         sample++) {
        const double x = scale_position(&canvas->x, sample->x);
        const double y = scale_position(&canvas->y, sample->y);
        if (!(x >= 0 && y >= 0 && fmax(x, y) < 2 * (double)side))
            continue;
        const size_t square = (size_t)y / 2 * side + (size_t)x / 2;
        if (taken && taken[square])
            continue;
        fprintf(canvas->stream, "<path class=\"mark\" d=\"M%.1f %.1f%s\">", x, y, marker);
        if (taken)
            taken[square] = true;
        else
            write_xml(
                canvas->stream, "<title>",
                pool_join(canvas->pool, series->name, ": ",
                          pool_join(canvas->pool, reading(canvas->pool, canvas->x.axis, sample->x),
                                    ", ", reading(canvas->pool, canvas->y.axis, sample->y))),
                "</title>");
        fputs("</path>\n", canvas->stream);
    }
    free(taken);
}

struct cursor {
    double x, y;
};

/* Entries flow like words, and a long name goes on over several lines. */
static void draw_key(const struct canvas *canvas, struct cursor *at, const char *name,
                     struct pen pen)
{
    const double width = 40 + CHARACTER_WIDTH * (double)text_width(name);
    if (at->x + width > canvas->width)
        *at = (struct cursor){10, at->y + LINE_HEIGHT};
    fprintf(canvas->stream, "<g class=\"key %s\">", pen.class);
    if (pen.line)
        fprintf(canvas->stream, "<path class=\"line\" d=\"M%.1f %.1fh20\"/>", at->x, at->y);
    if (pen.marker)
        fprintf(canvas->stream, "<path class=\"mark\" d=\"M%.1f %.1f%s\"/>", at->x + 10, at->y,
                pen.marker);
    for (struct cell rest = {.text = name}; *rest.text;) {
        canvas_text(canvas, "name", at->x + 25, at->y, "start",
                    cell_take_line(canvas->pool, &rest, LONGEST_NAME).text);
        at->y += *rest.text ? LINE_HEIGHT : 0;
    }
    fputs("</g>\n", canvas->stream);
    at->x += width;
}

double draw_series(const struct canvas *canvas, double top)
{
    struct cursor at = {canvas->width, top - LINE_HEIGHT / 2};
    size_t next_look = 0;
    for (size_t i = 0; i < canvas->plot->count; i++) {
        const struct series *series = canvas->plot->series[i];
        const struct pen pen = pen_of(canvas->pool, series, &next_look);
        if (!series->count)
            continue;
        fprintf(canvas->stream, "<g class=\"series %s\"", pen.class);
        write_xml(canvas->stream, " aria-label=\"", series->name ? series->name : "", "\">\n");
        if (pen.line)
            draw_line(canvas, series);
        if (pen.marker)
            draw_markers(canvas, series, pen.marker);
        fputs("</g>\n", canvas->stream);
        if (series->name)
            draw_key(canvas, &at, series->name, pen);
    }
    return at.y + LINE_HEIGHT / 2;
}
