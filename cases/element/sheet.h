/* Formulas written as text and evaluated in the working arithmetic, so that element code reads like
 * the mathematics:
 *
 *     sheet_run(sheet, "E = mu*(3*lambda + 2*mu)/(lambda + mu); EI = E*t^3/12");
 *
 * Operators bind as usual and are applied from left to right, each rounding once; x^n is n - 1
 * products. Decimals, pi, sqrt, sin, cos, cosh and tanh are correctly rounded. Formulas are part of
 * the program, never input, so a mistake in one aborts. */
#pragma once

#include "precision/real.h"

#define sheet_new REAL_NAME(sheet_new)
#define sheet_free REAL_NAME(sheet_free)
#define sheet_cell REAL_NAME(sheet_cell)
#define sheet_run REAL_NAME(sheet_run)
#define sheet_values REAL_NAME(sheet_values)
#define sheet_block REAL_NAME(sheet_block)

struct sheet *sheet_new(void);
void sheet_free(struct sheet *sheet);

/* The number with this name, which is zero when new. */
real *sheet_cell(struct sheet *sheet, const char *name);
/* "name = formula; name = formula" */
void sheet_run(struct sheet *sheet, const char *assignments);
/* "formula, formula" into consecutive numbers. */
void sheet_values(real *values, struct sheet *sheet, const char *formulas);
/* The same into a block of so many columns, within a matrix whose rows are "stride" apart. */
void sheet_block(real *block, size_t columns, size_t stride, struct sheet *sheet,
                 const char *formulas);
