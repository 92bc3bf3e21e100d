/* How much rounding each entry of a run's equations carries. */
#pragma once

#include "harness/plan/plan.h"

/* In units of the run's roundoff: the entry's modulus, or the error with which the run formed it if
 * that is more, as it is after cancellation. */
struct entry_errors {
    long double *matrix, *mass, *load;
    size_t out_of_range; /* entries that the run's arithmetic cannot hold as normal numbers */
};

struct entry_errors entry_errors_of(struct pool *pool, const struct planned_run *run,
                                    const struct repetition *repetition,
                                    const struct equations *exact);
