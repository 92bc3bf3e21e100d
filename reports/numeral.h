/* Measured numbers as text and back. Large reports hold millions, and printf is slow. */
#pragma once

#include <stddef.h>

enum {
    NUMERAL_SIZE = 32
};

/* Writes the digits that "%.15Lg" would, with no plus or leading zero in an exponent, and returns
 * the length. */
size_t numeral_write(char text[NUMERAL_SIZE], long double number);
/* As strtold, but it may err in the last bit or two of a long double, far below those 15 digits. */
long double numeral_read(const char *text, const char **end);
