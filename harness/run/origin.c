/* Identifying sweeps, programs and places. */
#include "harness/run/origin.h"

#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <xxhash.h>

#include "harness/build.h"
#include "harness/plan/fingerprint.h"

const char *unique_id(struct pool *pool)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    struct tm parts;
    char date[32];
    strftime(date, sizeof date, "%Y%m%dT%H%M%S", gmtime_r(&now.tv_sec, &parts));
    unsigned chance = 0;
    if (getrandom(&chance, sizeof chance, 0) < 0)
        chance = (unsigned)now.tv_nsec;
    return pool_format(pool, "%s.%06ld-%08x", date, now.tv_nsec / 1000, chance);
}

/* A revision alone would not tell two builds of an edited tree apart. */
static const char *program_digest(struct pool *pool)
{
    uint64_t hash = XXH3_64bits(build_revision, strlen(build_revision));
    FILE *stream = fopen("/proc/self/exe", "r");
    char block[1 << 16];
    for (size_t length = 0; stream && (length = fread(block, 1, sizeof block, stream));)
        hash = XXH3_64bits_withSeed(block, length, hash);
    if (stream)
        fclose(stream);
    return pool_format(pool, "%016jx", (uintmax_t)hash);
}

struct sweep_origin origin_of_plan(struct pool *pool, const struct plan *plan, struct shard shard,
                                   const char *batch)
{
    return (struct sweep_origin){.uid = unique_id(pool),
                                 .plan = plan_fingerprint(pool, plan),
                                 .program = program_digest(pool),
                                 .batch = batch,
                                 .plan_runs = plan->run_count,
                                 .shard = shard.number,
                                 .shards = shard.count};
}

static const char *joined(struct pool *pool, const char *ours, const char *theirs)
{
    struct text_list values = {0};
    struct text_list more = {0};
    text_list_split(pool, &values, ours, '|');
    text_list_split(pool, &more, theirs, '|');
    const size_t before = values.count;
    for (size_t i = 0; i < more.count; i++)
        text_list_intern(pool, &values, more.items[i]);
    return values.count > before ? text_list_join(pool, &values, " | ") : NULL;
}

struct settings environment_absorb(struct pool *pool, struct settings *environment,
                                   const struct settings *other)
{
    struct settings grown = {0};
    for (size_t i = 0; i < environment->count; i++) {
        struct setting *ours = &environment->items[i];
        const char *theirs = settings_find(other, ours->name);
        const char *both = ours->value && theirs ? joined(pool, ours->value, theirs) : NULL;
        if (!both || strcmp(ours->name, "date") == 0)
            continue;
        ours->value = both;
        settings_add(pool, &grown, ours->name, both);
    }
    return grown;
}
