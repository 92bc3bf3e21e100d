/* What the tests of the built-in cases share. */
#pragma once

#include "cases/case.h"
#include "tests/support/program.h"

/* The points of "slab element=0.3,0.6 penalty=none". "count" may be NULL. */
struct point *points_of(const char *words, size_t *count);
struct equations equations_of(const struct point *point, const char *precision, uint64_t shuffle);

/* A quantity of a run, by name. */
json_t *quantity_of(json_t *sweep, size_t run, const char *name);
json_t *frequency_of(json_t *sweep, size_t run, size_t mode); /* from 1 */

/* That a member of a quantity is within a relative tolerance of a decimal. */
#define assert_near(quantity, member, truth, tolerance)                                            \
    assert_at_most(relative_difference(text_at(quantity, member), truth), tolerance)

/* What a figure printed with 12 digits may be off by. */
#define TWELVE_DIGITS 5e-12L
