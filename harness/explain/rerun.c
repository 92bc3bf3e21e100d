/* Making and judging a kernel's reruns. */
#include "harness/explain/rerun.h"

#include "harness/explain/trial.h"
#include "harness/measure/measure.h"

enum {
    PATIENCE = 100 /* times the time-out: a run with twins is that much slower */
};

static void work(const struct task *task, FILE *stream)
{
    const struct rerun *rerun = (const struct rerun *)task;
    const struct examination *examination = rerun->examination;
    const struct kernel_request request = {examination->point->kernel, &examination->arithmetic,
                                           .trace = rerun->trace};
    struct kernel_result result;
    if (rerun->trace.bits && !freopen("/dev/null", "w", stdout))
        return;
    kernel_execute(examination->pool, &request, &result);
    kernel_result_write(&result, stream);
}

static bool receive(struct task *task, FILE *stream)
{
    struct rerun *rerun = (struct rerun *)task;
    return kernel_result_read(rerun->examination->pool, &rerun->result, stream);
}

struct rerun rerun_of(const struct examination *examination, struct trace trace)
{
    const double timeout = examination->point->kernel->timeout * (trace.bits ? PATIENCE : 1);
    return (struct rerun){{work, receive, .timeout = timeout}, examination, .trace = trace};
}

bool reruns_make(const struct examination *examination, struct rerun *reruns, size_t count,
                 struct failure *failure)
{
    struct task **tasks = pool_allocate(examination->pool, count, sizeof(struct task *));
    for (size_t i = 0; i < count; i++)
        tasks[i] = &reruns[i].task;
    const bool made = course_attempt(examination->course, tasks, count, failure);
    for (size_t i = 0; i < count; i++)
        if (!made || reruns[i].task.ending.status != STATUS_OK) {
            kernel_result_free(&reruns[i].result);
            reruns[i].result = (struct kernel_result){.ending = reruns[i].task.ending};
        }
    return made;
}

struct trial_record rerun_measure(const struct examination *examination,
                                  const struct kernel_result *result)
{
    struct pool *pool = examination->pool;
    if (result->ending.status != STATUS_OK)
        return trial_failed(result->ending.status,
                            ending_text(pool, examination->point, &result->ending));
    struct vector quantities =
        point_evaluate(examination->point, &examination->reference->equations,
                       &(struct solution){.values = result->values});
    const struct trial_record record =
        trial_compare(pool, examination->point, examination->reference, &quantities,
                      &examination->reference->quantities);
    vector_free(&quantities);
    return record;
}

struct trial_record rerun_judge(const struct examination *examination, struct kernel_result *result)
{
    const struct trial_record record = rerun_measure(examination, result);
    kernel_result_free(result);
    return record;
}
