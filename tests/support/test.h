/* What every test includes: cmocka, and checks that print their figures. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/text.h"
#include "precision/arithmetic.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

/* Lives as long as the test program. */
extern struct pool test_pool;

#define assert_between(value, least, most)                                                         \
    check_between((long double)(value), (long double)(least), (long double)(most), #value,         \
                  __FILE__, __LINE__)
#define assert_at_most(value, most) assert_between(value, 0, most)
#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)

void check_between(long double value, long double least, long double most, const char *what,
                   const char *file, int line);
/* Runs of blanks and line breaks in the text count as one blank. */
void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);

/* |value - truth| / |truth|, of two decimal texts of any length. */
long double relative_difference(const char *value, const char *truth);
struct arithmetic arithmetic_of(const char *name);

/* A file of the project. */
const char *source_path(const char *relative);
/* An outside file, from the folder "shared" beside the project. Skips the test if it is absent. */
const char *shared_path(const char *relative);
