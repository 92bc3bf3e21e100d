/* Usage, refusals, and the way from a run to the store and back. */
#include <string.h>

#include "harness/cli/command.h"
#include "tests/support/program.h"

#define SMALL "run plate --set frequency=3000 --set width=2 "

static void check_fits_a_terminal(const char *text)
{
    for (; *text; text += strcspn(text, "\n") + 1)
        if (strncmp(text, "    precsweep", 13) != 0 && strncmp(text, "  precsweep", 11) != 0)
            assert_at_most(strcspn(text, "\n"), 80);
}

TEST(every_command_has_help)
{
    const struct finished overview = shell("precsweep --help");
    check_fits_a_terminal(overview.out);
    for (size_t i = 0; command_at(i); i++) {
        const struct finished help = shell("precsweep %s --help", command_at(i)->name);
        assert_int_equal(help.status, 0);
        assert_contains(help.out, "Examples:");
        assert_contains(overview.out, command_at(i)->summary);
        check_fits_a_terminal(help.out);
    }
    assert_contains(shell("precsweep --version").out, "revision");
    assert_int_equal(shell("precsweep").status, EXIT_USAGE);
}

TEST(mistakes_are_refused_with_the_choices)
{
    static const char *const mistakes[][2] = {
        {"walk", "run"},
        {"run", "TARGET"},
        {"run plates", "choose from plate"},
        {"run plate --precison double", "--precision"},
        {"run plate --precision single", "univac-single"},
        {"run plate --precision double,", "long-double"},
        {"run plate --precision mpfr:1", "from 2 to"},
        {"run plate --precision mpfr:53:away", "ties-away"},
        {"run plate --solver qr", "ldlt"},
        {"run plate --assemble exact", "reference"},
        {"run plate --set freq=3000", "frequency"},
        {"run plate --set frequency", "NAME=VALUE"},
        {"run plate --set frequency=3kHz", "a number above"},
        {"run plate --set frequency=nan", "a number above"},
        {"run plate --set width=2.5", "whole number"},
        {"run plate --set constants=mine", "run1"},
        {"run plate --repeat 0", "from 1"},
        {"run plate --jobs", "needs a value"},
        {"run plate --format pdf", "markdown"},
        {"run plate --output no/such/folder", "cannot write"},
        {"run plate --output precsweep.db", "overwrite the database"},
        {"run plate --set width=100000 --set subdivide=1000", "GB"},
        {"list everything", "precisions"},
        {"report --db absent.db", "absent.db"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_refused(mistakes[i][0], mistakes[i][1]);
    assert_string_equal(shell("ls").out, "");
}

TEST(list_names_what_can_be_run)
{
    const struct finished all = shell("precsweep list");
    assert_contains(all.out, "model of the VAX");
    check_fits_a_terminal(all.out);
    assert_contains(shell("precsweep list plate").out, "steel_thickness");
    assert_string_equal(text_at(precsweep_json(0, "list solvers"), "solvers.0.name"), "ldlt");
}

TEST(a_stored_sweep_is_the_one_that_was_printed)
{
    json_t *first = precsweep_json(0, SMALL "--db two.db --label first");
    json_t *second = precsweep_json(0, SMALL "--db two.db --precision double --repeat 2");
    assert_int_equal(json_array_size(json_at(first, "runs")), 4);
    assert_true(json_equal(first, precsweep_json(0, "report first --db two.db")));
    assert_true(json_equal(first, precsweep_json(0, "report previous --db two.db")));
    assert_true(json_equal(second, precsweep_json(0, "report 2 --db two.db")));
    assert_true(json_equal(second, precsweep_json(0, "report --db two.db")));
    assert_contains(shell("precsweep history --db two.db").out, "first");
    assert_refused("report third --db two.db", "no sweep 'third'");
    assert_string_equal(text_at(first, "environment.mpfr"), mpfr_get_version());
    assert_contains(text_at(first, "environment.flags"), "-ffp-contract=off");
    assert_between(number_at(second, "runs.0.seconds.factor"), 1e-9, 100);
}

TEST(the_text_report_fits_a_terminal_and_ends_with_findings)
{
    const struct finished study =
        shell("precsweep run plate --precision univac-single,double --set width=4 --repeat 2");
    check_fits_a_terminal(study.out);
    static const char *const parts[] = {"exact 0.31341", "17500*", "paper 4a 0.31191",
                                        "reconstruction", "identical"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_contains(study.out, parts[i]);
    assert_contains(strstr(study.out, "Findings"), "in univac-single (back_pressure");
    assert_contains(strstr(study.out, "Findings"), "idealisation");
    assert_contains(shell("precsweep report --format markdown").out, "| exact | 0.31341 |");
    assert_contains(shell("precsweep report --output x.csv && cat x.csv").out,
                    ",back_pressure,,exact,0.3134143291");
}

TEST(what_cannot_exist_or_breaks_down_is_a_result)
{
    json_t *sweep = precsweep_json(0, SMALL "--precision mpfr:128 --solver lapack");
    assert_string_equal(text_at(sweep, "runs.0.status"), "unsupported");
    assert_contains(text_at(sweep, "runs.0.message"), "float and double");
    sweep = precsweep_json(0, SMALL "--precision vax-f --set steel_thickness=1e-40");
    assert_string_equal(text_at(sweep, "runs.0.status"), "breakdown");
    assert_contains(text_at(sweep, "runs.0.message"), "zero pivot at steel node 191 rotation");
    assert_true(json_is_null(json_at(sweep, "runs.0.quantities.0.digits")));
}

TEST(an_error_too_small_for_a_double_is_a_string)
{
    json_t *sweep =
        precsweep_json(0, "run plate --set frequency=3000 --set width=1 --precision mpfr:1200");
    assert_non_null(text_at(sweep, "runs.0.quantities.0.rounding_error"));
    assert_between(number_at(sweep, "runs.0.quantities.0.rounding_error"), 1e-365L, 1e-350L);
    assert_between(strlen(text_at(sweep, "runs.0.quantities.0.value")), 366, 400);
}

TEST(a_full_disk_is_a_system_failure)
{
    assert_int_equal(shell("precsweep " SMALL "--precision double >/dev/full").status, EXIT_SYSTEM);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_command_has_help),
        cmocka_unit_test(mistakes_are_refused_with_the_choices),
        cmocka_unit_test(list_names_what_can_be_run),
        cmocka_unit_test(a_stored_sweep_is_the_one_that_was_printed),
        cmocka_unit_test(the_text_report_fits_a_terminal_and_ends_with_findings),
        cmocka_unit_test(what_cannot_exist_or_breaks_down_is_a_result),
        cmocka_unit_test(an_error_too_small_for_a_double_is_a_string),
        cmocka_unit_test(a_full_disk_is_a_system_failure),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
