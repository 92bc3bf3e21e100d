/* Times the factorisations and their peers by turns, and prints the ratios of the best times. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "kernels/lapack/library.h"
#include "precision/processor.h"
#include "scripts/bench/peers.h"

enum {
    ORDER = 2000,
    LEAST_ROUNDS = 3
};

static const double SECONDS_PER_ROW = 0.5;

static double time_ours(const struct factor_request *request)
{
    struct ending ending;
    struct factor *factor = factor_new(request, &ending);
    const double seconds = factor ? factor->factor_seconds : (double)NAN;
    factor_free(factor);
    return seconds;
}

static double time_without_lanes(const struct factor_request *request)
{
    struct arithmetic arithmetic = *request->arithmetic;
    arithmetic.without_lanes = true;
    struct factor_request plain = *request;
    plain.arithmetic = &arithmetic;
    return time_ours(&plain);
}

static const struct peer {
    const char *name;
    peer_timer *time;
    const struct factor_method *method; /* ours */
    bool is_complex;
} dpbtrf = {"dpbtrf", time_pbtrf, &ldlt_method, false},
  zgbtrf = {"zgbtrf", time_gbtrf, &ldlt_method, true},
  dgbtrf = {"dgbtrf", time_gbtrf, &lu_method, false},
  loop = {"MPFR", time_mpfr_loop, &ldlt_method, false},
  qd = {"QD", time_qd_loop, &ldlt_method, false},
  no_lanes = {"plain", time_without_lanes, &ldlt_method, false};

static const struct row {
    const char *precision;
    const struct peer *peer;
    size_t width;
} rows[] = {
    {"double", &dpbtrf, 72},
    {"double", &dpbtrf, 200},
    {"double", &zgbtrf, 72},
    {"double", &dgbtrf, 72},
    {"long-double", &no_lanes, 72},
    {"double-double", &qd, 72},
    {"univac-single", &loop, 72},
    {"cdc-single", &loop, 72},
    {"bits:40", &loop, 72},
    {"bits:40:stochastic", &loop, 72},
    {"half", &loop, 72},
    {"bits:52", &loop, 72},
    {"bits:52:stochastic", &loop, 72},
    {"univac-double", &loop, 72},
    {"vax-d", &loop, 72},
    {"quad", &loop, 72},
    {"bits:113", &loop, 72},
    {"bits:256", &loop, 72},
    {"mpfr:128", &loop, 72},
    {"mpfr:256", &loop, 72},
};

static struct pattern full_band(size_t width)
{
    struct pattern pattern = {ORDER, allocate(ORDER + 1, sizeof(size_t)),
                              allocate(ORDER * (2 * width + 1), sizeof(size_t))};
    size_t at = 0;
    for (size_t row = 0; row < ORDER; row++) {
        for (size_t column = row - smaller(row, width); column < smaller(row + width + 1, ORDER);
             column++)
            pattern.column[at++] = column;
        pattern.row_start[row + 1] = at;
    }
    return pattern;
}

/* Symmetric and diagonally dominant, with random entries in (-1, 1). */
static void fill(mpfr_ptr values, const struct pattern *pattern, size_t width, uint64_t seed)
{
    for (size_t row = 0; row < ORDER; row++)
        for (size_t at = pattern->row_start[row]; at < pattern->row_start[row + 1]; at++) {
            const size_t column = pattern->column[at];
            uint64_t state = (seed * ORDER + smaller(row, column)) * ORDER + larger(row, column);
            const double entry = (double)random_next(&state) * 0x1p-63 - 1;
            number_from_double(values + at, entry + (row == column ? 3 * (double)width : 0));
        }
}

static void print_row(const struct row *row, double ours, double theirs)
{
    const double per_update = 1e9 / (ORDER * (double)(row->width * (row->width + 1)) /
                                     (row->peer->method == &lu_method ? 1 : 2));
    printf("%-19s%-13s%4zu%8.3f  %-7s%8.3f%7.1f\n", row->precision,
           row->peer->method == &lu_method ? "LU"
           : row->peer->is_complex         ? "complex LDLT"
                                           : "LDLT",
           row->width, ours * per_update, row->peer->name, theirs * per_update, theirs / ours);
    fflush(stdout);
}

static bool run_row(const struct row *row, struct failure *failure)
{
    struct arithmetic arithmetic;
    if (!arithmetic_parse(&arithmetic, row->precision, failure))
        return false;
    struct pattern pattern = full_band(row->width);
    struct vector matrix = vector_new(pattern_entries(&pattern), 53, row->peer->is_complex);
    fill(matrix.re, &pattern, row->width, 0);
    if (matrix.im)
        fill(matrix.im, &pattern, row->width, 1);
    const struct problem_traits traits = {.symmetry = SYMMETRIC, .unknowns = pattern.order};
    const struct factor_request request = {.analysis = factor_analyse(row->peer->method, &traits),
                                           .arithmetic = &arithmetic,
                                           .pattern = &pattern,
                                           .matrix = &matrix};
    const struct arithmetic *previous = arithmetic_enter(&arithmetic);
    double ours = (double)NAN;
    double theirs = (double)NAN;
    double spent = 0;
    for (size_t round = 0; round < LEAST_ROUNDS || spent < SECONDS_PER_ROW; round++) {
        const double times[] = {time_ours(&request), row->peer->time(&request)};
        ours = fmin(ours, times[0]);
        theirs = fmin(theirs, times[1]);
        spent += times[0] + times[1];
    }
    arithmetic_enter(previous);
    print_row(row, ours, theirs);
    vector_free(&matrix);
    pattern_free(&pattern);
    return true;
}

static bool run(const char *wanted, struct failure *failure)
{
    const struct arithmetic plain = arithmetic_double();
    struct ending ending;
    lapack_choose("openblas");
    if (!lapack_open(&plain, &ending))
        return REFUSE(failure, "%s", ending.message);
    char library[256];
    lapack_describe(library, sizeof library);
    printf("%s\n%d unknowns, one thread, %s; times are ns for each multiply-add\n\n", library,
           ORDER, isa_name(working_isa));
    printf("%-19s%-13s%4s%8s  %-7s%8s%7s\n", "arithmetic", "method", "band", "ours", "peer",
           "theirs", "ratio");
    for (const struct row *row = rows; row < rows + COUNT_OF(rows); row++) {
        char name[64];
        snprintf(name, sizeof name, "%s/%s/%zu", row->precision, row->peer->name, row->width);
        if (strstr(name, wanted) && !run_row(row, failure))
            return false;
    }
    return true;
}

int main(int count, char **words)
{
    struct failure failure = {0};
    heap_take_huge_pages(); /* as every factorisation of a sweep has */
    if (isa_from_environment(&failure) && run(count > 1 ? words[1] : "", &failure))
        return EXIT_DONE;
    fprintf(stderr, "bench: %s\n", failure.message);
    return (int)failure.status;
}
