/* Exact values and functions, rounded once into the working arithmetic by way of MPFR. */
#include "precision/real.h"

static mpfr_prec_t odd_bits(void)
{
    return format_odd_bits(&working_arithmetic->format);
}

static void round_cut(real *x, mpfr_ptr cut, int ternary)
{
    number_make_odd(cut, ternary);
    real_from_mpfr(x, cut);
}

void real_from_text(real *x, const char *decimal)
{
    NUMBER(cut, odd_bits());
    round_cut(x, cut, mpfr_strtofr(cut, decimal, NULL, 10, MPFR_RNDZ));
}

void real_from_ratio(real *x, long numerator, long denominator)
{
    NUMBER(exact, 64);
    NUMBER(cut, odd_bits());
    mpfr_set_si(exact, numerator, MPFR_RNDN);
    round_cut(x, cut, mpfr_div_si(cut, exact, denominator, MPFR_RNDZ));
}

void real_pi(real *x)
{
    NUMBER(cut, odd_bits());
    round_cut(x, cut, mpfr_const_pi(cut, MPFR_RNDZ));
}

void real_epsilon(real *x)
{
    NUMBER(exact, 2);
    mpfr_set_ui_2exp(exact, 1, 1 - working_arithmetic->format.bits, MPFR_RNDN);
    real_from_mpfr(x, exact);
}

void real_apply(real *x, mpfr_function *function, const real *a)
{
    NUMBER(argument, working_arithmetic->format.bits);
    NUMBER(cut, odd_bits());
    real_to_mpfr(argument, a);
    round_cut(x, cut, function(cut, argument, MPFR_RNDZ));
}
