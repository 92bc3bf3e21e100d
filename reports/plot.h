/* Plots on a page. HTML draws them and the other formats leave them out, so a page must say in its
 * tables or sentences whatever a reader needs. Texts are plain, and are copied. */
#pragma once

#include "reports/page.h"
#include "reports/record.h"

enum {
    PLOT_COLOURS = 8
};

struct axis {
    const char *label, *unit; /* the unit may be NULL */
    bool log;
    bool whole;             /* ticks only at whole numbers */
    struct text_list names; /* if there are any, they label the positions 0, 1, 2 ... */
};

enum series_style {
    SERIES_LINE,
    SERIES_POINTS,
    SERIES_LINE_POINTS,
    SERIES_TRUTH,  /* a line in the colour of the text: an exact solution */
    SERIES_GUIDE,  /* a dashed grey line: a tolerance, a floor or a slope */
    SERIES_ALERT,  /* rings that draw the eye to some points */
    SERIES_OTHERS, /* small grey crosses behind the rest, for what is only context */
};

struct sample {
    long double x, y;
};

/* A sample that is NaN leaves a gap. On a log axis, a zero y is drawn on the lower edge, at a tick
 * that reads "0". */
struct series {
    struct pool *pool;
    const char *name; /* for the legend; NULL for none */
    enum series_style style;
    size_t look; /* from 1: the same colour and marker in several plots; 0 takes the next one */
    bool level;  /* a line across the whole plot at the y of its one sample */
    struct sample *samples;
    size_t count;
};

/* Values at the crossings of a grid, row after row. The axis labels the colour scale. */
struct heat {
    struct axis scale;
    struct numbers x, y, values;
};

/* Either series or, if it has values, a heat map. */
struct plot {
    struct pool *pool;
    const char *caption;
    struct axis x, y;
    struct series **series;
    size_t count;
    struct heat heat;
};

struct plot *page_plot(struct page *page, const char *caption, struct axis x, struct axis y);

/* Colours and markers are given out in order. More than eight lines read badly. */
struct series *plot_series(struct plot *plot, const char *name, enum series_style style);
void series_add(struct series *series, long double x, long double y);
/* A guide across the whole plot. */
void plot_level(struct plot *plot, const char *name, long double y);
/* The numbers are not copied. There must be x.count * y.count values. */
void plot_heat(struct plot *plot, struct heat heat);
