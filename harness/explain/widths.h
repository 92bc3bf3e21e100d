/* Which widths to try next in the search for the least one that is enough.
 *
 * The answer is one more than the widest width that failed. It stands once it and the widths just
 * above it have all been tried. The choice depends only on what was found so far, never on the
 * number of workers. */
#pragma once

#include "reports/explain/bits.h"

enum {
    DENSE_RUN = 12 /* widths from the answer up; across them the error falls about 2000-fold */
};

struct width_batch {
    size_t bits[DENSE_RUN];
    size_t count; /* 0 when the search has ended */
};

/* The answer for a typical problem, before anything is tried. */
size_t widths_guess(long double tolerance);
/* The curve is in ascending order. */
struct width_batch widths_next(const struct width_list *curve, long double tolerance,
                               size_t widest);
/* The least width from which all wider ones on the curve pass; 0 if there is none. */
size_t widths_answer(const struct width_list *curve);
bool widths_include(const struct width_list *curve, size_t bits);
void widths_insert(struct pool *pool, struct width_list *curve, const struct width_record *width);
