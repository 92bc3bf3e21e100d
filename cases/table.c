/* The table of built-in cases. */
#include <strings.h>

#include "cases/blade/blade.h"
#include "cases/case.h"
#include "cases/plate/plate.h"
#include "cases/slab/slab.h"
#include "cases/solid/solid.h"

static const struct problem_case *const cases[] = {
    &plate_case, &solid_case, &blade_case, &slab_case, NULL,
};

const struct problem_case *case_at(size_t index)
{
    return cases[index];
}

const struct problem_case *case_find(const char *name, struct failure *failure)
{
    failure_set(failure, EXIT_USAGE, "unknown case '%s'; choose from", name);
    for (size_t i = 0; cases[i]; i++) {
        if (strcasecmp(name, cases[i]->name) == 0)
            return cases[i];
        failure_add_choice(failure, i, cases[i]->name);
    }
    return NULL;
}
