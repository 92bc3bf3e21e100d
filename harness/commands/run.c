/* precsweep run */
#include "harness/cli/output.h"
#include "harness/plan/target.h"
#include "harness/run/environment.h"
#include "harness/run/sweep.h"
#include "harness/store/store.h"
#include "reports/sweep/sweep.h"

struct storing_sink {
    struct sweep_sink sink;
    struct store *store;
    size_t sweep;
};

static bool take(struct sweep_sink *sink, struct pool *pool, struct run_record *run,
                 struct failure *failure)
{
    (void)pool;
    const struct storing_sink *storing = (const struct storing_sink *)sink;
    return store_add_run(storing->store, storing->sweep, run, failure);
}

/* The exit status of a finished sweep. */
static bool judge(const struct sweep_record *sweep, struct failure *failure)
{
    size_t crashed = 0;
    size_t unrepeatable = 0;
    for (size_t i = 0; i < sweep->run_count; i++) {
        crashed += text_equal(sweep->runs[i].status, status_name(STATUS_CRASHED));
        unrepeatable += run_is_unrepeatable(&sweep->runs[i]);
    }
    if (crashed)
        return FAIL(failure, EXIT_SYSTEM, "%zu of %zu runs crashed", crashed, sweep->run_count);
    if (unrepeatable)
        return FAIL(failure, EXIT_CHECK, "%zu of %zu runs did not repeat", unrepeatable,
                    sweep->run_count);
    return true;
}

static bool carry_out(const struct arguments *arguments, struct sweep_request request,
                      struct store *store, struct sweep_record *sweep, struct failure *failure)
{
    const struct study *study = request.plan->study;
    *sweep = (struct sweep_record){.label = argument_text(arguments, "label"),
                                   .title = study->title,
                                   .command = arguments->line,
                                   .planned = request.plan->run_count,
                                   .injected = study->repetition.inject};
    if (!environment_describe(arguments->pool, &sweep->environment, failure))
        return false;
    sweep->started = settings_find(&sweep->environment, "date");
    if (!store_begin_sweep(store, sweep, failure))
        return false;
    struct storing_sink storing = {{take}, store, sweep->id};
    request.sink = &storing.sink;
    return sweep_execute(&request, failure) && store_end_sweep(store, sweep->id, failure) &&
           store_load(store, arguments->pool, sweep->id, sweep, failure);
}

static bool run(const struct arguments *arguments, struct failure *failure)
{
    struct output output;
    struct study study;
    struct plan plan;
    struct sweep_request request = {.plan = &plan};
    if (!output_prepare(&output, arguments, failure) ||
        !jobs_from_arguments(&request.jobs, arguments, failure) ||
        !study_from_arguments(&study, arguments, failure) ||
        !plan_make(arguments->pool, &study, &plan, failure))
        return false;
    struct store *store = store_open(store_path(arguments), true, failure);
    struct sweep_record sweep;
    const bool done = store && carry_out(arguments, request, store, &sweep, failure);
    store_close(store);
    const struct sweep_report report = sweep_report(&sweep);
    return done && output_write(&output, &report.report, failure) && judge(&sweep, failure);
}

static const struct option options[] = {
    {"label", "TEXT", "a name by which the sweep can be found again"},
    {0},
};

const struct command run_command = {
    .name = "run",
    .operands = "TARGET",
    .summary = "solve a problem in several arithmetics, store the results and report them",
    .description =
        "Solves TARGET at every combination of values, precisions and solvers, measures each "
        "solution against a confirmed MPFR reference, and stores each run as it ends. TARGET is a "
        "case ('precsweep list cases'). A LIST is comma-separated.",
    .examples = "precsweep run plate\n"
                "precsweep run plate --precision univac-single,double --solver ldlt,lu\n"
                "precsweep run plate --set frequency=3000,6000 --repeat 3 --format json",
    .rank = 10,
    .least_operands = 1,
    .most_operands = 1,
    .options = {arithmetic_options, target_options, repetition_options, jobs_options, options,
                store_options, output_options},
    .run = run,
};
