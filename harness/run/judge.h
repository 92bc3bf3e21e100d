/* The exit status of a sweep. */
#pragma once

#include "base/failure.h"
#include "reports/record.h"

bool run_has_crashed(const struct run_record *run);
size_t sweep_count(const struct sweep_record *sweep, bool (*holds)(const struct run_record *run));

/* False if a run crashed, did not repeat, or missed an expectation. */
bool sweep_judge(const struct sweep_record *sweep, struct failure *failure);
