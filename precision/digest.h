/* Digests of exact values, the same whatever type held them and on any machine.
 *
 * A number is a word of exponent, length and sign, then its fraction in 64-bit words, most
 * significant first, without trailing zero words. Both zeros are the single word 0. The words are
 * hashed little-endian with XXH3, each full buffer seeding the next. */
#pragma once

#include <endian.h>
#include <string.h>

#include "base/numbers.h"

enum {
    DIGEST_BUFFER_WORDS = 256
};

struct digest {
    uint64_t seed;
    size_t count;
    uint64_t words[DIGEST_BUFFER_WORDS];
};

static inline void digest_start(struct digest *digest)
{
    digest->seed = 0;
    digest->count = 0;
}

/* The digest of everything added so far. */
uint64_t digest_finish(struct digest *digest);

static inline void digest_word(struct digest *digest, uint64_t word)
{
    if (digest->count == DIGEST_BUFFER_WORDS)
        digest_finish(digest);
    digest->words[digest->count++] = htole64(word);
}

/* The first word of a finite nonzero number whose fraction takes "length" words. */
static inline void digest_head(struct digest *digest, bool negative, long exponent, size_t length)
{
    digest_word(digest, (uint64_t)exponent << 16 | length << 1 | negative);
}

/* A finite nonzero number whose fraction is one word. */
static inline void digest_short(struct digest *digest, bool negative, long exponent,
                                uint64_t fraction)
{
    digest_head(digest, negative, exponent, 1);
    digest_word(digest, fraction);
}

/* For any number. The two after it take the usual ones without a call. */
void digest_any_mpfr(struct digest *digest, mpfr_srcptr x);
void digest_any_double(struct digest *digest, double x);

static inline void digest_mpfr(struct digest *digest, mpfr_srcptr x)
{
    if (mpfr_zero_p(x))
        digest_word(digest, 0);
    else if (number_fits(x, GMP_NUMB_BITS, USUAL_EXPONENT))
        digest_short(digest, mpfr_signbit(x), mpfr_get_exp(x), number_top_limb(x));
    else
        digest_any_mpfr(digest, x);
}

static inline void digest_double(struct digest *digest, double x)
{
    uint64_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const long biased = (long)(bits >> 52 & 0x7ff);
    if (biased != 0 && biased != 0x7ff)
        digest_short(digest, bits >> 63, biased - 1022, bits << 11 | (uint64_t)1 << 63);
    else if (bits << 1)
        digest_any_double(digest, x);
    else
        digest_word(digest, 0);
}

uint64_t digest_of_words(const uint64_t *words, size_t count);
