/* The eigensolvers and the modal reference, on problems whose spectra are known exactly. */
#include <string.h>

#include "harness/measure/modal.h"
#include "harness/measure/wide_modes.h"
#include "tests/support/spectra.h"
#include "tests/support/test.h"

static const char *const solvers[] = {"subspace", "lanczos", "dense", "lapack"};

#define ABOVE "9,31,12,17,40,10,23,55,14,28,19,61,35,47,11,26"
#define ONES "1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1"
#define ZEROS "0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0"

static const struct example {
    const char *name;
    struct spectrum_shape shape;
} examples[] = {
    {"one unknown", {"3", "2", .modes = 1}},
    {"one free mass", {"0", .modes = 1}},
    {"all modes", {"5,2,7", "1,2,1", .modes = 3}},
    {"distinct", {"3,1,4,2," ABOVE, .modes = 4}},
    {"rigid", {"0,3,0," ABOVE ",0,2", .modes = 5}},
    {"some of the rigid", {"0,3,0," ABOVE ",0,2", .modes = 2}},
    {"more rigid than vectors", {ZEROS "," ABOVE, .modes = 2}},
    {"repeated", {"2,1," ABOVE ",2,3,2", .modes = 5}},
    {"repeated and cut", {"2,1," ABOVE ",2,3,2", .modes = 2}},
    {"all equal", {ONES "," ONES, .modes = 3}},
    {"close and cut",
     {"2,1," ABOVE ",2.000000000001,2.000000001,2.00000000000000000001,2.00001", .modes = 3}},
    {"crowded",
     {"1001,1002,1003,1004,1005,1006,1007,1008,1009,1010,1011,1012,1013,1014,1015", .modes = 2}},
    {"crowded above",
     {"1,9.01,9.02,9.03,9.04,9.05,9.06,9.07,9.08,9.09,9.1,9.11,9.12," ABOVE, .modes = 2}},
    {"negative", {"-20,3,-1," ABOVE, .modes = 4}},
    {"singular mass", {"3,1,4,2," ABOVE, "1,0,2,1," ZEROS, .modes = 3}},
    {"singular mass and rigid", {"3,0,4,2," ABOVE, "0,1,0,1," ONES, .modes = 3}},
    {"badly scaled",
     {"3e12,0,4e12,2e12,7e12,9e12", "1e-9,2e-9,1e-9,1e-9,3e-9,1e-9", 4, .spread = 30}},
};

static long double difference(mpfr_srcptr a, mpfr_srcptr b)
{
    NUMBER(result, 64);
    mpfr_sub(result, a, b, MPFR_RNDN);
    return fabsl(mpfr_get_ld(result, MPFR_RNDN));
}

/* X^H M X = I and X^H K X = diag(truth), where errors in K count against the largest finite
 * eigenvalue. These two leave no room for a wrong vector, to within the root of the tolerance. */
static long double worst_error(const struct equations *equations, const struct solution *solution,
                               const struct vector *truth)
{
    const long double largest = vector_modulus(truth, vector_first_unbounded(truth) - 1);
    const long double scale = largest > 0 ? largest : 1;
    struct vector products = vector_new(2, 1000, equations->matrix.im);
    struct wide_pencil pencil = wide_pencil_of(equations);
    long double worst = 0;
    for (size_t j = 0; j < equations->traits.modes; j++) {
        struct mode *mode = modes_new(&pencil, solution, j, 1, products.bits);
        worst = fmaxl(worst, difference(solution->eigenvalues.re + j, truth->re + j) / scale);
        for (size_t i = 0; i <= j; i++) {
            const struct vector other = solution_mode(solution, i);
            set_negated_dot(&products, 0, &other, &mode->minus_momentum);
            set_negated_dot(&products, 1, &other, &mode->minus_force);
            if (i == j) {
                mpfr_sub_ui(products.re, products.re, 1, MPFR_RNDN);
                mpfr_sub(products.re + 1, products.re + 1, truth->re + j, MPFR_RNDN);
            }
            worst = fmaxl(
                worst, fmaxl(vector_modulus(&products, 0), vector_modulus(&products, 1) / scale));
        }
        modes_free(mode, 1);
    }
    vector_free(&products);
    wide_pencil_free(&pencil);
    return worst;
}

typedef void example_check(const struct equations *equations, const struct vector *truth,
                           const char *name);

/* Every example is taken as real, and one in so many as complex too. */
static void for_each_example(example_check *check, size_t complex_step)
{
    for (size_t i = 0; i < 2 * COUNT_OF(examples); i++) {
        if (i % 2 && i / 2 % complex_step)
            continue;
        struct spectrum_shape shape = examples[i / 2].shape;
        shape.is_complex = i % 2;
        struct vector truth;
        struct equations equations = problem_with_spectrum(&shape, &truth);
        check(&equations, &truth,
              pool_format(&test_pool, "%s%s", examples[i / 2].name, i % 2 ? ", complex" : ""));
        equations_free(&equations);
        vector_free(&truth);
    }
}

static void check_solver(const struct equations *equations, const struct vector *truth,
                         const char *name, const char *solver, const char *precision)
{
    const struct arithmetic arithmetic = arithmetic_of(precision);
    struct solve_result result = solve_with(equations, solver, precision, 0);
    if (result.ending.status != STATUS_OK)
        fail_msg("%s, %s in %s: %s", name, solver, precision, result.ending.message);
    const long double ratio =
        worst_error(equations, &result.solution, truth) / format_unit_roundoff(&arithmetic.format);
    /* A dense solver's shift makes the error of a rigid mode's theta 64 times that of the others.
     */
    if (!(ratio < (text_equal(solver, "dense") || text_equal(solver, "lapack") ? 6400 : 1000)))
        fail_msg("%s, %s in %s: the error is %Lg roundoffs", name, solver, precision, ratio);
    solution_free(&result.solution);
}

static void check_solvers(const struct equations *equations, const struct vector *truth,
                          const char *name)
{
    static const char *const precisions[] = {"float", "double", "quad"};
    for (size_t s = 0; s < COUNT_OF(solvers); s++)
        for (size_t p = 0; p < (text_equal(solvers[s], "lapack") ? 2 : COUNT_OF(precisions)); p++)
            check_solver(equations, truth, name, solvers[s], precisions[p]);
}

TEST(errors_follow_epsilon)
{
    for_each_example(check_solvers, 1);
}

static void check_digests(const struct equations *equations, const struct vector *truth,
                          const char *name)
{
    for (size_t s = 0; s < 3; s++) {
        struct solve_result native = solve_with(equations, solvers[s], "double", 0);
        struct solve_result emulated = solve_with(equations, solvers[s], "mpfr:53", 0);
        if (result_digest(&native, truth->count) != result_digest(&emulated, truth->count))
            fail_msg("%s, %s: double and mpfr:53 differ", name, solvers[s]);
        solution_free(&native.solution);
        solution_free(&emulated.solution);
    }
}

TEST(double_and_mpfr_53_agree_in_every_bit)
{
    for_each_example(check_digests, 4);
}

static void check_narrow(const struct equations *equations, const struct vector *truth,
                         const char *name)
{
    static const char *const precisions[] = {"bits:2", "bits:5:up", "half"};
    for (size_t i = 0; i < 3 * COUNT_OF(precisions); i++) {
        struct solve_result result = solve_with(equations, solvers[i % 3], precisions[i / 3], 0);
        const struct arithmetic arithmetic = arithmetic_of(precisions[i / 3]);
        if (result.ending.status != STATUS_OK)
            assert_true(strlen(result.ending.message) > 0);
        else if (!(worst_error(equations, &result.solution, truth) <
                   1000 * format_unit_roundoff(&arithmetic.format)))
            fail_msg("%s, %s in %s: wrongly ok", name, solvers[i % 3], precisions[i / 3]);
        solution_free(&result.solution);
    }
}

TEST(narrow_arithmetics_end_with_a_named_status)
{
    for_each_example(check_narrow, 5);
}

static void check_accurate(const struct equations *equations, const struct vector *truth,
                           const char *name, long double vector_tolerance)
{
    struct solution solution;
    struct ending ending;
    if (!modal_solve_accurately(equations, 256, &solution, &ending))
        fail_msg("%s: %s", name, ending.message);
    assert_at_most(worst_error(equations, &solution, truth), vector_tolerance);
    for (size_t mode = 0; mode < equations->traits.modes; mode++)
        assert_at_most(difference(solution.eigenvalues.re + mode, truth->re + mode),
                       0x1p-256L * vector_modulus(truth, mode));
    solution_free(&solution);
}

static void check_reference(const struct equations *equations, const struct vector *truth,
                            const char *name)
{
    check_accurate(equations, truth, name, 0x1p-256L);
}

TEST(accurate_modes_have_every_bit_and_exact_zeros)
{
    for_each_example(check_reference, 1);
}

TEST(accurate_modes_go_beyond_the_width_and_range_of_double)
{
    static const struct spectrum_shape shapes[] = {
        {"1e-30,1,2e-30,1e9," ABOVE, .modes = 4},
        {"1,2,3,4", "1,1e-25,1,1", .modes = 4},
        {"3e500,0,4e500,2e500", "1e-400,2e-400,1e-400,1e-400", .modes = 3},
    };
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        struct vector truth;
        struct equations equations = problem_with_spectrum(&shapes[i], &truth);
        /* A mass of condition 1e25 costs the vectors that much twice, but not the eigenvalues. */
        check_accurate(&equations, &truth, shapes[i].stiffnesses, 0x1p-256L * (i == 1 ? 1e50L : 1));
        equations_free(&equations);
        vector_free(&truth);
    }
}

/* Within 2^-240 the confirming step is only measured, and beyond that it is taken. */
TEST(the_confirmation_sees_how_far_its_twin_is)
{
    static const int exponents[] = {-60, -200, -250};
    for (size_t i = 0; i < 2 * COUNT_OF(exponents); i++) {
        struct vector truth;
        struct equations given = problem_with_spectrum(
            &(struct spectrum_shape){"3,1,4,2," ABOVE, .modes = 4, .is_complex = i % 2}, &truth);
        struct reference reference = {.bits = 256, .equations = given};
        struct equations twin = given;
        twin.matrix = vector_copy(&given.matrix, 320);
        NUMBER(change, 64);
        mpfr_mul_2si(change, twin.matrix.re, exponents[i / 2], MPFR_RNDN);
        mpfr_add(twin.matrix.re, twin.matrix.re, change, MPFR_RNDN);
        struct solution check = {0};
        assert_true(modal_reference(&reference, &twin, &check));
        const long double size = ldexpl(1, exponents[i / 2]);
        assert_between(reference.uncertainty, size / 100, size * 100);
        assert_between(vector_distance(&check.eigenvalues, &reference.solution.eigenvalues),
                       size / 100, size * 100);
        solution_free(&check);
        vector_free(&twin.matrix);
        vector_free(&truth);
        reference_free(&reference);
    }
}

TEST(impossible_problems_are_named)
{
    static const struct {
        struct spectrum_shape shape;
        const char *message;
    } impossible[] = {
        {{"1,2,3,4,5", "1,0,1,0,0", .modes = 3}, "only 2 of the 3 modes"},
        {{"1,2,3,4,5", "1,0,0,0,0", .modes = 4}, "the mass matrix is singular"},
        {{"1,0,3", "1,0,1", .modes = 1}, "neither stiffness nor mass"},
        {{"1,2,3", "1,-1,1", .modes = 1}, "the mass is negative"},
        {{"1,-2,3", "1,0,1", .modes = 1}, "no multiple of the mass"},
    };
    for (size_t i = 0; i < COUNT_OF(impossible); i++) {
        struct vector truth;
        struct equations equations = problem_with_spectrum(&impossible[i].shape, &truth);
        struct solution solution;
        struct ending ending;
        assert_false(modal_solve_accurately(&equations, 256, &solution, &ending));
        assert_int_equal(ending.status, STATUS_BREAKDOWN);
        assert_contains(ending.message, impossible[i].message);
        for (size_t s = 0; s < COUNT_OF(solvers) && i != 2; s++)
            assert_int_equal(solve_with(&equations, solvers[s], "double", 0).ending.status,
                             STATUS_BREAKDOWN);
        equations.traits.symmetry = GENERAL;
        assert_false(modal_solve_accurately(&equations, 256, &solution, &ending));
        assert_int_equal(ending.status, STATUS_UNSUPPORTED);
        equations_free(&equations);
        vector_free(&truth);
    }
}

/* A flipped bit changes the problem that is iterated on, but not the one whose inertia is counted.
 */
TEST(faults_show_in_the_trace_and_the_inertia_count_can_fail)
{
    struct vector truth;
    struct equations equations = problem_with_spectrum(
        &(struct spectrum_shape){"3,3.01,3.02,3.03,3.04,3.05,3.06,3.07", .modes = 3}, &truth);
    size_t caught = 0;
    for (size_t s = 0; s < COUNT_OF(solvers); s++) {
        struct solve_result sound = solve_with(&equations, solvers[s], "float", 0);
        for (uint64_t fault = 1; fault <= 60; fault++) {
            struct solve_result struck = solve_with(&equations, solvers[s], "float", fault);
            assert_memory_not_equal(struck.factor_trace, sound.factor_trace,
                                    truth.count * sizeof(uint64_t));
            caught += strstr(struck.ending.message, "the inertia count shows") != NULL;
            solution_free(&struck.solution);
        }
        solution_free(&sound.solution);
    }
    assert_true(caught > 0);
    equations_free(&equations);
    vector_free(&truth);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_follow_epsilon),
        cmocka_unit_test(double_and_mpfr_53_agree_in_every_bit),
        cmocka_unit_test(narrow_arithmetics_end_with_a_named_status),
        cmocka_unit_test(accurate_modes_have_every_bit_and_exact_zeros),
        cmocka_unit_test(accurate_modes_go_beyond_the_width_and_range_of_double),
        cmocka_unit_test(the_confirmation_sees_how_far_its_twin_is),
        cmocka_unit_test(impossible_problems_are_named),
        cmocka_unit_test(faults_show_in_the_trace_and_the_inertia_count_can_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
