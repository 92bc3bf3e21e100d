/* Kernels are quicker on wider matrices, so a narrow sample overestimates. The samples are widened
 * only while the sweep still looks long, and a short sweep pays next to nothing. */
#include "harness/run/forecast.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/plan/reference_width.h"
#include "harness/run/cost.h"
#include "harness/run/worker.h"

enum {
    NARROWEST_SAMPLE = 16,
    WIDEST_SAMPLE = 256,
    MOST_SAMPLES = 200
};

/* Long enough to trust, and the next takes eight times it. */
static const double sample_seconds = 0.04;
static const double worth_mentioning = 1.5;  /* times as fast */
static const double worth_of_a_thread = 0.6; /* that is lent to one run, against a worker */

struct sample {
    struct speed_question question;
    struct speeds speeds;
    double seconds;
};

struct call_sample {
    const char *precision;
    bool is_reference;
    struct call_times times;
};

struct sampler {
    struct tariff tariff;
    struct pool *pool;
    size_t widest; /* 0 while nothing is to be timed */
    struct sample *samples;
    struct call_sample *call_samples;
    size_t count, call_count;
    bool failed;
    struct failure *failure;
};

static bool is_alike(const struct speed_question *a, const struct speed_question *b)
{
    return a->method == b->method && a->is_complex == b->is_complex &&
           (a->symmetry == GENERAL) == (b->symmetry == GENERAL) &&
           strcmp(a->arithmetic.name, b->arithmetic.name) == 0 &&
           (a->method != &lapack_method || strcmp(a->option, b->option) == 0);
}

static struct sample sample_for(struct sampler *sampler, struct sample narrower)
{
    for (size_t i = 0; i < sampler->count; i++)
        if (sampler->samples[i].question.width == narrower.question.width &&
            is_alike(&sampler->samples[i].question, &narrower.question))
            return sampler->samples[i];
    struct sample sample = narrower;
    if (sampler->failed || sampler->count == MOST_SAMPLES)
        return sample;
    sampler->failed =
        !speeds_measure(&sample.question, &sample.speeds, &sample.seconds, sampler->failure);
    *POOL_APPEND(sampler->pool, sampler->samples, sampler->count) = sample;
    return sample;
}

static struct speeds sampled_speeds(struct tariff *tariff, struct speed_question question)
{
    struct sampler *sampler = (struct sampler *)tariff;
    struct sample sample = {question, speeds_at_worst(&question), 0};
    const size_t widest = smaller(sampler->widest, larger(question.width, NARROWEST_SAMPLE));
    for (size_t width = NARROWEST_SAMPLE; width <= widest && sample.seconds < sample_seconds;
         width *= 2) {
        sample.question.width = width;
        const double narrower = width > NARROWEST_SAMPLE ? sample.speeds.work : HUGE_VAL;
        sample = sample_for(sampler, sample);
        sample.speeds.work = fmin(sample.speeds.work, narrower); /* or it was disturbed */
    }
    return sample.speeds;
}

static struct call_times sampled_calls(struct tariff *tariff, const struct arithmetic *arithmetic,
                                       bool is_reference)
{
    struct sampler *sampler = (struct sampler *)tariff;
    for (size_t i = 0; i < sampler->call_count; i++)
        if (sampler->call_samples[i].is_reference == is_reference &&
            strcmp(sampler->call_samples[i].precision, arithmetic->name) == 0)
            return sampler->call_samples[i].times;
    struct call_times times = calls_at_worst(arithmetic);
    if (!sampler->widest || sampler->failed || sampler->call_count == MOST_SAMPLES)
        return times;
    sampler->failed = !calls_measure(arithmetic, is_reference, &times, sampler->failure);
    *POOL_APPEND(sampler->pool, sampler->call_samples, sampler->call_count) =
        (struct call_sample){pool_text(sampler->pool, arithmetic->name), is_reference, times};
    return times;
}

static double bounded(const struct plan *plan, double seconds)
{
    return fmin(seconds, plan->study->repetition.timeout);
}

/* bits:N is mpfr:N on the fastest engine. */
static void try_quicker(struct sampler *sampler, const struct plan *plan, struct planned_run run,
                        struct run_forecast *forecast)
{
    const char *name = run.arithmetic.name;
    if (run.outside || strncmp(name, "mpfr:", strlen("mpfr:")) != 0)
        return;
    const char *other = pool_format(sampler->pool, "bits%s", strchr(name, ':'));
    if (!arithmetic_parse(&run.arithmetic, other, &(struct failure){0}))
        return;
    run.assembly = run.assemble ? run.assembly : run.arithmetic;
    forecast->all_if_quicker =
        (double)plan_repeats(plan, &run) * bounded(plan, cost_of_repeat(&sampler->tariff, &run)) +
        forecast->measuring;
    forecast->quicker = worth_mentioning * forecast->all_if_quicker < forecast->all ? other : NULL;
}

/* Gives the work to the worker that is free first, as the sweep will. Returns when it ends. */
static double assign(double *busy_until, size_t jobs, double seconds, bool takes_threads)
{
    double *first = busy_until;
    for (size_t i = 1; i < jobs; i++)
        first = busy_until[i] < *first ? busy_until + i : first;
    return *first += seconds / (takes_threads ? 1 + worth_of_a_thread * (double)(jobs - 1) : 1);
}

static double clock_time(const struct forecast *forecast)
{
    const size_t jobs = forecast->jobs;
    double *busy_until = allocate(jobs, sizeof *busy_until);
    double end = forecast->cpu_seconds / (double)jobs;
    for (size_t i = 0; i < forecast->plan->run_count; i++) {
        const struct planned_run *planned = &forecast->plan->runs[i];
        const struct run_forecast *run = &forecast->runs[i];
        const size_t shares =
            run->all > 0 ? smaller(plan_repeats(forecast->plan, planned), jobs) : 0;
        if (run->reference > 0)
            end = fmax(end, assign(busy_until, jobs, run->reference,
                                   reference_takes_threads(planned->point)));
        for (size_t j = 0; j < shares; j++)
            end = fmax(end, assign(busy_until, jobs, run->all / (double)shares,
                                   repeat_takes_threads(planned)));
    }
    free(busy_until);
    return end;
}

static void estimate(struct sampler *sampler, const struct forecast_request *request,
                     struct forecast *forecast)
{
    const struct plan *plan = forecast->plan;
    const struct point *point = NULL;
    forecast->cpu_seconds = 0;
    forecast->programs = 0;
    for (size_t i = 0; i < plan->run_count; i++) {
        const struct planned_run *planned = &plan->runs[i];
        struct run_forecast *run = &forecast->runs[i];
        if (request->skipped && request->skipped[i])
            continue;
        if (planned->point != point && request->references)
            run->reference =
                (double)request->references *
                bounded(plan, cost_of_reference(&sampler->tariff, plan, planned->point));
        point = planned->point;
        const double repeat = cost_of_repeat(&sampler->tariff, planned);
        forecast->programs += isnan(repeat) != 0;
        run->repeat = isnan(repeat) ? 0 : bounded(plan, repeat);
        run->measuring = cost_of_measuring(&sampler->tariff, point);
        run->all = (double)plan_repeats(plan, planned) * run->repeat + run->measuring;
        forecast->cpu_seconds += run->reference + run->all;
    }
    forecast->seconds = clock_time(forecast);
}

bool forecast_make(struct pool *pool, const struct forecast_request *request,
                   struct forecast *forecast, struct failure *failure)
{
    const struct plan *plan = request->plan;
    struct sampler sampler = {
        {sampled_speeds, sampled_calls,
         wide_operation_seconds(reference_working_bits(plan->reference_bits))},
        pool,
        .failure = failure};
    *forecast =
        (struct forecast){plan, pool_allocate(pool, plan->run_count, sizeof *forecast->runs),
                          .jobs = smaller(request->jobs, workers_default_count())};
    for (; sampler.widest <= WIDEST_SAMPLE;
         sampler.widest = larger(2 * sampler.widest, NARROWEST_SAMPLE)) {
        estimate(&sampler, request, forecast);
        if (!request->even_if_short && !forecast_is_long(forecast))
            return !sampler.failed;
    }
    sampler.widest = WIDEST_SAMPLE;
    for (size_t i = 0; i < plan->run_count; i++)
        if (forecast->runs[i].all > 0)
            try_quicker(&sampler, plan, plan->runs[i], &forecast->runs[i]);
    return !sampler.failed;
}

const char *planned_point_name(struct pool *pool, const struct point *point)
{
    const char *name = point->name;
    for (size_t i = 0; i < point->definition->parameter_count; i++)
        if (point->values[i] &&
            !text_equal(point->values[i], point->definition->parameters[i].defaults))
            name = pool_format(pool, "%s %s=%s", name, point->definition->parameters[i].name,
                               point->values[i]);
    return name;
}

const char *planned_run_name(struct pool *pool, const struct planned_run *run)
{
    return pool_format(pool, "%s: %s %s", planned_point_name(pool, run->point),
                       run->arithmetic.name, run->solver.name);
}
