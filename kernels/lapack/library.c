/* Loading LAPACK. */
#include "kernels/lapack/library.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static void *library;

bool lapack_supports(const struct arithmetic *arithmetic)
{
    return arithmetic->engine == ENGINE_float || arithmetic->engine == ENGINE_double;
}

bool lapack_open(const struct arithmetic *arithmetic, struct verdict *verdict)
{
    if (!lapack_supports(arithmetic))
        return verdict_set(verdict, STATUS_UNSUPPORTED, NO_UNKNOWN,
                           "LAPACK exists only in float and double");
    static const char *const files[] = {"libopenblas.so.0", "liblapack.so.3"};
    setenv("OPENBLAS_NUM_THREADS", "1", true);
    for (size_t i = 0; i < COUNT_OF(files) && !library; i++)
        library = dlopen(files[i], RTLD_LAZY | RTLD_LOCAL);
    return library || verdict_set(verdict, STATUS_UNSUPPORTED, NO_UNKNOWN,
                                  "LAPACK cannot be loaded: %s", dlerror());
}

static lapack_routine *find_symbol(const char *name)
{
    /* ISO C has no cast from an object pointer to a function pointer. */
    const void *address = dlsym(library, name);
    lapack_routine *routine = NULL;
    memcpy(&routine, &address, sizeof routine);
    return routine;
}

lapack_routine *lapack_find(const char *stem, bool is_complex)
{
    const char *letters = working_arithmetic->engine == ENGINE_float ? "sc" : "dz";
    char name[32];
    snprintf(name, sizeof name, "%c%s_", letters[is_complex], stem);
    lapack_routine *routine = find_symbol(name);
    if (!routine) {
        fprintf(stderr, "precsweep: the LAPACK library has no %s\n", name);
        _Exit(EXIT_SYSTEM);
    }
    return routine;
}

void lapack_describe(char *text, size_t size)
{
    typedef void version_routine(int *major, int *minor, int *patch);
    typedef const char *configuration_routine(void);
    version_routine *version = (version_routine *)find_symbol("ilaver_");
    configuration_routine *openblas = (configuration_routine *)find_symbol("openblas_get_config");
    int parts[3] = {0};
    if (version)
        version(&parts[0], &parts[1], &parts[2]);
    snprintf(text, size, "LAPACK %d.%d.%d%s%s", parts[0], parts[1], parts[2],
             openblas ? " in " : "", openblas ? openblas() : "");
}
