/* The one-word soft float. Each operation forms 128 bits of the exact result, the last of them set
 * if any further one is, and rounds those. Infinities, NaNs and vast exponents are left to MPFR. */
#include "precision/word.h"

#include "precision/arithmetic.h"

__extension__ typedef unsigned __int128 two_words;

static const uint64_t TOP_BIT = (uint64_t)1 << 63;

static bool is_usual(long exponent)
{
    return exponent >= -USUAL_EXPONENT && exponent <= USUAL_EXPONENT;
}

static bool are_usual(struct word a, struct word b)
{
    return is_usual(word_exponent(a)) && is_usual(word_exponent(b));
}

/* x points to "a", which must outlive it. */
static void view(mpfr_ptr x, struct word *a)
{
    const long exponent = word_exponent(*a);
    const int kind = exponent == WORD_NAN        ? MPFR_NAN_KIND
                     : exponent == WORD_INFINITE ? MPFR_INF_KIND
                     : a->significand            ? MPFR_REGULAR_KIND
                                                 : MPFR_ZERO_KIND;
    mpfr_custom_init_set(x, word_sign(*a) ? -kind : kind, exponent, 64, &a->significand);
}

/* x has the format's width. */
static struct word take(mpfr_srcptr x)
{
    if (mpfr_zero_p(x))
        return word_of(mpfr_signbit(x), 0, 0);
    if (!mpfr_regular_p(x))
        return word_of(mpfr_signbit(x), mpfr_nan_p(x) ? WORD_NAN : WORD_INFINITE, TOP_BIT);
    return word_of(mpfr_signbit(x), mpfr_get_exp(x), number_top_limb(x));
}

static struct word by_mpfr(mpfr_operation *operation, struct word a, struct word b)
{
    mpfr_t operands[2];
    view(operands[0], &a);
    view(operands[1], &b);
    NUMBER(result, working_arithmetic->format.bits);
    format_operate(&working_arithmetic->format, result, operation, operands[0], operands[1]);
    return take(result);
}

static two_words shift_sticky(two_words value, long shift)
{
    if (shift > 127)
        return value != 0;
    const two_words kept = value >> shift;
    return kept | (kept << shift != value);
}

/* The discarded part, in units of 2^-64 of the last place, above which the magnitude goes up. */
static inline uint64_t threshold(enum rounding rounding, bool negative, bool odd)
{
    if (rounding == ROUND_NEAREST || rounding == ROUND_TIES_AWAY)
        return TOP_BIT - (odd | (rounding == ROUND_TIES_AWAY));
    if (rounding == ROUND_STOCHASTIC)
        return (uint64_t)stochastic_draw() << (64 - DRAW_BITS);
    return rounding == (negative ? ROUND_DOWN : ROUND_UP) ? 0 : UINT64_MAX;
}

/* Rounds the fraction value / 2^128, which is zero or has its top bit set. A subnormal is first
 * shifted to the least exponent, so that it too is rounded only once. Rounding up may carry into a
 * new leading bit, which the count of zeros takes care of. */
static inline struct word rounded(bool negative, long exponent, two_words value)
{
    const struct format *format = &working_arithmetic->format;
    if (format->range == RANGE_SUBNORMAL && exponent < format->min_exponent) {
        value = shift_sticky(value, format->min_exponent - exponent);
        exponent = format->min_exponent;
    }
    const unsigned bits = (unsigned)format->bits;
    const uint64_t high = (uint64_t)(value >> 64);
    const uint64_t low = (uint64_t)value;
    const uint64_t discarded = high << bits | low >> (64 - bits) | (low << bits != 0);
    uint64_t kept = high >> (64 - bits);
    kept += discarded > threshold(format->rounding, negative, kept & 1);
    if (!kept)
        return word_of(negative, 0, 0);
    const int zeros = __builtin_clzll(kept);
    exponent += 64 - zeros - format->bits;
    if (format->range != RANGE_UNBOUNDED && exponent > format->max_exponent)
        return word_of(negative, WORD_INFINITE, TOP_BIT);
    if (format->range == RANGE_FLUSHED && exponent < format->min_exponent)
        return word_of(negative, 0, 0);
    return word_of(negative, exponent, kept << zeros);
}

/* Of two numbers that are not NaN. */
static bool is_smaller(struct word a, struct word b)
{
    if (!a.significand || !b.significand || word_exponent(a) == word_exponent(b))
        return a.significand < b.significand;
    return a.head < b.head;
}

/* The larger term leads at bit 126, with room for a carry above it and 63 bits below. The smaller
 * loses bits only if it is so much smaller that the sum moves back by two places at most, which
 * leaves the mark of that loss far below the last place. */
struct word word_add(struct word a, struct word b)
{
    if (!are_usual(a, b))
        return by_mpfr(mpfr_add, a, b);
    const bool exchange = is_smaller(a, b);
    const struct word large = exchange ? b : a;
    const struct word small = exchange ? a : b;
    const bool opposed = word_sign(a) != word_sign(b);
    const long gap = small.significand ? word_exponent(large) - word_exponent(small) : 0;
    const two_words aligned = shift_sticky((two_words)small.significand << 63, gap);
    const two_words sum = ((two_words)large.significand << 63) + (opposed ? -aligned : aligned);
    if (!sum)
        return rounded(opposed ? working_arithmetic->format.rounding == ROUND_DOWN : word_sign(a),
                       0, 0);
    /* Only a gap of 0 or 1 cancels more than a bit, and then the high word holds the whole sum. */
    const int zeros = __builtin_clzll((uint64_t)(sum >> 64));
    return rounded(word_sign(large), word_exponent(large) + 1 - zeros, sum << zeros);
}

struct word word_mul(struct word a, struct word b)
{
    if (!are_usual(a, b))
        return by_mpfr(mpfr_mul, a, b);
    const two_words product = (two_words)a.significand * b.significand;
    const bool small = !(product >> 127);
    return rounded(word_sign(a) != word_sign(b), word_exponent(a) + word_exponent(b) - small,
                   product << small);
}

/* Two steps of long division in base 2^64. The dividend is placed to give the first a leading bit.
 */
struct word word_div(struct word a, struct word b)
{
    if (!are_usual(a, b) || !b.significand)
        return by_mpfr(mpfr_div, a, b);
    const bool large = a.significand >= b.significand;
    const two_words dividend = (two_words)a.significand << (64 - large);
    const two_words high = dividend / b.significand;
    const two_words rest = (dividend - high * b.significand) << 64;
    const two_words low = rest / b.significand;
    return rounded(word_sign(a) != word_sign(b), word_exponent(a) - word_exponent(b) + large,
                   high << 64 | low | (low * b.significand != rest));
}

struct word word_sqrt(struct word a)
{
    mpfr_t operand;
    view(operand, &a);
    NUMBER(cut, format_odd_bits(&working_arithmetic->format));
    number_make_odd(cut, mpfr_sqrt(cut, operand, MPFR_RNDZ));
    return word_from_mpfr(cut);
}

bool word_less(struct word a, struct word b)
{
    if (word_exponent(a) == WORD_NAN || word_exponent(b) == WORD_NAN)
        return false;
    if (word_sign(a) != word_sign(b))
        return word_sign(a) && (a.significand || b.significand);
    return word_sign(a) ? is_smaller(b, a) : is_smaller(a, b);
}

/* Such a number needs no rounding, unless that has to draw. */
static bool is_in_format(mpfr_srcptr a)
{
    const struct format *format = &working_arithmetic->format;
    return mpfr_get_prec(a) <= format->bits && format->rounding != ROUND_STOCHASTIC &&
           (format->range == RANGE_UNBOUNDED ||
            (mpfr_get_exp(a) >= format->min_exponent && mpfr_get_exp(a) <= format->max_exponent));
}

struct word word_from_mpfr(mpfr_srcptr a)
{
    if (!mpfr_regular_p(a) || !is_usual(mpfr_get_exp(a))) {
        NUMBER(result, working_arithmetic->format.bits);
        format_round(&working_arithmetic->format, result, a);
        return take(result);
    }
    if (is_in_format(a))
        return take(a);
    const mp_limb_t *limbs = mpfr_custom_get_significand(a);
    size_t count = number_limbs(mpfr_get_prec(a)) - 1;
    two_words value = (two_words)limbs[count] << 64;
    if (count)
        value |= limbs[--count];
    while (count)
        value |= limbs[--count] != 0;
    return rounded(mpfr_signbit(a), mpfr_get_exp(a), value);
}

void word_to_mpfr(mpfr_ptr x, struct word a)
{
    if (a.significand && word_exponent(a) < WORD_INFINITE) {
        number_from_word(x, word_sign(a), word_exponent(a), a.significand);
    } else {
        mpfr_t exact;
        view(exact, &a);
        mpfr_set(x, exact, MPFR_RNDN);
    }
}

void word_digest(struct digest *digest, struct word a)
{
    if (a.significand && word_exponent(a) < WORD_INFINITE) {
        digest_short(digest, word_sign(a), word_exponent(a), a.significand);
    } else {
        mpfr_t exact;
        view(exact, &a);
        digest_mpfr(digest, exact);
    }
}
