/* The tables that users choose, the filters, and the CSV and JUnit of a sweep. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/program.h"

static json_t *sweep;

/* 16 runs: 3000 Hz then 6000 Hz; at each, the precisions in turn, each by both solvers. */
static int solve(void **state)
{
    const int status = enter_scratch(state);
    sweep =
        precsweep_json(0, "run plate --set width=1 --set frequency=3000,6000 --solver ldlt,lapack "
                          "--precision float,double,long-double,half --label '=cmd|a,\"b\"'");
    return status;
}

static long double digits_at(size_t run, size_t quantity)
{
    return number_at(sweep,
                     pool_format(&test_pool, "runs.%zu.quantities.%zu.digits", run, quantity));
}

static size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

TEST(a_cell_shows_the_worst_of_its_results)
{
    json_t *chosen =
        precsweep_json(0, "report --metric digits --rows precision --columns frequency");
    const long double least =
        fminl(fminl(digits_at(2, 0), digits_at(2, 1)), fminl(digits_at(3, 0), digits_at(3, 1)));
    assert_contains(text_at(chosen, "table.caption"), "the worst over quantity, solver");
    assert_string_equal(text_at(chosen, "table.columns.1"), "3000");
    assert_string_equal(text_at(chosen, "table.rows.1.0"), "double");
    assert_between(number_at(chosen, "table.rows.1.1"), least - 0.1L, least + 1e-9L);
    assert_between(number_at(chosen, "table.rows.2.1"), 9, 14); /* "unsupported" hides nothing */
    assert_string_equal(text_at(chosen, "table.rows.3.1"), "overflow");
}

TEST(values_are_never_merged)
{
    json_t *chosen =
        precsweep_json(0, "report --rows frequency --columns precision --solver ldlt --digits 12");
    assert_int_equal(json_array_size(json_at(chosen, "table.rows")), 4);
    assert_string_equal(text_at(chosen, "table.rows.2.0"), "6000");
    assert_string_equal(text_at(chosen, "table.rows.2.1"), "back_pressure");
    assert_string_equal(text_at(chosen, "table.columns.2"), "exact");
    assert_string_equal(text_at(chosen, "table.columns.5"), "double");
    assert_string_equal(
        text_at(chosen, "table.rows.2.5"),
        pool_format(&test_pool, "%#.12Lg", number_at(sweep, "runs.10.quantities.0.value")));
}

TEST(the_reference_is_not_put_under_a_solver)
{
    json_t *chosen = precsweep_json(
        0,
        "report --rows precision --columns solver --quantity back_pressure --set frequency=3000");
    assert_int_equal(json_array_size(json_at(chosen, "table.columns")), 3);
    assert_string_equal(text_at(chosen, "table.rows.0.0"), "float");
}

TEST(a_chosen_table_is_the_same_in_every_format)
{
    static const char *const rows[][2] = {{"text", "float 24 1"},
                                          {"markdown", "| float | 24 | 1 |"},
                                          {"csv", "precision,bits,repeats float,24,1 double,53,1"},
                                          {"latex", "float & 24 & 1 \\\\"},
                                          {"html", ">float</th><td>24</td><td>1</td>"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_contains(
            shell("precsweep report --rows precision --metric bits,repeats --format %s", rows[i][0])
                .out,
            rows[i][1]);
}

TEST(filters_keep_what_is_asked_for)
{
    const char *filters =
        "--case plate --precision double,float --solver lapack --set frequency=6000 "
        "--quantity scattered_pressure";
    json_t *kept = precsweep_json(0, "report %s", filters);
    assert_int_equal(json_array_size(json_at(kept, "runs")), 2);
    assert_int_equal(json_array_size(json_at(kept, "points")), 1);
    assert_int_equal(json_array_size(json_at(kept, "runs.1.quantities")), 1);
    assert_true(
        json_equal(json_at(kept, "runs.1.quantities.0"), json_at(sweep, "runs.11.quantities.1")));
    const char *text = shell("precsweep report %s", filters).out;
    assert_contains(text, "2 of 16 runs");
    assert_contains(text, "paper 4a 0.44176");
    assert_lacks(text, "incomplete");
    assert_lacks(text, "back_pressure");
}

TEST(a_wrong_choice_is_refused_with_the_right_ones)
{
    assert_refused("report --metric speed", "rounding_error");
    assert_refused("report --rows colour", "frequency");
    assert_refused("report --rows solver --columns solver", "twice");
    assert_refused("report --digits 0", "from 1");
    assert_refused("report --precision quad", "float, double, long-double, half");
    assert_refused("report --set frequency=1", "3000, 6000");
    assert_refused("report --set hertz=1", "frequency");
    assert_refused("report --quantity f1", "back_pressure");
}

TEST(a_report_never_replaces_an_input)
{
    write_file("k.mtx", "kept");
    assert_refused("inspect k.mtx --output ./k.mtx", "overwrite an input");
    assert_refused("run m.mtx --mass k.mtx:MGG --output k.mtx", "overwrite an input");
    assert_string_equal(read_file("k.mtx"), "kept");
}

TEST(csv_is_tidy)
{
    const char *query = "precsweep report --output all.csv && sqlite3 :memory: '.import --csv "
                        "all.csv t' \"SELECT %s\"";
    assert_string_equal(shell(query, "DISTINCT substr(label, 2) FROM t").out, "=cmd|a,\"b\"\n");
    assert_string_equal(
        shell(query, "count(*) FROM t WHERE value GLOB '*[^-0-9.e]*' OR value = ''").out, "0\n");
    assert_string_equal(shell(query, "count(*) FROM t WHERE metric = 'bits'").out, "16\n");
    assert_contains(
        shell(query,
              "value FROM t WHERE frequency = '6000' AND precision = 'double' AND solver = 'ldlt' "
              "AND quantity = 'back_pressure' AND metric = 'value'")
            .out,
        text_at(sweep, "runs.10.quantities.0.value"));
    assert_int_equal(occurrences(shell("precsweep report --format csv --metric bits").out, "\n"),
                     17);
}

TEST(junit_has_a_test_case_for_each_run)
{
    const char *xml = shell("precsweep report --format junit").out;
    assert_int_equal(occurrences(xml, "<testcase"), 16);
    assert_contains(xml, "failures=\"0\" errors=\"0\" skipped=\"4\"");
    const struct finished faulty =
        shell("precsweep run plate --set width=1 --set frequency=3000 --precision double "
              "--repeat 3 --inject bitflip --db faulty.db --format junit");
    assert_contains(faulty.out, "<failure message=\"does not repeat");
}

TEST(a_large_sweep_is_shown_in_part_with_its_worst_point)
{
    json_t *large =
        precsweep_json(0, "run plate --set width=1 --set frequency=$(seq -s, 3000 50 4450) "
                          "--precision float --db large.db");
    json_t *worst = json_at(large, "runs.0");
    for (size_t i = 0; i < 30; i++) {
        json_t *run = json_array_get(json_at(large, "runs"), i);
        if (number_at(run, "quantities.0.rounding_error") >
            number_at(worst, "quantities.0.rounding_error"))
            worst = run;
    }
    const char *text =
        shell("precsweep report --db large.db --quantity back_pressure --format markdown").out;
    assert_contains(text, "of 30 points");
    assert_contains(strstr(text, "| run |"),
                    pool_format(&test_pool, " %s |", text_at(worst, "parameters.frequency")));
    assert_contains(text, "Correct digits over all 30 points");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cell_shows_the_worst_of_its_results),
        cmocka_unit_test(values_are_never_merged),
        cmocka_unit_test(the_reference_is_not_put_under_a_solver),
        cmocka_unit_test(a_chosen_table_is_the_same_in_every_format),
        cmocka_unit_test(filters_keep_what_is_asked_for),
        cmocka_unit_test(a_wrong_choice_is_refused_with_the_right_ones),
        cmocka_unit_test(a_report_never_replaces_an_input),
        cmocka_unit_test(csv_is_tidy),
        cmocka_unit_test(junit_has_a_test_case_for_each_run),
        cmocka_unit_test(a_large_sweep_is_shown_in_part_with_its_worst_point),
    };
    return cmocka_run_group_tests(tests, solve, leave_scratch);
}
