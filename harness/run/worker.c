/* Forking, watching and reaping workers. */
#include "harness/run/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/family.h"
#include "base/parallel.h"
#include "base/stream.h"

enum {
    PIPE_BYTES = 1 << 20,
    GRACE = 10000 /* milliseconds in which a worker may clean up */
};

struct worker {
    struct task *task;
    pid_t pid;
    FILE *stream;
    double deadline;
};

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};

size_t workers_default_count(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (size_t)CPU_COUNT(&allowed) : 1;
}

static volatile sig_atomic_t stop_signal;

static void note_signal(int number)
{
    stop_signal = number;
}

/* A signal that was being ignored, as under nohup, stays ignored. */
static void handle_stop_signals(void (*handler)(int))
{
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++) {
        struct sigaction before;
        if (sigaction(stop_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(stop_signals[i], &(struct sigaction){.sa_handler = handler}, NULL);
    }
}

void workers_open(struct workers *workers, size_t capacity)
{
    *workers = (struct workers){.running = allocate(capacity, sizeof(struct worker)),
                                .capacity = capacity};
    heap_prepare_to_fork();
    /* The signals are let in only while waiting, so none can slip in just before a wait. */
    sigset_t blocked;
    sigemptyset(&blocked);
    for (size_t i = 0; i < COUNT_OF(stop_signals); i++)
        sigaddset(&blocked, stop_signals[i]);
    sigprocmask(SIG_BLOCK, &blocked, &workers->outer_mask);
    handle_stop_signals(note_signal);
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, there would be no exit status to read */
}

/* Takes a worker off the list once its process has ended, and returns its wait status. */
static int reap(struct workers *workers, struct worker *worker)
{
    int status = 0;
    fclose(worker->stream);
    waitpid(worker->pid, &status, 0);
    workers->bytes -= worker->task->bytes;
    *worker = workers->running[--workers->count];
    return status;
}

/* Its pipe stirs once it has ended, or has cleaned up and begun to answer. */
static void stop(const struct worker *worker)
{
    if (worker->task->cleans_up && kill(worker->pid, SIGTERM) == 0)
        poll(&(struct pollfd){.fd = fileno(worker->stream), .events = POLLIN}, 1, GRACE);
    kill(worker->pid, SIGKILL);
}

void workers_close(struct workers *workers)
{
    for (size_t i = 0; i < workers->count; i++)
        stop(&workers->running[i]);
    while (workers->count)
        reap(workers, workers->running);
    free(workers->running);
    parallel_allow(1);
    sigprocmask(SIG_SETMASK, &workers->outer_mask, NULL);
    handle_stop_signals(SIG_DFL);
}

static _Noreturn void be_worker(const struct workers *workers, const struct task *task,
                                int pipe_end, pid_t parent)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    handle_stop_signals(SIG_DFL);
    sigprocmask(SIG_SETMASK, &workers->outer_mask, NULL);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* what a library prints must not end up in a report */
    FILE *stream = fdopen(pipe_end, "w");
    if (getppid() != parent || !stream)
        _Exit(EXIT_SYSTEM);
    heap_take_huge_pages();
    task->work(task, stream);
    _Exit(fclose(stream) == 0 ? EXIT_DONE : EXIT_SYSTEM);
}

bool workers_start(struct workers *workers, struct task *task, struct failure *failure)
{
    int ends[2];
    if (pipe(ends) != 0)
        return FAIL(failure, EXIT_SYSTEM, "cannot start a worker: %s", strerror(errno));
    fcntl(ends[0], F_SETPIPE_SZ, PIPE_BYTES);
    FILE *stream = fdopen(ends[0], "r");
    const pid_t parent = getpid();
    parallel_allow(1);
    const pid_t pid = stream ? fork() : -1;
    if (pid == 0)
        be_worker(workers, task, ends[1], parent);
    failure_set(failure, EXIT_SYSTEM, "cannot start a worker: %s", strerror(errno));
    close(ends[1]);
    if (pid < 0) {
        stream ? fclose(stream) : close(ends[0]);
        return false;
    }
    workers->running[workers->count++] = (struct worker){
        task, pid, stream, task->timeout > 0 ? wall_seconds() + task->timeout : HUGE_VAL};
    workers->bytes += task->bytes;
    return true;
}

static struct task *collect(struct workers *workers, struct worker *worker)
{
    struct task *task = worker->task;
    const bool received = task->receive(task, worker->stream);
    const int status = reap(workers, worker);
    task->ending = (struct ending){0};
    if (WIFSIGNALED(status))
        ending_set(&task->ending, STATUS_CRASHED, NO_UNKNOWN, "the worker died of signal %d (%s)",
                   WTERMSIG(status), strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) || !received)
        ending_set(&task->ending, STATUS_CRASHED, NO_UNKNOWN,
                   "the worker ended early, with status %d", WEXITSTATUS(status));
    return task;
}

static struct task *expire(struct workers *workers, struct worker *worker)
{
    struct task *task = worker->task;
    stop(worker);
    reap(workers, worker);
    ending_set(&task->ending, STATUS_TIMEOUT, NO_UNKNOWN, "no answer within %g s (see --timeout)",
               task->timeout);
    return task;
}

/* Waits for at most a second. */
static struct task *look(struct workers *workers)
{
    struct pollfd watched[larger(workers->count, 1)];
    struct worker *most_urgent = workers->running;
    for (size_t i = 0; i < workers->count; i++) {
        watched[i] = (struct pollfd){.fd = fileno(workers->running[i].stream), .events = POLLIN};
        if (workers->running[i].deadline < most_urgent->deadline)
            most_urgent = &workers->running[i];
    }
    const double left = most_urgent->deadline - wall_seconds();
    const struct timespec patience = {.tv_nsec = (long)(1e9 * fmax(0, fmin(left, 0.999)))};
    ppoll(watched, workers->count, &patience, &workers->outer_mask);
    if (left <= 0 && !watched[most_urgent - workers->running].revents)
        return expire(workers, most_urgent);
    for (size_t i = 0; i < workers->count; i++)
        if (watched[i].revents)
            return collect(workers, &workers->running[i]);
    return NULL;
}

bool workers_wait(struct workers *workers, struct task **task, struct failure *failure)
{
    /* Nothing more can start now, so the places that are left go to those that run, as threads. */
    parallel_allow(workers->capacity / larger(workers->count, 1));
    *task = stop_signal ? NULL : look(workers);
    /* Ctrl-C reaches the workers too, and their end must not be taken for a crash. */
    ppoll(NULL, 0, &(struct timespec){0}, &workers->outer_mask);
    return !stop_signal || FAIL(failure, EXIT_SYSTEM, "stopped by signal %d (%s)", stop_signal,
                                strsignal(stop_signal));
}

double workers_cpu_seconds(const struct workers *workers, const struct task *task)
{
    for (size_t i = 0; i < workers->count; i++)
        if (workers->running[i].task == task)
            return family_cpu_seconds(workers->running[i].pid);
    return 0;
}

bool workers_do(struct task *const *tasks, size_t count, size_t jobs, struct failure *failure)
{
    struct workers workers;
    workers_open(&workers, jobs);
    bool going = true;
    for (size_t next = 0; going && (next < count || workers.count);)
        going = next < count && workers.count < jobs
                    ? workers_start(&workers, tasks[next++], failure)
                    : workers_wait(&workers, &(struct task *){NULL}, failure);
    workers_close(&workers);
    return going;
}

void text_send(FILE *stream, const char *text)
{
    const size_t length = strlen(text);
    STREAM_WRITE(stream, &length, 1);
    STREAM_WRITE(stream, text, length);
}

const char *text_receive(struct pool *pool, FILE *stream)
{
    size_t length = 0;
    if (!STREAM_READ(stream, &length, 1))
        return NULL;
    char *text = pool_allocate(pool, length + 1, 1);
    return STREAM_READ(stream, text, length) ? text : NULL;
}
