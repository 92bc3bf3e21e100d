/* Making and judging trials. */
#include "harness/explain/trial.h"

#include "base/stream.h"
#include "harness/explain/exact.h"
#include "harness/measure/measure.h"
#include "harness/measure/nullspace/singular.h"
#include "harness/plan/budget.h"

static struct answer solve(const struct trial *trial)
{
    if (!trial->exactly)
        return answer_compute(&trial->run, trial->repetition, 0);
    struct answer answer = {0};
    struct equations equations = answer_equations(&trial->run, trial->repetition, 0);
    solve_exactly(&equations, trial->reference->bits, &answer.solution, &answer.ending);
    equations_free(&equations);
    return answer;
}

static void work(const struct task *task, FILE *stream)
{
    const struct trial *trial = (const struct trial *)task;
    struct answer answer = solve(trial);
    answer_remove_motions(trial->reference, &answer.solution);
    struct vector quantities = {0};
    if (answer.ending.status == STATUS_OK)
        quantities =
            point_evaluate(trial->run.point, &trial->reference->equations, &answer.solution);
    const struct vector *truth = &trial->reference->solution.values;
    const long double forward_error =
        trial->whole && answer.ending.status == STATUS_OK
            ? vector_distance(&answer.solution.values, truth) / vector_largest(truth, NULL)
            : NO_NUMBER;
    STREAM_WRITE(stream, &answer.ending, 1);
    STREAM_WRITE(stream, &forward_error, 1);
    vector_write(&quantities, stream);
    vector_free(&quantities);
    answer_free(&answer);
}

static bool receive(struct task *task, FILE *stream)
{
    struct trial *trial = (struct trial *)task;
    return STREAM_READ(stream, &trial->ending, 1) &&
           STREAM_READ(stream, &trial->forward_error, 1) && vector_read(&trial->quantities, stream);
}

struct trial trial_of(const struct plan *plan, const struct planned_run *run,
                      const struct reference *reference, bool exactly)
{
    const struct repetition *repetition = &plan->study->repetition;
    return (struct trial){.task = {work, receive, .timeout = repetition->timeout,
                                   .bytes = exactly ? budget_reference(run->point, reference->bits)
                                                    : budget_repeat(run)},
                          .run = *run,
                          .repetition = repetition,
                          .reference = reference,
                          .exactly = exactly};
}

struct planned_run run_in(const struct planned_run *run, const struct arithmetic *arithmetic)
{
    struct planned_run changed = *run;
    changed.arithmetic = *arithmetic;
    if (!run->assemble)
        changed.assembly = *arithmetic;
    return changed;
}

struct trial_record trial_failed(enum status status, const char *message)
{
    return (struct trial_record){status, message, .error = NO_NUMBER, .digits = NO_NUMBER};
}

struct trial_record trial_compare(struct pool *pool, const struct point *point,
                                  const struct reference *reference, const struct vector *values,
                                  const struct vector *others)
{
    struct trial_record record = trial_failed(STATUS_OK, NULL);
    record.errors =
        (struct numbers){pool_allocate(pool, values->count, sizeof(long double)), values->count};
    NUMBER(moved, reference->quantities.bits);
    for (size_t i = 0; i < values->count; i++) {
        mpfr_sub(moved, reference->quantities.re + i, others->re + i, MPFR_RNDN);
        mpfr_add(moved, moved, values->re + i, MPFR_RNDN);
        const struct deviation deviation = reference_deviation(reference, i, moved);
        record.errors.items[i] = reference_is_zero(reference, i) ? NO_NUMBER : deviation.error;
        if (reference_is_aside(reference, i))
            continue;
        record.digits = fminl(record.digits, deviation.digits);
        if (!record.quantity || deviation.error > record.error) {
            record.error = deviation.error;
            record.quantity = point->quantities[i].name;
        }
    }
    return record;
}

void trial_include_whole(struct trial_record *record, long double forward_error)
{
    if (!record->quantity || !(forward_error > record->error))
        return;
    record->quantity = "the solution";
    record->error = forward_error;
    record->digits = fminl(record->digits, digits_of_error(forward_error));
}

struct trial_record trial_conclude(struct pool *pool, struct trial *trial)
{
    const struct point *point = trial->run.point;
    struct trial_record record =
        trial->ending.status == STATUS_OK
            ? trial_compare(pool, point, trial->reference, &trial->quantities,
                            &trial->reference->quantities)
            : trial_failed(trial->ending.status, ending_text(pool, point, &trial->ending));
    trial_include_whole(&record, trial->forward_error);
    vector_free(&trial->quantities);
    return record;
}

bool standard_type(size_t index, struct arithmetic *type)
{
    static const char *const names[] = {"bfloat16", "half",        "float",
                                        "double",   "long-double", "quad"};
    struct failure failure;
    return index < COUNT_OF(names) && arithmetic_parse(type, names[index], &failure);
}
