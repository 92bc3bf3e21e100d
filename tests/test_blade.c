/* The blade against the paper's tables and the reference values. */
#include <math.h>

#include "tests/support/cases.h"

#define TABLE_2_MESHES "--set elements=2,4,6,8,10,12,14,16"

enum {
    MODES = 7
};

/* The largest miss of a published frequency, in Hz or relative. */
static long double worst_miss(json_t *sweep, size_t runs, bool relative)
{
    long double worst = 0;
    for (size_t i = 0; i < runs * MODES; i++) {
        json_t *quantity = frequency_of(sweep, i / MODES, i % MODES + 1);
        const long double published = number_at(quantity, "published");
        const long double miss = fabsl(number_at(quantity, "value") - published);
        assert_true(miss >= 0); /* not NaN */
        worst = fmaxl(worst, relative ? miss / published : miss);
    }
    return worst;
}

TEST(the_inferred_variant_gives_table_2)
{
    json_t *sweep =
        precsweep_json(0, "run blade --precision double --set variant=tables " TABLE_2_MESHES);
    assert_at_most(worst_miss(sweep, 8, false), 0.006);
}

TEST(the_printed_formulas_are_a_thousandth_above_it)
{
    json_t *sweep = precsweep_json(0, "run blade --precision double " TABLE_2_MESHES);
    assert_between(worst_miss(sweep, 8, true), 0.0009, 0.0011);
}

TEST(without_coupling_it_gives_table_3)
{
    json_t *sweep = precsweep_json(0, "run blade --precision double --set variant=uncoupled");
    assert_at_most(worst_miss(sweep, 1, false), 0.006);
}

TEST(every_variant_has_the_reference_values)
{
    static const char *const values[][MODES] = {
        {"79.6993939480", "183.270743251", "360.899119391", "401.296305114", "531.901979632",
         "727.868354359", "911.454286598"},
        {"79.4502229934", "182.195819594", "358.812662851", "398.524231726", "525.388239345",
         "719.199260176", "879.572743769"},
        {"79.7301143953", "183.308549221", "361.091399487", "401.309664145", "532.074638600",
         "728.446641088", "911.725445758"},
        {"79.4828214633", "182.240446582", "358.996926752", "398.536585675", "525.572865362",
         "719.758560031", "879.838661264"},
        {"92.5624519213", "199.935055975", "302.250540027", "434.618727293", "602.524741133",
         "614.578850035", "926.504946748"},
        {"92.5365839081", "199.700311049", "300.402305648", "432.866198391", "599.785801965",
         "607.509589308", "893.915553133"},
    };
    json_t *sweep = precsweep_json(0, "run blade --precision double --set elements=8,16 --set "
                                      "variant=tables,printed,uncoupled");
    for (size_t i = 0; i < COUNT_OF(values); i++)
        for (size_t mode = 0; mode < MODES; mode++) {
            json_t *quantity = frequency_of(sweep, i % 2 * 3 + i / 2, mode + 1);
            assert_near(quantity, "reference", values[i][mode], TWELVE_DIGITS);
            assert_near(quantity, "value", values[i][mode], 1e-9);
            assert_null(text_at(quantity, "exact"));
        }
    assert_null(text_at(frequency_of(sweep, 5, 1), "published"));
}

TEST(another_shear_coefficient_has_only_the_measurements_beside_it)
{
    const struct finished run =
        shell("precsweep run blade --precision double --set shear_coefficient=0.5 --set modes=8");
    assert_int_equal(run.status, 0);
    assert_contains(run.out, "83.4");
    assert_contains(run.out, "no exact solution");
    assert_lacks(run.out, "79.70");
    assert_lacks(run.out, "79.730");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_inferred_variant_gives_table_2),
        cmocka_unit_test(the_printed_formulas_are_a_thousandth_above_it),
        cmocka_unit_test(without_coupling_it_gives_table_3),
        cmocka_unit_test(every_variant_has_the_reference_values),
        cmocka_unit_test(another_shear_coefficient_has_only_the_measurements_beside_it),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
