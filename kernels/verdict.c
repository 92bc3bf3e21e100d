/* How a computation ended. */
#include "kernels/verdict.h"

bool verdict_set(struct verdict *verdict, enum status status, size_t unknown, const char *format,
                 ...)
{
    *verdict = (struct verdict){.status = status, .unknown = unknown};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(verdict->message, sizeof verdict->message, format, arguments);
    va_end(arguments);
    return false;
}

const char *status_name(enum status status)
{
    static const char *const names[] = {"ok",          "breakdown", "overflow", "not-converged",
                                        "unsupported", "timeout",   "crashed"};
    return names[status];
}
