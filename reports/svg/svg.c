/* The frame of a plot: its size, axes and style. */
#include "reports/svg/svg.h"

#include <stdlib.h>

#include "reports/formats/xml.h"
#include "reports/svg/canvas.h"

/* Narrow enough for its type to be legible when a phone shrinks it. */
#define WIDTH_IN_PAGE 440.0
#define WIDTH_ALONE 680.0
#define FRAME_HEIGHT 240.0

enum {
    TICKS = 7,
    MOST_NAMES = 40
};

/* The first six colours are Okabe and Ito's, for colour-blind readers. Markers differ as well. */
const char svg_style[] =
    ":root{--paper:#fff;--ink:#1b1f24;--faint:#626b75;--rule:#dfe3e8;--c0:#0072b2;--c1:#d55e00;"
    "--c2:#009e73;--c3:#cc79a7;--c4:#e69f00;--c5:#56b4e9;--c6:#882255;--c7:#80802b}\n"
    "@media screen and (prefers-color-scheme:dark){:root{--paper:#14181d;--ink:#e4e8ec;"
    "--faint:#9aa4af;--rule:#313841;--c0:#3d9be0;--c1:#f0762b;--c2:#1fb88c;--c5:#a5dcf7;"
    "--c6:#b79cf2;--c7:#f0e442}}\n"
    ".plot text{font:13px system-ui,sans-serif;fill:var(--ink)}\n"
    ".plot .caption{font-weight:600}.plot .x,.plot .y{fill:var(--faint)}\n"
    ".plot path{fill:none;stroke:currentColor;stroke-width:1.6;stroke-linejoin:round}\n"
    ".plot .grid{stroke:var(--rule);stroke-width:1}\n"
    ".plot .frame{stroke:var(--faint);stroke-width:1}\n"
    ".plot .mark{fill:currentColor;fill-opacity:.3}.plot .dashed .line{stroke-dasharray:7 3}\n"
    ".plot .truth{color:var(--ink)}.plot .guide,.plot .others{color:var(--faint)}\n"
    ".plot .guide path{stroke-dasharray:4 4;stroke-width:1.3}.plot .others path{stroke-width:.9}\n"
    ".plot .ring{color:var(--c1)}.plot .ring path{fill:none;stroke-width:2}\n"
    ".plot .heat{fill:currentColor;stroke:none;shape-rendering:crispEdges}\n"
    ".c0{color:var(--c0)}.c1{color:var(--c1)}.c2{color:var(--c2)}.c3{color:var(--c3)}"
    ".c4{color:var(--c4)}.c5{color:var(--c5)}.c6{color:var(--c6)}.c7{color:var(--c7)}\n";

void canvas_text(const struct canvas *canvas, const char *class, double x, double y,
                 const char *anchor, const char *text)
{
    fprintf(canvas->stream,
            "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\" dy=\".35em\" text-anchor=\"%s\"", class, x, y,
            anchor);
    write_xml(canvas->stream, ">", text, "</text>\n");
}

static void include_data(struct canvas *canvas)
{
    const struct plot *plot = canvas->plot;
    for (size_t i = 0; i < plot->heat.x.count; i++)
        scale_include(&canvas->x, plot->heat.x.items[i]);
    for (size_t i = 0; i < plot->heat.y.count; i++)
        scale_include(&canvas->y, plot->heat.y.items[i]);
    for (size_t i = 0; i < plot->count; i++)
        for (size_t j = 0; j < plot->series[i]->count; j++) {
            scale_include(&canvas->x, plot->series[i]->samples[j].x);
            scale_include(&canvas->y, plot->series[i]->samples[j].y);
        }
}

static double frame_height(const struct canvas *canvas)
{
    const struct plot *plot = canvas->plot;
    if (plot->y.names.count)
        return LINE_HEIGHT * (double)(smaller(plot->y.names.count, MOST_NAMES) + 1);
    if (!plot->heat.values.count)
        return FRAME_HEIGHT;
    /* A map keeps its shape, within reason. */
    const long double shape =
        (canvas->y.most - canvas->y.least) / (canvas->x.most - canvas->x.least);
    return (canvas->width - 70) * fmin(fmax((double)shape, 0.25), 1);
}

/* Takes fewer ticks until their labels do not touch. */
static void finish_across(struct canvas *canvas, bool tight)
{
    const struct scale bare = canvas->x;
    for (size_t wanted = bare.axis->names.count ? MOST_NAMES : TICKS; wanted; wanted--) {
        canvas->x = bare;
        scale_finish(canvas->pool, &canvas->x, wanted, tight);
        const size_t characters = (scale_widest_label(&canvas->x) + 2) * canvas->x.tick_count;
        if (CHARACTER_WIDTH * (double)characters <= bare.end - bare.start)
            return;
    }
}

static void place_axes(struct canvas *canvas, double top)
{
    const bool tight = canvas->plot->heat.values.count;
    const bool named = canvas->plot->y.names.count;
    include_data(canvas);
    const double height = frame_height(canvas);
    scale_finish(canvas->pool, &canvas->y, named ? MOST_NAMES : smaller(TICKS, (size_t)height / 28),
                 tight);
    canvas->y.start = named ? top : top + height; /* names read downwards */
    canvas->y.end = named ? top + height : top;
    canvas->x.start = (canvas->plot->y.label ? 32 : 14) +
                      CHARACTER_WIDTH * (double)scale_widest_label(&canvas->y);
    canvas->x.end = canvas->width - 14;
    finish_across(canvas, tight);
}

static void draw_axes(const struct canvas *canvas, double top, double bottom)
{
    const struct scale *x = &canvas->x;
    const struct scale *y = &canvas->y;
    for (const struct tick *tick = x->ticks; tick < x->ticks + x->tick_count; tick++) {
        const double at = scale_position(x, tick->value);
        const double half = CHARACTER_WIDTH * (double)text_width(tick->label) / 2;
        fprintf(canvas->stream, "<path class=\"grid\" d=\"M%.1f %.1fV%.1f\"/>", at, top,
                bottom + 4);
        if (at + half <= canvas->width && at >= half)
            canvas_text(canvas, "x", at, bottom + 13, "middle", tick->label);
    }
    for (const struct tick *tick = y->ticks; tick < y->ticks + y->tick_count; tick++) {
        const double at = scale_position(y, tick->value);
        fprintf(canvas->stream, "<path class=\"grid\" d=\"M%.1f %.1fH%.1f\"/>", x->start - 4, at,
                x->end);
        canvas_text(canvas, "y", x->start - 7, at, "end", tick->label);
    }
    fprintf(canvas->stream, "<path class=\"frame\" d=\"M%.1f %.1fV%.1fH%.1f\"/>\n", x->start, top,
            bottom, x->end);
    canvas_text(canvas, "x-title", (x->start + x->end) / 2, bottom + 32, "middle",
                axis_title(canvas->pool, x->axis));
    fputs("<g transform=\"rotate(-90)\">", canvas->stream);
    canvas_text(canvas, "y-title", -(top + bottom) / 2, 12, "middle",
                axis_title(canvas->pool, y->axis));
    fputs("</g>\n", canvas->stream);
}

/* Returns where it ends. */
static double draw_caption(const struct canvas *canvas, const char *caption)
{
    struct text_list words = {0};
    text_list_split(canvas->pool, &words, caption, ' ');
    const size_t room = (size_t)(canvas->width / CHARACTER_WIDTH) - 6;
    double y = 0;
    for (size_t i = 0; i < words.count;) {
        const char *line = words.items[i++];
        while (i < words.count && text_width(line) + text_width(words.items[i]) < room)
            line = pool_join(canvas->pool, line, " ", words.items[i++]);
        y += LINE_HEIGHT;
        canvas_text(canvas, "caption", 10, y, "start", line);
    }
    return y + LINE_HEIGHT;
}

/* Returns the height. */
static double draw(struct canvas *canvas, double top)
{
    place_axes(canvas, top);
    const double bottom = fmax(canvas->y.start, canvas->y.end);
    draw_axes(canvas, top, bottom);
    if (canvas->plot->heat.values.count)
        return draw_heat(canvas, bottom + 48);
    if (!canvas->y.any && !canvas->y.zero)
        canvas_text(canvas, "empty", canvas->width / 2, (top + bottom) / 2, "middle",
                    "nothing to plot");
    return draw_series(canvas, bottom + 46);
}

void svg_plot(FILE *stream, const struct plot *plot, bool alone)
{
    struct pool pool = {0};
    const char *caption = plot->caption ? plot->caption : "";
    /* The height is known only once the key has been laid out, so the drawing is held back. */
    char *drawing = NULL;
    size_t size = 0;
    struct canvas canvas = {.stream = open_memstream(&drawing, &size),
                            .pool = &pool,
                            .plot = plot,
                            .width = alone ? WIDTH_ALONE : WIDTH_IN_PAGE,
                            .x = {.axis = &plot->x},
                            .y = {.axis = &plot->y}};
    if (!canvas.stream)
        return;
    const double height = 6 + draw(&canvas, alone ? draw_caption(&canvas, caption) : 8);
    fclose(canvas.stream);
    fprintf(stream, "<svg class=\"plot\" role=\"img\" viewBox=\"0 0 %.0f %.0f\"", canvas.width,
            height);
    write_xml(stream, " aria-label=\"", caption, "\"");
    if (alone)
        fprintf(stream,
                " width=\"%.0f\" height=\"%.0f\" xmlns=\"http://www.w3.org/2000/svg\">\n<style>\n%s"
                "</style>\n<rect width=\"100%%\" height=\"100%%\" rx=\"6\" fill=\"#fff\" "
                "style=\"fill:var(--paper)\"/",
                canvas.width, height, svg_style);
    fprintf(stream, ">\n%s</svg>\n", drawing);
    free(drawing);
    pool_clear(&pool);
}
