/* MPFR numbers that need no init and clear: locals on the stack, and arrays in one block. They use
 * MPFR's custom interface, so mpfr_set_prec, mpfr_swap and mpfr_clear must not be used on them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include <mpfr.h>

#include "base/memory.h"

enum {
    USUAL_EXPONENT = 1 << 28 /* no result of two operands within 2^±this leaves MPFR's range */
};

/* Declares a number that is zero and lives to the end of the block. */
#define NUMBER(name, bits)                                                                         \
    mp_limb_t name##_limbs[number_limbs(bits)];                                                    \
    mpfr_t name;                                                                                   \
    number_place(name, bits, name##_limbs)

static inline size_t number_limbs(mpfr_prec_t bits)
{
    return (size_t)(bits - 1) / GMP_NUMB_BITS + 1;
}

static inline void number_place(mpfr_ptr x, mpfr_prec_t bits, mp_limb_t *limbs)
{
    mpfr_custom_init_set(x, MPFR_ZERO_KIND, 0, bits, limbs);
}

/* The leading 64 bits of a finite nonzero number. */
static inline uint64_t number_top_limb(mpfr_srcptr x)
{
    const mp_limb_t *limbs = mpfr_custom_get_significand(x);
    return limbs[number_limbs(mpfr_get_prec(x)) - 1];
}

/* Whether x is a nonzero number of at most "bits" bits within 2^±reach. */
static inline bool number_fits(mpfr_srcptr x, mpfr_prec_t bits, mpfr_exp_t reach)
{
    return mpfr_regular_p(x) && mpfr_get_prec(x) <= bits && mpfr_get_exp(x) <= reach &&
           mpfr_get_exp(x) >= -reach;
}

/* mpfr_get_d and mpfr_set_d to nearest, but many times quicker. */
double number_to_double(mpfr_srcptr x);
void number_from_double(mpfr_ptr x, double value);
/* x = ±significand 2^(exponent - 64), to nearest. The significand's top bit is set. */
void number_from_word(mpfr_ptr x, bool negative, mpfr_exp_t exponent, uint64_t significand);

/* mpfr_mul_2si to nearest, but quicker where the two have one width. */
void number_scale(mpfr_ptr x, mpfr_srcptr a, long exponent);

/* An array of zeros, released with free. */
mpfr_ptr numbers_new(size_t count, mpfr_prec_t bits);
size_t number_bytes(mpfr_prec_t bits);

/* Turns a result of MPFR_RNDZ into one rounded to odd. Rounding that again, to at least two bits
 * fewer and in any mode, gives what rounding the exact value would have (Boldo and Melquiond). */
void number_make_odd(mpfr_ptr x, int ternary);

/* True for [sign] digits [. digits] [e [sign] digits], with at most four digits of exponent. */
bool is_decimal(const char *text);

/* "digits" significant decimal digits, trailing zeros included. */
const char *number_text(struct pool *pool, mpfr_srcptr x, size_t digits);
