/* The means of measuring: exact products, refinement, and singular or ill-conditioned matrices. */
#include <math.h>

#include "base/parallel.h"
#include "base/random.h"
#include "harness/measure/refiner.h"
#include "kernels/system/products.h"
#include "precision/processor.h"
#include "tests/support/systems.h"
#include "tests/support/test.h"

enum {
    BITS = 256,
    WIDE = BITS + 128
};

static void widen(struct vector *vector, mpfr_prec_t bits)
{
    const struct vector wide = vector_copy(vector, bits);
    vector_free(vector);
    *vector = wide;
}

/* Fills every bit, and scatters the exponents. */
static void roughen(struct vector *vector, mpfr_prec_t bits, size_t scatter, uint64_t *state)
{
    widen(vector, bits);
    for (size_t i = 0; i < 2 * vector->count; i++) {
        mpfr_ptr x = (i % 2 ? vector->im : vector->re) + i / 2;
        mpfr_div_ui(x, x, 1 + random_below(state, 12), MPFR_RNDN);
        mpfr_mul_2si(x, x, (long)random_below(state, scatter), MPFR_RNDN);
    }
}

static void check_row(const struct equations *equations, const struct vector *x,
                      const struct vector *y, size_t row)
{
    NUMBER(re, 4000);
    NUMBER(im, 4000);
    NUMBER(term, 4000);
    long double largest = 0;
    mpfr_sub(re, y->re + row, equations->load.re + row, MPFR_RNDN);
    mpfr_sub(im, y->im + row, equations->load.im + row, MPFR_RNDN);
    const struct vector *a = &equations->matrix;
    for (size_t at = equations->pattern.row_start[row]; at < equations->pattern.row_start[row + 1];
         at++) {
        const size_t j = equations->pattern.column[at];
        mpfr_fmms(term, a->re + at, x->re + j, a->im + at, x->im + j, MPFR_RNDN);
        mpfr_add(re, re, term, MPFR_RNDN);
        mpfr_fmma(term, a->re + at, x->im + j, a->im + at, x->re + j, MPFR_RNDN);
        mpfr_add(im, im, term, MPFR_RNDN);
        largest = fmaxl(largest, vector_modulus(a, at) * vector_modulus(x, j));
    }
    const size_t entries =
        equations->pattern.row_start[row + 1] - equations->pattern.row_start[row];
    mpfr_hypot(term, re, im, MPFR_RNDN);
    assert_at_most(mpfr_get_ld(term, MPFR_RNDN),
                   ldexpl(vector_modulus(y, row) + ldexpl(3 * (long double)entries * largest, -62),
                          -(int)y->bits));
}

TEST(products_are_rounded_once)
{
    static const mpfr_prec_t widths[] = {24, 64, 65, 128, 384, 400};
    for (uint64_t seed = 0; seed < 216; seed++) {
        uint64_t draws = seed;
        struct vector x;
        struct equations equations =
            random_system(&(struct system_shape){30, 5, GENERAL, true, DIAGONAL_RANDOM}, seed, &x);
        roughen(&equations.matrix, widths[seed % 6], seed < 108 ? 3 : 700, &draws);
        roughen(&x, widths[seed / 6 % 6], seed < 108 ? 130 : 700, &draws);
        struct vector y = vector_copy(&equations.load, widths[random_below(&draws, 6)]);
        subtract_product(&y, &equations.pattern, &equations.matrix, &x);
        for (size_t row = 0; row < y.count; row++)
            check_row(&equations, &x, &y, row);
        mpfr_set_inf(equations.matrix.re, 1);
        subtract_product(&y, &equations.pattern, &equations.matrix, &x);
        assert_int_equal(vector_first_unbounded(&y), 0);
        vector_free(&x);
        vector_free(&y);
        equations_free(&equations);
    }
}

/* With the product of a wider width as the load, all but the last few bits cancel. */
TEST(products_keep_their_bound_under_cancellation)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        uint64_t draws = seed;
        struct vector x;
        struct equations equations =
            random_system(&(struct system_shape){30, 5, GENERAL, true, DIAGONAL_RANDOM}, seed, &x);
        const mpfr_prec_t bits = 24 + 8 * (mpfr_prec_t)seed;
        roughen(&equations.matrix, 448, 1 + 5 * seed, &draws);
        roughen(&x, seed % 2 ? 53 : 300, 1 + seed, &draws);
        vector_free(&equations.load);
        equations.load = vector_new(x.count, bits, true);
        subtract_product(&equations.load, &equations.pattern, &equations.matrix, &x);
        for (size_t row = 0; row < x.count; row++) {
            mpfr_neg(equations.load.re + row, equations.load.re + row, MPFR_RNDN);
            mpfr_neg(equations.load.im + row, equations.load.im + row, MPFR_RNDN);
        }
        struct vector y = vector_copy(&equations.load, bits);
        subtract_product(&y, &equations.pattern, &equations.matrix, &x);
        for (size_t row = 0; row < y.count; row++)
            check_row(&equations, &x, &y, row);
        vector_free(&x);
        vector_free(&y);
        equations_free(&equations);
    }
}

TEST(products_are_the_same_on_any_number_of_threads)
{
    uint64_t draws = 1;
    struct vector x;
    struct equations equations =
        random_system(&(struct system_shape){3001, 40, GENERAL, true, DIAGONAL_RANDOM}, 1, &x);
    roughen(&x, BITS, 100, &draws);
    struct vector y[3];
    for (size_t i = 0; i < COUNT_OF(y); i++) {
        parallel_allow(COUNT_OF(y) - i);
        y[i] = vector_copy(&equations.load, BITS);
        subtract_product(&y[i], &equations.pattern, &equations.matrix, &x);
        assert_true(vector_distance(&y[i], &y[0]) == 0);
    }
    for (size_t row = 0; row < x.count; row++)
        check_row(&equations, &x, &y[0], row);
    for (size_t i = 0; i < COUNT_OF(y); i++)
        vector_free(&y[i]);
    vector_free(&x);
    equations_free(&equations);
}

/* Every bit is set, so that each sum and carry is as large as it can be. */
static void saturate(struct vector *vector, int sign)
{
    for (size_t i = 0; i < vector->count; i++)
        if (mpfr_regular_p(vector->re + i)) {
            mpfr_set_si_2exp(vector->re + i, sign, mpfr_get_exp(vector->re + i), MPFR_RNDN);
            (sign > 0 ? mpfr_nextbelow : mpfr_nextabove)(vector->re + i);
        }
}

TEST(products_are_the_same_on_every_instruction_set)
{
    const enum isa widest = working_isa;
    for (uint64_t seed = 0; seed < 200; seed++) {
        uint64_t draws = seed;
        const size_t order = seed < 4 ? 300 : 20;
        struct vector x;
        struct equations equations = random_system(
            &(struct system_shape){order, order - 1, GENERAL, true, DIAGONAL_RANDOM}, seed, &x);
        roughen(&equations.matrix, 64 * (1 + (mpfr_prec_t)(seed + 5) % 13), 1 + seed % 100, &draws);
        roughen(&x, 64 * (1 + (mpfr_prec_t)random_below(&draws, 1 + seed % 7)), 2, &draws);
        if (seed < 4 || seed % 5 == 0) {
            saturate(&equations.matrix, seed % 2 ? 1 : -1);
            saturate(&x, 1);
        }
        struct vector y[2];
        for (size_t i = 0; i < COUNT_OF(y); i++) {
            working_isa = i ? widest : ISA_GENERIC;
            y[i] = vector_new(order, 1600, true); /* which holds the whole sum */
            subtract_product(&y[i], &equations.pattern, &equations.matrix, &x);
        }
        assert_true(vector_distance(&y[0], &y[1]) == 0);
        vector_free(&y[0]);
        vector_free(&y[1]);
        vector_free(&x);
        equations_free(&equations);
    }
}

static struct vector real_part(struct vector vector)
{
    vector.im = NULL;
    return vector;
}

/* Each vector has other exponents and other zeros; the second is all zero, or has a NaN. */
static struct vector varied(const struct vector *x, size_t which, uint64_t seed)
{
    uint64_t draws = 100 * seed + which;
    struct vector copy = vector_copy(x, x->bits);
    roughen(&copy, 64 * (1 + (mpfr_prec_t)seed % 7) - (seed % 2 ? 11 : 0),
            which % 3 ? 40 : 1 + 9 * seed, &draws);
    if (seed % 5 == 0)
        saturate(&copy, 1);
    for (size_t i = 0; i < copy.count; i++)
        if (which == 1 || random_below(&draws, 8) == 0)
            mpfr_set_zero(copy.re + i, 1);
    if (which == 1 && seed % 13 == 12)
        mpfr_set_nan(copy.re);
    return copy;
}

TEST(several_products_are_each_that_of_one_vector)
{
    for (uint64_t seed = 0; seed < 120; seed++) {
        uint64_t draws = seed;
        const size_t order = seed == 0 || seed == 5 ? 256 : seed == 1 ? 260 : 20;
        const size_t count = LEAST_BUNDLE + seed % 11;
        struct vector like;
        struct equations equations = random_system(
            &(struct system_shape){order, order - 1, GENERAL, true, DIAGONAL_RANDOM}, seed, &like);
        roughen(&equations.matrix, 64 * (1 + (mpfr_prec_t)(seed + 5) % 13), 1 + seed, &draws);
        if (seed % 5 == 0)
            saturate(&equations.matrix, seed % 2 ? 1 : -1);
        mpfr_set_zero(equations.matrix.re + 1, 1);
        if (seed % 17 == 16)
            mpfr_set_inf(equations.matrix.re, 1);
        const struct vector matrix = real_part(equations.matrix);
        struct vector held[count], x[count], y[count];
        for (size_t j = 0; j < count; j++) {
            held[j] = varied(&like, j, seed);
            x[j] = real_part(held[j]);
            y[j] = vector_new(order, seed % 3 ? 2600 : 100, false);
        }
        subtract_products(y, &equations.pattern, &matrix, x, count);
        for (size_t j = 0; j < count; j++) {
            struct vector alone = vector_new(order, y[j].bits, false);
            subtract_product(&alone, &equations.pattern, &matrix, &x[j]);
            for (size_t i = 0; i < order; i++)
                assert_true(mpfr_equal_p(alone.re + i, y[j].re + i) ||
                            (mpfr_nan_p(alone.re + i) && mpfr_nan_p(y[j].re + i)));
            vector_free(&alone);
            vector_free(&held[j]);
            vector_free(&y[j]);
        }
        vector_free(&like);
        equations_free(&equations);
    }
}

/* A free chain of springs of stiffness 1/3, 1/4, ..., held at its first node by a spring of 2^held.
 */
static struct equations chain(size_t nodes, long held)
{
    size_t unknowns[2 * nodes];
    for (size_t i = 0; i < 2 * nodes; i++)
        unknowns[i] = (i + 1) / 2;
    struct equations equations = {
        .pattern = pattern_of_elements(&(struct connectivity){nodes, nodes - 1, 2, unknowns})};
    equations.matrix = vector_new(pattern_entries(&equations.pattern), WIDE, false);
    equations.load = vector_new(nodes, WIDE, false);
    mpfr_set_ui_2exp(equations.matrix.re, held != 0, held, MPFR_RNDN);
    mpfr_set_ui_2exp(equations.load.re, 1, held, MPFR_RNDN); /* so that every node moves by 1 */
    NUMBER(stiffness, WIDE);
    for (size_t i = 0; i < 4 * (nodes - 1); i++) {
        mpfr_set_si(stiffness, i % 2 == i / 2 % 2 ? 1 : -1, MPFR_RNDN);
        mpfr_div_ui(stiffness, stiffness, i / 4 + 3, MPFR_RNDN);
        mpfr_ptr entry = equations.matrix.re +
                         pattern_find(&equations.pattern, i / 4 + i % 2, i / 4 + i / 2 % 2);
        mpfr_add(entry, entry, stiffness, MPFR_RNDN);
    }
    return equations;
}

static void check_chain(long held, const char *method)
{
    struct equations equations = chain(40, held);
    struct refiner refiner = {
        &equations.pattern, &equations.matrix, &equations.traits, BITS, NULL, 0};
    struct ending ending;
    assert_int_equal(refiner_start(&refiner, &ending), method != NULL);
    if (method) {
        struct vector x = vector_new(40, WIDE, false);
        assert_true(refiner_improve(&refiner, &x, &equations.load, WIDE, &ending));
        assert_contains(refiner_method(&test_pool, &refiner), method);
        for (size_t i = 0; i < x.count; i++)
            mpfr_sub_ui(x.re + i, x.re + i, 1, MPFR_RNDN);
        assert_at_most(vector_largest(&x, NULL), ldexpl(1, 16 - WIDE - (held < 0 ? (int)held : 0)));
        vector_free(&x);
    } else {
        assert_int_equal(ending.status, STATUS_BREAKDOWN);
        assert_contains(ending.message, "singular");
    }
    refiner_free(&refiner);
    equations_free(&equations);
}

TEST(refinement_takes_the_narrowest_factor_that_converges)
{
    check_chain(-1, "double");
    check_chain(300, "double");
    check_chain(-80, "bits:128");
    check_chain(-180, "bits:256");
    check_chain(2000, "bits:128");
}

TEST(units_do_not_make_a_matrix_singular)
{
    struct equations equations = chain(9, -1);
    for (size_t at = 0; at < equations.matrix.count; at++)
        mpfr_mul_2si(equations.matrix.re + at, equations.matrix.re + at,
                     330 * ((long)equations.pattern.column[at] % 3 - 1), MPFR_RNDN);
    struct refiner refiner = {
        &equations.pattern, &equations.matrix, &equations.traits, BITS, NULL, 0};
    assert_true(refiner_start(&refiner, &(struct ending){0}));
    refiner_free(&refiner);
    equations_free(&equations);
}

TEST(a_free_body_is_singular)
{
    check_chain(0, NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_are_rounded_once),
        cmocka_unit_test(products_keep_their_bound_under_cancellation),
        cmocka_unit_test(products_are_the_same_on_any_number_of_threads),
        cmocka_unit_test(products_are_the_same_on_every_instruction_set),
        cmocka_unit_test(several_products_are_each_that_of_one_vector),
        cmocka_unit_test(refinement_takes_the_narrowest_factor_that_converges),
        cmocka_unit_test(units_do_not_make_a_matrix_singular),
        cmocka_unit_test(a_free_body_is_singular),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
