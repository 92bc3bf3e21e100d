/* Choosing an instruction set at run time. */
#include "precision/processor.h"

#include <stdlib.h>
#include <strings.h>

#ifdef __x86_64__
#define SUPPORTS(feature) __builtin_cpu_supports(feature)
#else
#define SUPPORTS(feature) false
#endif

enum isa working_isa;

bool processor_fuses(void)
{
#ifdef __x86_64__
    return SUPPORTS("fma");
#else
    return true;
#endif
}

bool processor_has_ifma(void)
{
    return SUPPORTS("avx512ifma");
}

bool processor_has(enum isa isa)
{
    const bool avx2 = SUPPORTS("avx2") && SUPPORTS("fma");
    if (isa == ISA_AVX512)
        return avx2 && SUPPORTS("avx512f") && SUPPORTS("avx512dq") && SUPPORTS("avx512cd");
    return isa == ISA_GENERIC || avx2;
}

const char *isa_name(enum isa isa)
{
    static const char *const names[ISA_COUNT] = {"generic", "avx2", "avx512"};
    return names[isa];
}

__attribute__((constructor)) static void choose_widest(void)
{
#ifdef __x86_64__
    __builtin_cpu_init();
#endif
    for (enum isa isa = ISA_GENERIC; isa < ISA_COUNT && processor_has(isa); isa++)
        working_isa = isa;
}

bool isa_from_environment(struct failure *failure)
{
    const char *name = getenv("PRECSWEEP_ISA");
    if (!name || !*name)
        return true;
    enum isa isa = ISA_GENERIC;
    while (isa < ISA_COUNT && strcasecmp(name, isa_name(isa)) != 0)
        isa++;
    if (isa == ISA_COUNT)
        return REFUSE(
            failure,
            "PRECSWEEP_ISA: unknown instruction set '%s'; choose from generic, avx2, avx512", name);
    if (!processor_has(isa))
        return REFUSE(failure, "PRECSWEEP_ISA: this processor lacks %s", isa_name(isa));
    working_isa = isa;
    return true;
}
