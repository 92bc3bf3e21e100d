/* A soft float for formats whose significand fits one word, with any rounding and MPFR's whole
 * range of exponents. Operations round into the format of the working arithmetic. */
#pragma once

#include "precision/digest.h"

enum {
    WORD_BITS = 60, /* leaves the vector version a bit to carry into and three to round by */
    WORD_INFINITE = 1 << 30, /* exponents beyond MPFR's */
    WORD_NAN
};

/* The significand has its top bit set, except in a zero, whose exponent is 0. */
struct word {
    uint64_t significand;
    int64_t head; /* twice the exponent, plus 1 if negative */
};

static inline struct word word_of(bool negative, long exponent, uint64_t significand)
{
    return (struct word){significand, exponent * 2 + negative};
}

static inline long word_exponent(struct word a)
{
    return a.head >> 1;
}

static inline bool word_sign(struct word a)
{
    return a.head & 1;
}

static inline struct word word_negate(struct word a)
{
    return (struct word){a.significand, a.head ^ 1};
}

struct word word_add(struct word a, struct word b);
struct word word_mul(struct word a, struct word b);
struct word word_div(struct word a, struct word b);
struct word word_sqrt(struct word a);
bool word_less(struct word a, struct word b);

struct word word_from_mpfr(mpfr_srcptr a);
void word_to_mpfr(mpfr_ptr x, struct word a);
void word_digest(struct digest *digest, struct word a);
