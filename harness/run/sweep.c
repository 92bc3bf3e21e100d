/* Scheduling: work starts in the order of the plan, as far as workers and memory allow, and
 * measurements go first, since they release what a run holds. */
#include "harness/run/sweep.h"

#include <stdlib.h>

#include "base/clock.h"
#include "harness/plan/budget.h"
#include "harness/plan/footprint.h"
#include "harness/run/pace.h"
#include "harness/run/tasks.h"

enum {
    OPEN_RUNS_PER_JOB = 32 /* how far repeats may get ahead of a slow reference */
};

struct scheduler {
    const struct sweep_request *request;
    struct workers workers;
    struct pace pace;
    double ticked;
    size_t next;            /* the first run of the plan that has not been opened */
    struct open_run **runs; /* oldest first; only the newest can have repeats to start */
    size_t run_count;
    struct repeat_task **repeats; /* that are running */
    size_t repeat_count;
    double spare_bytes; /* less the references that are kept */
};

static bool is_skipped(const struct scheduler *scheduler, size_t run)
{
    return scheduler->request->skipped && scheduler->request->skipped[run];
}

static bool has_room(const struct scheduler *scheduler, double bytes)
{
    return !scheduler->workers.count || scheduler->workers.bytes + bytes <= scheduler->spare_bytes;
}

static bool wants_repeat(const struct open_run *run)
{
    return run->tally.trouble.status == STATUS_OK &&
           run->started < plan_repeats(run->plan, run->planned);
}

static void drop_run(struct scheduler *scheduler, size_t index)
{
    struct open_run *run = scheduler->runs[index];
    struct open_point *point = run->point;
    const mpfr_prec_t bits = run->plan->reference_bits;
    for (scheduler->run_count--; index < scheduler->run_count; index++)
        scheduler->runs[index] = scheduler->runs[index + 1];
    open_run_free(run);
    if (--point->runs_left == 0) {
        scheduler->spare_bytes += footprint_reference_packed(point->point, bits);
        open_point_free(point);
    }
}

static bool finish_run(struct scheduler *scheduler, size_t index, struct failure *failure)
{
    struct open_run *run = scheduler->runs[index];
    struct sweep_sink *sink = scheduler->request->sink;
    open_run_conclude(run);
    if (!sink->take(sink, &run->pool, &run->record, failure))
        return false;
    if (scheduler->request->watcher)
        scheduler->request->watcher->step(scheduler->request->watcher, &run->record);
    drop_run(scheduler, index);
    return true;
}

/* What a step of scheduling came to. */
enum step {
    STEP_NONE,
    STEP_TAKEN,
    STEP_FAILED
};

static enum step step_of(bool succeeded)
{
    return succeeded ? STEP_TAKEN : STEP_FAILED;
}

static bool start_task(struct scheduler *scheduler, struct task *task,
                       const struct planned_run *run, enum chore chore, struct failure *failure)
{
    pace_add(&scheduler->pace, task, run, chore);
    return workers_start(&scheduler->workers, task, failure);
}

static enum step start_measuring(struct scheduler *scheduler, struct failure *failure)
{
    for (size_t i = 0; i < scheduler->run_count; i++) {
        struct open_run *run = scheduler->runs[i];
        if (run->measuring || run->running || wants_repeat(run) || !run->point->ready)
            continue;
        run->measuring = true;
        return step_of(
            tally_is_measurable(&run->tally, &run->point->reference)
                ? start_task(scheduler, &run->task, run->planned, CHORE_MEASURING, failure)
                : finish_run(scheduler, i, failure));
    }
    return STEP_NONE;
}

static enum step start_repeat(struct scheduler *scheduler, struct open_run *run,
                              struct failure *failure)
{
    if (!has_room(scheduler, budget_repeat(run->planned)))
        return STEP_NONE;
    struct repeat_task *repeat = repeat_task_new(run);
    scheduler->repeats[scheduler->repeat_count++] = repeat;
    return step_of(start_task(scheduler, &repeat->task, run->planned, CHORE_REPEAT, failure));
}

/* A point stays open for the runs that are still to come; "upcoming" holds that claim. */
static enum step open_next_run(struct scheduler *scheduler, struct open_point **upcoming,
                               struct failure *failure)
{
    const struct plan *plan = scheduler->request->plan;
    const struct planned_run *planned = &plan->runs[scheduler->next];
    const bool new_point = !*upcoming;
    if (scheduler->run_count == OPEN_RUNS_PER_JOB * scheduler->request->jobs ||
        (new_point &&
         !has_room(scheduler, budget_reference_reserved(planned->point, plan->reference_bits))))
        return STEP_NONE;
    struct open_point *point = new_point ? open_point_new(plan, planned) : *upcoming;
    scheduler->runs[scheduler->run_count++] = open_run_new(plan, planned, point);
    do
        scheduler->next++;
    while (scheduler->next < plan->run_count && is_skipped(scheduler, scheduler->next));
    const bool more =
        scheduler->next < plan->run_count && plan->runs[scheduler->next].point == planned->point;
    *upcoming = more ? point : NULL;
    point->runs_left += (size_t)new_point + more;
    if (!new_point)
        return STEP_TAKEN;
    scheduler->spare_bytes -= footprint_reference_packed(planned->point, plan->reference_bits);
    return step_of(start_task(scheduler, &point->task, planned, CHORE_REFERENCE, failure));
}

static enum step start_something(struct scheduler *scheduler, struct open_point **upcoming,
                                 struct failure *failure)
{
    if (scheduler->workers.count == scheduler->request->jobs)
        return STEP_NONE;
    const enum step step = start_measuring(scheduler, failure);
    if (step != STEP_NONE)
        return step;
    if (scheduler->run_count && wants_repeat(scheduler->runs[scheduler->run_count - 1]))
        return start_repeat(scheduler, scheduler->runs[scheduler->run_count - 1], failure);
    return scheduler->next < scheduler->request->plan->run_count
               ? open_next_run(scheduler, upcoming, failure)
               : STEP_NONE;
}

static bool await_something(struct scheduler *scheduler, struct failure *failure)
{
    struct watcher *watcher = scheduler->request->watcher;
    if (watcher && wall_seconds() - scheduler->ticked > TICK_SECONDS) {
        const struct outlook outlook = pace_outlook(&scheduler->pace, &scheduler->workers);
        watcher->tick(watcher, &outlook);
        scheduler->ticked = wall_seconds();
    }
    struct task *task = NULL;
    if (!workers_wait(&scheduler->workers, &task, failure))
        return false;
    if (!task)
        return true;
    pace_finish(&scheduler->pace, task);
    for (size_t i = 0; i < scheduler->repeat_count; i++)
        if (task == &scheduler->repeats[i]->task) {
            repeat_task_conclude(scheduler->repeats[i]);
            repeat_task_free(scheduler->repeats[i]);
            scheduler->repeats[i] = scheduler->repeats[--scheduler->repeat_count];
            return true;
        }
    for (size_t i = 0; i < scheduler->run_count; i++)
        if (task == &scheduler->runs[i]->task)
            return finish_run(scheduler, i, failure);
    open_point_conclude((struct open_point *)task);
    return true;
}

bool sweep_execute(const struct sweep_request *request, struct failure *failure)
{
    struct scheduler scheduler = {
        .request = request,
        .runs = allocate(OPEN_RUNS_PER_JOB * request->jobs, sizeof(struct open_run *)),
        .repeats = allocate(request->jobs, sizeof(struct repeat_task *)),
        .spare_bytes = budget_available()};
    size_t total = 0;
    scheduler.next = request->plan->run_count;
    for (size_t i = request->plan->run_count; i-- > 0;)
        if (!is_skipped(&scheduler, i)) {
            total++;
            scheduler.next = i;
        }
    struct pool pool = {0};
    const struct forecast_request wanted = {request->plan, request->skipped, .jobs = request->jobs,
                                            .references = 1};
    enum step step = step_of(pace_start(&pool, &wanted, &scheduler.pace, failure));
    scheduler.ticked = wall_seconds();
    if (request->watcher) {
        request->watcher->foresee(request->watcher, &scheduler.pace.forecast);
        request->watcher->start(request->watcher, total);
    }
    workers_open(&scheduler.workers, request->jobs);
    struct open_point *upcoming = NULL;
    while (step == STEP_TAKEN) {
        step = start_something(&scheduler, &upcoming, failure);
        if (step == STEP_NONE && scheduler.workers.count)
            step = step_of(await_something(&scheduler, failure));
    }
    workers_close(&scheduler.workers);
    if (request->watcher)
        request->watcher->end(request->watcher);
    while (scheduler.repeat_count)
        repeat_task_free(scheduler.repeats[--scheduler.repeat_count]);
    while (scheduler.run_count)
        drop_run(&scheduler, scheduler.run_count - 1);
    if (upcoming)
        open_point_free(upcoming);
    pool_clear(&pool);
    free(scheduler.runs);
    free(scheduler.repeats);
    return step != STEP_FAILED;
}
