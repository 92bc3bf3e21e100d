/* The factorisations of every engine, on every instruction set that the processor has, against
 * plain MPFR in the same format. */
#include "base/parallel.h"
#include "kernels/factor/factor.h"
#include "precision/processor.h"
#include "tests/support/models.h"
#include "tests/support/systems.h"
#include "tests/support/test.h"

static struct factor *factor_of(const struct arithmetic *arithmetic,
                                const struct equations *equations,
                                const struct factor_method *method, struct ending *ending)
{
    stochastic_restart();
    return factor_new(
        &(struct factor_request){.analysis = factor_analyse(method, &equations->traits),
                                 .arithmetic = arithmetic,
                                 .pattern = &equations->pattern,
                                 .matrix = &equations->matrix},
        ending);
}

static uint64_t outcome_of_solve(const struct arithmetic *arithmetic,
                                 const struct equations *equations,
                                 const struct factor_method *method)
{
    struct ending ending;
    struct factor *factor = factor_of(arithmetic, equations, method, &ending);
    assert_non_null(factor);
    return digest_of_solving(factor, equations);
}

/* "scale" is the exponent by which the matrix is multiplied. */
static void check_solves(const char *precision, long scale)
{
    const struct arithmetic arithmetic = arithmetic_of(precision);
    const struct arithmetic model = by_mpfr(arithmetic);
    static const struct system_shape shapes[] = {{43, 19, SYMMETRIC, true, DIAGONAL_INDEFINITE},
                                                 {43, 19, SYMMETRIC, false, DIAGONAL_POSITIVE},
                                                 {43, 19, SYMMETRIC, false, DIAGONAL_INDEFINITE},
                                                 {43, 11, GENERAL, false, DIAGONAL_RANDOM},
                                                 {19, 9, SYMMETRIC, true, DIAGONAL_INDEFINITE}};
    static const struct factor_method *const methods[] = {&ldlt_method, &cholesky_method,
                                                          &ldlt_method, &lu_method, &ldlt_method};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const struct factor_method *method = methods[i];
        struct vector truth;
        struct equations equations = random_system(&shapes[i], 7, &truth);
        vector_scale(&equations.matrix, &equations.matrix, scale);
        const struct vector matrix = equations.matrix;
        if (i + 1 == COUNT_OF(methods)) /* so that its pivots are mostly imaginary */
            equations.matrix = (struct vector){matrix.count, matrix.bits, matrix.im, matrix.re};
        const uint64_t expected = outcome_of_solve(&model, &equations, method);
        for (enum isa isa = ISA_GENERIC; isa < ISA_COUNT && processor_has(isa); isa++) {
            working_isa = isa;
            if (outcome_of_solve(&arithmetic, &equations, method) != expected)
                fail_msg("%s in %s on %s", method->name, precision, isa_name(isa));
        }
        vector_free(&truth);
        equations_free(&equations);
    }
}

TEST(solves_match_mpfr)
{
    for (size_t i = 0; arithmetic_named(i); i++)
        if (!is_contracted(arithmetic_named(i)))
            check_solves(arithmetic_named(i)->name, 0);
    static const char *const widths[] = {
        "bits:20", "bits:45:up",   "bits:30:stochastic", "bits:58:stochastic",
        "bits:90", "bits:256:chop"};
    for (size_t i = 0; i < COUNT_OF(widths); i++)
        for (long scale = -5000; scale <= 5000; scale += 5000)
            check_solves(widths[i], scale);
}

/* Some strips then leave the range of a kernel part of the way along. */
TEST(solves_match_mpfr_where_one_kernel_hands_over_to_the_next)
{
    static const char *const precisions[] = {"bits:30", "bits:48:stochastic", "cdc-single"};
    for (long scale = -402; scale <= -390; scale += 4)
        for (size_t i = 0; i < COUNT_OF(precisions); i++)
            check_solves(precisions[i], scale);
    for (long scale = -122; scale <= -90; scale += 8)
        check_solves("univac-single", scale);
    check_solves("quad", -4092);
}

/* A band whose rows at that spacing have a zero beyond a gap. Only the lower triangle has
 * values. */
static struct equations band_with_zeros(size_t spacing, bool is_complex)
{
    enum {
        ORDER = 61,
        WIDTH = 11
    };
    size_t ends[2 * ORDER * (WIDTH + 1)];
    struct connectivity pairs = {ORDER, 0, 2, ends};
    for (size_t row = 0; row < ORDER; row++)
        for (size_t back = 1; back <= smaller(row, WIDTH + 2); back++) {
            if (back == WIDTH + 1 || (back > WIDTH && row % spacing))
                continue;
            ends[2 * pairs.elements] = row;
            ends[2 * pairs.elements++ + 1] = row - back;
        }
    struct equations equations = {
        .traits = {.symmetry = SYMMETRIC, .is_complex = is_complex, .unknowns = ORDER},
        .pattern = pattern_of_elements(&pairs),
        .load = vector_new(ORDER, 24, is_complex)};
    const struct pattern *pattern = &equations.pattern;
    equations.matrix = vector_new(pattern_entries(pattern), 24, is_complex);
    for (size_t row = 0; row < ORDER; row++) {
        mpfr_set_ui(equations.load.re + row, row + 1, MPFR_RNDN);
        for (size_t column = row - smaller(row, WIDTH); column <= row; column++) {
            const size_t at = pattern_find(pattern, row, column);
            mpfr_set_ui(equations.matrix.re + at, row == column ? 500 : row * column % 7,
                        MPFR_RNDN);
            if (is_complex)
                mpfr_set_ui(equations.matrix.im + at, (row + column) % 5, MPFR_RNDN);
        }
    }
    return equations;
}

/* The first is transposed into its strips, and the second scattered. */
TEST(a_full_band_has_the_factor_of_a_ragged_one)
{
    static const char *const precisions[] = {"float", "double", "quad", "bits:30", "mpfr:70"};
    for (size_t trial = 0; trial < 2 * COUNT_OF(precisions); trial++) {
        const struct arithmetic arithmetic = arithmetic_of(precisions[trial / 2]);
        struct equations full = band_with_zeros(SIZE_MAX, trial % 2);
        struct equations ragged = band_with_zeros(4, trial % 2);
        for (enum isa isa = ISA_GENERIC; isa < ISA_COUNT && processor_has(isa); isa++) {
            working_isa = isa;
            assert_int_equal(outcome_of_solve(&arithmetic, &full, &ldlt_method),
                             outcome_of_solve(&arithmetic, &ragged, &ldlt_method));
        }
        equations_free(&full);
        equations_free(&ragged);
    }
}

/* Each band is wide enough for threads in its arithmetic. */
TEST(a_profile_factor_is_the_same_on_any_number_of_threads)
{
    static const struct {
        const char *precision;
        const struct factor_method *method;
        struct system_shape shape;
    } trials[] = {
        {"mpfr:64", &ldlt_method, {133, 90, HERMITIAN, true, DIAGONAL_INDEFINITE}},
        {"mpfr:64", &cholesky_method, {133, 90, SYMMETRIC, false, DIAGONAL_POSITIVE}},
        {"long-double", &ldlt_method, {341, 300, SYMMETRIC, false, DIAGONAL_INDEFINITE}},
        {"bits:30:stochastic", &ldlt_method, {341, 300, SYMMETRIC, false, DIAGONAL_POSITIVE}}};
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        const struct arithmetic arithmetic = arithmetic_of(trials[i].precision);
        struct vector truth;
        struct equations equations = random_system(&trials[i].shape, i, &truth);
        const uint64_t expected = outcome_of_solve(&arithmetic, &equations, trials[i].method);
        parallel_allow(3);
        assert_int_equal(outcome_of_solve(&arithmetic, &equations, trials[i].method), expected);
        parallel_allow(1);
        vector_free(&truth);
        equations_free(&equations);
    }
}

TEST(contraction_is_really_on_and_leaves_subnormals_alone)
{
    struct vector truth;
    struct equations equations = random_system(
        &(struct system_shape){43, 19, SYMMETRIC, false, DIAGONAL_POSITIVE}, 7, &truth);
    const struct arithmetic plain = arithmetic_double();
    for (size_t i = 0; arithmetic_named(i); i++)
        if (is_contracted(arithmetic_named(i)) && !arithmetic_objection(arithmetic_named(i)))
            assert_int_not_equal(outcome_of_solve(arithmetic_named(i), &equations, &ldlt_method),
                                 outcome_of_solve(&plain, &equations, &ldlt_method));
    const volatile double least_normal = 0x1p-1022;
    const volatile double subnormal = least_normal / 2;
    assert_true(subnormal > 0);
    vector_free(&truth);
    equations_free(&equations);
}

/* A zero pivot, or an entry whose square overflows, in each row of a strip and each of its tiles.
 */
TEST(a_failure_is_found_in_its_own_row)
{
    static const char *const precisions[] = {"float", "double", "long-double", "double-double"};
    for (size_t trial = 0; trial < 128; trial++) {
        const struct arithmetic arithmetic = arithmetic_of(precisions[trial % 4]);
        struct vector truth;
        struct equations equations = random_system(
            &(struct system_shape){43, 19, SYMMETRIC, trial / 4 % 2, DIAGONAL_POSITIVE}, trial,
            &truth);
        const size_t row = 24 + trial / 8 % 8;
        const size_t start = equations.pattern.row_start[row];
        const size_t diagonal = pattern_find(&equations.pattern, row, row);
        for (size_t at = start; at <= diagonal; at++) {
            mpfr_set_zero(equations.matrix.re + at, 1);
            if (equations.matrix.im)
                mpfr_set_zero(equations.matrix.im + at, 1);
        }
        const bool overflows = trial >= 64 && start < diagonal;
        if (overflows)
            mpfr_set_ui_2exp(equations.matrix.re + start + trial % (diagonal - start), 1,
                             arithmetic.format.max_exponent - 2, MPFR_RNDN);
        for (enum isa isa = ISA_GENERIC; isa < ISA_COUNT && processor_has(isa); isa++) {
            struct ending ending;
            working_isa = isa;
            assert_null(factor_of(&arithmetic, &equations, &ldlt_method, &ending));
            assert_int_equal(ending.status, overflows ? STATUS_OVERFLOW : STATUS_BREAKDOWN);
            assert_int_equal(ending.unknown, row);
        }
        vector_free(&truth);
        equations_free(&equations);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_match_mpfr),
        cmocka_unit_test(solves_match_mpfr_where_one_kernel_hands_over_to_the_next),
        cmocka_unit_test(a_full_band_has_the_factor_of_a_ragged_one),
        cmocka_unit_test(a_profile_factor_is_the_same_on_any_number_of_threads),
        cmocka_unit_test(a_failure_is_found_in_its_own_row),
        cmocka_unit_test(contraction_is_really_on_and_leaves_subnormals_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
