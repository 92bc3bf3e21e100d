/* A forecast in sentences, and as the report of --dry-run. */
#include "harness/cli/dry_run.h"

#include <math.h>
#include <stdlib.h>

#include "base/room.h"
#include "harness/plan/budget.h"
#include "harness/plan/outside.h"
#include "reports/figures.h"
#include "reports/record_json.h"

enum {
    MOST_NAMED = 3,
    MOST_ROWS = 200
};

static const double notable_share = 0.1;

const char *duration_text(struct pool *pool, double seconds)
{
    if (seconds < 99.5)
        return pool_format(pool, "%.*f s", seconds < 0.095 ? 2 : seconds < 2, fmax(seconds, 0.01));
    return seconds < 99.5 * 60 ? pool_format(pool, "%.0f min", seconds / 60)
                               : pool_format(pool, "%.*f h", seconds < 36000, seconds / 3600);
}

/* Runs with one precision and solver, which is what the user can choose. */
struct expense {
    const char *name, *quicker;
    double seconds, if_quicker;
};

static struct expense *expenses_of(struct pool *pool, const struct forecast *forecast,
                                   size_t *count)
{
    struct text_list names = {0};
    struct expense *expenses = NULL;
    *POOL_APPEND(pool, expenses, *count) = (struct expense){.name = "the references"};
    for (size_t i = 0; i < forecast->plan->run_count; i++) {
        const struct planned_run *planned = &forecast->plan->runs[i];
        const struct run_forecast *run = &forecast->runs[i];
        const char *name = pool_join(pool, planned->arithmetic.name, " ", planned->solver.name);
        const size_t at = 1 + text_list_intern(pool, &names, name);
        if (at == *count)
            POOL_APPEND(pool, expenses, *count)->name = name;
        expenses[0].seconds += run->reference;
        expenses[at].seconds += run->all;
        expenses[at].if_quicker += run->quicker ? run->all_if_quicker : run->all;
        expenses[at].quicker = run->quicker ? run->quicker : expenses[at].quicker;
    }
    return expenses;
}

static int dearest_first(const void *a, const void *b)
{
    const double x = ((const struct expense *)a)->seconds;
    const double y = ((const struct expense *)b)->seconds;
    return (x < y) - (x > y);
}

struct text_list forecast_sentences(struct pool *pool, const struct forecast *forecast)
{
    struct text_list sentences = {0};
    text_list_add(pool, &sentences,
                  pool_format(pool, "This will take about %s with %s (%s of CPU time)%s.",
                              duration_text(pool, forecast->seconds),
                              figure_count(pool, forecast->jobs, "worker"),
                              duration_text(pool, forecast->cpu_seconds),
                              forecast->programs ? ", and whatever your programs take" : ""));
    size_t count = 0;
    struct expense *expenses = expenses_of(pool, forecast, &count);
    qsort(expenses, count, sizeof *expenses, dearest_first);
    const char *dearest = "";
    size_t named = 0;
    for (; named < smaller(count, MOST_NAMED) &&
           (!named || expenses[named].seconds >= notable_share * forecast->cpu_seconds);
         named++)
        dearest = pool_join(pool, dearest, ", ",
                            pool_format(pool, "%s (%s)", expenses[named].name,
                                        duration_text(pool, expenses[named].seconds)));
    text_list_add(pool, &sentences, pool_format(pool, "Most CPU time goes to %s.", dearest));
    for (const struct expense *expense = expenses; expense < expenses + named; expense++)
        if (expense->quicker)
            text_list_add(pool, &sentences,
                          pool_format(pool,
                                      "For %s, --precision %s gives the same bits in about %s.",
                                      expense->name, expense->quicker,
                                      duration_text(pool, expense->if_quicker)));
    return sentences;
}

struct plan_report {
    struct report report;
    struct forecast forecast;
    const bool *skipped;
    double least_bytes, peak_bytes, available_bytes;
};

static bool is_left_out(const struct plan_report *report, size_t run)
{
    return report->skipped && report->skipped[run];
}

static bool is_program(const struct planned_run *run)
{
    return run->outside && run->outside->given->origin == ORIGIN_PROGRAM;
}

static void add_row(struct table *table, const char *name, const char *repeats, const char *time,
                    double bytes)
{
    table_text(table, name);
    table_text(table, repeats);
    table_text(table, time);
    table_text(table, bytes > 0 ? need_text(table->pool, bytes) : "-");
}

static void add_table(struct page *page, const struct plan_report *report)
{
    struct pool *pool = &page->pool;
    const struct plan *plan = report->forecast.plan;
    struct table *table = page_table(page, NULL, 1);
    table_headings(table, "run, repeats, CPU time, memory");
    const struct point *point = NULL;
    size_t i = 0;
    for (; i < plan->run_count && table->count < MOST_ROWS; i++) {
        const struct planned_run *run = &plan->runs[i];
        const struct run_forecast *forecast = &report->forecast.runs[i];
        if (is_left_out(report, i))
            continue;
        if (run->point != point) {
            table_row(table, point);
            point = run->point;
            add_row(table, pool_format(pool, "%s: reference", planned_point_name(pool, point)), "",
                    duration_text(pool, forecast->reference),
                    budget_reference(point, plan->reference_bits));
        }
        table_row(table, false);
        add_row(table, planned_run_name(pool, run),
                pool_format(pool, "%zu", plan_repeats(plan, run)),
                is_program(run) ? "unknown" : duration_text(pool, forecast->all),
                is_program(run) ? 0 : budget_repeat(run));
    }
    if (i < plan->run_count)
        page_add(page, BLOCK_PARAGRAPH, "The table is cut short; --format json has all runs.");
}

static void build_page(const struct report *base, struct page *page)
{
    const struct plan_report *report = (const struct plan_report *)base;
    struct pool *pool = &page->pool;
    const struct text_list sentences = forecast_sentences(pool, &report->forecast);
    page->title = "Plan";
    for (size_t i = 0; i < sentences.count; i++)
        page_add(page, BLOCK_BULLET, "%s", sentences.items[i]);
    page_add(page, BLOCK_BULLET, "It needs %s of memory%s. There are %s.",
             need_text(pool, report->least_bytes),
             report->peak_bytes > report->least_bytes
                 ? pool_format(pool, ", and will take up to %s to keep its workers busy",
                               need_text(pool, report->peak_bytes))
                 : "",
             supply_text(pool, report->available_bytes));
    add_table(page, report);
    page_add(
        page, BLOCK_PARAGRAPH,
        "Nothing was solved or stored%s. Times are estimates, from small samples timed on this "
        "machine. They assume typical numbers of iterations, and a problem that is not nearly "
        "singular.",
        plan_has_kernel(report->forecast.plan)
            ? ", but each kernel was run once to count its operations"
            : "");
}

static json_t *run_forecast_json(const struct plan_report *report, size_t index)
{
    const struct plan *plan = report->forecast.plan;
    const struct planned_run *run = &plan->runs[index];
    const struct run_forecast *forecast = &report->forecast.runs[index];
    const struct problem_case *definition = run->point->definition;
    json_t *parameters = json_object();
    for (size_t i = 0; i < definition->parameter_count; i++)
        if (run->point->values[i])
            json_object_set_new(parameters, definition->parameters[i].name,
                                json_text(run->point->values[i]));
    return json_pack("{so so so so so sI sI so so sf sf so}", "case", json_text(run->point->name),
                     "parameters", parameters, "precision", json_text(run->arithmetic.name),
                     "solver", json_text(run->solver.name), "assemble", json_text(run->assemble),
                     "unknowns", (json_int_t)run->point->traits.unknowns, "repeats",
                     (json_int_t)plan_repeats(plan, run), "cpu_seconds",
                     is_program(run) ? json_null() : json_real(forecast->all), "bytes",
                     is_program(run) ? json_null() : json_real(ceil(budget_repeat(run))),
                     "reference_cpu_seconds", forecast->reference, "reference_bytes",
                     ceil(budget_reference(run->point, plan->reference_bits)), "quicker_precision",
                     json_text(forecast->quicker));
}

static json_t *build_json(const struct report *base)
{
    const struct plan_report *report = (const struct plan_report *)base;
    const struct forecast *forecast = &report->forecast;
    json_t *runs = json_array();
    for (size_t i = 0; i < forecast->plan->run_count; i++)
        if (!is_left_out(report, i))
            json_array_append_new(runs, run_forecast_json(report, i));
    return json_pack("{si sI sf sf sf sf sf so}", "format", JSON_FORMAT, "jobs",
                     (json_int_t)forecast->jobs, "seconds", forecast->seconds, "cpu_seconds",
                     forecast->cpu_seconds, "bytes", ceil(report->least_bytes), "peak_bytes",
                     ceil(report->peak_bytes), "available_bytes", report->available_bytes, "runs",
                     runs);
}

bool dry_run(struct pool *pool, const struct forecast_request *request, const struct output *output,
             struct failure *failure)
{
    const struct plan *plan = request->plan;
    struct plan_report report = {{.page = build_page, .json = build_json},
                                 .skipped = request->skipped,
                                 .least_bytes = budget_least(plan),
                                 .available_bytes = room_taken() + room_left()};
    report.peak_bytes =
        fmin(budget_busy(plan, request->jobs), fmax(report.available_bytes, report.least_bytes));
    return forecast_make(pool, request, &report.forecast, failure) &&
           output_write(output, &report.report, failure) &&
           budget_check_within(plan, report.available_bytes, "there are", failure);
}
