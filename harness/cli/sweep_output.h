/* Reporting a sweep, with the runs and the table that the options choose. */
#pragma once

#include "harness/cli/output.h"
#include "harness/store/store.h"
#include "reports/sweep/pivot.h"

/* --rows, --columns, --metric, --digits and --quantity */
extern const struct option table_options[];
/* --case, --precision, --solver and --set, for a command that solves nothing. */
extern const struct option filter_options[];

struct sweep_output {
    struct output output;
    struct table_choice choice;
    const struct arguments *arguments;
};

/* Checks what can be checked without the sweep. */
bool sweep_output_prepare(struct sweep_output *output, const struct arguments *arguments,
                          struct failure *failure);
/* The store is read for the sweep's history, in formats that draw it. */
bool sweep_output_write(const struct sweep_output *output, struct store *store,
                        const struct sweep_record *sweep, struct failure *failure);
