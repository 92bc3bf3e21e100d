/* MPFR numbers that need no init and clear. */
#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

size_t number_bytes(mpfr_prec_t bits)
{
    return sizeof(mpfr_t) + number_limbs(bits) * sizeof(mp_limb_t);
}

mpfr_ptr numbers_new(size_t count, mpfr_prec_t bits)
{
    mpfr_ptr numbers = allocate_unset(count, number_bytes(bits));
    mp_limb_t *limbs = (mp_limb_t *)(numbers + count);
    for (size_t i = 0; i < count; i++)
        number_place(numbers + i, bits, limbs + i * number_limbs(bits));
    return numbers;
}

double number_to_double(mpfr_srcptr x)
{
    /* Only what looks like a tie depends on more than the leading limb. */
    if (!number_fits(x, MPFR_PREC_MAX, 1021) || (number_top_limb(x) & 0x7ff) == 0x400)
        return mpfr_get_d(x, MPFR_RNDN);
    const uint64_t rounded = ((number_top_limb(x) >> 10) + 1) >> 1;
    /* The leading bit carries into the exponent field. */
    const uint64_t bits =
        rounded + ((uint64_t)(mpfr_get_exp(x) + 1021) << 52) + ((uint64_t)mpfr_signbit(x) << 63);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

void number_from_double(mpfr_ptr x, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const mpfr_exp_t biased = (mpfr_exp_t)(bits >> 52 & 0x7ff);
    if (biased == 0 || biased == 0x7ff)
        mpfr_set_d(x, value, MPFR_RNDN);
    else
        number_from_word(x, bits >> 63, biased - 1022, bits << 11 | (uint64_t)1 << 63);
}

void number_from_word(mpfr_ptr x, bool negative, mpfr_exp_t exponent, uint64_t significand)
{
    const mpfr_prec_t bits = mpfr_get_prec(x);
    const int kind = negative ? -MPFR_REGULAR_KIND : MPFR_REGULAR_KIND;
    if (bits < 64 && significand << bits) {
        mpfr_t exact;
        mpfr_custom_init_set(exact, kind, exponent, 64, &significand);
        mpfr_set(x, exact, MPFR_RNDN);
        return;
    }
    mp_limb_t *limbs = mpfr_custom_get_significand(x);
    const size_t top = number_limbs(bits) - 1;
    for (size_t i = 0; i < top; i++)
        limbs[i] = 0;
    limbs[top] = significand;
    mpfr_custom_init_set(x, kind, exponent, bits, limbs);
}

void number_scale(mpfr_ptr x, mpfr_srcptr a, long exponent)
{
    const mpfr_prec_t bits = mpfr_get_prec(x);
    if (!mpfr_regular_p(a) || mpfr_get_prec(a) != bits || labs(exponent) > USUAL_EXPONENT ||
        labs(mpfr_get_exp(a)) > USUAL_EXPONENT) {
        mpfr_mul_2si(x, a, exponent, MPFR_RNDN);
        return;
    }
    mp_limb_t *limbs = mpfr_custom_get_significand(x);
    const mp_limb_t *given = mpfr_custom_get_significand(a);
    for (size_t i = 0; i < number_limbs(bits); i++)
        limbs[i] = given[i];
    mpfr_custom_init_set(x, (1 - 2 * mpfr_signbit(a)) * MPFR_REGULAR_KIND,
                         mpfr_get_exp(a) + exponent, bits, limbs);
}

void number_make_odd(mpfr_ptr x, int ternary)
{
    if (!ternary || !mpfr_regular_p(x))
        return;
    mp_limb_t *limbs = mpfr_custom_get_significand(x);
    limbs[0] |= (mp_limb_t)1 << (-mpfr_get_prec(x) & (GMP_NUMB_BITS - 1));
}

bool is_decimal(const char *text)
{
    static const char digits[] = "0123456789";
    text += *text == '+' || *text == '-';
    const size_t whole = strspn(text, digits);
    text += whole;
    text += *text == '.';
    const size_t fraction = strspn(text, digits);
    text += fraction;
    if (whole + fraction == 0)
        return false;
    if (*text != 'e' && *text != 'E')
        return !*text;
    text++;
    text += *text == '+' || *text == '-';
    const size_t exponent = strspn(text, digits);
    return exponent >= 1 && exponent <= 4 && !text[exponent];
}

const char *number_text(struct pool *pool, mpfr_srcptr x, size_t digits)
{
    if (mpfr_zero_p(x))
        return "0";
    const size_t size = digits + 32;
    char *text = pool_allocate(pool, size, 1);
    mpfr_snprintf(text, size, "%#.*Rg", (int)digits, x);
    return text;
}
