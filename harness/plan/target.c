/* From the name of a target to its points. */
#include "harness/plan/target.h"

#include <strings.h>

enum {
    MAX_POINTS = 100000
};

const struct option target_options[] = {
    {"set", "NAME=LIST",
     "values of a parameter, each one point of the sweep; see 'precsweep list CASE'"},
    {0},
};

/* A point of the target that has no values yet. */
static bool open_target(const struct study_item *item, struct point *blank, struct failure *failure)
{
    const struct problem_case *definition = case_find(item->target, failure);
    if (definition)
        *blank = (struct point){.definition = definition, .name = definition->name};
    return definition;
}

static bool add_values(struct pool *pool, const struct parameter *parameter, const char *list,
                       struct text_list *values, struct failure *failure)
{
    struct text_list given = {0};
    text_list_split(pool, &given, list, ',');
    for (size_t i = 0; i < given.count; i++) {
        const char *value = parameter_accept(pool, parameter, given.items[i], failure);
        if (!value)
            return false;
        text_list_intern(pool, values, value);
    }
    return true;
}

static const struct parameter *find_parameter(const struct point *blank, const char *name,
                                              struct failure *failure)
{
    const struct problem_case *definition = blank->definition;
    failure_set(failure, EXIT_USAGE, "%s has no parameter '%s'; choose from", blank->name, name);
    for (size_t i = 0; i < definition->parameter_count; i++) {
        if (strcasecmp(name, definition->parameters[i].name) == 0)
            return &definition->parameters[i];
        failure_add_choice(failure, i, definition->parameters[i].name);
    }
    return NULL;
}

static bool gather_values(struct pool *pool, const struct study_item *item,
                          const struct point *blank, struct text_list values[MAX_PARAMETERS],
                          struct failure *failure)
{
    const struct parameter *parameters = blank->definition->parameters;
    for (size_t i = 0; i < item->set.count; i++) {
        const struct parameter *parameter = find_parameter(blank, item->set.items[i].name, failure);
        if (!parameter || !add_values(pool, parameter, item->set.items[i].value,
                                      &values[parameter - parameters], failure))
            return false;
    }
    for (size_t i = 0; i < blank->definition->parameter_count; i++)
        if (!values[i].count && parameters[i].defaults &&
            !add_values(pool, &parameters[i], parameters[i].defaults, &values[i], failure))
            return false;
    return true;
}

bool target_points(struct pool *pool, const struct study_item *item, struct point **points,
                   size_t *count, struct failure *failure)
{
    struct point blank;
    struct text_list values[MAX_PARAMETERS] = {0};
    if (!open_target(item, &blank, failure) || !gather_values(pool, item, &blank, values, failure))
        return false;
    *count = 1;
    for (size_t i = 0; i < MAX_PARAMETERS; i++) {
        *count *= larger(values[i].count, 1);
        if (*count > MAX_POINTS)
            return REFUSE(failure, "a target may have at most %d combinations of values",
                          MAX_POINTS);
    }
    *points = pool_allocate(pool, *count, sizeof **points);
    for (size_t combination = 0; combination < *count; combination++) {
        struct point *point = &(*points)[combination];
        *point = blank;
        for (size_t i = MAX_PARAMETERS, rest = combination; i-- > 0;)
            if (values[i].count) {
                point->values[i] = values[i].items[rest % values[i].count];
                rest /= values[i].count;
            }
        if (!point->definition->outline(pool, point, failure))
            return false;
    }
    return true;
}
