/* Work done in fresh processes, several at a time. A worker never outlives its parent. */
#pragma once

#include <signal.h>
#include <sys/types.h>

#include "base/failure.h"
#include "kernels/system/ending.h"

/* The first member of a structure that says what to do. */
struct task {
    /* In the worker. It writes only once its work is done, since the parent then reads it all. */
    void (*work)(const struct task *task, FILE *stream);
    /* In the parent. False if the stream ends early. */
    bool (*receive)(struct task *task, FILE *stream);
    double timeout;       /* seconds; 0 for none */
    double bytes;         /* of memory, estimated */
    bool cleans_up;       /* so it is asked to stop before it is killed */
    struct ending ending; /* afterwards: "ok", "timeout" or "crashed" */
};

struct workers {
    struct worker *running;
    size_t count, capacity;
    double bytes;
    sigset_t outer_mask;
};

/* The processors that this process may use. */
size_t workers_default_count(void);

/* Between these two, SIGINT, SIGTERM and SIGHUP are noted and do not end the process. Closing kills
 * any worker that is still running. */
void workers_open(struct workers *workers, size_t capacity);
void workers_close(struct workers *workers);

bool workers_start(struct workers *workers, struct task *task, struct failure *failure);
/* Gives the next task to end, or NULL after a second. False after one of those signals. */
bool workers_wait(struct workers *workers, struct task **task, struct failure *failure);
/* What a running task has used so far. */
double workers_cpu_seconds(const struct workers *workers, const struct task *task);

/* Does all the tasks, at most "jobs" at a time. */
bool workers_do(struct task *const *tasks, size_t count, size_t jobs, struct failure *failure);

/* Sending a text, which ends up in the pool; NULL if it does not arrive. */
void text_send(FILE *stream, const char *text);
const char *text_receive(struct pool *pool, FILE *stream);
