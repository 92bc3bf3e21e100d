/* The report of a sweep. */
#pragma once

#include "reports/record.h"
#include "reports/report.h"

struct sweep_report {
    struct report report;
    const struct sweep_record *sweep;
};

struct sweep_report sweep_report(const struct sweep_record *sweep);

void sweep_tidy(const struct sweep_record *sweep, struct table *table);
