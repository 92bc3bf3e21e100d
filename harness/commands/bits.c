/* precsweep bits */
#include <stdlib.h>

#include "harness/cli/analysis_command.h"
#include "harness/cli/options.h"
#include "harness/cli/progress.h"
#include "harness/explain/width_search.h"
#include "harness/plan/target.h"
#include "harness/run/sweep.h"
#include "harness/store/store.h"

enum {
    HEADROOM = 160 /* bits that a problem may lose before the search gives up */
};

struct bits_analysis {
    struct analysis analysis;
    long double tolerance;
};

static bool read_tolerance(const struct arguments *arguments, long double *tolerance,
                           struct failure *failure)
{
    const char *text = argument_text(arguments, "tolerance");
    if (!text)
        return REFUSE(failure, "bits needs --tolerance T, a relative error such as 1e-4");
    *tolerance = is_decimal(text) ? strtold(text, NULL) : 0;
    return (*tolerance >= 1e-2900L && *tolerance < 1) ||
           REFUSE(failure, "--tolerance '%s' must be a number from 1e-2900 to below 1", text);
}

static bool prepare(struct analysis *analysis, struct failure *failure)
{
    const struct arguments *arguments = analysis->arguments;
    long double *tolerance = &((struct bits_analysis *)analysis)->tolerance;
    if (!read_tolerance(arguments, tolerance, failure))
        return false;
    uint64_t widest = (uint64_t)ceill(-log2l(*tolerance)) + HEADROOM;
    if (!argument_whole(arguments, "max-bits", MIN_BITS, MAX_BITS, &widest, failure))
        return false;
    const char *rounding = argument_text(arguments, "rounding");
    struct text_list precisions = {0};
    text_list_add(arguments->pool, &precisions,
                  pool_format(arguments->pool, "bits:%zu:%s", (size_t)widest,
                              rounding ? rounding : rounding_name(ROUND_NEAREST)));
    for (size_t i = 0; i < analysis->study.item_count; i++)
        if (analysis->study.items[i].outside.count)
            return REFUSE(failure,
                          "%s: bits cannot change the arithmetic of an answer or a program",
                          analysis->study.items[i].place);
    for (size_t i = 0; i < analysis->study.item_count; i++)
        analysis->study.items[i].precisions = precisions;
    if (!plan_make(arguments->pool, &analysis->study, &analysis->plan, failure))
        return false;
    for (size_t i = 0; i < analysis->plan.run_count; i++) {
        const struct planned_run *run = &analysis->plan.runs[i];
        const char *objection =
            solver_objection(run->solver.solver, &run->point->traits, &run->arithmetic);
        if (objection)
            return REFUSE(failure, "widths cannot be tried with %s: %s", run->solver.name,
                          objection);
    }
    return true;
}

static bool compute(const struct analysis *analysis, struct codec document, struct failure *failure)
{
    struct bits_record record = {.target = analysis->arguments->operands.items[0],
                                 .tolerance = ((const struct bits_analysis *)analysis)->tolerance};
    struct pool *pool = analysis->arguments->pool;
    if (!search_bits(pool, &analysis->plan, analysis->jobs, progress_watcher(pool), &record,
                     failure))
        return false;
    code_bits(document, &record);
    return true;
}

static bool show(const struct analysis *analysis, struct codec document, struct failure *failure)
{
    struct bits_record record = {.heading = analysis->heading};
    code_bits(document, &record);
    if (!record.target)
        return analysis_is_damaged(analysis, failure);
    const struct bits_report report = bits_report(&record);
    return output_write(&analysis->output, &report.report, failure) &&
           (record.bits || FAIL(failure, EXIT_CHECK, "no width was found for this tolerance"));
}

static bool run(const struct arguments *arguments, struct failure *failure)
{
    struct bits_analysis bits = {
        .analysis = {.prepare = prepare, .compute = compute, .show = show}};
    return analysis_run(&bits.analysis, arguments, failure);
}

static const struct option options[] = {
    {"tolerance", "T", "the largest relative rounding error allowed in any quantity"},
    {"rounding", "MODE", "the rounding of the widths that are tried (default nearest)"},
    {"max-bits", "N", "the widest to try (default: 160 more than the tolerance alone needs)"},
    {"solver", "LIST", "solvers, all of which must pass (default: the problem's own)"},
    {"assemble", "PRECISION", "form the system in this precision, or in 'reference'"},
    {0},
};

const struct command bits_command = {
    .name = "bits",
    .operands = "TARGET",
    .summary = "find how many significand bits a tolerance needs",
    .description =
        "Solves TARGET in bits:N for a range of N, and finds the least width from which all wider "
        "ones tried keep every quantity within the tolerance. It shows the curve and the narrowest "
        "standard type that passes when tried. Quantities that are zero are left out. The exit "
        "status is 1 if no width will do.",
    .examples = "precsweep bits plate --tolerance 1e-4 --set frequency=3000,4000,6000,8000\n"
                "precsweep bits slab --tolerance 1e-6 --rounding chop\n"
                "precsweep bits --show latest --output bits.html",
    .rank = 46,
    .most_operands = 1,
    .options = {options, target_options, trust_options, analysis_options, jobs_options,
                store_options, output_options},
    .run = run,
};
