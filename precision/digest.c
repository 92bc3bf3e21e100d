/* Digests of exact values. */
#include "precision/digest.h"

#include <xxhash.h>

_Static_assert(GMP_NUMB_BITS == 64, "a limb is taken to be one word of the encoding");

uint64_t digest_finish(struct digest *digest)
{
    digest->seed =
        XXH3_64bits_withSeed(digest->words, digest->count * sizeof(uint64_t), digest->seed);
    digest->count = 0;
    return digest->seed;
}

void digest_any_mpfr(struct digest *digest, mpfr_srcptr x)
{
    if (!mpfr_regular_p(x)) {
        /* Length 0 sets these apart: zero, then the infinities, then NaN. */
        const bool infinite = mpfr_inf_p(x);
        digest_head(digest, infinite && mpfr_signbit(x), mpfr_nan_p(x) ? 2 : infinite, 0);
        return;
    }
    const mp_limb_t *limbs = mpfr_custom_get_significand(x);
    const size_t count = number_limbs(mpfr_get_prec(x));
    size_t lowest = 0;
    while (!limbs[lowest])
        lowest++;
    digest_head(digest, mpfr_signbit(x), mpfr_get_exp(x), count - lowest);
    for (size_t i = count; i-- > lowest;)
        digest_word(digest, limbs[i]);
}

void digest_any_double(struct digest *digest, double x)
{
    NUMBER(exact, 53);
    mpfr_set_d(exact, x, MPFR_RNDN);
    digest_any_mpfr(digest, exact);
}

uint64_t digest_of_words(const uint64_t *words, size_t count)
{
    struct digest digest;
    digest_start(&digest);
    for (size_t i = 0; i < count; i++)
        digest_word(&digest, words[i]);
    return digest_finish(&digest);
}
