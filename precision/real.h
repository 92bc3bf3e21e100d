/* The vocabulary of generic code. The build names the engine with -DENGINE=NAME, and the engine's
 * header defines the type "real", the macro REAL and the inline operations declared here.
 *
 * Destinations come first and may be operands too. Every operation rounds once, into the working
 * arithmetic; pair.h says how double-double differs. REAL(x) declares a local that is zero; like a
 * "real *", it is used without "&". */
#pragma once

#include <string.h>

#include "precision/arithmetic.h"
#include "precision/digest.h"

#define GENERIC_PASTE(engine, name) in_##engine##_##name
#define GENERIC_NAME(engine, name) GENERIC_PASTE(engine, name)
#define REAL_NAME(name) GENERIC_NAME(ENGINE, name)

#define GENERIC_QUOTE(text) #text
/* clang-format off */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is part of a path. */
#define GENERIC_HEADER(name) GENERIC_QUOTE(precision/engine/name.h)
/* clang-format on */
#include GENERIC_HEADER(ENGINE)

/* An array of zeros, released with free. Its elements must not be moved or copied as bytes. */
static inline real *reals_new(size_t count);
/* The same, but each element must be set before it is read. */
static inline real *reals_unset(size_t count);
static inline void reals_copy(real *restrict x, const real *restrict a, size_t count);

static inline void real_zero(real *x);
static inline void real_set(real *x, const real *a);
static inline void real_negate(real *x, const real *a);
static inline void real_add(real *x, const real *a, const real *b);
static inline void real_sub(real *x, const real *a, const real *b);
static inline void real_mul(real *x, const real *a, const real *b);
static inline void real_div(real *x, const real *a, const real *b);
static inline void real_sqrt(real *x, const real *a);

static inline bool real_is_zero(const real *a);
static inline bool real_is_finite(const real *a);
static inline bool real_is_negative(const real *a);         /* false for -0 and NaN */
static inline bool real_less(const real *a, const real *b); /* false if either is NaN */

static inline void real_from_mpfr(real *x, mpfr_srcptr a);
/* x has at least the format's width. Exact, except that a double-double is rounded to x's. */
static inline void real_to_mpfr(mpfr_ptr x, const real *a);
static inline void real_digest(struct digest *digest, const real *a);

/* The rest is built from the above, once for all engines. */

#define real_from_text REAL_NAME(real_from_text)
#define real_from_ratio REAL_NAME(real_from_ratio)
#define real_pi REAL_NAME(real_pi)
#define real_epsilon REAL_NAME(real_epsilon)
#define real_apply REAL_NAME(real_apply)

void real_from_text(real *x, const char *decimal);
void real_from_ratio(real *x, long numerator, long denominator);
void real_pi(real *x);
void real_epsilon(real *x); /* the gap between 1 and the next number */

/* A correctly rounded function, such as mpfr_sin. */
typedef int mpfr_function(mpfr_ptr result, mpfr_srcptr argument, mpfr_rnd_t mode);
void real_apply(real *x, mpfr_function *function, const real *a);

static inline void real_from_long(real *x, long value)
{
    real_from_ratio(x, value, 1);
}

static inline void real_abs(real *x, const real *a)
{
    if (real_is_negative(a))
        real_negate(x, a);
    else
        real_set(x, a);
}

/* x += a b, the product and the sum each rounded. */
static inline void real_add_product(real *x, const real *a, const real *b)
{
    REAL(product);
    real_mul(product, a, b);
    real_add(x, x, product);
}
