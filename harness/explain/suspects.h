/* Ranking the unknowns at which digits are lost. */
#pragma once

#include "harness/explain/pivots.h"
#include "harness/explain/sensitivity.h"
#include "reports/explain/explanation.h"

/* Fills in the suspects, the worst pivots and the sensitivities. */
void rank_suspects(struct pool *pool, const struct point *point, const struct pivots *pivots,
                   const struct sensitivity *sensitivity, struct diagnosis_record *record);
