/* "explain" on problems whose trouble is known beforehand. */
#include <math.h>
#include <string.h>

#include "base/random.h"
#include "tests/support/program.h"

#define SYMMETRIC "%%MatrixMarket matrix coordinate real symmetric\n"
#define GENERAL "%%MatrixMarket matrix coordinate real general\n"

enum {
    MASSES = 50
};

static json_t *explain(const char *arguments)
{
    return json_at(precsweep_json(0, "explain %s", arguments), "runs.0");
}

static const char *suspect(json_t *run, size_t rank)
{
    return text_at(run, pool_format(&test_pool, "suspects.%zu.unknown", rank));
}

static json_t *advice(json_t *run, const char *remedy)
{
    size_t index = 0;
    while (strcmp(text_at(run, pool_format(&test_pool, "advice.%zu.remedy", index)), remedy) != 0)
        index++;
    return json_array_get(json_at(run, "advice"), index);
}

/* Springs of 1 to 2 from the ground through each row to the next. That which ends at the row "link"
 * has the given stiffness instead. */
static void write_chain(uint64_t seed, size_t link, double stiffness)
{
    double springs[MASSES + 2] = {0};
    for (size_t row = 1; row <= MASSES; row++)
        springs[row] = 1 + (double)random_below(&seed, 1000) / 1000;
    springs[link] *= stiffness;
    const char *text =
        pool_format(&test_pool, "%s%d %d %d\n", SYMMETRIC, MASSES, MASSES, 2 * MASSES - 1);
    for (size_t row = 1; row <= MASSES; row++) {
        text = pool_format(&test_pool, "%s%zu %zu %.3f\n", text, row, row,
                           springs[row] + springs[row + 1]);
        if (row > 1)
            text = pool_format(&test_pool, "%s%zu %zu %.3f\n", text, row, row - 1, -springs[row]);
    }
    write_file("chain.mtx", text);
}

static void check_names_the_link(json_t *run, size_t link)
{
    const char *ends[] = {pool_format(&test_pool, "row %zu", link - 1),
                          pool_format(&test_pool, "row %zu", link)};
    const bool swapped = strcmp(suspect(run, 0), ends[0]) != 0;
    assert_string_equal(suspect(run, 0), ends[swapped]);
    assert_string_equal(suspect(run, 1), ends[!swapped]);
    assert_string_equal(text_at(run, "suspects.0.partner"), ends[!swapped]);
    assert_int_equal(number_at(run, "carrier_count"), 2);
    assert_contains(text_at(run, "conclusion"), ends[0]);
    assert_contains(text_at(run, "conclusion"), ends[1]);
}

TEST(the_plate_in_float_is_ruined_by_storage_at_the_steel)
{
    json_t *run = explain("plate --precision float --set frequency=3000");
    assert_string_equal(text_at(run, "cause"), "storage");
    assert_between(number_at(run, "stages.storage"), 0.5, 10);
    assert_int_equal(json_array_size(json_at(run, "suspects")), 9);
    for (size_t i = 0; i < 9; i++)
        assert_contains(suspect(run, i), "steel node");
    assert_between(number_at(run, "suspects.0.digits_lost"), 6.5, 8.5);
    assert_between(number_at(advice(run, "pivoting"), "digits_gained"), -1, 1);
    assert_false(number_at(advice(run, "refinement"), "digits_gained") >= 1);
    assert_between(number_at(advice(run, "a wider type"), "digits_gained"), 7, 10);
    assert_contains(shell("precsweep explain --show latest").out, "Storage alone ruins the answer");
}

TEST(the_stages_add_up_and_the_adjoint_bounds_them)
{
    json_t *run = explain("plate --precision double --set frequency=6000 --set width=2");
    const long double error = number_at(run, "quantities.0.rounding_error");
    const long double assembly = number_at(run, "experiments.assembly.errors.0");
    const long double solver = number_at(run, "experiments.solver.errors.0");
    assert_at_most(fminl(fabsl(assembly + solver - error), fabsl(fabsl(assembly - solver) - error)),
                   1e-9L * error);
    const long double bound = number_at(run, "sensitivities.0") * number_at(run, "unit_roundoff");
    assert_between(assembly, bound / 1000, bound);
    assert_between(number_at(run, "experiments.storage.errors.0"), bound / 1000, bound);
}

TEST(the_penalty_of_the_slab_is_not_blamed)
{
    json_t *run = explain("slab --precision float");
    assert_between(number_at(run, "condition"), 1e19, 1e22);
    assert_between(number_at(run, "scaled_condition"), 1e3, 1e5);
    assert_between(number_at(run, "suspects.0.digits_lost"), 1, 3.5);
    for (size_t i = 0; i < json_array_size(json_at(run, "suspects")); i++)
        assert_false(strstr(suspect(run, i), "column") &&
                     text_equal(strrchr(suspect(run, i), ' '), " w"));
    assert_contains(text_at(run, "conclusion"), "No one place is to blame");
    assert_contains(shell("precsweep explain --show latest").out, "only scale");
}

TEST(a_planted_stiff_link_is_named)
{
    static const char *const ways[] = {"--precision double", "--precision float",
                                       "--solver lu --ordering none", "--unknowns 50"};
    uint64_t seed = 6;
    for (size_t i = 0; i < 2 * COUNT_OF(ways); i++) {
        const size_t link = 2 + random_below(&seed, MASSES - 1);
        write_chain(random_next(&seed), link, 1e9);
        json_t *run = explain(pool_format(&test_pool, "chain.mtx %s", ways[i % COUNT_OF(ways)]));
        check_names_the_link(run, link);
        assert_between(number_at(run, "suspects.0.digits_lost"), 7.5, 11.5);
    }
    write_chain(seed, 1, 1);
    assert_at_most(number_at(explain("chain.mtx"), "suspects.0.digits_lost"), 3);
}

TEST(a_stiffer_link_that_the_answer_does_not_feel_is_not_named)
{
    write_file("a.mtx", SYMMETRIC "4 4 6\n1 1 1000000000001.1\n2 1 -1e12\n2 2 1e12\n"
                                  "3 3 1000001.1\n4 3 -1e6\n4 4 1e6\n");
    write_file("load.txt", "0\n0\n0\n1\n");
    json_t *run = explain("a.mtx --load load.txt");
    check_names_the_link(run, 4);
    assert_between(number_at(run, "pivot_ratio"), 1e11, 1e13);
}

TEST(a_stiff_link_is_named_for_modes_too)
{
    write_chain(1, 31, 1e9);
    json_t *run = explain("chain.mtx --set modes=3");
    check_names_the_link(run, 31);
    const long double bound = number_at(run, "sensitivities.0") * number_at(run, "unit_roundoff");
    assert_between(number_at(run, "experiments.storage.errors.0"), bound / 1000, bound);
    assert_between(number_at(advice(run, "a wider type"), "digits_gained"), 1.5, 20);
}

TEST(rigid_modes_are_left_out)
{
    json_t *run = explain("solid --set nx=1 --set ny=1 --set modes=4 --precision float");
    assert_true(isnan(number_at(run, "experiments.storage.errors.2")));
    assert_between(number_at(run, "stages.storage"), 1e-9, 1e-2);
    assert_between(number_at(run, "condition"), 10, 1e9);
    assert_contains(shell("precsweep explain --show latest").out, "left out: f1, f2 and f3");
}

TEST(figures_agree_with_those_worked_by_hand)
{
    /* x = (3/8, 1/4), and the adjoint of ln x1 is (4/3, -1/3). With A for its transpose the total
     * would be 8/3. The 1-norms of A and its inverse are 5 and 1/2. */
    write_file("a.mtx", GENERAL "2 2 3\n1 1 2\n1 2 1\n2 2 4\n");
    json_t *run = explain("a.mtx --unknowns 1");
    assert_between(number_at(run, "sensitivities.2") * 3, 9.9999, 10.0001);
    assert_between(number_at(run, "condition"), 2.4999, 2.5001);
    /* f is the root of k/m, so each of the two moves it by half. */
    write_file("k.mtx", SYMMETRIC "2 2 2\n1 1 3\n2 2 7\n");
    assert_between(number_at(explain("k.mtx --set modes=2"), "sensitivities.1"), 0.9999, 1.0001);
    /* 60 times Hilbert's matrix of order 3, whose condition is 11/6 times 408. */
    write_file("h.mtx", SYMMETRIC "3 3 6\n1 1 60\n2 1 30\n3 1 20\n2 2 20\n3 2 15\n3 3 12\n");
    assert_between(number_at(explain("h.mtx"), "condition"), 747.99, 748.01);
}

TEST(a_small_pivot_is_the_solvers_fault_and_the_advice_repeats)
{
    write_file("a.mtx", SYMMETRIC "2 2 3\n1 1 1e-12\n2 1 1\n2 2 1.1\n");
    json_t *run = explain("a.mtx --solver ldlt --ordering none");
    assert_string_equal(text_at(run, "cause"), "solver");
    assert_between(number_at(run, "pivot_growth"), 1e11, 1e13);
    assert_between(number_at(advice(run, "pivoting"), "digits_gained"), 8, 14);
    for (size_t i = 0; i < json_array_size(json_at(run, "advice")); i++) {
        json_t *tried = json_array_get(json_at(run, "advice"), i);
        json_t *again = precsweep_json(0, "%s", text_at(tried, "replay") + strlen("precsweep"));
        assert_true(number_at(again, "runs.0.quantities.0.rounding_error") ==
                    number_at(tried, "errors.0"));
    }
}

TEST(cancellation_in_forming_is_the_assemblys_fault)
{
    /* At 1 Hz, row 2 is close to resonance: 4 pi^2 = 39.4784176... */
    write_file("k.mtx", SYMMETRIC "2 2 2\n1 1 100\n2 2 39.4785\n");
    write_file("m.mtx", SYMMETRIC "2 2 2\n1 1 1\n2 2 1\n");
    json_t *run = explain("k.mtx --mass m.mtx --set frequency=1 --precision float");
    assert_string_equal(text_at(run, "cause"), "assembly");
    assert_at_most(number_at(run, "stages.storage"), 1e-7);
    assert_between(number_at(advice(run, "wider assembly"), "digits_gained"), 3, 8);
    assert_contains(text_at(run, "conclusion"), "lost at row 2");
}

TEST(what_cannot_be_solved_is_explained_too)
{
    static const char *const troubles[][4] = {
        {"1 1 4e50\n2 1 1\n2 2 3\n", "", "storage", "range of float is too narrow for 1 value"},
        {"1 1 4e-50\n2 1 0\n2 2 3\n", "", "storage", "range of float is too narrow for 1 value"},
        {"1 1 0\n2 1 1\n2 2 0\n", "--solver ldlt", "solver", "zero in any precision"},
        {"1 1 1\n2 1 -1\n2 2 1.00000001\n", "", "storage", "rounded matrix is singular"},
        {"1 1 2\n2 1 -2\n2 2 2\n", "", "problem", "singular at row"},
        {"1 1 4.1\n2 1 1\n2 2 3.1\n", "", "none", "Nothing is wrong"},
        {"1 1 4\n2 1 1\n2 2 3\n", "--load zero.txt", "unmeasured", "Every quantity is zero"},
        {"1 1 4\n2 1 1\n2 2 3\n", "--solver subspace", "unsupported", "cannot exist"},
    };
    write_file("zero.txt", "0\n0\n");
    for (size_t i = 0; i < COUNT_OF(troubles); i++) {
        write_file("a.mtx", pool_join(&test_pool, SYMMETRIC "2 2 3", "\n", troubles[i][0]));
        json_t *run =
            explain(pool_join(&test_pool, "a.mtx --precision float", " ", troubles[i][1]));
        assert_string_equal(text_at(run, "cause"), troubles[i][2]);
        const char *page = shell("precsweep explain --show latest").out;
        assert_contains(page, troubles[i][3]);
        assert_lacks(page, "nan");
        assert_lacks(page, "(null)");
    }
}

TEST(a_result_is_stored_but_is_no_sweep)
{
    write_chain(2, 9, 1e6);
    json_t *sweep = precsweep_json(0, "run chain.mtx --precision double --db own.db");
    json_t *first = precsweep_json(0, "explain chain.mtx --db own.db --jobs 1");
    json_t *second = precsweep_json(0, "explain chain.mtx --db own.db --jobs 3");
    assert_true(
        json_equal(json_at(first, "runs.0.experiments"), json_at(second, "runs.0.experiments")));
    assert_string_equal(text_at(first, "runs.0.digest"), text_at(sweep, "runs.0.digest"));
    assert_int_equal(shell("rm chain.mtx").status, 0);
    assert_true(json_equal(first, precsweep_json(0, "explain --show 1 --db own.db")));
    assert_true(json_equal(sweep, precsweep_json(0, "report latest --db own.db")));
    static const char *const formats[][2] = {{"markdown", "| row 9 |"},
                                             {"csv", ",row 9,digits_lost,"},
                                             {"latex", "\\toprule"},
                                             {"html", "<svg"},
                                             {"junit", "<testcase"}};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        assert_contains(
            shell("precsweep explain --show 2 --db own.db --format %s", formats[i][0]).out,
            formats[i][1]);
    assert_refused("explain --show 3 --db own.db", "no result '3'");
    assert_refused("bits --show 1 --db own.db", "no result '1'");
    assert_refused("explain", "TARGET");
    assert_refused("explain plate --show 1", "either");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_plate_in_float_is_ruined_by_storage_at_the_steel),
        cmocka_unit_test(the_stages_add_up_and_the_adjoint_bounds_them),
        cmocka_unit_test(the_penalty_of_the_slab_is_not_blamed),
        cmocka_unit_test(a_planted_stiff_link_is_named),
        cmocka_unit_test(a_stiffer_link_that_the_answer_does_not_feel_is_not_named),
        cmocka_unit_test(a_stiff_link_is_named_for_modes_too),
        cmocka_unit_test(rigid_modes_are_left_out),
        cmocka_unit_test(figures_agree_with_those_worked_by_hand),
        cmocka_unit_test(a_small_pivot_is_the_solvers_fault_and_the_advice_repeats),
        cmocka_unit_test(cancellation_in_forming_is_the_assemblys_fault),
        cmocka_unit_test(what_cannot_be_solved_is_explained_too),
        cmocka_unit_test(a_result_is_stored_but_is_no_sweep),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
