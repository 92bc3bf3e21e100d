/* The exact form of numbers: reading them from decimals, and sending them between processes. */
#include <stdlib.h>

#include "base/decimal.h"
#include "base/random.h"
#include "kernels/system/packed.h"
#include "tests/support/test.h"

static bool same_number(mpfr_srcptr a, mpfr_srcptr b)
{
    return mpfr_custom_get_kind(a) == mpfr_custom_get_kind(b) &&
           (mpfr_nan_p(a) || mpfr_equal_p(a, b));
}

static void check_text(const char *text, mpfr_prec_t bits)
{
    NUMBER(ours, bits);
    NUMBER(theirs, bits);
    number_cut_text(ours, text);
    number_make_odd(theirs, mpfr_strtofr(theirs, text, NULL, 0, MPFR_RNDZ));
    if (!same_number(ours, theirs))
        fail_msg("%s in %ld bits", text, (long)bits);
}

TEST(decimals_are_cut_as_mpfr_cuts_them)
{
    static const char *const texts[] = {"0",
                                        "-0e3",
                                        "1e0",
                                        "5e-1",
                                        "-125e-3",
                                        "7450580596923828125e-27",
                                        "9999999999999999999e999",
                                        "18446744073709551617e0",
                                        "1e-1000",
                                        "0x1.8p+1",
                                        "0x1e3",
                                        "1.5e2",
                                        "12",
                                        "3e+2",
                                        "3e"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        for (mpfr_prec_t bits = 4; bits < 200; bits++)
            check_text(texts[i], bits);
    uint64_t draws = 1;
    for (size_t i = 0; i < 50000; i++) {
        char text[40];
        const uint64_t digits = random_next(&draws) >> i % 64;
        const long reach = i % 7 ? 60 : 1000;
        snprintf(text, sizeof text, "%s%jue%ld", i % 3 ? "" : "-", (uintmax_t)digits,
                 (long)random_below(&draws, 2 * (size_t)reach) - reach);
        check_text(text, 4 + (mpfr_prec_t)random_below(&draws, 500));
    }
}

static struct vector vector_of_every_kind(void)
{
    const struct vector vector = vector_new(5000, 130, true);
    for (size_t i = 0; i < vector.count; i++) {
        mpfr_set_si(vector.re + i, (long)i - 9, MPFR_RNDN);
        mpfr_div_ui(vector.re + i, vector.re + i, 7, MPFR_RNDN);
    }
    mpfr_set_nan(vector.im);
    mpfr_set_inf(vector.im + 1, -1);
    mpfr_set_zero(vector.im + 2, -1);
    mpfr_set_si_2exp(vector.im + 3, -1, mpfr_get_emin() - 1, MPFR_RNDN);
    mpfr_set_si_2exp(vector.im + 4, -1, mpfr_get_emax() - 1, MPFR_RNDN);
    vector.im[4999] = vector.im[3]; /* these share their limbs */
    return vector;
}

TEST(a_number_is_scaled_as_mpfr_scales_it)
{
    static const char *const values[] = {"0", "-0", "nan", "-inf", "-0.1", "7e-99", "3e300000000"};
    static const long exponents[] = {0, -77, 5, 1L << 28, 1L << 31, -(1L << 31)};
    NUMBER(value, 130);
    for (size_t i = 0; i < COUNT_OF(values); i++)
        for (size_t j = 0; j < 2 * COUNT_OF(exponents); j++) {
            NUMBER(ours, j % 2 ? 130 : 129);
            NUMBER(theirs, j % 2 ? 130 : 129);
            mpfr_set_str(value, values[i], 10, MPFR_RNDN);
            number_scale(ours, value, exponents[j / 2]);
            mpfr_mul_2si(theirs, value, exponents[j / 2], MPFR_RNDN);
            assert_true(same_number(ours, theirs));
        }
}

/* Each lies at or beside a tie, or carries into the exponent, or ends the range. */
TEST(a_wide_number_becomes_the_double_that_mpfr_gives)
{
    static const char *const fractions[] = {
        "1.00000000000008",  "1.00000000000018",  "1.000000000000080000000000000001",
        "1.000000000000081", "1.00000000000007f", "1.00000000000017ffffffffffffffff",
        "-1.fffffffffffff9", "1.fffffffffffff7",  "-1.23456789abcdef0123"};
    static const long exponents[] = {0, 77, 1020, 1021, 1023, -1021, -1022, -1023, -1060};
    NUMBER(x, 130);
    for (size_t i = 0; i < COUNT_OF(fractions); i++)
        for (size_t j = 0; j < COUNT_OF(exponents); j++) {
            assert_int_equal(mpfr_set_str(x, fractions[i], 16, MPFR_RNDN), 0);
            mpfr_mul_2si(x, x, exponents[j], MPFR_RNDN);
            if (number_to_double(x) != mpfr_get_d(x, MPFR_RNDN))
                fail_msg("%s times 2^%ld", fractions[i], exponents[j]);
        }
}

TEST(a_vector_arrives_whole_or_not_at_all)
{
    struct vector sent = vector_of_every_kind();
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    vector_write(&sent, stream);
    fclose(stream);
    for (size_t missing = 0; missing < size; missing = 9 * missing + 1) {
        struct vector received;
        stream = fmemopen(bytes, size - missing, "r");
        assert_int_equal(vector_read(&received, stream), !missing);
        assert_int_equal(received.count, missing ? 0 : sent.count);
        for (size_t i = 0; i < received.count; i++)
            assert_true(same_number(received.re + i, sent.re + i) &&
                        same_number(received.im + i, sent.im + i));
        vector_free(&received);
        fclose(stream);
    }
    free(bytes);
    vector_free(&sent);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decimals_are_cut_as_mpfr_cuts_them),
        cmocka_unit_test(a_number_is_scaled_as_mpfr_scales_it),
        cmocka_unit_test(a_wide_number_becomes_the_double_that_mpfr_gives),
        cmocka_unit_test(a_vector_arrives_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
