/* Checks and paths for tests. */
#include "tests/support/test.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct pool test_pool;

void check_between(long double value, long double least, long double most, const char *what,
                   const char *file, int line)
{
    if (value >= least && value <= most)
        return;
    print_error("%s is %Lg, not from %Lg to %Lg\n", what, value, least, most);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, bool wanted, const char *file, int line)
{
    char *squeezed = pool_text(&test_pool, text ? text : "");
    char *end = squeezed;
    for (const char *at = squeezed; *at; at++)
        if (!isspace((unsigned char)*at))
            *end++ = *at;
        else if (end == squeezed || end[-1] != ' ')
            *end++ = ' ';
    *end = '\0';
    if (text && (strstr(squeezed, part) || strstr(text, part)) == wanted)
        return;
    print_error("'%s' is %s\n%s\n", part, wanted ? "not in" : "in", text);
    _fail(file, line);
}

long double relative_difference(const char *value, const char *truth)
{
    if (!value || !truth)
        return (long double)NAN;
    const mpfr_prec_t bits = 64 + 4 * (mpfr_prec_t)larger(strlen(value), strlen(truth));
    NUMBER(x, bits);
    NUMBER(y, bits);
    assert_int_equal(mpfr_set_str(x, value, 10, MPFR_RNDN), 0);
    assert_int_equal(mpfr_set_str(y, truth, 10, MPFR_RNDN), 0);
    mpfr_sub(x, x, y, MPFR_RNDN);
    mpfr_div(x, x, y, MPFR_RNDN);
    return fabsl(mpfr_get_ld(x, MPFR_RNDN));
}

struct arithmetic arithmetic_of(const char *name)
{
    struct arithmetic arithmetic;
    struct failure failure;
    if (!arithmetic_parse(&arithmetic, name, &failure))
        fail_msg("%s", failure.message);
    return arithmetic;
}

const char *source_path(const char *relative)
{
    const char *source = getenv("PRECSWEEP_SOURCE");
    return pool_join(&test_pool, source ? source : ".", "/", relative);
}

const char *shared_path(const char *relative)
{
    const char *path = source_path(pool_join(&test_pool, "../shared", "/", relative));
    if (access(path, R_OK) != 0) {
        print_message("skipped: there is no %s\n", path);
        skip();
    }
    return path;
}
