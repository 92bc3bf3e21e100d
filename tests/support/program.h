/* Running the program as a user would, in a folder of its own. Texts belong to test_pool. */
#pragma once

#include <jansson.h>

#include "tests/support/test.h"

struct finished {
    int status;
    const char *out, *err;
};

/* A group's set-up and tear-down: make a temporary folder the current one, and remove it. */
int enter_scratch(void **state);
int leave_scratch(void **state);

/* A shell command in which "precsweep" is the program under test. */
struct finished shell(const char *format, ...) PRINTF_LIKE(1, 2);
/* Runs "precsweep ARGUMENTS --format json" and expects this exit status. The result lasts until
 * leave_scratch. */
json_t *precsweep_json(int status, const char *format, ...) PRINTF_LIKE(2, 3);
/* Expects exit status 2, no output, and a message that contains "part". */
void assert_refused(const char *arguments, const char *part);

void write_file(const char *path, const char *text);
const char *read_file(const char *path);

/* A member by its path, such as "runs.0.residual.max". The test fails if there is none. */
json_t *json_at(json_t *root, const char *path);
const char *text_at(json_t *root, const char *path);   /* NULL for null */
long double number_at(json_t *root, const char *path); /* NaN for null; a string is converted */
