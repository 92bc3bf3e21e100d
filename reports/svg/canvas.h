/* What the parts of a drawing share. Lengths are in the picture's own units, with y downwards. */
#pragma once

#include <stdio.h>

#include "reports/svg/scale.h"

/* No font is at hand to measure, so this is a generous mean for the type that plots use. */
#define CHARACTER_WIDTH 7.3
#define LINE_HEIGHT 18.0

struct canvas {
    FILE *stream;
    struct pool *pool;
    const struct plot *plot;
    double width;
    struct scale x, y;
};

/* "anchor" is start, middle or end. The text is centred on y. */
void canvas_text(const struct canvas *canvas, const char *class, double x, double y,
                 const char *anchor, const char *text);

/* Each of these two draws its key from "top" down, and returns where that ends. */
double draw_series(const struct canvas *canvas, double top);
double draw_heat(const struct canvas *canvas, double top);
