/* The solid against its reference values, NAFEMS, and the exact solutions. */
#include <math.h>

#include "tests/support/cases.h"

/* Both from mpmath, in 110 digits. */
#define LAME "219.2645048267573036800094279936066305915394828685404567879748879326079276198"
#define BENDING "45.97121156446894689746059268988523142801828546881940744475815931501272903905"

TEST(the_benchmark_meets_its_tolerances)
{
    static const char *const elastic[][3] = {{"44.7962720878", "44.762", "45.897"},
                                             {"110.542680811", "110.52", "109.44"},
                                             {"110.542680811", "110.52", "109.44"},
                                             {"169.095461499", "169.08", "167.89"},
                                             {"193.924657059", "193.93", "193.59"},
                                             {"206.637809185", "206.64", "206.19"},
                                             {"206.637809185", "206.64", "206.19"},
                                             {"217.876987395"},
                                             {"218.442452022"},
                                             {"219.383077967"}};
    json_t *sweep = precsweep_json(0, "run solid --precision double,float --set modes=13");
    assert_between(number_at(sweep, "runs.0.unknowns"), 433, 433);
    for (size_t mode = 1; mode <= 3; mode++) {
        assert_string_equal(text_at(frequency_of(sweep, 0, mode), "reference"), "0");
        assert_at_most(powl(number_at(frequency_of(sweep, 0, mode), "value") / 44.79L, 2), 1e-10);
        assert_at_most(powl(number_at(frequency_of(sweep, 1, mode), "value") / 44.79L, 2), 5e-3);
    }
    for (size_t i = 0; i < COUNT_OF(elastic); i++) {
        json_t *quantity = frequency_of(sweep, 0, 4 + i);
        assert_near(quantity, "reference", elastic[i][0], TWELVE_DIGITS);
        assert_near(quantity, "value", elastic[i][0], 1e-10);
        assert_near(frequency_of(sweep, 1, 4 + i), "value", elastic[i][0], i ? 1e-3 : 5e-3);
        assert_true(text_equal(text_at(quantity, "published"), elastic[i][1]));
        assert_int_equal(text_at(quantity, "exact") != NULL, 4 + i == 13);
        if (elastic[i][1]) {
            assert_near(quantity, "value", elastic[i][1], 1e-3);
            assert_near(quantity, "value", elastic[i][2], 0.025);
        }
    }
    assert_near(frequency_of(sweep, 0, 13), "exact", LAME, 1e-74);
}

TEST(hard_supports_give_each_mode_its_own_exact_value)
{
    /* Lame's mode comes before the pair that is truly lower. */
    static const char *const modes[][2] = {
        {"46.3489849241", "45.9712115645"}, {"113.842038918", "109.856861611"},
        {"113.842038918", "109.856861611"}, {"155.083115165", "155.043418237"},
        {"155.083115165", "155.043418237"}, {"177.399500206", "168.819294203"},
        {"219.384427618", "219.264504827"}, {"228.212997373", "205.864612049"},
        {"228.212997373", "205.864612049"}};
    json_t *sweep =
        precsweep_json(0, "run solid --precision double --set support=hard --set modes=9");
    assert_between(number_at(sweep, "runs.0.unknowns"), 293, 293);
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        assert_near(frequency_of(sweep, 0, i + 1), "reference", modes[i][0], TWELVE_DIGITS);
        assert_near(frequency_of(sweep, 0, i + 1), "exact", modes[i][1], TWELVE_DIGITS);
        assert_null(text_at(frequency_of(sweep, 0, i + 1), "published"));
    }
    assert_near(frequency_of(sweep, 0, 1), "exact", BENDING, 1e-74);
}

TEST(a_mesh_and_its_mirror_image_agree)
{
    json_t *sweep = precsweep_json(0, "run solid --precision double --set support=hard --set "
                                      "nx=2,3 --set ny=2,3 --set poisson=0.1 --set modes=3");
    for (size_t mode = 1; mode <= 3; mode++)
        assert_near(frequency_of(sweep, 1, mode), "reference",
                    text_at(frequency_of(sweep, 2, mode), "reference"), 1e-70);
    assert_between(number_at(frequency_of(sweep, 3, 1), "model_error"), 1e-3, 0.05);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_benchmark_meets_its_tolerances),
        cmocka_unit_test(hard_supports_give_each_mode_its_own_exact_value),
        cmocka_unit_test(a_mesh_and_its_mirror_image_agree),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
