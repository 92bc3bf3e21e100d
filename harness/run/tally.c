/* Comparing repeats. */
#include "harness/run/tally.h"

#include <stdlib.h>
#include <string.h>

#include "harness/measure/measure.h"

static bool same_outcome(const struct outcome *a, const struct outcome *b)
{
    return a->verdict.status == b->verdict.status && a->verdict.unknown == b->verdict.unknown &&
           memcmp(a->digests, b->digests, sizeof a->digests) == 0;
}

void tally_add(struct tally *tally, struct outcome *outcome)
{
    for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
        if (!tally->count || outcome->seconds[stage] < tally->seconds[stage])
            tally->seconds[stage] = outcome->seconds[stage];
    tally->count++;
    size_t at = 0;
    while (at < tally->distinct_count && !same_outcome(&tally->distinct[at], outcome))
        at++;
    if (at < tally->distinct_count) {
        tally->distinct[at].repeat = smaller(tally->distinct[at].repeat, outcome->repeat);
        outcome_free(outcome);
    } else {
        tally->distinct = reallocate(tally->distinct, ++tally->distinct_count, sizeof *outcome);
        tally->distinct[at] = *outcome;
    }
    /* Workers end in any order, and the record must not depend on that. */
    for (; at && tally->distinct[at].repeat < tally->distinct[at - 1].repeat; at--) {
        const struct outcome earlier = tally->distinct[at];
        tally->distinct[at] = tally->distinct[at - 1];
        tally->distinct[at - 1] = earlier;
    }
}

void tally_free(struct tally *tally)
{
    for (size_t i = 0; i < tally->distinct_count; i++)
        outcome_free(&tally->distinct[i]);
    free(tally->distinct);
    *tally = (struct tally){0};
}

/* A problem without a reference has no digits, whatever a solver made of it. */
static const struct verdict *verdict_of(const struct tally *tally,
                                        const struct reference *reference)
{
    if (tally->trouble.status != STATUS_OK)
        return &tally->trouble;
    return reference->verdict.status != STATUS_OK ? &reference->verdict
                                                  : &tally->distinct[0].verdict;
}

bool tally_is_measurable(const struct tally *tally, const struct reference *reference)
{
    return verdict_of(tally, reference)->status == STATUS_OK;
}

static size_t breakdown_unknown(const struct outcome *outcome)
{
    const bool left_no_trace =
        outcome->verdict.status != STATUS_OK && !*outcome_trace(outcome, STAGE_FACTOR);
    return left_no_trace ? outcome->verdict.unknown : NO_UNKNOWN;
}

static void record_divergence(struct pool *pool, const struct point *point,
                              const struct outcome *first, const struct outcome *other,
                              struct repeats_record *repeats)
{
    static const char *const stages[] = {"assembly", "factor", "solution"};
    enum stage stage = STAGE_ASSEMBLY;
    while (stage < STAGE_SOLUTION && first->digests[stage] == other->digests[stage])
        stage++;
    size_t at = 0;
    while (at + 1 < first->unknowns &&
           outcome_trace(first, stage)[at] == outcome_trace(other, stage)[at])
        at++;
    /* A factorisation that fails leaves no trace, only the unknown at which it stopped. */
    const size_t stop = smaller(breakdown_unknown(first), breakdown_unknown(other));
    if (stage != STAGE_ASSEMBLY && stop != NO_UNKNOWN) {
        stage = STAGE_FACTOR;
        at = stop;
    }
    repeats->first_divergence.stage = stages[stage];
    repeats->first_divergence.index = at;
    repeats->first_divergence.unknown = point->definition->name_unknown(pool, point, at);
    repeats->first_divergence.repeat = other->repeat + 1;
}

/* The range of each quantity over the repeats, relative to its reference. */
static void record_spread(const struct tally *tally, const struct point *point,
                          const struct reference *reference, struct run_record *run)
{
    struct vector least =
        point_evaluate(point, &reference->equations, &tally->distinct[0].solution);
    struct vector most = vector_copy(&least, least.bits);
    bool all_solved = true;
    for (const struct outcome *outcome = tally->distinct + 1;
         outcome < tally->distinct + tally->distinct_count; outcome++) {
        all_solved &= outcome->verdict.status == STATUS_OK;
        if (outcome->verdict.status != STATUS_OK)
            continue;
        struct vector values = point_evaluate(point, &reference->equations, &outcome->solution);
        for (size_t i = 0; i < values.count; i++) {
            mpfr_min(least.re + i, least.re + i, values.re + i, MPFR_RNDN);
            mpfr_max(most.re + i, most.re + i, values.re + i, MPFR_RNDN);
        }
        vector_free(&values);
    }
    for (size_t i = 0; i < most.count; i++) {
        struct quantity_record *quantity = &run->quantities[i];
        mpfr_sub(most.re + i, most.re + i, least.re + i, MPFR_RNDN);
        quantity->spread = vector_modulus(&most, i);
        if (reference_is_zero(reference, i))
            continue;
        quantity->spread /= vector_modulus(&reference->quantities, i);
        quantity->agreeing_digits =
            all_solved ? digits_of_error(fmaxl(quantity->spread, ldexpl(1, -(int)run->bits))) : 0;
        run->repeats.spread = fmaxl(run->repeats.spread, quantity->spread);
        run->repeats.agreeing_digits =
            fminl(run->repeats.agreeing_digits, quantity->agreeing_digits);
    }
    vector_free(&least);
    vector_free(&most);
}

static const char *digest_text(struct pool *pool, uint64_t digest)
{
    return pool_format(pool, "%016jx", (uintmax_t)digest);
}

void tally_record(struct pool *pool, const struct tally *tally, const struct point *point,
                  const struct reference *reference, struct run_record *run)
{
    const struct verdict *verdict = verdict_of(tally, reference);
    run->status = status_name(verdict->status);
    run->message = verdict_text(pool, point, verdict);
    run->repeats.count = tally->count;
    run->repeats.distinct = tally->distinct_count;
    if (!tally->count)
        return;
    const struct outcome *first = tally->distinct;
    run->iterations = first->iterations;
    run->assembly_digest = digest_text(pool, first->digests[STAGE_ASSEMBLY]);
    run->factor_digest = digest_text(pool, first->digests[STAGE_FACTOR]);
    if (tally->distinct_count > 1)
        record_divergence(pool, point, first, first + 1, &run->repeats);
    if (verdict->status != STATUS_OK)
        return;
    run->digest = digest_text(pool, first->digests[STAGE_SOLUTION]);
    measure_solution(pool, point, reference, &first->solution, run);
    if (tally->count > 1)
        record_spread(tally, point, reference, run);
}
