/* From values to positions along an axis, and its ticks. */
#pragma once

#include "reports/plot.h"

struct tick {
    long double value;
    const char *label;
};

struct scale {
    const struct axis *axis;
    long double least, most; /* of the data; of their logarithms on a log axis */
    bool any, zero;          /* it has data; it is a log axis with a place for 0 at its start */
    double start, end;       /* where "least" and "most" are drawn */
    struct tick *ticks;
    size_t tick_count;
};

void scale_include(struct scale *scale, long double value);
/* Adds a margin to the range, unless it is to be tight, and chooses at most about "wanted" ticks.
 */
void scale_finish(struct pool *pool, struct scale *scale, size_t wanted, bool tight);
/* NaN for a value that the axis has no place for. */
double scale_position(const struct scale *scale, long double value);
/* In characters. */
size_t scale_widest_label(const struct scale *scale);
/* "frequency (Hz)" */
const char *axis_title(struct pool *pool, const struct axis *axis);
