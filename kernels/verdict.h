/* How a computation ended. A breakdown in a narrow arithmetic is a result, not a failure. */
#pragma once

#include "base/memory.h"
#include "kernels/pattern.h"

enum status {
    STATUS_OK,
    STATUS_BREAKDOWN,
    STATUS_OVERFLOW,
    STATUS_NOT_CONVERGED,
    STATUS_UNSUPPORTED,
    STATUS_TIMEOUT,
    STATUS_CRASHED,
};

/* A zeroed verdict is "ok". The harness ends the message with " at " and the unknown's name. */
struct verdict {
    enum status status;
    size_t unknown; /* or NO_UNKNOWN */
    char message[240];
};

/* Always false, so that "return verdict_set(...)" reports and leaves. */
bool verdict_set(struct verdict *verdict, enum status status, size_t unknown, const char *format,
                 ...) PRINTF_LIKE(4, 5);
const char *status_name(enum status status);
