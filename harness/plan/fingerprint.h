/* Telling whether two commands ask for the same runs. */
#pragma once

#include "harness/plan/plan.h"

/* A digest of all that decides the results, in order, the same on every machine. It leaves out the
 * title and the time-out. */
const char *plan_fingerprint(struct pool *pool, const struct plan *plan);
