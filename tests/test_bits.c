/* "bits": the search on made-up curves, and the command. */
#include "base/random.h"
#include "harness/explain/widths.h"
#include "tests/support/program.h"

#define SYMMETRIC "%%MatrixMarket matrix coordinate real symmetric\n"

enum {
    WIDEST = 200
};

static const long double tolerance = 1e-6L;

static struct width_list search(const long double errors[WIDEST + 1])
{
    struct width_list curve = {0};
    for (struct width_batch batch; (batch = widths_next(&curve, tolerance, WIDEST)).count;)
        for (size_t i = 0; i < batch.count; i++) {
            const size_t bits = batch.bits[i];
            assert_in_range(bits, MIN_BITS, WIDEST);
            assert_false(widths_include(&curve, bits));
            widths_insert(&test_pool, &curve,
                          &(struct width_record){.bits = bits,
                                                 .passes = errors[bits] <= tolerance,
                                                 .worst.error = errors[bits]});
        }
    return curve;
}

TEST(the_search_finds_the_last_failure_on_noisy_curves)
{
    uint64_t seed = 1;
    for (int lost = -20; lost < 160; lost++) {
        long double errors[WIDEST + 1];
        size_t truth = MIN_BITS;
        for (int bits = MIN_BITS; bits <= WIDEST; bits++) {
            /* Up to a thousand times better by luck; a breakdown where nothing is left. */
            errors[bits] =
                bits < lost ? NO_NUMBER : ldexpl(1, lost - bits - (int)random_below(&seed, 11));
            truth = errors[bits] <= tolerance ? truth : (size_t)bits + 1;
        }
        const struct width_list curve = search(errors);
        assert_int_equal(widths_answer(&curve), truth);
        assert_true(truth == MIN_BITS || widths_include(&curve, truth - 1));
        assert_in_range(curve.count, DENSE_RUN, 40);
    }
}

TEST(the_search_ends_when_the_error_does_not_fall)
{
    long double errors[WIDEST + 1] = {0};
    struct width_list curve = search(errors);
    assert_int_equal(widths_answer(&curve), MIN_BITS);
    for (size_t bits = 0; bits <= WIDEST; bits++)
        errors[bits] = 2 * tolerance;
    curve = search(errors);
    assert_int_equal(widths_answer(&curve), 0);
    assert_true(widths_include(&curve, WIDEST));
    assert_in_range(curve.count, 1, 6);
}

TEST(the_plate_needs_about_forty_bits)
{
    json_t *result =
        precsweep_json(0, "bits plate --tolerance 1e-4 --set frequency=3000,4000,6000,8000");
    const size_t bits = (size_t)number_at(result, "bits");
    assert_in_range(bits, 38, 43);
    assert_string_equal(text_at(result, "type"), "double");
    json_t *curve = json_at(result, "curve");
    size_t at = 0;
    while (number_at(json_array_get(curve, at), "bits") < bits - 1)
        at++;
    json_t *below = json_array_get(curve, at);
    assert_int_equal(number_at(below, "bits"), bits - 1);
    assert_between(number_at(below, "error"), 1e-4, 1);
    assert_int_equal(number_at(json_array_get(curve, at + DENSE_RUN), "bits"),
                     bits + DENSE_RUN - 1);
    while (++at < json_array_size(curve))
        assert_at_most(number_at(json_array_get(curve, at), "error"), 1e-4);
    json_t *run = precsweep_json(0, "run plate --precision mpfr:%zu --set %s", bits - 1,
                                 text_at(below, "where"));
    assert_true(number_at(run, "runs.0.quantities.0.rounding_error") ==
                number_at(below, "errors.0"));
    assert_contains(shell("precsweep bits --show latest").out, "model error is already above");
}

TEST(a_type_that_is_wide_enough_may_lack_the_range)
{
    write_file("a.mtx", SYMMETRIC "2 2 3\n1 1 4.1e50\n2 1 1e50\n2 2 3.1e50\n");
    json_t *result = precsweep_json(0, "bits a.mtx --tolerance 1e-4");
    assert_between(number_at(result, "bits"), 12, 20);
    assert_string_equal(text_at(result, "types.0.precision"), "float");
    assert_string_equal(text_at(result, "types.0.status"), "overflow");
    assert_string_equal(text_at(result, "type"), "double");
    assert_true(
        json_equal(json_at(result, "curve"),
                   json_at(precsweep_json(0, "bits a.mtx --tolerance 1e-4 --jobs 3"), "curve")));
    result = precsweep_json(0, "bits a.mtx --tolerance 1e-100 --rounding chop");
    assert_between(number_at(result, "bits"), 330, 340);
    assert_null(text_at(result, "type"));
    assert_contains(text_at(result, "curve.0.precision"), ":chop");
}

TEST(a_rigid_mode_is_left_out)
{
    write_file("free.mtx", SYMMETRIC "2 2 3\n1 1 1.1\n2 1 -1.1\n2 2 1.1\n");
    json_t *result = precsweep_json(0, "bits free.mtx --set modes=2 --tolerance 1e-5");
    assert_between(number_at(result, "bits"), 14, 24);
    assert_string_equal(text_at(result, "zero_quantities.0"), "f1");
    assert_contains(shell("precsweep bits --show latest").out, "left out: f1");
}

TEST(no_answer_is_a_failed_check)
{
    write_file("free.mtx", SYMMETRIC "2 2 3\n1 1 1.1\n2 1 -1.1\n2 2 1.1\n");
    assert_contains(text_at(precsweep_json(1, "bits free.mtx --tolerance 1e-4"), "message"),
                    "singular");
    json_t *result = precsweep_json(
        1, "bits plate --set width=1 --set frequency=3000 --tolerance 1e-9 --max-bits 30");
    assert_true(json_is_null(json_at(result, "bits")));
    assert_contains(shell("precsweep bits --show latest").out, "No width up to 30 bits");
    assert_contains(shell("precsweep bits --show latest --format junit").out, "<failure");
    assert_contains(shell("precsweep bits --show latest --format csv").out, ",passes,0");
    assert_contains(shell("precsweep bits --show latest --format html").out, "<svg");
}

TEST(mistakes_are_refused)
{
    assert_refused("bits plate", "--tolerance");
    assert_refused("bits plate --tolerance 0", "below 1");
    assert_refused("bits plate --tolerance 1%", "below 1");
    assert_refused("bits plate --tolerance 1e-4 --rounding odd", "chop");
    assert_refused("bits plate --tolerance 1e-4 --solver lapack", "float and double");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_search_finds_the_last_failure_on_noisy_curves),
        cmocka_unit_test(the_search_ends_when_the_error_does_not_fall),
        cmocka_unit_test(the_plate_needs_about_forty_bits),
        cmocka_unit_test(a_type_that_is_wide_enough_may_lack_the_range),
        cmocka_unit_test(a_rigid_mode_is_left_out),
        cmocka_unit_test(no_answer_is_a_failed_check),
        cmocka_unit_test(mistakes_are_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
