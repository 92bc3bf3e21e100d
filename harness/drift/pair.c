/* Which old run belongs to which new one. Equal runs are paired first. What is left over is then
 * paired more and more loosely, so that two ways to compute one thing can be compared. */
#include <stdlib.h>
#include <string.h>

#include "harness/drift/compare.h"

/* Each also overlooks what those before it do. */
enum looseness {
    EXACTLY,
    ANY_FOLDER,   /* of a file */
    ANY_ASSEMBLY, /* --assemble */
    ANY_VARIANT,  /* the "+fma" of a precision, and the ":OPTION" of a solver */
    LOOSENESS_COUNT
};

/* So that 3000, 3000.0 and 3e3 are one value. */
static const char *plain_value(struct pool *pool, const char *text, enum looseness looseness)
{
    const size_t digits = strspn(text, "0123456789");
    if (!text[digits] && *text != '0') /* the usual case, and plain already */
        return text;
    char *end = NULL;
    const long double number = strtold(text, &end);
    if (end > text && !*end && strlen(text) <= 18 && isnormal(number))
        return pool_format(pool, "%.18Lg", number);
    const char *slash = strrchr(text, '/');
    return slash && looseness >= ANY_FOLDER ? slash + 1 : text;
}

static const char *loose_key(struct pool *pool, const struct run_record *run,
                             enum looseness looseness)
{
    const bool any_variant = looseness >= ANY_VARIANT;
    const char *key =
        pool_format(pool, "%s\n%.*s\n%.*s\n%s", plain_value(pool, run->point->name, looseness),
                    (int)strcspn(run->precision, any_variant ? "+" : ""), run->precision,
                    (int)strcspn(run->solver, any_variant ? ":" : ""), run->solver,
                    run->assemble && looseness < ANY_ASSEMBLY ? run->assemble : "");
    for (size_t i = 0; i < run->point->parameter_count; i++)
        key = pool_format(pool, "%s\n%s=%s", key, run->point->parameters[i].name,
                          plain_value(pool, run->point->parameters[i].value, looseness));
    return key;
}

const char *run_key(struct pool *pool, const struct run_record *run)
{
    return loose_key(pool, run, EXACTLY);
}

/* Runs with one key are paired in their order. "waiting" maps a key to a stack of old positions. */
static void pair_at(struct comparison *comparison, bool *taken, enum looseness looseness)
{
    const struct sweep_record *old = &comparison->old.sweep;
    struct pool pool = {0};
    json_t *waiting = json_object();
    for (size_t i = old->run_count; i-- > 0;) {
        if (taken[i])
            continue;
        const char *key = loose_key(&pool, &old->runs[i], looseness);
        if (!json_object_get(waiting, key))
            json_object_set_new_nocheck(waiting, key, json_array());
        json_array_append_new(json_object_get(waiting, key), json_integer((json_int_t)i));
    }
    for (size_t i = 0; i < comparison->run_count; i++) {
        struct run_comparison *run = &comparison->runs[i];
        json_t *stack =
            run->old ? NULL : json_object_get(waiting, loose_key(&pool, run->new, looseness));
        const size_t count = json_array_size(stack);
        if (!count)
            continue;
        const json_int_t position = json_integer_value(json_array_get(stack, count - 1));
        json_array_remove(stack, count - 1);
        run->old = &old->runs[position];
        taken[position] = true;
    }
    json_decref(waiting);
    pool_clear(&pool);
}

void pair_runs(struct pool *pool, struct comparison *comparison)
{
    const struct sweep_record *old = &comparison->old.sweep;
    const struct sweep_record *new = &comparison->new.sweep;
    bool *taken = pool_allocate(pool, old->run_count, sizeof *taken);
    for (size_t i = 0; i < new->run_count; i++)
        POOL_APPEND(pool, comparison->runs, comparison->run_count)->new = &new->runs[i];
    for (enum looseness looseness = 0; looseness < LOOSENESS_COUNT; looseness++)
        pair_at(comparison, taken, looseness);
    for (size_t i = 0; i < old->run_count; i++)
        if (!taken[i])
            POOL_APPEND(pool, comparison->runs, comparison->run_count)->old = &old->runs[i];
}
