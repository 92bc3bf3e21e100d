/* The sparse factorisation on seeded random systems, against exact answers. */
#include <math.h>

#include "base/parallel.h"
#include "base/random.h"
#include "cases/matrices/problem.h"
#include "kernels/factor/factor.h"
#include "precision/processor.h"
#include "precision/stochastic.h"
#include "tests/support/program.h"
#include "tests/support/scattered.h"
#include "tests/support/systems.h"

static const struct scatter kinds[] = {{.symmetry = SYMMETRIC},
                                       {.symmetry = GENERAL},
                                       {.symmetry = HERMITIAN, .is_complex = true},
                                       {.symmetry = SYMMETRIC, .is_complex = true},
                                       {.symmetry = GENERAL, .is_complex = true}};

static struct factor *factor_by(const struct factor_method *method,
                                const struct equations *equations, const char *precision,
                                uint64_t fault, struct ending *ending)
{
    const struct arithmetic arithmetic = arithmetic_of(precision);
    stochastic_restart();
    return factor_new(&(struct factor_request){factor_analyse(method, &equations->traits),
                                               &arithmetic, &equations->pattern, &equations->matrix,
                                               fault},
                      ending);
}

static struct factor *factor_of(const struct equations *equations, const char *precision)
{
    struct ending ending;
    struct factor *factor = factor_by(&sparse_method, equations, precision, 0, &ending);
    assert_string_equal(ending.message, "");
    return factor;
}

static size_t negatives_only_counted(const struct equations *equations)
{
    const struct arithmetic arithmetic = arithmetic_double();
    struct factor_request request = {factor_analyse(&sparse_method, &equations->traits),
                                     &arithmetic, &equations->pattern, &equations->matrix, 0};
    request.analysis.only_inertia = true;
    struct factor *factor = factor_new(&request, &(struct ending){0});
    assert_non_null(factor);
    const size_t negative = factor_inertia(factor).negative;
    factor_free(factor);
    return negative;
}

/* |b - A x| / (|A| |x| u), with the largest entries for norms. */
static long double backward_error(const struct equations *equations, struct factor *factor)
{
    struct vector x = factor_solve(factor, &equations->load);
    struct vector residual = vector_copy(&equations->load, 1000);
    subtract_product(&residual, &equations->pattern, &equations->matrix, &x);
    const long double size = vector_largest(&residual, NULL);
    const long double scale = vector_largest(&equations->matrix, NULL) * vector_largest(&x, NULL) *
                              format_unit_roundoff(&factor->arithmetic.format);
    vector_free(&x);
    vector_free(&residual);
    return size == 0 ? 0 : size / scale;
}

static long double least_pivot(const struct factor *factor)
{
    struct vector pivots = factor_pivots(factor);
    long double least = HUGE_VALL;
    for (size_t i = 0; i < pivots.count; i++)
        least = fminl(least, vector_modulus(&pivots, i));
    vector_free(&pivots);
    return least;
}

/* Returns whether the matrix is singular. Rounding may leave such a one a pivot that is noise. */
static bool check_against_exact(const struct scatter *shape, uint64_t seed)
{
    struct vector truth;
    struct equations equations = scattered_system(shape, seed, &truth);
    equations.traits.fill.wanted = seed % 2 ? FILL_AMD : FILL_METIS;
    const struct exact_facts facts = exact_facts_of(&equations);
    struct ending ending;
    struct factor *wide = factor_by(&sparse_method, &equations, "bits:256", 0, &ending);
    if (!wide) {
        assert_true(facts.is_singular && ending.status == STATUS_BREAKDOWN);
        assert_true(ending.unknown < shape->order);
    } else if (facts.is_singular) {
        assert_at_most(least_pivot(wide), 1e-60);
    } else {
        struct vector x = factor_solve(wide, &equations.load);
        assert_at_most(vector_distance(&x, &truth), 1e-66);
        vector_free(&x);
        struct factor *narrow = factor_of(&equations, "double");
        assert_at_most(backward_error(&equations, narrow), 30 * shape->order);
        if (shape->symmetry == (shape->is_complex ? HERMITIAN : SYMMETRIC)) {
            assert_int_equal(factor_inertia(narrow).negative, facts.negative);
            assert_int_equal(negatives_only_counted(&equations), facts.negative);
        }
        factor_free(narrow);
    }
    factor_free(wide);
    vector_free(&truth);
    equations_free(&equations);
    return facts.is_singular;
}

TEST(answers_inertia_and_singularity_are_those_of_exact_arithmetic)
{
    enum {
        DRAWS = 400
    };
    uint64_t draws = 1;
    size_t singular = 0;
    for (uint64_t seed = 0; seed < DRAWS; seed++) {
        struct scatter shape = kinds[seed % COUNT_OF(kinds)];
        shape.order =
            seed < 50 ? 1 + seed / 25 : 1 + random_below(&draws, shape.is_complex ? 36 : 70);
        shape.per_row = 1 + random_below(&draws, 3);
        shape.zero_diagonals = random_below(&draws, 5);
        shape.dense_rows = random_below(&draws, 4) ? 0 : smaller(2, shape.order);
        shape.parts = random_below(&draws, 4);
        singular += check_against_exact(&shape, seed);
    }
    assert_between(singular, 0.1 * DRAWS, 0.5 * DRAWS);
}

static uint64_t outcome(const struct equations *equations, const char *precision)
{
    struct factor *factor = factor_of(equations, precision);
    return digest_of_solving(factor, equations);
}

/* Fronts of several panels, with pivots that fail all along them. */
TEST(large_fronts_are_stable_and_the_same_for_any_threads_and_instructions)
{
    const enum isa widest = working_isa;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct scatter shape = kinds[i];
        shape.order = shape.is_complex ? 500 : 1100;
        shape.per_row = 4;
        shape.zero_diagonals = i;
        struct vector truth;
        struct equations equations = scattered_system(&shape, i, &truth);
        struct factor *factor = factor_of(&equations, "double");
        assert_at_most(backward_error(&equations, factor), 30 * shape.order);
        if (shape.symmetry == (shape.is_complex ? HERMITIAN : SYMMETRIC))
            assert_int_equal(negatives_only_counted(&equations), factor_inertia(factor).negative);
        factor_free(factor);
        const uint64_t expected = outcome(&equations, "double");
        parallel_allow(3);
        for (enum isa isa = ISA_GENERIC; isa <= widest; isa++) {
            working_isa = isa;
            assert_int_equal(outcome(&equations, "double"), expected);
        }
        parallel_allow(1);
        vector_free(&truth);
        equations_free(&equations);
    }
}

/* In MPFR, small fronts are worth a thread. */
TEST(separate_parts_are_solved_alike_by_any_threads)
{
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct scatter shape = kinds[i];
        shape.order = 300;
        shape.per_row = 4;
        shape.parts = 3;
        struct vector truth;
        struct equations equations = scattered_system(&shape, i, &truth);
        const uint64_t expected = outcome(&equations, "mpfr:64");
        parallel_allow(3);
        assert_int_equal(outcome(&equations, "mpfr:64"), expected);
        parallel_allow(1);
        vector_free(&truth);
        equations_free(&equations);
    }
}

TEST(every_engine_gives_the_bits_of_mpfr)
{
    static const char *const pairs[][2] = {{"double", "mpfr:53"},
                                           {"float", "mpfr:24"},
                                           {"quad", "mpfr:113"},
                                           {"bits:200", "mpfr:200"},
                                           {"bits:60:chop", "mpfr:60:chop"},
                                           {"bits:40:stochastic", "mpfr:40:stochastic"}};
    parallel_allow(2);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        struct scatter shape = kinds[i];
        shape.order = shape.is_complex ? 70 : 150;
        shape.per_row = 4;
        shape.zero_diagonals = 2;
        struct vector truth;
        struct equations equations = scattered_system(&shape, i, &truth);
        for (size_t j = 0; j < COUNT_OF(pairs); j++)
            if (outcome(&equations, pairs[j][0]) != outcome(&equations, pairs[j][1]))
                fail_msg("%s differs from %s on kind %zu", pairs[j][0], pairs[j][1], i);
        for (size_t j = 0; arithmetic_named(j); j++) {
            if (arithmetic_objection(arithmetic_named(j)))
                continue;
            struct factor *factor = factor_of(&equations, arithmetic_named(j)->name);
            assert_at_most(backward_error(&equations, factor), 30 * shape.order);
            factor_free(factor);
        }
        vector_free(&truth);
        equations_free(&equations);
    }
    parallel_allow(1);
}

/* A Laplacian whose weights differ by up to 2^30, so that many multipliers are large. */
static void make_definite(const struct equations *equations)
{
    const struct pattern *pattern = &equations->pattern;
    for (size_t row = 0; row < pattern->order; row++) {
        double sum = 1;
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++) {
            uint64_t edge = row * pattern->column[at] + row + pattern->column[at];
            const double weight = ldexp(1, (int)random_below(&edge, 31));
            mpfr_set_d(equations->matrix.re + at, -weight, MPFR_RNDN);
            sum += pattern->column[at] == row ? 0 : weight;
        }
        mpfr_set_d(equations->matrix.re + pattern_find(pattern, row, row), sum, MPFR_RNDN);
    }
    for (size_t at = 0; at < pattern_entries(pattern); at++)
        mpfr_mul_2ui(equations->matrix.re + at, equations->matrix.re + at,
                     9 * (pattern_row_of(pattern, at) % 5 + pattern->column[at] % 5), MPFR_RNDN);
}

TEST(a_definite_matrix_keeps_the_analysed_order)
{
    struct vector truth;
    struct equations equations =
        scattered_system(&(struct scatter){400, 2, SYMMETRIC, .parts = 1}, 1, &truth);
    make_definite(&equations);
    struct factor *pivoted = factor_of(&equations, "double");
    struct factor *plain =
        factor_by(&sparse_ldlt_method, &equations, "double", 0, &(struct ending){0});
    struct vector pivots[] = {factor_pivots(pivoted), factor_pivots(plain)};
    assert_true(vector_distance(&pivots[0], &pivots[1]) == 0);
    assert_int_equal(factor_inertia(pivoted).negative, 0);
    vector_free(&pivots[0]);
    vector_free(&pivots[1]);
    factor_free(pivoted);
    factor_free(plain);
    vector_free(&truth);
    equations_free(&equations);
}

TEST(a_fault_shows_at_one_unknown_and_the_range_is_guarded)
{
    const struct scatter shape = {90, 4, SYMMETRIC, .zero_diagonals = 3};
    struct vector truth;
    struct equations equations = scattered_system(&shape, 3, &truth);
    struct ending ending;
    uint64_t traces[2][90];
    for (uint64_t fault = 0; fault < 40; fault++) {
        struct factor *factor = factor_by(&sparse_method, &equations, "double", fault, &ending);
        factor_trace(factor, traces[fault > 0]);
        factor_free(factor);
        size_t differing = 0;
        for (size_t i = 0; fault && i < shape.order; i++)
            differing += traces[0][i] != traces[1][i];
        assert_int_equal(differing, fault > 0);
    }
    assert_null(factor_by(&sparse_ldlt_method, &equations, "double", 0, &ending));
    assert_string_equal(ending.message, "zero pivot");
    vector_scale(&equations.matrix, &equations.matrix, 200);
    assert_null(factor_by(&sparse_method, &equations, "float", 0, &ending));
    assert_int_equal(ending.status, STATUS_OVERFLOW);
    vector_free(&truth);
    equations_free(&equations);
}

/* Returns whether it was solved. If not, the reference must find it singular too. */
static bool check_real_matrix(const char *address)
{
    struct pool pool = {0};
    struct failure failure;
    const struct model *model = model_load(
        &pool, &(struct model_request){.files = {address}, .shown = {address}}, &failure);
    struct factor *factor = NULL;
    if (model) {
        struct point point = matrix_point(&pool, model, &(struct settings){0});
        assert_true(point.definition->prepare(&pool, &point, &failure));
        const struct arithmetic arithmetic = arithmetic_double();
        struct equations equations =
            point_assemble(&(struct assembly_request){.point = &point}, &arithmetic);
        factor = factor_by(&sparse_method, &equations, "double", 0, &(struct ending){0});
        if (factor && !(backward_error(&equations, factor) <= 30 * model->order))
            fail_msg("%s has a large residual", address);
        if (!factor)
            assert_contains(shell("precsweep run '%s' --precision double", address).out,
                            "singular");
        factor_free(factor);
        equations_free(&equations);
    } else {
        assert_contains(failure.message, "singular");
    }
    pool_clear(&pool);
    return factor;
}

TEST(every_real_square_matrix_is_solved_or_singular)
{
    struct text_list paths = {0};
    text_list_split(&test_pool, &paths,
                    shell("ls '%s'/*/*.* | grep -v '[.]dof$'", shared_path("matrices")).out, '\n');
    size_t solved = 0;
    for (size_t i = 0; i < paths.count; i++) {
        json_t *file =
            json_loads(shell("precsweep inspect '%s' --format json", paths.items[i]).out, 0, NULL);
        const json_t *matrices = json_object_get(file, "matrices");
        for (size_t j = 0; j < json_array_size(matrices); j++) {
            json_t *matrix = json_array_get(matrices, j);
            if (number_at(matrix, "rows") == number_at(matrix, "columns") &&
                number_at(matrix, "nonzeros") > 0)
                solved += check_real_matrix(
                    pool_join(&test_pool, paths.items[i], ":", text_at(matrix, "selector")));
        }
        json_decref(file);
    }
    assert_between(solved, 150, 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(answers_inertia_and_singularity_are_those_of_exact_arithmetic),
        cmocka_unit_test(large_fronts_are_stable_and_the_same_for_any_threads_and_instructions),
        cmocka_unit_test(separate_parts_are_solved_alike_by_any_threads),
        cmocka_unit_test(every_engine_gives_the_bits_of_mpfr),
        cmocka_unit_test(a_definite_matrix_keeps_the_analysed_order),
        cmocka_unit_test(a_fault_shows_at_one_unknown_and_the_range_is_guarded),
        cmocka_unit_test(every_real_square_matrix_is_solved_or_singular),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
