/* A number of up to 256 bits taken apart, whatever type held it. */
#pragma once

#include <stdint.h>

enum {
    SPLIT_WORDS = 4,
    SPLIT_UNUSUAL = 1 << 30 /* the exponent given to an infinity, a NaN or a subnormal */
};

/* The first word is the most significant, and has its top bit set except in a zero. */
struct split {
    uint64_t word[SPLIT_WORDS];
    uint64_t exponent; /* MPFR's, modulo 2^64 */
    uint64_t negative;
};
