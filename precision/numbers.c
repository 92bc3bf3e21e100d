/* MPFR numbers that need no init and clear. */
#include "precision/numbers.h"

#include <string.h>

size_t number_bytes(mpfr_prec_t bits)
{
    return sizeof(mpfr_t) + number_limbs(bits) * sizeof(mp_limb_t);
}

mpfr_ptr numbers_new(size_t count, mpfr_prec_t bits)
{
    mpfr_ptr numbers = allocate(count, number_bytes(bits));
    mp_limb_t *limbs = (mp_limb_t *)(numbers + count);
    for (size_t i = 0; i < count; i++)
        number_place(numbers + i, bits, limbs + i * number_limbs(bits));
    return numbers;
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
