/* The 16-bit formats over all of their encodings, special values in every engine, and the
 * statistics of stochastic rounding. */
#include <math.h>

#include "tests/support/operate.h"
#include "tests/support/operate_block.h"
#include "tests/support/test.h"

enum {
    DRAWS = 4096
};

/* The value of an encoding without its sign bit, by IEEE 754's formula. Infinity's encoding gives
 * the power of two that lies next beyond the largest number. */
static double decode(unsigned code, int fraction_bits)
{
    const int bias = (1 << (14 - fraction_bits)) - 1;
    const int field = (int)(code >> fraction_bits);
    const unsigned fraction = code & ((1U << fraction_bits) - 1);
    return field ? ldexp(fraction + (1U << fraction_bits), field - bias - fraction_bits)
                 : ldexp(fraction, 1 - bias - fraction_bits);
}

static double computed(const struct arithmetic *arithmetic, enum operation operation, double a,
                       double b)
{
    NUMBER(x, 53);
    NUMBER(y, 53);
    NUMBER(result, 256);
    mpfr_set_d(x, a, MPFR_RNDN);
    mpfr_set_d(y, b, MPFR_RNDN);
    operate_in(arithmetic, operation, result, x, y);
    return mpfr_get_d(result, MPFR_RNDN);
}

static struct arithmetic by_mpfr(struct arithmetic arithmetic)
{
    arithmetic.engine = ENGINE_mpfr;
    return arithmetic;
}

/* Signs of zeros count here. */
static void check_against_mpfr(const struct arithmetic *arithmetic, double a, double b)
{
    const struct arithmetic model = by_mpfr(*arithmetic);
    for (enum operation operation = OPERATION_ADD; operation < OPERATION_COUNT; operation++) {
        const struct stochastic before = stochastic;
        const double expected = computed(&model, operation, a, b);
        stochastic = before;
        const double result = computed(arithmetic, operation, a, b);
        if (isnan(expected) ? !isnan(result)
                            : result != expected || !signbit(result) != !signbit(expected))
            fail_msg("operation %d on %a, %a in %s gave %a, not %a", operation, a, b,
                     arithmetic->name, result, expected);
    }
}

static void check_encodings(const char *name, int fraction_bits)
{
    const struct arithmetic arithmetic = arithmetic_of(name);
    const unsigned infinity = 0x8000 - (1U << fraction_bits);
    uint64_t state = 1;
    for (unsigned code = 0; code < infinity; code++) {
        const double value = decode(code, fraction_bits);
        const double middle = (value + decode(code + 1, fraction_bits)) / 2;
        const double next = code + 1 < infinity ? 2 * middle - value : (double)INFINITY;
        const double cases[][2] = {{value, value},
                                   {nextafter(middle, 0), value},
                                   {middle, code % 2 ? next : value},
                                   {nextafter(middle, next), next}};
        for (size_t i = 0; i < COUNT_OF(cases); i++)
            for (int sign = -1; sign <= 1; sign += 2)
                assert_true(computed(&arithmetic, OPERATION_ROUND, sign * cases[i][0], 0) ==
                            sign * cases[i][1]);
        check_against_mpfr(&arithmetic, value,
                           -decode((unsigned)random_below(&state, infinity), fraction_bits));
    }
}

TEST(every_16_bit_number_and_midpoint_rounds_as_ieee_says)
{
    assert_true(decode(0x7bff, 10) == 65504 && decode(1, 10) == 0x1p-24 && decode(0x3f80, 7) == 1);
    check_encodings("half", 10);
    check_encodings("bfloat16", 7);
}

TEST(every_pair_of_4_bit_numbers_matches_mpfr_in_every_mode)
{
    for (enum rounding rounding = ROUND_NEAREST; rounding <= ROUND_STOCHASTIC; rounding++) {
        const struct arithmetic arithmetic =
            arithmetic_of(pool_format(&test_pool, "bits:4:%s", rounding_name(rounding)));
        for (int a = -15; a <= 15; a++)
            for (int b = -15; b <= 15; b++)
                for (int gap = -8; gap <= 8; gap++)
                    check_against_mpfr(&arithmetic, a, ldexp(b, gap));
    }
}

TEST(zeros_infinities_and_nans_match_mpfr)
{
    const double values[] = {
        0.0, -0.0, 3, -3, 0x1p-130, 0x1p+126, (double)INFINITY, -(double)INFINITY, (double)NAN};
    for (size_t i = 0; arithmetic_named(i); i++) {
        const struct arithmetic *arithmetic = arithmetic_named(i);
        if (arithmetic->engine == ENGINE_double_fastmath || arithmetic_objection(arithmetic))
            continue;
        for (size_t j = 0; j < COUNT_OF(values) * COUNT_OF(values); j++)
            check_against_mpfr(arithmetic, values[j / COUNT_OF(values)],
                               values[j % COUNT_OF(values)]);
    }
}

/* Within four standard deviations. */
static void check_share(size_t count, double chance)
{
    const double spread = 4 * sqrt(DRAWS * chance * (1 - chance));
    assert_between(count, DRAWS * chance - spread, DRAWS * chance + spread);
}

TEST(stochastic_sums_are_unbiased)
{
    static const double chances[] = {0, 1.0 / 256, 0.25, 0.5, 0.875};
    for (int bits = 8; bits <= 52; bits += 22) {
        const struct arithmetic arithmetic =
            arithmetic_of(pool_format(&test_pool, "bits:%d:stochastic", bits));
        const double gap = ldexp(1, 1 - bits);
        for (size_t i = 0; i < COUNT_OF(chances); i++) {
            size_t outward = 0;
            for (size_t n = 0; n < DRAWS; n++) {
                const double sign = n % 2 ? -1 : 1;
                const double sum =
                    sign * computed(&arithmetic, OPERATION_ADD, sign, sign * chances[i] * gap);
                assert_true(sum == 1 || sum == 1 + gap);
                outward += sum > 1;
            }
            check_share(outward, chances[i]);
        }
    }
}

static struct vector vector_of(size_t count, double value)
{
    const struct vector vector = vector_new(count, 53, false);
    for (size_t i = 0; i < count; i++)
        mpfr_set_d(vector.re + i, value, MPFR_RNDN);
    return vector;
}

/* Each entry is 1 plus two quarters of the last place, so it goes up twice with chance 1/16. */
TEST(draws_in_a_block_are_unbiased_and_independent)
{
    const struct arithmetic arithmetic = arithmetic_of("bits:20:stochastic");
    const size_t side = 64;
    struct block_call call = {.rows = side,
                              .columns = side,
                              .depth = 2,
                              .c = vector_of(DRAWS, 1),
                              .a = vector_of(2 * side, -1),
                              .b = vector_of(2 * side, 0x1p-21)};
    const struct arithmetic *previous = arithmetic_enter(&arithmetic);
    struct vector c = in_word_real_test_block(&call);
    arithmetic_enter(previous);
    size_t counts[4] = {0};
    for (size_t i = 0; i < DRAWS; i++) {
        const bool rose = mpfr_cmp_ui(c.re + i, 1) > 0;
        counts[0] += rose;
        counts[1] += mpfr_cmp_d(c.re + i, 1 + 0x1p-18) == 0;
        counts[2] += rose == (mpfr_cmp_ui(c.re + (i + 1) % DRAWS, 1) > 0);
        counts[3] += rose == (mpfr_cmp_ui(c.re + (i + side) % DRAWS, 1) > 0);
    }
    check_share(counts[0], 7.0 / 16);
    check_share(counts[1], 1.0 / 16);
    check_share(counts[2], (7 * 7 + 9 * 9) / 256.0);
    check_share(counts[3], (7 * 7 + 9 * 9) / 256.0);
    vector_free(&c);
    vector_free(&call.a);
    vector_free(&call.b);
    vector_free(&call.c);
}

static uint64_t coin_tosses(uint64_t seed)
{
    struct arithmetic arithmetic = arithmetic_of("bits:10:stochastic");
    arithmetic.seed = seed;
    uint64_t tosses = 0;
    for (int i = 0; i < 64; i++)
        tosses = 2 * tosses + (computed(&arithmetic, OPERATION_ADD, 1, 0x1p-10) > 1);
    return tosses;
}

TEST(the_seed_and_the_counter_decide_the_draws)
{
    stochastic_restart();
    const uint64_t first = coin_tosses(1);
    assert_int_not_equal(coin_tosses(1), first);
    stochastic_restart();
    assert_int_equal(coin_tosses(1), first);
    stochastic_restart();
    assert_int_not_equal(coin_tosses(2), first);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_16_bit_number_and_midpoint_rounds_as_ieee_says),
        cmocka_unit_test(every_pair_of_4_bit_numbers_matches_mpfr_in_every_mode),
        cmocka_unit_test(zeros_infinities_and_nans_match_mpfr),
        cmocka_unit_test(stochastic_sums_are_unbiased),
        cmocka_unit_test(draws_in_a_block_are_unbiased_and_independent),
        cmocka_unit_test(the_seed_and_the_counter_decide_the_draws),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
