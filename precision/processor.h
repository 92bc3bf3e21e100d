/* What the processor can do, and which of its instruction sets the kernels use. */
#pragma once

#include "base/failure.h"

enum isa {
    ISA_GENERIC,
    ISA_AVX2,
    ISA_AVX512,
    ISA_COUNT
};

bool processor_fuses(void);
bool processor_has_ifma(void);
bool processor_has(enum isa isa);
const char *isa_name(enum isa isa);

/* The widest that the processor has, unless it has been set. It changes no result. */
extern enum isa working_isa;
/* Sets it from PRECSWEEP_ISA, if that is there. */
bool isa_from_environment(struct failure *failure);
