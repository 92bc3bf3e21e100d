/* What the exact equations say about where digits go: conditioning, pivots and suspects. */
#pragma once

#include "harness/measure/reference.h"
#include "harness/plan/plan.h"
#include "reports/explain/explanation.h"

/* Whether the run's solver exchanges rows. */
bool run_pivots(const struct planned_run *run);

/* If there is no reference, only the unknown concerned is named. For modes, the matrix examined is
 * K, or K + shift M where K is singular or indefinite. */
struct diagnosis_record diagnose(struct pool *pool, const struct planned_run *run,
                                 const struct repetition *repetition,
                                 const struct reference *reference);
