/* Where a command's report goes, and in which format. */
#pragma once

#include "harness/cli/command.h"
#include "reports/report.h"

extern const struct option output_options[];

struct output {
    const struct report_format *format;
    const char *path; /* NULL for standard output */
};

/* Checks the options, so that a long computation does not end in a usage error. */
bool output_prepare(struct output *output, const struct arguments *arguments,
                    struct failure *failure);
/* A file is replaced only once the whole report has been written. */
bool output_write(const struct output *output, const struct report *report,
                  struct failure *failure);

/* Whether the file is an SQLite database, of any program. */
bool is_database(const char *path);
