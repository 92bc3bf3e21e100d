/* One repeat of a run: assembling and solving once, and what came of it. */
#pragma once

#include "harness/plan/plan.h"

enum stage {
    STAGE_ASSEMBLY,
    STAGE_FACTOR,
    STAGE_SOLUTION,
    STAGE_COUNT
};

struct outcome {
    struct verdict verdict;
    size_t repeat; /* from 0 */
    size_t unknowns, iterations;
    double seconds[STAGE_COUNT];
    uint64_t digests[STAGE_COUNT]; /* of the traces */
    uint64_t *traces;              /* stage after stage, a digest for each unknown */
    struct solution solution;      /* empty unless the verdict is "ok" */
};

/* The system that a repeat solves. */
struct equations outcome_equations(const struct planned_run *run,
                                   const struct repetition *repetition, size_t repeat);
struct outcome outcome_compute(const struct planned_run *run, const struct repetition *repetition,
                               size_t repeat);
void outcome_free(struct outcome *outcome);
void outcome_write(const struct outcome *outcome, FILE *stream);
bool outcome_read(struct outcome *outcome, FILE *stream);

/* What makes the repeats of this run differ on request, or NULL. */
const char *run_variation(const struct planned_run *run, const struct repetition *repetition);

static inline uint64_t *outcome_trace(const struct outcome *outcome, enum stage stage)
{
    return outcome->traces + stage * outcome->unknowns;
}
