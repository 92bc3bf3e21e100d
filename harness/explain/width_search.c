/* Trying widths and standard types on every problem, against references that are made once. */
#include "harness/explain/width_search.h"

#include <stdlib.h>

#include "harness/explain/course.h"
#include "harness/explain/trial.h"
#include "harness/explain/widths.h"
#include "harness/plan/budget.h"

enum {
    USUAL_WIDTHS = DENSE_RUN + 9 /* that a search tries, with its standard type */
};

struct search {
    struct pool *pool;
    const struct plan *plan;
    struct course *course;
    struct bits_record *record;
    struct open_point **points;
    size_t point_count;
    struct problem {
        const struct reference *reference;
        const char *where;
    } * problems; /* for each run of the plan */
};

static bool make_references(struct search *search, struct failure *failure)
{
    const struct plan *plan = search->plan;
    struct task **tasks = pool_allocate(search->pool, plan->run_count, sizeof(struct task *));
    double bytes = 0;
    for (size_t i = 0; i < plan->run_count; i++) {
        const struct point *point = plan->runs[i].point;
        if (!i || point != plan->runs[i - 1].point) {
            struct open_point *open = open_point_new(plan, &plan->runs[i]);
            tasks[search->point_count] = &open->task;
            search->points[search->point_count++] = open;
            bytes += budget_reference_kept(point, plan->reference_bits);
        }
        search->problems[i].reference = &search->points[search->point_count - 1]->reference;
    }
    if (bytes > budget_available() / 2)
        return REFUSE(failure,
                      "the references of %zu problems need about %.1f GB together; "
                      "ask for fewer at a time",
                      search->point_count, bytes / 1e9);
    const bool done = course_do(search->course, tasks, search->point_count, failure);
    for (size_t i = 0; done && i < search->point_count; i++)
        reference_unpack(&search->points[i]->reference);
    return done;
}

/* Notes what the reference says of each quantity, and why no search can be made, if so. */
static void note_quantities(const struct search *search, const struct point_record *point,
                            const char *where)
{
    struct pool *pool = search->pool;
    struct bits_record *record = search->record;
    const char *place = *where ? pool_format(pool, " (%s)", where) : "";
    size_t zeros = 0;
    for (size_t i = 0; i < point->quantity_count; i++) {
        const struct quantity_facts *facts = &point->quantities[i];
        if (facts->absolute || facts->is_aside) {
            text_list_intern(pool, &record->zeros, facts->name);
            zeros++;
            continue;
        }
        if (facts->confirmed_digits < -log10l(record->tolerance))
            record->message = pool_format(pool, "the reference confirms only %.0Lf digits of %s%s",
                                          floorl(facts->confirmed_digits), facts->name, place);
        if (isnan(facts->model_error))
            continue;
        record->model.above += facts->model_error > record->tolerance;
        if (!record->model.known++ || facts->model_error > record->model.error) {
            record->model.error = facts->model_error;
            record->model.where = pool_format(pool, "%s%s", facts->name, place);
        }
    }
    if (point->reference.message)
        record->message = pool_format(pool, "%s%s", point->reference.message, place);
    else if (zeros == point->quantity_count)
        record->message = pool_format(pool, "every quantity is zero%s", place);
}

static void describe_problems(const struct search *search)
{
    struct pool *pool = search->pool;
    const struct plan *plan = search->plan;
    struct bits_record *record = search->record;
    const struct point_record **points =
        pool_allocate(pool, search->point_count, sizeof(struct point_record *));
    for (size_t i = 0; i < search->point_count; i++)
        points[i] = &search->points[i]->record;
    for (size_t i = 0; i < plan->run_count; i++)
        text_list_intern(pool, &record->solvers, plan->runs[i].solver.name);
    for (size_t i = 0, run = 0; i < search->point_count; i++) {
        const char *where = point_distinction(pool, points[i], points, search->point_count);
        text_list_add(
            pool, &record->problems,
            pool_join(pool, points[i]->name, " ", point_parameters_text(pool, points[i])));
        note_quantities(search, points[i], where);
        for (; run < plan->run_count && plan->runs[run].point == search->points[i]->point; run++)
            search->problems[run].where =
                record->solvers.count > 1 ? pool_join(pool, where, " ", plan->runs[run].solver.name)
                                          : where;
    }
}

/* Of one trial for each problem. */
static struct width_record judge(const struct search *search, struct trial *trials)
{
    const struct arithmetic *arithmetic = &trials->run.arithmetic;
    struct width_record width = {.bits = (size_t)arithmetic->format.bits,
                                 .precision = pool_text(search->pool, arithmetic->name)};
    for (size_t i = 0; i < search->plan->run_count; i++) {
        const struct trial_record trial = trial_conclude(search->pool, &trials[i]);
        if (!i || trial_is_worse(&trial, &width.worst)) {
            width.worst = trial;
            width.where = search->problems[i].where;
        }
    }
    width.passes = width.worst.error <= search->record->tolerance;
    return width;
}

static bool try_arithmetics(const struct search *search, const struct arithmetic *arithmetics,
                            size_t count, struct width_list *list, struct failure *failure)
{
    const size_t runs = search->plan->run_count;
    struct trial *trials = allocate(count * runs, sizeof *trials);
    struct task **tasks = allocate(count * runs, sizeof(struct task *));
    for (size_t i = 0; i < count * runs; i++) {
        const struct planned_run run =
            run_in(&search->plan->runs[i % runs], &arithmetics[i / runs]);
        trials[i] = trial_of(search->plan, &run, search->problems[i % runs].reference, false);
        tasks[i] = &trials[i].task;
    }
    const bool done = course_do(search->course, tasks, count * runs, failure);
    for (size_t i = 0; done && i < count; i++) {
        const struct width_record width = judge(search, &trials[i * runs]);
        widths_insert(search->pool, list, &width);
    }
    for (size_t i = 0; i < count * runs; i++)
        vector_free(&trials[i].quantities);
    free(trials);
    free(tasks);
    return done;
}

static bool width_parse(const struct search *search, size_t bits, struct arithmetic *arithmetic,
                        struct failure *failure)
{
    const char *name = pool_format(search->pool, "bits:%zu:%s", bits, search->record->rounding);
    return arithmetic_parse(arithmetic, name, failure);
}

static struct width_batch coming_widths(const struct search *search)
{
    return widths_next(&search->record->curve, search->record->tolerance,
                       (size_t)search->plan->runs->arithmetic.format.bits);
}

/* What is left of the search: the batch, and further widths near it. The first batch is only a
 * probe, and comes after the references. */
static bool expect_widths(const struct search *search, struct width_batch batch,
                          struct failure *failure)
{
    const size_t tried = search->record->curve.count;
    const size_t left = larger(batch.count, USUAL_WIDTHS - smaller(tried, USUAL_WIDTHS));
    const size_t likely =
        tried ? batch.bits[0] : smaller(batch.bits[0], widths_guess(search->record->tolerance));
    struct plan solves = *search->plan;
    solves.run_count *= left;
    solves.runs = allocate(solves.run_count, sizeof *solves.runs);
    bool going = true;
    for (size_t i = 0; going && i < left; i++) {
        struct arithmetic arithmetic;
        going = width_parse(search, i < batch.count ? batch.bits[i] : likely, &arithmetic, failure);
        for (size_t run = 0; going && run < search->plan->run_count; run++)
            solves.runs[run * left + i] = run_in(&search->plan->runs[run], &arithmetic);
    }
    going = going && course_expect(search->course, solves, !tried, failure);
    free(solves.runs);
    return going;
}

/* Tries the batch, and whatever that leads to. */
static bool settle(const struct search *search, struct width_batch batch, struct failure *failure)
{
    struct bits_record *record = search->record;
    for (; batch.count; batch = coming_widths(search)) {
        struct arithmetic *arithmetics =
            pool_allocate(search->pool, batch.count, sizeof *arithmetics);
        for (size_t i = 0; i < batch.count; i++)
            if (!width_parse(search, batch.bits[i], &arithmetics[i], failure))
                return false;
        if ((record->curve.count && !expect_widths(search, batch, failure)) ||
            !try_arithmetics(search, arithmetics, batch.count, &record->curve, failure))
            return false;
    }
    record->bits = widths_answer(&record->curve);
    return true;
}

/* A type that is wide enough may still fail. Its width is then tried too, which either moves the
 * answer or shows that the range is at fault. */
static bool find_type(const struct search *search, struct failure *failure)
{
    struct bits_record *record = search->record;
    const size_t widest = (size_t)search->plan->runs->arithmetic.format.bits;
    struct arithmetic type;
    for (size_t i = 0; record->bits && !record->type && standard_type(i, &type); i++) {
        const size_t bits = (size_t)type.format.bits;
        if (bits < record->bits)
            continue;
        if (!try_arithmetics(search, &type, 1, &record->types, failure))
            return false;
        const struct width_record *tried = &record->types.items[record->types.count - 1];
        if (tried->passes)
            record->type = tried->precision;
        else if (bits <= widest && !widths_include(&record->curve, bits) &&
                 !settle(search, (struct width_batch){{bits}, 1}, failure))
            return false;
        if (bits < record->bits)
            record->types.count = 0;
    }
    return true;
}

bool search_bits(struct pool *pool, const struct plan *plan, size_t jobs, struct watcher *watcher,
                 struct bits_record *record, struct failure *failure)
{
    struct course course = course_start(jobs, watcher, 0);
    struct search search = {
        .pool = pool,
        .plan = plan,
        .course = &course,
        .record = record,
        .points = pool_allocate(pool, plan->run_count, sizeof(struct open_point *)),
        .problems = pool_allocate(pool, plan->run_count, sizeof(struct problem))};
    record->rounding = rounding_name(plan->runs->arithmetic.format.rounding);
    record->model.error = NO_NUMBER;
    const struct width_batch first = coming_widths(&search);
    bool done = expect_widths(&search, first, failure) && make_references(&search, failure);
    if (done)
        describe_problems(&search);
    if (done && !record->message)
        done = settle(&search, first, failure) && find_type(&search, failure);
    for (size_t i = 0; i < search.point_count; i++)
        open_point_free(search.points[i]);
    watcher->end(watcher);
    return done;
}
