/* Showing progress. */
#include "harness/cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "harness/cli/dry_run.h"

enum {
    BAR_WIDTH = 12,
    USUAL_COLUMNS = 80
};

struct progress {
    struct watcher watcher;
    size_t done, total;
    double started, shown;
    bool on_terminal, has_outlook;
    struct outlook outlook;
};

static const double bar_interval = 0.1;
static const double log_interval = 2;
static const double quiet_interval = 10; /* of a log, at first */

/* ", about 40 s left", or nothing. */
static const char *left_text(struct pool *pool, double left)
{
    return isfinite(left) ? pool_format(pool, ", about %s left", duration_text(pool, fmax(left, 2)))
                          : "";
}

/* Nothing if runs are not counted. */
static const char *count_text(struct pool *pool, const struct progress *progress,
                              const char *before, const char *after)
{
    return progress->total
               ? pool_format(pool, "%s%zu/%zu%s", before, progress->done, progress->total, after)
               : "";
}

static const char *sweep_text(struct pool *pool, const struct progress *progress)
{
    return pool_format(pool, "%.0f s%s", progress->shown - progress->started,
                       progress->has_outlook && progress->done < larger(progress->total, 1)
                           ? left_text(pool, progress->outlook.left)
                           : "");
}

/* Of a run that takes long; otherwise NULL. */
static const char *run_text(struct pool *pool, const struct outlook *outlook, bool briefly)
{
    const struct planned_run *run = outlook->run;
    if (!run || outlook->run_seconds < LONG_TASK_SECONDS)
        return NULL;
    const char *name = outlook->is_reference
                           ? "reference"
                           : pool_join(pool, run->arithmetic.name, " ", run->solver.name);
    name = text_printable(
        pool, briefly ? name : pool_join(pool, planned_point_name(pool, run->point), ": ", name));
    if (!isfinite(outlook->run_left))
        return pool_format(pool, "%s for %s now", name, duration_text(pool, outlook->run_seconds));
    return pool_format(pool, "%s %.0f %% done%s", name,
                       100 * outlook->run_seconds / (outlook->run_seconds + outlook->run_left),
                       briefly ? "" : left_text(pool, outlook->run_left));
}

static void draw_bar(const struct progress *progress)
{
    struct pool pool = {0};
    const double share = progress->has_outlook && isfinite(progress->outlook.left)
                             ? progress->outlook.share
                             : (double)progress->done / (double)larger(progress->total, 1);
    char bar[BAR_WIDTH + 1] = "";
    for (size_t i = 0; i < BAR_WIDTH; i++)
        bar[i] = (double)i + 1 <= BAR_WIDTH * share ? '#' : '.';
    const char *run = run_text(&pool, &progress->outlook, true);
    const char *line =
        pool_format(&pool, "[%s] %s%s%s%s", bar, count_text(&pool, progress, "", " runs, "),
                    sweep_text(&pool, progress), run ? "; " : "", run ? run : "");
    /* A line that wrapped could not be drawn over. */
    struct winsize size = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    fprintf(stderr, "\r%.*s\033[K", (size.ws_col ? size.ws_col : USUAL_COLUMNS) - 1, line);
    pool_clear(&pool);
}

static void start(struct watcher *watcher, size_t total)
{
    struct progress *progress = (struct progress *)watcher;
    const double now = wall_seconds();
    *progress = (struct progress){.watcher = *watcher,
                                  .total = total,
                                  .started = now,
                                  .shown = now,
                                  .on_terminal =
                                      isatty(STDERR_FILENO) && !text_equal(getenv("TERM"), "dumb")};
    if (progress->on_terminal && total)
        draw_bar(progress);
}

static void step(struct watcher *watcher, const struct run_record *run)
{
    struct progress *progress = (struct progress *)watcher;
    const double now = wall_seconds();
    progress->done++;
    if (!progress->total ||
        now - progress->shown < (progress->on_terminal ? bar_interval : log_interval))
        return;
    progress->shown = now;
    if (progress->on_terminal) {
        draw_bar(progress);
        return;
    }
    struct pool pool = {0};
    fprintf(stderr, "%s%s: %s: %s\n", count_text(&pool, progress, "[", "] "),
            sweep_text(&pool, progress), text_printable(&pool, run_name(&pool, run)),
            status_names[run->status]);
    pool_clear(&pool);
}

/* A log gets a line when it has been quiet for a while, and ever more seldom. */
static void tick(struct watcher *watcher, const struct outlook *outlook)
{
    struct progress *progress = (struct progress *)watcher;
    const double now = wall_seconds();
    progress->outlook = *outlook;
    progress->has_outlook = true;
    if (!progress->on_terminal &&
        now - progress->shown < fmax(quiet_interval, (now - progress->started) / 10))
        return;
    progress->shown = now;
    if (progress->on_terminal) {
        draw_bar(progress);
        return;
    }
    struct pool pool = {0};
    const char *run = run_text(&pool, outlook, false);
    fprintf(stderr, "%s%s%s%s\n", count_text(&pool, progress, "[", "] "),
            sweep_text(&pool, progress), run ? ": " : "", run ? run : "");
    pool_clear(&pool);
}

static void end(struct watcher *watcher)
{
    if (((struct progress *)watcher)->on_terminal)
        fputs("\r\033[K", stderr);
}

static void foresee(struct watcher *watcher, const struct forecast *forecast)
{
    if (!forecast_is_long(forecast))
        return;
    end(watcher);
    struct pool pool = {0};
    const struct text_list sentences = forecast_sentences(&pool, forecast);
    for (size_t i = 0; i < sentences.count; i++)
        fprintf(stderr, "%s\n", text_printable(&pool, sentences.items[i]));
    pool_clear(&pool);
}

struct watcher *progress_watcher(struct pool *pool)
{
    struct progress *progress = pool_allocate(pool, 1, sizeof *progress);
    progress->watcher = (struct watcher){start, step, end, foresee, tick};
    return &progress->watcher;
}
