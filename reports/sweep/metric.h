/* The things measured of a run, by the names that tables and CSV give them. */
#pragma once

#include "reports/page.h"
#include "reports/record.h"

enum metric_kind {
    METRIC_VALUE,  /* decimal text, of which none is worse than another */
    METRIC_DIGITS, /* the least is the worst; of the other kinds, the largest */
    METRIC_ERROR,
    METRIC_SECONDS,
    METRIC_COUNT,
};

struct reading {
    const char *text; /* of a value */
    long double number;
};

struct metric {
    const char *name, *title;
    enum metric_kind kind;
    bool of_quantity; /* each quantity has its own; otherwise the run has one */
    int id;
};

/* NULL past the end, or for an unknown name. */
const struct metric *metric_at(size_t index);
const struct metric *metric_find(const char *name);

/* The text is NULL and the number NaN if there is nothing to read. */
struct reading metric_read(const struct metric *metric, const struct run_record *run,
                           size_t quantity);

static inline bool reading_exists(struct reading reading)
{
    return reading.text || !isnan(reading.number);
}

/* Adds the cell for a reading, with "digits" significant digits or, given 0, the usual number. */
struct cell *table_reading(struct table *table, const struct metric *metric,
                           const struct run_record *run, size_t quantity, size_t digits);
/* Adds the cell of a run that has no result. */
struct cell *table_status(struct table *table, const struct run_record *run);
