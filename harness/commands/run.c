/* precsweep run */
#include "harness/cli/dry_run.h"
#include "harness/cli/options.h"
#include "harness/cli/progress.h"
#include "harness/cli/sweep_output.h"
#include "harness/plan/expectation.h"
#include "harness/plan/target.h"
#include "harness/run/exit_status.h"
#include "harness/run/stored.h"
#include "harness/run/sweep.h"

static bool read_request(struct stored_request *request, const struct arguments *arguments,
                         struct failure *failure)
{
    const char *shard = argument_text(arguments, "shard");
    request->command = arguments->line;
    request->resume = argument_text(arguments, "resume") != NULL;
    request->batch = argument_text(arguments, "batch");
    if (request->resume && argument_text(arguments, "dry-run"))
        return REFUSE(failure, "--dry-run shows a whole plan, so it cannot go with --resume");
    if (request->batch && !shard)
        return REFUSE(failure, "--batch goes with --shard");
    return (!shard || shard_parse(&request->shard, shard, failure)) &&
           label_from_arguments(&request->label, arguments, failure) &&
           jobs_from_arguments(&request->jobs, arguments, failure);
}

static bool show_plan(struct pool *pool, const struct stored_request *request,
                      const struct output *output, struct failure *failure)
{
    const struct forecast_request wanted = {request->plan,
                                            shard_skips(pool, request->plan, request->shard),
                                            request->jobs, .references = 1, .even_if_short = true};
    return dry_run(pool, &wanted, output, failure);
}

static bool run(const struct arguments *arguments, struct failure *failure)
{
    struct sweep_output output;
    struct study study;
    struct plan plan;
    struct stored_request request = {.plan = &plan, .watcher = progress_watcher(arguments->pool)};
    if (!sweep_output_prepare(&output, arguments, failure) ||
        !read_request(&request, arguments, failure) ||
        !sweep_from_arguments(&study, arguments, failure))
        return false;
    const bool dry = argument_text(arguments, "dry-run");
    study.is_for_elsewhere = dry; /* the plan is shown before it is refused */
    if (!plan_make(arguments->pool, &study, &plan, failure) ||
        !expectations_check_plan(&plan, failure))
        return false;
    if (dry)
        return show_plan(arguments->pool, &request, &output.output, failure);
    struct store *store = store_open(store_path(arguments), true, failure);
    struct sweep_record sweep;
    const bool done = store && sweep_carry_out(arguments->pool, store, &request, &sweep, failure) &&
                      sweep_output_write(&output, store, &sweep, failure);
    store_close(store);
    return done && sweep_check(&sweep, failure);
}

static const struct option options[] = {
    {"resume", NULL,
     "do the missing and crashed runs of the newest sweep that this command started, or start it"},
    {"dry-run", NULL, "print the plan with its time and memory, and solve nothing"},
    {"shard", "I/N", "do only share I of N, for 'precsweep merge' to join"},
    {"batch", "TEXT", "marks shards that belong together, such as one night's"},
    {0},
};

const struct command run_command = {
    .name = "run",
    .operands = "TARGET",
    .summary = "solve a problem in several arithmetics, store the results and report them",
    .description =
        "Solves TARGET at every combination of values, precisions and solvers, measures each "
        "solution against a confirmed MPFR reference, and stores each run as it ends. TARGET is a "
        "case ('precsweep list cases'), a study (a .yaml file, or a name from 'precsweep list "
        "studies'), a "
        "matrix file (FILE, or FILE:NAME for one of its matrices), or a kernel of your own (a .c "
        "or .cpp file). A LIST is comma-separated.",
    .examples = "precsweep run plate\n"
                "precsweep run plate --precision univac-single,double --solver ldlt,lu\n"
                "precsweep run plate --set frequency=3000,6000 --repeat 3 --format json\n"
                "precsweep run stiffness.mtx --precision float,double\n"
                "precsweep run variance.c --set n=100,1000\n"
                "precsweep run nightly --resume",
    .rank = 10,
    .least_operands = 1,
    .most_operands = 1,
    .options = {arithmetic_options, target_options, outside_options, tolerance_options,
                trust_options, repetition_options, jobs_options, label_options, options,
                store_options, output_options, table_options},
    .run = run,
};
