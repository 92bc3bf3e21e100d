/* The course of a kernel's explanation: the run, the run with shadows, a rerun for each line, and
 * the reruns that check the claim. */
#include "harness/explain/lines.h"

#include <stdlib.h>
#include <string.h>

#include "harness/explain/claim.h"
#include "harness/explain/trial.h"
#include "harness/measure/measure.h"

enum {
    LONGEST_SOURCE = 48
};

/* The value that overflowed, or that of the worst quantity; NO_UNKNOWN after a breakdown. */
static size_t worst_value(const struct examination *examination, const struct kernel_result *result)
{
    const struct point *point = examination->point;
    if (result->ending.status != STATUS_OK)
        return result->ending.unknown;
    size_t quantity = 0;
    while (point->quantities[quantity].name != examination->explanation->run.quantity)
        quantity++;
    return kernel_value_of(point->kernel, quantity, &result->values,
                           &examination->reference->equations.outputs);
}

static bool same_bits(const struct kernel_result *a, const struct kernel_result *b)
{
    bool same = a->ending.status == b->ending.status;
    for (size_t i = 0; same && a->ending.status == STATUS_OK && i < a->values.count; i++)
        same = mpfr_equal_p(a->values.re + i, b->values.re + i);
    return same;
}

static const char *source_of(struct pool *pool, struct site site)
{
    FILE *stream = fopen(site.file, "r");
    char *line = NULL;
    size_t capacity = 0;
    int number = 0;
    while (stream && number < site.line && getline(&line, &capacity, stream) > 0)
        number++;
    const char *text = NULL;
    if (line && number == site.line) {
        const char *start = line + strspn(line, " \t");
        const size_t length = strcspn(start, "\r\n");
        text =
            text_printable(pool, pool_format(pool, "%.*s%s", (int)smaller(length, LONGEST_SOURCE),
                                             start, length > LONGEST_SOURCE ? "..." : ""));
    }
    if (stream)
        fclose(stream);
    free(line);
    return text;
}

static int by_suspicion(const void *a, const void *b)
{
    const struct line_record *x = a;
    const struct line_record *y = b;
    if (x->digits_lost != y->digits_lost)
        return x->digits_lost < y->digits_lost ? 1 : -1;
    return (x->operations < y->operations) - (x->operations > y->operations);
}

static int by_place(const void *a, const void *b)
{
    const struct line_record *x = a;
    const struct line_record *y = b;
    const int files = strcmp(x->file, y->file);
    return files ? files : (x->line > y->line) - (x->line < y->line);
}

static void note_lines(const struct examination *examination, const struct trace *trace)
{
    struct kernel_explanation *explanation = examination->explanation;
    explanation->lines =
        pool_allocate(examination->pool, trace->line_count, sizeof(struct line_record));
    for (const struct traced_line *line = trace->lines; line < trace->lines + trace->line_count;
         line++)
        if (line->operations || line->differing_tests)
            explanation->lines[explanation->line_count++] = (struct line_record){
                .file = line->site.file,
                .text = source_of(examination->pool, line->site),
                .line = (size_t)line->site.line,
                .operations = line->operations,
                .differing_tests = line->differing_tests,
                .digits_lost =
                    explanation->followed ? (long double)line->lost_bits * log10l(2) : NO_NUMBER,
                .alone = trial_failed(STATUS_NONE, NULL)};
}

static bool follow(const struct examination *examination, const struct kernel_result *run,
                   struct failure *failure)
{
    struct kernel_explanation *explanation = examination->explanation;
    const struct trace shadows = {examination->reference->quantities.bits,
                                  .followed = worst_value(examination, run)};
    struct rerun traced = rerun_of(examination, shadows);
    if (!reruns_make(examination, &traced, 1, failure))
        return false;
    explanation->shadow_bits = (size_t)shadows.bits;
    explanation->is_retraced = same_bits(run, &traced.result);
    if (shadows.followed != NO_UNKNOWN)
        explanation->followed =
            kernel_name_value(examination->pool, examination->point, shadows.followed);
    if (status_is_accident(traced.result.ending.status))
        explanation->obstacle =
            pool_format(examination->pool, "with shadows, %s", traced.result.ending.message);
    note_lines(examination, &traced.result.trace);
    kernel_result_free(&traced.result);
    const bool has_loss = digits_lost_by(explanation, &explanation->run) >= 1;
    if (explanation->followed)
        qsort(explanation->lines, explanation->line_count, sizeof(struct line_record),
              by_suspicion);
    if (has_loss && !try_lines_alone(examination, failure))
        return false;
    qsort(explanation->lines, explanation->line_count, sizeof(struct line_record), by_place);
    return !has_loss || claim_and_check(examination, failure);
}

static bool examine(const struct examination *examination, struct failure *failure)
{
    struct pool *pool = examination->pool;
    struct kernel_explanation *explanation = examination->explanation;
    const struct point *point = examination->point;
    const char *objection = arithmetic_objection(&examination->arithmetic);
    const char *no_reference = ending_text(pool, point, &examination->reference->ending);
    *explanation = (struct kernel_explanation){
        .name = point->name,
        .precision = pool_text(pool, examination->arithmetic.name),
        .unit_roundoff = format_unit_roundoff(&examination->arithmetic.format),
        .run = trial_failed(objection ? STATUS_UNSUPPORTED : STATUS_NONE, objection),
        .obstacle =
            no_reference ? pool_format(pool, "it has no reference (%s)", no_reference) : objection};
    for (size_t i = 0; i < point->definition->parameter_count; i++)
        settings_add(pool, &explanation->parameters, point->definition->parameters[i].name,
                     point->values[i]);
    if (explanation->obstacle)
        return true;
    struct rerun run = rerun_of(examination, (struct trace){0});
    if (!reruns_make(examination, &run, 1, failure))
        return false;
    explanation->run = rerun_measure(examination, &run.result);
    if (status_is_accident(explanation->run.status))
        explanation->obstacle = explanation->run.message;
    else if (trial_is_ok(&explanation->run) && !explanation->run.quantity)
        explanation->obstacle = "every quantity is zero, and so has no digits to lose";
    const bool done = explanation->obstacle || follow(examination, &run.result, failure);
    kernel_result_free(&run.result);
    return done;
}

bool explain_kernels(struct pool *pool, const struct plan *plan, size_t jobs,
                     struct watcher *watcher, struct lines_record *record, struct failure *failure)
{
    for (size_t i = 0; i < plan->run_count; i++)
        if (!plan->runs[i].point->kernel)
            return REFUSE(failure, "kernels are explained apart from other problems, such as %s",
                          plan->runs[i].point->name);
    record->runs = pool_allocate(pool, plan->run_count, sizeof *record->runs);
    struct course course = course_start(jobs, watcher, 0);
    bool going = true;
    while (going && record->run_count < plan->run_count) {
        const struct planned_run *run = &plan->runs[record->run_count];
        struct open_point *point = open_point_new(plan, run);
        going = course_attempt(&course, (struct task *[]){&point->task}, 1, failure);
        open_point_conclude(point);
        for (; going && record->run_count < plan->run_count && run->point == point->point; run++) {
            struct examination examination = {pool,
                                              &course,
                                              run->point,
                                              &point->reference,
                                              run->arithmetic,
                                              &record->runs[record->run_count++]};
            examination.arithmetic.seed = plan->study->repetition.seed;
            going = examine(&examination, failure);
        }
        open_point_free(point);
    }
    watcher->end(watcher);
    return going;
}
