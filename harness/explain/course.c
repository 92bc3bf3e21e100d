/* An analysis chooses its solves as it goes, so its progress is the clock against an estimate. */
#include "harness/explain/course.h"

#include <math.h>

#include "base/clock.h"
#include "harness/plan/budget.h"
#include "harness/run/forecast.h"

struct course course_start(size_t jobs, struct watcher *watcher, size_t runs)
{
    watcher->start(watcher, runs);
    const double now = wall_seconds();
    return (struct course){jobs, watcher, .started = now, .ticked = now};
}

bool course_expect(struct course *course, struct plan solves, size_t references,
                   struct failure *failure)
{
    struct study once = *solves.study;
    once.repetition.count = 1;
    solves.study = &once;
    const struct forecast_request request = {
        &solves, .jobs = course->jobs, .references = references, .even_if_short = course->end > 0};
    struct pool pool = {0};
    struct forecast forecast;
    const bool made = forecast_make(&pool, &request, &forecast, failure);
    if (made && !request.even_if_short)
        course->watcher->foresee(course->watcher, &forecast);
    if (made && (request.even_if_short || forecast_is_long(&forecast)))
        course->end = wall_seconds() + forecast.seconds;
    pool_clear(&pool);
    return made;
}

static void tick(struct course *course)
{
    const double now = wall_seconds();
    if (now - course->ticked < TICK_SECONDS)
        return;
    course->ticked = now;
    course->watcher->tick(
        course->watcher,
        &(struct outlook){.share = (now - course->started) / (course->end - course->started),
                          .left = course->end > now ? course->end - now : (double)NAN});
}

bool course_attempt(struct course *course, struct task *const *tasks, size_t count,
                    struct failure *failure)
{
    double largest = 1;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, tasks[i]->bytes);
    const size_t room = (size_t)fmax(1, fmin((double)course->jobs, budget_available() / largest));
    struct workers workers;
    workers_open(&workers, course->jobs);
    bool going = true;
    for (size_t next = 0; going && (next < count || workers.count); tick(course))
        going = next < count && workers.count < room
                    ? workers_start(&workers, tasks[next++], failure)
                    : workers_wait(&workers, &(struct task *){NULL}, failure);
    workers_close(&workers);
    return going;
}

bool course_do(struct course *course, struct task *const *tasks, size_t count,
               struct failure *failure)
{
    if (!course_attempt(course, tasks, count, failure))
        return false;
    for (size_t i = 0; i < count; i++)
        if (tasks[i]->ending.status != STATUS_OK)
            return FAIL(failure, EXIT_SYSTEM, "%s", tasks[i]->ending.message);
    return true;
}
