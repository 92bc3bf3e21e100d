/* Users' files as problems: loads, solvers, names, singular matrices, inspect and export. */
#include <math.h>
#include <string.h>

#include "tests/support/program.h"

#define BANNER "%%MatrixMarket matrix coordinate "

static const char over_two_pi[] = "0.15915494309189533576888376337251436";

static int set_up(void **state)
{
    return enter_scratch(state) || shell("cp '%s'/* .", source_path("tests/matrices")).status;
}

static json_t *first_run(const char *arguments)
{
    const char *precision = strstr(arguments, "--precision") ? "" : "--precision double";
    return json_at(precsweep_json(0, "run %s %s", arguments, precision), "runs.0");
}

static json_t *exported_and_read_back(const char *target, const char *options)
{
    const char *command =
        text_at(precsweep_json(0, "export %s --output out", target), "exports.0.command");
    return first_run(pool_join(&test_pool, command + strlen("precsweep run "), " ", options));
}

static const char *reference_of(json_t *run, size_t quantity)
{
    return text_at(run, pool_format(&test_pool, "quantities.%zu.reference", quantity));
}

static void check_reference(json_t *run, size_t quantity, const char *truth, long double tolerance)
{
    assert_at_most(relative_difference(reference_of(run, quantity), truth), tolerance);
}

static const char *report_of(const char *arguments)
{
    return shell("precsweep run %s --precision double", arguments).out;
}

TEST(unknowns_are_named_as_the_file_names_them)
{
    static const char *const problems[][2] = {
        {"chain.mtx --load chain_load.txt --unknowns 3", "row_3"},
        {"chain.rsa --unknowns 3", "row_3"},
        {"chain.op4:KBIG --load chain_load.txt --unknowns 3", "row_3"},
        {"chain.bdf:KAAX --load chain.bdf:PAX --set column=2 --unknowns 20,10.3",
         "scalar_point_20"},
        {"chain.sti --load chain_load.txt --unknowns 18.y", "node_18_y"}};
    for (size_t i = 0; i < COUNT_OF(problems); i++) {
        json_t *run = first_run(problems[i][0]);
        check_reference(run, 0, "3.7416573867739413855837487323165493", 1e-33L); /* root of 14 */
        check_reference(run, 1, "3", 1e-70L);
        check_reference(run, 2, "-3", 1e-70L);
        assert_string_equal(text_at(run, "quantities.2.name"), problems[i][1]);
    }
    assert_contains(text_at(first_run("chain.sti"), "residual.at"), "node 1");
}

TEST(the_report_says_which_load_and_how_many_digits)
{
    assert_contains(report_of("chain.mtx"), "The load is all ones");
    assert_contains(report_of("chain.rsa"), "The load is the file's own right-hand side");
    assert_contains(report_of("chain.rsa --load chain_load.txt"), "The load is chain_load.txt");
    assert_string_equal(text_at(first_run("chain.rsa --load chain_load.txt"), "parameters.load"),
                        "chain_load.txt");
    assert_contains(report_of("chain.op4:KBIG"), "at most 10 significant digits");
    assert_lacks(shell("precsweep run chain.op4:KBIG --precision float").out, "significant digits");
}

TEST(a_known_solution_is_measured_against)
{
    assert_at_most(number_at(first_run("chain.rsa"), "quantities.0.model_error"), 0);
    write_file("guess", "1\n2.5\n-3\n");
    assert_contains(report_of("chain.rsa --solution guess"), "differs from it by up to 1.7e-01");
    assert_between(
        number_at(first_run("chain.rsa --solution guess --unknowns 2"), "quantities.2.model_error"),
        0.1999, 0.2001);
}

TEST(sixty_digits_reach_mpfr_whole)
{
    write_file("near.mtx",
               BANNER "real symmetric\n2 2 3\n1 1 1\n2 1 1\n2 2 "
                      "1.00000000000000000000000000000000000000000000000000000000001\n");
    write_file("second", "0\n1\n");
    json_t *run = first_run("near.mtx --load second --precision mpfr:400");
    check_reference(run, 1, "1e59", 1e-70L);
    assert_between(number_at(run, "quantities.1.digits"), 55, 70);
}

TEST(the_default_solver_suits_the_matrix)
{
    static const char *const matrices[][2] = {
        {"real general\n2 2 4\n1 1 2\n1 2 1\n2 1 1\n2 2 2\n", "ldlt"},
        {"real symmetric\n2 2 3\n1 1 -2\n2 1 1\n2 2 -2\n", "ldlt"},
        {"complex hermitian\n2 2 3\n1 1 2 0\n2 1 1 1\n2 2 2 0\n", "ldlt"},
        {"real general\n2 2 3\n1 1 2\n1 2 1\n2 2 2\n", "lu"},
        {"real symmetric\n2 2 1\n2 1 1\n", "lu"},
        {"real symmetric\n2 2 3\n1 1 1e-20\n2 1 1\n2 2 1\n", "lu"},
        /* Its diagonal and its 2 by 2 minors are all positive. */
        {"real symmetric\n3 3 6\n1 1 1\n2 2 1\n3 3 1\n2 1 -.7\n3 1 -.7\n3 2 -.7\n", "lu"},
        {"complex symmetric\n2 2 2\n2 1 1 1\n2 2 0 1\n", "lu"}};
    for (size_t i = 0; i < COUNT_OF(matrices); i++) {
        write_file("k.mtx", pool_join(&test_pool, BANNER, "", matrices[i][0]));
        json_t *run = first_run("k.mtx");
        assert_string_equal(text_at(run, "solver"), matrices[i][1]);
        assert_at_most(number_at(run, "forward_error"), 1e-14);
    }
}

TEST(a_hermitian_matrix_keeps_its_triangles_apart)
{
    /* [2, -i; i, 2] (1, 1 + i) = (3 - i, 2 + 3i) */
    write_file("h.mtx", BANNER "complex hermitian\n2 2 3\n1 1 2 0\n2 1 0 1\n2 2 2 0\n");
    write_file("b.mtx", "%%MatrixMarket matrix array complex general\n2 1\n3 -1\n2 3\n");
    check_reference(first_run("h.mtx --load b.mtx --unknowns 1"), 2, "1", 1e-70L);
    json_t *modes = exported_and_read_back("h.mtx --set modes=2", ""); /* eigenvalues 1 and 3 */
    check_reference(modes, 0, over_two_pi, 1e-33L);
    assert_between(number_at(modes, "quantities.1.digits"), 14, 20);
    /* Imaginary parts as small as rounding errors do not make it a nearly symmetric matrix. */
    write_file("faint.mtx", BANNER "complex hermitian\n2 2 3\n1 1 1.000001 0\n2 1 0 1e-6\n"
                                   "2 2 1.000001 0\n");
    check_reference(first_run("faint.mtx --set modes=1"), 0, over_two_pi, 1e-33L);
}

TEST(a_harmonic_problem_has_its_closed_form)
{
    write_file("k", "100\n");
    write_file("m", "2\n");
    write_file("b", "3\n");
    const long double omega = 3 * acosl(-1);
    check_reference(
        first_run("k --mass m --damping b --set frequency=1.5"), 0,
        pool_format(&test_pool, "%.20Le", 1 / hypotl(100 - 2 * omega * omega, 3 * omega)), 1e-17L);
}

TEST(ordering_narrows_the_band_and_changes_no_name)
{
    const char *text = BANNER "real symmetric\n31 31 61\n";
    for (int i = 0; i < 31; i++) {
        text = pool_format(&test_pool, "%s%d %d %d\n", text, i + 1, i + 1, i + 3);
        if (i < 30) /* a chain that visits the rows in steps of 7 */
            text = pool_format(&test_pool, "%s%d %d -1\n", text,
                               (int)larger((size_t)i * 7 % 31, (size_t)(i + 1) * 7 % 31) + 1,
                               (int)smaller((size_t)i * 7 % 31, (size_t)(i + 1) * 7 % 31) + 1);
    }
    write_file("loop.mtx", text);
    json_t *ordered = first_run("loop.mtx --unknowns 5");
    json_t *plain = first_run("loop.mtx --unknowns 5 --ordering none");
    assert_int_equal(number_at(ordered, "half_bandwidth"), 1);
    assert_int_equal(number_at(plain, "half_bandwidth"), 24);
    check_reference(ordered, 2, reference_of(plain, 2), 1e-70L);
    json_t *listed = json_at(precsweep_json(0, "inspect loop.mtx"), "matrices.0");
    assert_int_equal(number_at(listed, "half_bandwidth"), 24);
    assert_int_equal(number_at(listed, "ordered_half_bandwidth"), 1);
    precsweep_json(0, "export loop.mtx --output loop");
    json_t *back = first_run("loop/stiffness.mtx --solution loop/solution.mtx --unknowns 5");
    assert_string_equal(text_at(back, "digest"), text_at(ordered, "digest"));
    assert_at_most(number_at(back, "quantities.2.model_error"), 1e-70);
}

TEST(a_singular_matrix_names_its_unknown_and_claims_no_digits)
{
    write_file("free.pch", "DMIG,K,0,6,2\nDMIG,K,5,1,,5,1,1.\nDMIG,K,7,2,,7,2,.1\n,8,2,-.3\n"
                           "DMIG,K,8,2,,8,2,.9\n");
    json_t *run = first_run("free.pch");
    assert_string_equal(text_at(run, "status"), "breakdown");
    assert_contains(text_at(run, "message"), "singular at grid ");
    assert_contains(text_at(run, "message"), "component 2");
    assert_true(isnan(number_at(run, "quantities.0.digits")));
}

TEST(rows_and_columns_of_dmig_are_matched_by_name)
{
    /* Alone, B looks like a symmetric 1 by 1 matrix. It lies above the diagonal. */
    write_file("b.pch", "DMIG,K,0,6,1\nDMIG,K,1,1,,1,1,1.\nDMIG,K,2,1,,2,1,1.\nDMIG,M,0,6,1\n"
                        "DMIG,B,0,2,1\nDMIG,B,2,1,,1,1,1.\n");
    json_t *run =
        first_run("b.pch:K --mass b.pch:M --damping b.pch:B --set frequency=1 --unknowns 1.1,2.1");
    check_reference(run, 2, pool_format(&test_pool, "%.20Le", hypotl(1, 2 * acosl(-1))), 1e-17L);
    check_reference(run, 3, "1", 1e-70L);
}

TEST(what_does_not_fit_is_refused)
{
    write_file("two", "1\n2\n");
    write_file("vast.mtx", BANNER "real general\n2000000000 2000000000 2\n1 1 1\n2000000000 1 1\n");
    write_file("upper.mtx", BANNER "real general\n2 2 3\n1 1 2\n1 2 1\n2 2 2\n");
    static const char *const mistakes[][2] = {
        {"run absent.mtx", "cannot read 'absent.mtx'"},
        {"run chain.op4", "choose from KDENSE, KSPARSEX, KBIG"},
        {"run chain.op4:KAA", "no matrix 'KAA'"},
        {"run chain_load.txt", "3 by 1"},
        {"run chain.mtx --load two", "sizes do not match"},
        {"run chain.mtx --mass upper.mtx --set modes=1", "sizes do not match"},
        {"run chain.mtx --load chain.sti", "--set column=N"},
        {"run chain.mtx --mass chain.mtx", "--mass needs"},
        {"run chain.mtx --set frequency=1", "needs --mass"},
        {"run chain.mtx --set frequency=1 --set modes=1", "not both"},
        {"run chain.mtx --set modes=4", "has 3 unknowns"},
        {"run upper.mtx --set modes=1", "not symmetric"},
        {"run upper.mtx --triangle lower", "more than rounding"},
        {"run chain.mtx --unknowns 4", "a row from 1 to 3"},
        {"run chain.bdf:KAAX --unknowns 10.2", "GRID.COMPONENT"},
        {"run chain.mtx --ordering best", "rcm, none"},
        {"run chain.mtx --load chain_load.txt --set load=two", "no parameter 'load'"},
        {"run plate --load two", "plate is a case"},
        {"run vast.mtx", "row 2 is empty"},
        {"export chain.mtx", "--output DIR"},
        {"export chain.mtx --output two", "must name a folder"}};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_refused(mistakes[i][0], mistakes[i][1]);
    assert_int_equal(number_at(precsweep_json(0, "inspect vast.mtx"), "matrices.0.half_bandwidth"),
                     1999999999);
    shell("mkdir mine; cp chain.mtx mine/stiffness.mtx");
    assert_refused("export chain.rsa --output mine", "is kept");
    assert_string_equal(read_file("mine/stiffness.mtx"), read_file("chain.mtx"));
}

TEST(an_exported_case_gives_the_same_bits)
{
    static const char plate[] = "plate --set frequency=3000 --set width=2";
    static const char *const options[] = {"--precision float --assemble reference",
                                          "--precision mpfr:190 --assemble reference"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        json_t *own = first_run(pool_join(&test_pool, plate, " ", options[i]));
        json_t *back = exported_and_read_back(plate, options[i]);
        assert_string_equal(text_at(back, "digest"), text_at(own, "digest"));
        assert_at_most(number_at(back, "quantities.0.model_error"), 1e-70);
        if (i == 0)
            assert_string_equal(
                text_at(first_run("out/system.mtx --load out/load.mtx --solver ldlt "
                                  "--ordering none --precision float"),
                        "digest"),
                text_at(own, "digest"));
    }
    precsweep_json(0, "export plate --set frequency=3000,6000 --set width=1 --output both/deep");
    assert_contains(read_file("both/deep/frequency=6000/load.mtx"), "frequency=6000");
}

TEST(modes_of_files_have_their_closed_form_and_survive_export)
{
    /* The triangles differ in the last digit; the eigenvalues of the lower one are 1 and 3. */
    write_file("pair.mtx", BANNER "real general\n2 2 4\n1 1 2\n2 1 -1\n1 2 -1.000000001\n2 2 2\n");
    check_reference(first_run("pair.mtx --set modes=1"), 0, over_two_pi, 1e-33L);
    assert_contains(report_of("pair.mtx --set modes=1"), "The lower one is used");
    assert_string_equal(text_at(first_run("pair.mtx"), "solver"), "lu");
    assert_string_equal(text_at(first_run("pair.mtx --triangle lower"), "solver"), "ldlt");
    check_reference(first_run("pair.mtx --triangle lower"), 1, "1", 1e-70L);
    static const char chain[] = "chain.bdf:KAAX --mass chain.bdf:MAAX --set modes=1";
    json_t *back = exported_and_read_back(chain, "");
    assert_string_equal(text_at(back, "digest"), text_at(first_run(chain), "digest"));
    assert_at_most(number_at(back, "quantities.0.model_error"), 1e-60);
}

static void check_modes(const char *stiffness, const char *mass, const char *values, bool in_hertz)
{
    const char *folder = shared_path("matrices");
    struct text_list listed = {0};
    text_list_split(&test_pool, &listed, values, ' ');
    json_t *run = first_run(pool_format(&test_pool, "'%s/%s' --mass '%s/%s' --set modes=%zu",
                                        folder, stiffness, folder, mass, listed.count));
    for (size_t i = 0; i < listed.count; i++) {
        const long double f = number_at(run, pool_format(&test_pool, "quantities.%zu.value", i));
        const long double value = in_hertz ? f : powl(2 * acosl(-1) * f, 2);
        assert_at_most(
            relative_difference(pool_format(&test_pool, "%.18Le", value), listed.items[i]),
            in_hertz ? 5e-7 : 1e-9); /* as they are printed */
    }
}

TEST(real_models_have_their_listed_modes)
{
    check_modes("matrix_market/lund_a.mtx", "harwell_boeing/lund_b.rsa",
                "208.2366495 574.2561377 1399.127922", false);
    check_modes("harwell_boeing/bcsstk01.rsa", "matrix_market/bcsstm01.mtx",
                "27.27048548 69.6737904 77.52223583", false);
    check_modes("calculix/cantilever.sti", "calculix/cantilever.mas",
                "327.3249 340.7174 1674.691 2177.238 2247.260 3332.248", true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unknowns_are_named_as_the_file_names_them),
        cmocka_unit_test(the_report_says_which_load_and_how_many_digits),
        cmocka_unit_test(a_known_solution_is_measured_against),
        cmocka_unit_test(sixty_digits_reach_mpfr_whole),
        cmocka_unit_test(the_default_solver_suits_the_matrix),
        cmocka_unit_test(a_hermitian_matrix_keeps_its_triangles_apart),
        cmocka_unit_test(a_harmonic_problem_has_its_closed_form),
        cmocka_unit_test(ordering_narrows_the_band_and_changes_no_name),
        cmocka_unit_test(a_singular_matrix_names_its_unknown_and_claims_no_digits),
        cmocka_unit_test(rows_and_columns_of_dmig_are_matched_by_name),
        cmocka_unit_test(what_does_not_fit_is_refused),
        cmocka_unit_test(an_exported_case_gives_the_same_bits),
        cmocka_unit_test(modes_of_files_have_their_closed_form_and_survive_export),
        cmocka_unit_test(real_models_have_their_listed_modes),
    };
    return cmocka_run_group_tests(tests, set_up, leave_scratch);
}
