/* Memory: what a piece of work will take, estimated before anything is allocated, and what there
 * is. */
#pragma once

#include "harness/plan/plan.h"

/* The least of the machine's memory, the control group's limit and the process's own limits. */
double budget_available(void);

/* At the peak of making a point's reference, and while it is kept afterwards. */
double budget_reference(const struct point *point, mpfr_prec_t reference_bits);
double budget_reference_kept(const struct point *point, mpfr_prec_t reference_bits);
double budget_repeat(const struct planned_run *run);

bool budget_check(const struct plan *plan, struct failure *failure);
