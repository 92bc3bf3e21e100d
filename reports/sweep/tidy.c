/* A sweep in tidy form: one value a row. */
#include "reports/sweep/sweep.h"

struct tidier {
    struct table *table;
    struct text_list leading; /* the cells that name the run */
    const char *quantity;
};

static void add_text(const struct tidier *tidier, const char *metric, const char *value)
{
    if (!value)
        return;
    table_row(tidier->table, false);
    for (size_t i = 0; i < tidier->leading.count; i++)
        table_text(tidier->table, tidier->leading.items[i]);
    table_text(tidier->table, tidier->quantity);
    table_text(tidier->table, metric);
    table_text(tidier->table, value);
}

static void add_number(const struct tidier *tidier, const char *metric, long double value)
{
    if (!isnan(value))
        add_text(tidier, metric, pool_format(tidier->table->pool, "%.15Lg", value));
}

static void add_run(struct tidier *tidier, const struct run_record *run)
{
    tidier->quantity = NULL;
    add_number(tidier, "bits", (long double)run->bits);
    add_number(tidier, "unknowns", (long double)run->point->unknowns);
    add_number(tidier, "seconds", run_seconds(run));
    add_number(tidier, "iterations", run->iterations ? (long double)run->iterations : NO_NUMBER);
    add_number(tidier, "residual_max", run->residual.max);
    add_number(tidier, "residual_normwise", run->residual.normwise);
    add_number(tidier, "residual_componentwise", run->residual.componentwise);
    add_number(tidier, "forward_error", run->forward_error);
    add_number(tidier, "repeats", (long double)run->repeats.count);
    add_number(tidier, "distinct", (long double)run->repeats.distinct);
    for (size_t i = 0; i < run->point->quantity_count; i++) {
        const struct quantity_facts *facts = &run->point->quantities[i];
        const struct quantity_record *quantity = &run->quantities[i];
        tidier->quantity = facts->name;
        add_text(tidier, "value", quantity->value);
        add_text(tidier, "reference", facts->reference);
        add_text(tidier, "exact", facts->exact);
        add_text(tidier, "published", facts->published);
        add_number(tidier, facts->absolute ? "absolute_error" : "rounding_error",
                   quantity->rounding_error);
        add_number(tidier, "model_error", facts->model_error);
        add_number(tidier, "digits", quantity->digits);
        add_number(tidier, "spread", quantity->spread);
        add_number(tidier, "mode_residual", quantity->residual);
    }
}

void sweep_tidy(const struct sweep_record *sweep, struct table *table)
{
    table_headings(table, "sweep, label, case, parameters, precision, solver, assemble, status, "
                          "digest, quantity, metric, value");
    for (size_t i = 0; i < sweep->run_count; i++) {
        const struct run_record *run = &sweep->runs[i];
        const char *leading[] = {pool_format(table->pool, "%zu", sweep->id),
                                 sweep->label,
                                 run->point->name,
                                 point_parameters_text(table->pool, run->point),
                                 run->precision,
                                 run->solver,
                                 run->assemble,
                                 run->status,
                                 run->digest};
        add_run(&(struct tidier){.table = table, .leading = {leading, COUNT_OF(leading)}}, run);
    }
}
