/* A study from the command line. */
#include "harness/plan/study.h"

#include <string.h>

#include "harness/plan/target.h"

const struct option arithmetic_options[] = {
    {"precision", "LIST",
     "arithmetics (default float,double,long-double,mpfr:128); see 'precsweep list precisions'"},
    {"solver", "LIST", "solvers (default: the problem's own); see 'precsweep list solvers'"},
    {"assemble", "PRECISION",
     "form the system in this precision, or in 'reference', and round it once"},
    {0},
};

static bool read_target_options(struct study_item *item, const struct arguments *arguments,
                                struct failure *failure)
{
    struct pool *pool = arguments->pool;
    for (size_t i = 0; i < arguments->options.count; i++) {
        const struct setting *given = &arguments->options.items[i];
        if (strcmp(given->name, "set") != 0)
            continue;
        const char *equals = strchr(given->value, '=');
        if (!equals)
            return REFUSE(failure, "--set '%s' must have the form NAME=VALUE", given->value);
        settings_add(pool, &item->set,
                     pool_format(pool, "%.*s", (int)(equals - given->value), given->value),
                     equals + 1);
    }
    for (const struct option *option = target_options; option->name; option++)
        if (strcmp(option->name, "set") != 0 && argument_text(arguments, option->name))
            settings_add(pool, &item->inputs, option->name, argument_text(arguments, option->name));
    return true;
}

bool study_from_arguments(struct study *study, const struct arguments *arguments,
                          struct failure *failure)
{
    *study = (struct study){.repetition = repetition_defaults()};
    struct study_item *item = POOL_APPEND(arguments->pool, study->items, study->item_count);
    item->target = arguments->operands.items[0];
    item->precisions = argument_list(arguments, "precision");
    item->solvers = argument_list(arguments, "solver");
    item->assemble = argument_text(arguments, "assemble");
    return read_target_options(item, arguments, failure) &&
           repetition_apply(&study->repetition, &arguments->options, failure);
}
