/* Convergence as JSON. */
#include "reports/codec.h"
#include "reports/sweep/convergence.h"

static json_t *number_json(long double number)
{
    return json_error_number(isinf(number) ? NO_NUMBER : number);
}

static json_t *numbers_json(const struct numbers *numbers)
{
    json_t *array = json_array();
    for (size_t i = 0; i < numbers->count; i++)
        json_array_append_new(array, number_json(numbers->items[i]));
    return array;
}

/* The swept parameters of one step, or the other ones. */
static json_t *parameters_json(const struct group *group, const struct mesh_series *series,
                               size_t step, bool swept)
{
    if (step == series->count)
        return json_null();
    const struct point_record *point = group->points[series->steps[step].point];
    json_t *object = json_object();
    for (size_t i = 0; i < point->parameter_count; i++)
        if (mesh_series_sweeps(series, i) == swept)
            json_object_set_new(object, point->parameters[i].name,
                                json_text(point->parameters[i].value));
    return object;
}

static json_t *crossover_json(const struct group *group, const struct mesh_series *series,
                              const struct crossover *row)
{
    const size_t beyond = row->first_exceeded < series->count ? row->last_within : series->count;
    return json_pack("{so so so so so so}", "precision", json_text(row->run->precision), "solver",
                     json_text(row->run->solver), "assemble", json_text(row->run->assemble),
                     "rounding_errors", numbers_json(&row->errors), "beyond",
                     parameters_json(group, series, beyond, true), "first_exceeded",
                     parameters_json(group, series, row->first_exceeded, true));
}

static json_t *item_json(const struct group *group, const struct convergence *item)
{
    static const char *const bases[] = {[BASIS_EXACT] = "exact",
                                        [BASIS_LIMIT] = "limit",
                                        [BASIS_EXTRAPOLATED] = "extrapolated",
                                        [BASIS_SINGULAR] = "singular",
                                        [BASIS_CONSTANT] = "constant",
                                        [BASIS_TOO_FEW] = "too-few-meshes",
                                        [BASIS_IRREGULAR] = "irregular"};
    json_t *meshes = json_array();
    for (size_t step = 0; step < item->series->count; step++)
        json_array_append_new(meshes, parameters_json(group, item->series, step, true));
    json_t *crossovers = json_array();
    for (size_t row = 0; row < group->rows.count; row++)
        if (item->rows[row].run)
            json_array_append_new(crossovers,
                                  crossover_json(group, item->series, &item->rows[row]));
    return json_pack("{so so so ss so so so so so}", "case", json_text(group->points[0]->name),
                     "parameters", parameters_json(group, item->series, 0, false), "quantity",
                     json_text(item->quantity), "basis", bases[item->basis], "meshes", meshes,
                     "errors", numbers_json(&item->errors), "orders", numbers_json(&item->orders),
                     "order", number_json(item->order), "crossovers", crossovers);
}

json_t *convergence_json(const struct sweep_record *sweep)
{
    struct pool pool = {0};
    json_t *array = json_array();
    size_t group_count = 0;
    const struct group *groups = sweep_groups(&pool, sweep, &group_count);
    for (size_t i = 0; i < group_count; i++) {
        size_t count = 0;
        const struct convergence *all = group_convergence(&pool, &groups[i], &count);
        for (size_t j = 0; j < count; j++)
            json_array_append_new(array, item_json(&groups[i], &all[j]));
    }
    pool_clear(&pool);
    return array;
}
