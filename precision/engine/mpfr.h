/* MPFR, in the format of the working arithmetic: any width, rounding and range. */
#pragma once

typedef __mpfr_struct real;

#define REAL(name) NUMBER(name, working_arithmetic->format.bits)
#define ENGINE_LANES wide
#define ENGINE_KERNELS SCALAR_NAME(batch_kernels)

/* Declares a local complex number; see complex.h. */
#define COMPLEX(name)                                                                              \
    mp_limb_t name##_limbs[2][number_limbs(working_arithmetic->format.bits)];                      \
    complex_number name[1];                                                                        \
    number_place(&(name)->re, working_arithmetic->format.bits, name##_limbs[0]);                   \
    number_place(&(name)->im, working_arithmetic->format.bits, name##_limbs[1])

static inline real *reals_new(size_t count)
{
    return numbers_new(count, working_arithmetic->format.bits);
}

static inline real *reals_unset(size_t count)
{
    return reals_new(count);
}

static inline void reals_copy(real *restrict x, const real *restrict a, size_t count)
{
    for (size_t i = 0; i < count; i++)
        mpfr_set(x + i, a + i, MPFR_RNDN);
}

static inline void real_zero(real *x)
{
    mpfr_set_zero(x, 1);
}

static inline void real_set(real *x, const real *a)
{
    mpfr_set(x, a, MPFR_RNDN);
}

static inline void real_negate(real *x, const real *a)
{
    mpfr_neg(x, a, MPFR_RNDN);
}

static inline void real_add(real *x, const real *a, const real *b)
{
    format_operate(&working_arithmetic->format, x, mpfr_add, a, b);
}

static inline void real_sub(real *x, const real *a, const real *b)
{
    format_operate(&working_arithmetic->format, x, mpfr_sub, a, b);
}

static inline void real_mul(real *x, const real *a, const real *b)
{
    format_operate(&working_arithmetic->format, x, mpfr_mul, a, b);
}

static inline void real_div(real *x, const real *a, const real *b)
{
    format_operate(&working_arithmetic->format, x, mpfr_div, a, b);
}

static inline void real_from_mpfr(real *x, mpfr_srcptr a)
{
    format_round(&working_arithmetic->format, x, a);
}

static inline void real_sqrt(real *x, const real *a)
{
    NUMBER(cut, format_odd_bits(&working_arithmetic->format));
    number_make_odd(cut, mpfr_sqrt(cut, a, MPFR_RNDZ));
    real_from_mpfr(x, cut);
}

static inline bool real_is_zero(const real *a)
{
    return mpfr_zero_p(a);
}

static inline bool real_is_finite(const real *a)
{
    return mpfr_number_p(a);
}

static inline bool real_is_negative(const real *a)
{
    return mpfr_sgn(a) < 0;
}

static inline bool real_less(const real *a, const real *b)
{
    return mpfr_less_p(a, b);
}

static inline void real_to_mpfr(mpfr_ptr x, const real *a)
{
    mpfr_set(x, a, MPFR_RNDN);
}

static inline void real_digest(struct digest *digest, const real *a)
{
    digest_mpfr(digest, a);
}
