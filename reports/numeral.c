/* Quick conversions of numbers with 15 digits. */
#include "reports/numeral.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    DIGITS = 15,
    MOST_POWER = 200
};

/* Correctly rounded. */
static long double power_of_ten(int exponent)
{
    static long double powers[2 * MOST_POWER + 1];
    long double *power = &powers[exponent + MOST_POWER];
    if (*power == 0) {
        char text[16];
        snprintf(text, sizeof text, "1e%d", exponent);
        *power = strtold(text, NULL);
    }
    return *power;
}

/* The power and the product are each rounded to 64 bits or more, so a scaled number below 10^15 is
 * off by less than 2^-13. Unless it is that near a tie, it rounds as the exact one would. */
static bool scale_quickly(long double size, uint64_t *whole, int *exponent)
{
    if (LDBL_MANT_DIG < 64 || !(size > 1e-180L && size < 1e180L))
        return false;
    *exponent = (int)floor(log10((double)size));
    const long double scaled = size * power_of_ten(DIGITS - 1 - *exponent);
    const uint64_t below = (uint64_t)scaled;
    *whole = below + (scaled - below > 0.5L);
    return fabsl(scaled - below - 0.5L) > 0.01L && scaled > 1e14L - 0.01L &&
           *whole < (uint64_t)1e15L;
}

/* The size is digits[0].digits[1]... times ten to the power returned. */
static int find_digits(char digits[NUMERAL_SIZE], long double size)
{
    uint64_t whole = 0;
    int exponent = 0;
    if (scale_quickly(size, &whole, &exponent)) {
        for (int i = DIGITS; i-- > 0; whole /= 10)
            digits[i] = (char)('0' + whole % 10);
        return exponent;
    }
    snprintf(digits, NUMERAL_SIZE, "%.*Le", DIGITS - 1, size);
    memmove(digits + 1, digits + 2, DIGITS - 1);
    return (int)strtol(digits + DIGITS + 2, NULL, 10);
}

static char *put_exponent(char *end, int exponent)
{
    end = stpcpy(end, exponent < 0 ? "e-" : "e");
    for (int place = 1000; place; place /= 10)
        if (abs(exponent) >= place)
            *end++ = (char)('0' + abs(exponent) / place % 10);
    return end;
}

size_t numeral_write(char text[NUMERAL_SIZE], long double number)
{
    if (number == 0 || !isfinite(number))
        return (size_t)(stpcpy(text, number == 0     ? "0"
                                     : isnan(number) ? "nan"
                                     : number < 0    ? "-inf"
                                                     : "inf") -
                        text);
    char digits[NUMERAL_SIZE];
    const int exponent = find_digits(digits, fabsl(number));
    int count = DIGITS;
    while (count > 1 && digits[count - 1] == '0')
        count--;
    const int units =
        exponent >= -4 && exponent < DIGITS ? exponent : 0; /* the digit before the point */
    char *end = stpcpy(text, number < 0 ? "-" : "");
    for (int i = units < 0 ? units : 0; i < count || i <= units; i++) {
        if (i == units + 1)
            *end++ = '.';
        *end++ = (char)(i < 0 ? '0' : digits[i]);
    }
    end = units == exponent ? end : put_exponent(end, exponent);
    *end = 0;
    return (size_t)(end - text);
}

long double numeral_read(const char *text, const char **end)
{
    const char *at = text + (*text == '-');
    const char *point = NULL;
    int64_t whole = 0;
    int count = 0;
    for (; count < 18 && (isdigit((unsigned char)*at) || (*at == '.' && !point)); at++, count++) {
        point = *at == '.' ? at : point;
        whole = *at == '.' ? whole : 10 * whole + (*at - '0');
    }
    char *rest = NULL;
    const long exponent = *at == 'e' ? strtol(at + 1, &rest, 10) : 0;
    if (!count || count == 18 || exponent < 18 - MOST_POWER || exponent > MOST_POWER) {
        const long double number = strtold(text, &rest);
        *end = rest;
        return number;
    }
    *end = rest ? rest : at;
    return (*text == '-' ? -whole : whole) *
           power_of_ten((int)(exponent - (point ? at - point - 1 : 0)));
}
