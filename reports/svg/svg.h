/* Drawing plots. */
#pragma once

#include <stdio.h>

#include "reports/plot.h"

/* CSS for plots. It also defines the colours --paper, --ink, --faint and --rule, light and dark. */
extern const char svg_style[];

/* A plot that stands alone carries its own style, background and caption. */
void svg_plot(FILE *stream, const struct plot *plot, bool alone);
