/* precsweep explain */
#include "harness/cli/analysis_command.h"
#include "harness/cli/options.h"
#include "harness/cli/progress.h"
#include "harness/explain/inquiry.h"
#include "harness/explain/lines.h"
#include "harness/measure/reference.h"
#include "harness/plan/target.h"
#include "harness/run/sweep.h"
#include "harness/store/store.h"
#include "reports/stability.h"

enum {
    WIDER_BITS = 64 /* than the runs', so that the reference can judge a wider remedy */
};

static bool prepare(struct analysis *analysis, struct failure *failure)
{
    struct pool *pool = analysis->arguments->pool;
    struct plan *plan = &analysis->plan;
    for (size_t i = 0; i < analysis->study.item_count; i++)
        if (!analysis->study.items[i].precisions.count)
            text_list_add(pool, &analysis->study.items[i].precisions, "double");
    if (!plan_make(pool, &analysis->study, plan, failure))
        return false;
    for (size_t i = 0; i < plan->run_count; i++) {
        const mpfr_prec_t bits =
            reference_bits_for(plan->runs[i].arithmetic.format.bits + WIDER_BITS);
        plan->reference_bits = bits > plan->reference_bits ? bits : plan->reference_bits;
    }
    return true;
}

static bool compute(const struct analysis *analysis, struct codec document, struct failure *failure)
{
    struct pool *pool = analysis->arguments->pool;
    struct explain_record record = {.target = analysis->arguments->operands.items[0]};
    struct lines_record lines = {.target = record.target};
    if (plan_has_kernel(&analysis->plan))
        return explain_kernels(pool, &analysis->plan, analysis->jobs, progress_watcher(pool),
                               &lines, failure) &&
               code_lines(document, &lines);
    return explain_plan(pool, &analysis->plan, analysis->jobs, progress_watcher(pool), &record,
                        failure) &&
           code_explain(pool, document, &record);
}

static bool show(const struct analysis *analysis, struct codec document, struct failure *failure)
{
    struct lines_record lines = {.heading = analysis->heading};
    if (code_lines(document, &lines)) {
        const struct lines_report report = lines_report(&lines);
        return output_write(&analysis->output, &report.report, failure);
    }
    struct explain_record record = {.heading = analysis->heading};
    if (!code_explain(document.pool, document, &record))
        return analysis_is_damaged(analysis, failure);
    struct run_record **runs =
        pool_allocate(document.pool, record.run_count, sizeof(struct run_record *));
    for (size_t i = 0; i < record.run_count; i++)
        runs[i] = &record.runs[i].run;
    runs_judge_stability(runs, record.run_count);
    const struct explain_report report = explain_report(&record);
    return output_write(&analysis->output, &report.report, failure);
}

static bool run(const struct arguments *arguments, struct failure *failure)
{
    return analysis_run(&(struct analysis){.prepare = prepare, .compute = compute, .show = show},
                        arguments, failure);
}

static const struct option options[] = {
    {"precision", "LIST", "the arithmetic to explain (default double)"},
    {"solver", "LIST", "the solver to explain (default: the problem's own)"},
    {"assemble", "PRECISION", "form the system in this precision, or in 'reference'"},
    {0},
};

const struct command explain_command = {
    .name = "explain",
    .operands = "TARGET",
    .summary = "say where the digits of a run went, and what helps",
    .description =
        "Splits the error of a run by experiment into forming the matrices, storing them and "
        "solving. It estimates the condition, names the unknowns at which digits are lost, and "
        "tries pivoting, refinement, wider assembly and a wider type. Of several problems the page "
        "explains the worst; JSON and CSV hold them all. Of a kernel (a .c or .cpp file) it names "
        "the source lines at which digits are lost, and reruns with those lines wider.",
    .examples = "precsweep explain plate --precision float --set frequency=3000\n"
                "precsweep explain stiffness.mtx --precision double --format json\n"
                "precsweep explain --show latest --output why.html",
    .rank = 45,
    .most_operands = 1,
    .options = {options, target_options, outside_options, trust_options, analysis_options,
                jobs_options, store_options, output_options},
    .run = run,
};
