/* Lets a plain file, which measures or gives exact values, use sheets and element code in MPFR.
 * It is included before any other generic header, and the file enters arithmetic_mpfr(bits). */
#pragma once

#undef ENGINE
#define ENGINE mpfr
#include "cases/element/sheet.h"

static inline void sheet_to_mpfr(mpfr_ptr x, struct sheet *sheet, const char *formula)
{
    REAL(value);
    sheet_values(value, sheet, formula);
    real_to_mpfr(x, value);
}
