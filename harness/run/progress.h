/* Progress on standard error: a bar on a terminal, and a plain line now and then in a log. */
#pragma once

#include "reports/record.h"

struct progress {
    size_t done, total;
    double started, shown;
    bool on_terminal;
};

/* A total of 0 shows nothing. */
void progress_start(struct progress *progress, size_t total);
void progress_step(struct progress *progress, const struct run_record *run);
void progress_end(const struct progress *progress);
