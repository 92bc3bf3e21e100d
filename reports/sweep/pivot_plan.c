/* Checking a choice of table, and settling what it leaves open. */
#include "reports/figures.h"
#include "reports/sweep/dimension.h"
#include "reports/sweep/pivot.h"

static bool has(const struct text_list *list, const char *text)
{
    return text_list_find(list, text) < list->count;
}

static struct text_list all_dimensions(struct pool *pool, const struct sweep_record *sweep)
{
    struct text_list names = {0};
    const struct text_list parameters = sweep_parameters(pool, sweep);
    text_list_split(pool, &names, "case,quantity,precision,solver,assemble", ',');
    for (size_t i = 0; i < parameters.count; i++)
        text_list_intern(pool, &names, parameters.items[i]);
    text_list_add(pool, &names, "metric");
    return names;
}

static bool check_dimension(struct pool *pool, const char *name, const struct sweep_record *sweep,
                            struct failure *failure)
{
    const struct text_list names = all_dimensions(pool, sweep);
    return has(&names, name) ||
           REFUSE(failure, "a table of sweep %zu cannot be arranged by '%s'; choose from %s",
                  sweep->id, name, text_list_join(pool, &names, ", "));
}

bool table_choice_check(struct pool *pool, const struct table_choice *choice,
                        const struct sweep_record *sweep, struct failure *failure)
{
    for (size_t i = 0; i < choice->metrics.count; i++)
        if (!metric_find(choice->metrics.items[i])) {
            failure_set(failure, EXIT_USAGE, "unknown metric '%s'; choose from",
                        choice->metrics.items[i]);
            for (size_t j = 0; metric_at(j); j++)
                failure_add_choice(failure, j, metric_at(j)->name);
            return false;
        }
    struct text_list named = {0};
    for (size_t i = 0; i < choice->rows.count + choice->columns.count; i++) {
        const char *name = i < choice->rows.count ? choice->rows.items[i]
                                                  : choice->columns.items[i - choice->rows.count];
        if (text_list_intern(pool, &named, name) < i)
            return REFUSE(failure, "'%s' is named twice in --rows and --columns", name);
        if (sweep && !check_dimension(pool, name, sweep, failure))
            return false;
    }
    return true;
}

/* What a dimension is throughout the table. */
struct survey {
    const char *value;
    bool seen, varies;
};

static void note(struct survey *survey, const char *value)
{
    survey->varies |= survey->seen && !text_equal(survey->value, value);
    survey->value = value;
    survey->seen = true;
}

static struct survey survey_of(const struct table_plan *plan, const struct sweep_record *sweep,
                               const char *dimension)
{
    struct survey survey = {0};
    bool of_quantity = false;
    for (size_t i = 0; i < plan->metric_count; i++)
        of_quantity |= plan->metrics[i]->of_quantity;
    if (text_equal(dimension, "metric"))
        return (struct survey){.varies = plan->metric_count > 1};
    for (const struct run_record *run = sweep->runs; run < sweep->runs + sweep->run_count; run++) {
        const char *value = run_coordinate(run, dimension);
        if (value || text_equal(dimension, "assemble"))
            note(&survey, value);
        for (size_t i = 0;
             of_quantity && text_equal(dimension, "quantity") && i < run->point->quantity_count;
             i++)
            note(&survey, run->point->quantities[i].name);
    }
    return survey;
}

/* The first parameter that varies, if there is one case; or else the case or the quantity. */
static const char *usual_column(const struct text_list *open, const struct text_list *parameters)
{
    if (has(open, "metric"))
        return "metric";
    if (has(open, "case"))
        return NULL;
    for (size_t i = 0; i < parameters->count; i++)
        if (has(open, parameters->items[i]))
            return parameters->items[i];
    return has(open, "quantity") ? "quantity" : NULL;
}

static struct text_list copy_of(struct pool *pool, const struct text_list *list)
{
    struct text_list copy = {0};
    for (size_t i = 0; i < list->count; i++)
        text_list_add(pool, &copy, list->items[i]);
    return copy;
}

struct table_plan table_plan_make(struct pool *pool, const struct sweep_record *sweep,
                                  const struct table_choice *choice)
{
    struct table_plan plan = {.rows = copy_of(pool, &choice->rows),
                              .columns = copy_of(pool, &choice->columns)};
    bool merges = choice->rows.count;
    for (size_t i = 0; i < larger(choice->metrics.count, 1); i++) {
        const struct metric *metric =
            metric_find(choice->metrics.count ? choice->metrics.items[i] : "value");
        *POOL_APPEND(pool, plan.metrics, plan.metric_count) = metric;
        merges &= metric->kind != METRIC_VALUE;
    }
    const struct text_list names = all_dimensions(pool, sweep);
    const struct text_list parameters = sweep_parameters(pool, sweep);
    struct text_list open = {0};
    for (size_t i = 0; i < names.count; i++) {
        const struct survey survey = survey_of(&plan, sweep, names.items[i]);
        if (has(&plan.rows, names.items[i]) || has(&plan.columns, names.items[i]))
            continue;
        if (survey.varies)
            text_list_add(pool, &open, names.items[i]);
        else if (survey.value)
            settings_add(pool, &plan.fixed, names.items[i], survey.value);
    }
    const char *column =
        plan.columns.count && !has(&open, "metric") ? NULL : usual_column(&open, &parameters);
    for (size_t i = 0; i < open.count; i++) {
        struct text_list *rest = merges ? &plan.merged : &plan.rows;
        text_list_add(pool, text_equal(open.items[i], column) ? &plan.columns : rest,
                      open.items[i]);
    }
    if (!plan.rows.count)
        text_list_add(pool, &plan.rows, has(&plan.columns, "case") ? "metric" : "case");
    return plan;
}

const char *dimension_title(struct pool *pool, const struct sweep_record *sweep, const char *name)
{
    for (size_t i = 0; i < sweep->point_count; i++)
        for (size_t j = 0; j < sweep->points[i]->parameter_count; j++)
            if (text_equal(sweep->points[i]->parameters[j].name, name))
                return with_unit(pool, name, sweep->points[i]->parameters[j].unit);
    return name;
}

const char *table_plan_caption(struct pool *pool, const struct table_plan *plan,
                               const struct sweep_record *sweep)
{
    enum {
        FEW = 4
    };
    const char *caption = plan->metric_count == 1 ? plan->metrics[0]->title : "Results";
    for (size_t i = 0; i < plan->columns.count; i++)
        caption = pool_join(pool, caption, i ? " and " : " by ",
                            dimension_title(pool, sweep, plan->columns.items[i]));
    if (plan->merged.count)
        caption = pool_join(pool, caption, ": the worst over ",
                            plan->merged.count > FEW ? "the runs and quantities of each cell"
                                                     : text_list_join(pool, &plan->merged, ", "));
    return caption;
}
