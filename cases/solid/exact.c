/* The exact frequencies of in-plane shear (Lame) and of bending (Srinivas, Joga Rao and Rao). */
#include "cases/element/wide.h"

#include "cases/solid/material.h"

enum {
    GUARD_BITS = 128 /* the equation of bending cancels heavily at small r */
};

/* The frequency equation in r = (omega / (k c))^2, divided by r to remove its trivial root. */
static int bending_residual(struct sheet *sheet)
{
    sheet_run(sheet, "p = sqrt(1 - r*(1 - 2*nu)/(2 - 2*nu)); q = sqrt(1 - r);"
                     "F = ((2 - r)^2*tanh(p*k*h/2) - 4*p*q*tanh(q*k*h/2))/r");
    return mpfr_sgn(sheet_cell(sheet, "F"));
}

/* F is negative below the root in (0, 1) and positive above it. Bisection finds 64 bits, and each
 * step of the secant method then multiplies their number by more than 1.5. */
static void solve_bending(struct sheet *sheet, mpfr_prec_t bits)
{
    sheet_run(sheet, "r = 1/2; step = 1/4");
    for (size_t i = 0; i < 64; i++)
        sheet_run(sheet, bending_residual(sheet) < 0 ? "r0 = r; r = r + step; step = step/2"
                                                     : "r0 = r; r = r - step; step = step/2");
    for (mpfr_prec_t good = 32; good < bits; good += good / 2) {
        sheet_run(sheet, "F0 = F");
        bending_residual(sheet);
        if (mpfr_equal_p(sheet_cell(sheet, "F"), sheet_cell(sheet, "F0")))
            break;
        sheet_run(sheet, "step = F*(r - r0)/(F - F0); r0 = r; r = r - step");
    }
}

void solid_exact(mpfr_ptr frequency, const struct point *point, const struct solid_mode *mode)
{
    const struct arithmetic wide = arithmetic_mpfr(mpfr_get_prec(frequency) + GUARD_BITS);
    const struct arithmetic *previous = arithmetic_enter(&wide);
    struct sheet *sheet = solid_sheet(point);
    real_from_long(sheet_cell(sheet, "waves"), mode->waves);
    sheet_run(sheet, "k = pi/L*sqrt(waves); r = 1");
    if (mode->family == SOLID_BENDING)
        solve_bending(sheet, mpfr_get_prec(frequency));
    sheet_to_mpfr(frequency, sheet, "k*sqrt(r*mu/rho)/(2*pi)");
    sheet_free(sheet);
    arithmetic_enter(previous);
}
