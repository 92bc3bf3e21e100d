/* The course of an explanation. */
#include "harness/explain/inquiry.h"

#include "harness/explain/course.h"
#include "harness/explain/diagnosis.h"
#include "harness/explain/remedies.h"
#include "harness/explain/trial.h"
#include "harness/plan/budget.h"
#include "reports/record_json.h"

enum {
    HIDDEN_BY_NORMS = 100,
    EXACT_SOLVES = 4, /* as long as two experiments and a diagnosis take */
    ENOUGH_DIGITS = 6 /* wider types are tried until one gives these */
};

/* Its task makes the diagnosis. */
struct inquiry {
    struct task task;
    struct pool *pool;
    const struct plan *plan;
    struct course *course;
    const struct planned_run *run;
    const struct planned_run *ours; /* the run itself, or what stands in for a user's solver */
    struct open_point *point;
    struct explanation *explanation;
};

static void send_diagnosis(const struct task *task, FILE *stream)
{
    const struct inquiry *inquiry = (const struct inquiry *)task;
    struct diagnosis_record record =
        diagnose(inquiry->pool, inquiry->ours, &inquiry->plan->study->repetition,
                 &inquiry->point->reference);
    const struct codec document = {.object = json_object()};
    code_diagnosis(document, &record);
    text_send(stream, document_text(inquiry->pool, document.object));
}

static bool receive_diagnosis(struct task *task, FILE *stream)
{
    const struct inquiry *inquiry = (const struct inquiry *)task;
    const char *text = text_receive(inquiry->pool, stream);
    const struct codec document = {.object = text ? json_loads(text, 0, NULL) : NULL,
                                   .pool = inquiry->pool};
    code_diagnosis(document, &inquiry->explanation->diagnosis);
    json_decref(document.object);
    return text;
}

/* Keeps a copy that outlives the run's and the point's own pools. */
static void keep_record(const struct inquiry *inquiry, const struct run_record *record)
{
    struct pool *pool = inquiry->pool;
    struct point_record *point = pool_allocate(pool, 1, sizeof *point);
    struct run_record *kept = &inquiry->explanation->run;
    point_decode(pool, point_encode(pool, record->point), point);
    *kept = run_record_blank(pool, point);
    result_decode(pool, result_encode(pool, record), kept);
    kept->seconds = record->seconds;
}

/* The run itself, made and measured as in a sweep. */
static bool make_run(const struct inquiry *inquiry, struct failure *failure)
{
    struct open_run *run = open_run_new(inquiry->plan, inquiry->run, inquiry->point);
    bool made = true;
    if (run->tally.trouble.status == STATUS_OK) {
        struct repeat_task *repeat = repeat_task_new(run);
        made = course_do(inquiry->course, (struct task *[]){&repeat->task}, 1, failure);
        if (made)
            repeat_task_conclude(repeat);
        repeat_task_free(repeat);
    }
    if (made && tally_is_measurable(&run->tally, &inquiry->point->reference))
        made = course_do(inquiry->course, (struct task *[]){&run->task}, 1, failure);
    if (made) {
        open_run_conclude(run);
        keep_record(inquiry, &run->record);
    }
    open_run_free(run);
    return made;
}

/* The run's quantities against others. Its record holds them to more digits than it has. */
static struct trial_record run_against(const struct inquiry *inquiry, const struct vector *others)
{
    const struct run_record *run = &inquiry->explanation->run;
    const struct reference *reference = &inquiry->point->reference;
    if (!run_is_ok(run))
        return trial_failed(run->status, run->message);
    if (!others->re)
        return trial_failed(STATUS_NONE, NULL);
    struct vector values = vector_new(others->count, reference->quantities.bits, false);
    for (size_t i = 0; i < values.count; i++)
        mpfr_set_str(values.re + i, run->quantities[i].value, 10, MPFR_RNDN);
    const struct trial_record record =
        trial_compare(inquiry->pool, inquiry->run->point, reference, &values, others);
    vector_free(&values);
    return record;
}

static void note_remedy(const struct inquiry *inquiry, const struct remedy *remedy,
                        struct trial *trial)
{
    struct explanation *explanation = inquiry->explanation;
    struct remedy_record *record =
        POOL_APPEND(inquiry->pool, explanation->remedies, explanation->remedy_count);
    *record =
        (struct remedy_record){.remedy = remedy->name,
                               .options = remedy->options,
                               .replay = plan_replay(inquiry->pool, inquiry->plan, &trial->run),
                               .result = trial_conclude(inquiry->pool, trial)};
    record->gain = record->result.digits - fmaxl(explanation->total.digits, 0);
}

/* A user's solver can be wrong in ways that no norm of its answer shows, such as the sign. And a
 * file's quantities are two norms, which may have digits that most of its unknowns lack. */
static bool judges_whole(const struct inquiry *inquiry)
{
    const struct run_record *run = &inquiry->explanation->run;
    const size_t worst = run_worst_quantity(run);
    if (run->point->kind == PROBLEM_MODAL || worst == run->point->quantity_count)
        return false;
    return inquiry->run->outside ||
           (inquiry->run->point->model &&
            run->forward_error > HIDDEN_BY_NORMS * run->quantities[worst].rounding_error);
}

static struct trial trial_for(const struct inquiry *inquiry, const struct planned_run *run,
                              bool exactly)
{
    struct trial trial = trial_of(inquiry->plan, run, &inquiry->point->reference, exactly);
    trial.whole = judges_whole(inquiry);
    return trial;
}

/* Whether still more bits are needed, and can be expected to help. */
static bool wants_more(const struct explanation *explanation, const struct arithmetic *tried)
{
    const struct diagnosis_record *diagnosis = &explanation->diagnosis;
    const struct trial_record *last = &explanation->remedies[explanation->remedy_count - 1].result;
    if (!trial_is_ok(last))
        return !diagnosis->growth.at || !isnan(diagnosis->growth.value);
    const long double expected =
        largest_in(&diagnosis->sensitivities) * format_unit_roundoff(&tried->format);
    return last->digits < ENOUGH_DIGITS && !(expected < last->error / 1000);
}

/* From the remedy that was tried last, which widened the run. */
static bool widen_until_enough(const struct inquiry *inquiry, struct remedy remedy,
                               struct failure *failure)
{
    while (wants_more(inquiry->explanation, &remedy.run.arithmetic) &&
           remedy_wider(inquiry->pool, inquiry->plan, &remedy.run, &remedy)) {
        struct trial trial = trial_for(inquiry, &remedy.run, false);
        if (!course_do(inquiry->course, (struct task *[]){&trial.task}, 1, failure))
            return false;
        note_remedy(inquiry, &remedy, &trial);
    }
    return true;
}

/* Our solver in place of a user's, the changes that apply, and last a wider type if "widened". */
static size_t first_remedies(struct pool *pool, const struct plan *plan,
                             const struct planned_run *run, struct remedy remedies[MOST_REMEDIES],
                             bool *widened)
{
    size_t count = 0;
    if (run->outside)
        remedies[count++] = remedy_of_ours(pool, plan, run);
    const struct planned_run *ours = run->outside ? &remedies->run : run;
    count += remedies_for(pool, plan, ours, remedies + count);
    *widened = remedy_wider(pool, plan, ours, &remedies[count]);
    return count + *widened;
}

static bool experiment(struct inquiry *inquiry, struct failure *failure)
{
    struct explanation *explanation = inquiry->explanation;
    struct remedy remedies[MOST_REMEDIES];
    bool widened = false;
    const size_t count =
        first_remedies(inquiry->pool, inquiry->plan, inquiry->run, remedies, &widened);
    const struct planned_run stored = run_formed_exactly(inquiry->plan, inquiry->ours);
    struct trial formed = trial_for(inquiry, inquiry->ours, true);
    struct trial rounded = trial_for(inquiry, &stored, true);
    struct trial trials[MOST_REMEDIES] = {0};
    struct task *tasks[3 + MOST_REMEDIES] = {&inquiry->task, &formed.task, &rounded.task};
    for (size_t i = 0; i < count; i++) {
        trials[i] = trial_for(inquiry, &remedies[i].run, false);
        tasks[3 + i] = &trials[i].task;
    }
    const bool done = course_do(inquiry->course, tasks, 3 + count, failure);
    if (done) {
        explanation->stages[EXPERIMENT_SOLVER] = run_against(inquiry, &formed.quantities);
        /* Over all unknowns, the solver's error is at least what the system's does not explain. */
        trial_include_whole(&explanation->stages[EXPERIMENT_SOLVER],
                            explanation->run.forward_error - formed.forward_error);
        explanation->stages[EXPERIMENT_ASSEMBLY] = trial_conclude(inquiry->pool, &formed);
        explanation->stages[EXPERIMENT_STORAGE] = trial_conclude(inquiry->pool, &rounded);
    }
    for (size_t i = 0; i < count; i++) {
        if (done)
            note_remedy(inquiry, &remedies[i], &trials[i]);
        vector_free(&trials[i].quantities);
    }
    vector_free(&formed.quantities);
    vector_free(&rounded.quantities);
    return done && (!widened || widen_until_enough(inquiry, remedies[count - 1], failure));
}

static bool explain_run(struct inquiry *inquiry, struct failure *failure)
{
    struct explanation *explanation = inquiry->explanation;
    const struct reference *reference = &inquiry->point->reference;
    if (!make_run(inquiry, failure))
        return false;
    explanation->total = run_against(inquiry, &reference->quantities);
    if (judges_whole(inquiry))
        trial_include_whole(&explanation->total, explanation->run.forward_error);
    explanation->diagnosis = diagnosis_blank();
    for (enum experiment i = 0; i < EXPERIMENT_COUNT; i++)
        explanation->stages[i] = trial_failed(STATUS_NONE, NULL);
    if (explanation->run.status == STATUS_UNSUPPORTED)
        return true;
    if (reference->ending.status == STATUS_OK)
        return experiment(inquiry, failure);
    explanation->diagnosis =
        diagnose(inquiry->pool, inquiry->ours, &inquiry->plan->study->repetition, reference);
    return true;
}

/* Still wider types may follow these. */
static bool expect_solves(struct pool *pool, struct course *course, const struct plan *plan,
                          struct failure *failure)
{
    struct plan solves = {plan->study, .reference_bits = plan->reference_bits};
    size_t points = 0;
    for (const struct planned_run *run = plan->runs; run < plan->runs + plan->run_count; run++) {
        struct remedy remedies[MOST_REMEDIES];
        const size_t count = first_remedies(pool, plan, run, remedies, &(bool){false});
        *POOL_APPEND(pool, solves.runs, solves.run_count) = *run;
        for (size_t i = 0; i < count; i++)
            *POOL_APPEND(pool, solves.runs, solves.run_count) = remedies[i].run;
        points += run == plan->runs || run->point != run[-1].point;
    }
    return course_expect(course, solves, 1 + EXACT_SOLVES * plan->run_count / larger(points, 1),
                         failure);
}

bool explain_plan(struct pool *pool, const struct plan *plan, size_t jobs, struct watcher *watcher,
                  struct explain_record *record, struct failure *failure)
{
    struct course course = course_start(jobs, watcher, plan->run_count > 1 ? plan->run_count : 0);
    record->runs = pool_allocate(pool, plan->run_count, sizeof *record->runs);
    bool going = expect_solves(pool, &course, plan, failure);
    while (going && record->run_count < plan->run_count) {
        const struct planned_run *run = &plan->runs[record->run_count];
        struct open_point *point = open_point_new(plan, run);
        going = course_do(&course, (struct task *[]){&point->task}, 1, failure);
        reference_unpack(&point->reference);
        for (; going && record->run_count < plan->run_count && run->point == point->point; run++) {
            const struct planned_run ours =
                run->outside ? remedy_of_ours(pool, plan, run).run : *run;
            struct inquiry inquiry = {
                .task = {send_diagnosis, receive_diagnosis,
                         .bytes = budget_reference(run->point, plan->reference_bits)},
                .pool = pool,
                .plan = plan,
                .course = &course,
                .run = run,
                .ours = &ours,
                .point = point,
                .explanation = &record->runs[record->run_count++]};
            going = explain_run(&inquiry, failure);
            if (going)
                watcher->step(watcher, &inquiry.explanation->run);
        }
        open_point_free(point);
    }
    watcher->end(watcher);
    return going;
}
