/* What the processor can do. */
#pragma once

#include <stdbool.h>

static inline bool processor_fuses(void)
{
#ifdef __x86_64__
    return __builtin_cpu_supports("fma");
#else
    return true;
#endif
}
