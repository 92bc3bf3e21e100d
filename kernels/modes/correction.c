/* Which modes share a factor, and the coefficients of their iteration. */
#include "kernels/modes/correction.h"

#include <math.h>
#include <stdlib.h>

enum {
    CLEARANCE_BITS = 4, /* the shift of a lone cluster lies 2^this times the noise below it */
    LARGEST_BATCH = 32, /* modes, each of which is held three times in full width */
    LANES = 8,          /* a solve takes as long for one load as for so many */
    SOLVE_COST = 2,     /* for each number stored and load, in multiply-adds of the factorisation */
    PRODUCT_COST =
        70, /* likewise, for each entry and lane of a wide product; a lone load takes two */
    FORMING_COST = 50 /* likewise, for each entry of K - shift M */
};

struct mode_range window_cluster(const struct mode_window *window, size_t first)
{
    NUMBER(gap, 64);
    long noise = window->noises[first];
    size_t end = first + 1;
    for (; end < window->end; end++) {
        noise = higher(noise, window->noises[end]);
        mpfr_sub(gap, window->eigenvalues.re + end, window->eigenvalues.re + end - 1, MPFR_RNDN);
        if (mpfr_cmp_ui_2exp(gap, 1, noise + GROUP_BITS) >= 0)
            break;
    }
    return (struct mode_range){first, end};
}

/* Near the middle, but off it, since evenly spaced modes have one there. */
static void shift_of(mpfr_ptr shift, const struct modal_task *task, struct mode_range batch)
{
    const struct mode_window *window = task->window;
    const mpfr_srcptr lowest = window->eigenvalues.re + batch.first;
    NUMBER(offset, 64);
    if (window_cluster(window, batch.first).end == batch.end) {
        long noise = window->noises[batch.first];
        for (size_t j = batch.first; j < batch.end; j++)
            noise = higher(noise, window->noises[j]);
        mpfr_set_si_2exp(offset, -1, noise + CLEARANCE_BITS, MPFR_RNDN);
    } else {
        mpfr_sub(offset, window->eigenvalues.re + batch.end - 1, lowest, MPFR_RNDN);
        mpfr_mul_d(offset, offset, 0.5317, MPFR_RNDN);
    }
    mpfr_add(shift, lowest, offset, MPFR_RNDN);
}

static long double difference(mpfr_srcptr a, mpfr_srcptr b)
{
    NUMBER(result, 64);
    mpfr_sub(result, a, b, MPFR_RNDN);
    return mpfr_get_ld(result, MPFR_RNDN);
}

/* The eigenvalues of a mode's equation lie within centre (1 +- spread). */
struct interval {
    long double centre, spread;
};

/* A spread of 1 says that nothing is known. */
static struct interval interval_of(const struct mode_window *window, size_t mode, mpfr_srcptr shift)
{
    const long double distance = difference(window->eigenvalues.re + mode, shift);
    const long double to_low = difference(window->limits.re, shift);
    const long double to_high = difference(window->limits.re + 1, shift);
    const long double ends[] = {distance / to_low, distance / to_high};
    if (!(to_low < 0 && to_high > 0 && fmaxl(ends[0], ends[1]) < 0.75L))
        return (struct interval){1, 1};
    const long double centre = 1 - (ends[0] + ends[1]) / 2;
    return (struct interval){centre, fabsl(ends[0] - ends[1]) / 2 / centre};
}

/* k iterations leave twice the k-th power of s / (1 + sqrt(1 - s^2)), for the spread s. The outer
 * modes of a batch have the largest. Infinite if that is not known. */
static double iterations_for(const struct modal_task *task, struct mode_range batch, long gain)
{
    NUMBER(shift, task->request->arithmetic->format.bits);
    shift_of(shift, task, batch);
    const long double spread = fmaxl(interval_of(task->window, batch.first, shift).spread,
                                     interval_of(task->window, batch.end - 1, shift).spread);
    const long double rate = spread / (1 + sqrtl(1 - spread * spread));
    if (spread < 1)
        return (double)fmaxl(1, ceill((long double)gain / -log2l(rate)));
    return window_cluster(task->window, batch.first).end == batch.end ? 1 : HUGE_VAL;
}

/* A poor factor only slows the refinement, so it need pivot only where a diagonal is zero. */
static struct factor_analysis analysis_for(const struct modal_task *task, bool pivoting)
{
    return factor_choose(&task->request->equations->traits,
                         (struct factor_needs){.pivoting = pivoting || task->multipliers});
}

/* The cheapest way to cover the modes from each cluster on, working from the last. */
struct mode_range *correction_plan(const struct modal_task *task, long gain)
{
    const struct mode_window *window = task->window;
    const struct problem_traits *traits = &task->request->equations->traits;
    const struct factor_analysis analysis = analysis_for(task, false);
    const long each_step = task->request->arithmetic->format.bits * 3 / 4;
    const double steps = ceil((double)gain / (double)each_step);
    const double one_load =
        SOLVE_COST * (analysis.stored + (double)(traits->unknowns * window->eigenvalues.count));
    bool *starts = allocate(window->end + 1, sizeof *starts);
    double *costs = allocate(window->end + 1, sizeof *costs);
    size_t *ends = allocate(window->end, sizeof *ends);
    for (size_t first = window->first; first < window->end; first = ends[first]) {
        ends[first] = window_cluster(window, first).end;
        starts[first] = starts[ends[first]] = true;
    }
    for (size_t first = window->end; first-- > window->first;) {
        const size_t last_end = smaller(larger(first + LARGEST_BATCH, ends[first]), window->end);
        costs[first] = HUGE_VAL;
        for (size_t end = ends[first]; starts[first] && end <= last_end; end++) {
            if (!starts[end])
                continue;
            const size_t loads = (end - first + LANES - 1) / LANES * LANES;
            const double cost =
                analysis.work + FORMING_COST * traits->entries + costs[end] +
                steps *
                    (PRODUCT_COST * traits->entries * (double)smaller(loads, 2 * (end - first)) +
                     one_load * (double)loads *
                         iterations_for(task, (struct mode_range){first, end}, each_step));
            if (cost < costs[first]) {
                costs[first] = cost;
                ends[first] = end;
            }
        }
    }
    struct mode_range *batches = allocate(window->end - window->first, sizeof *batches);
    for (size_t first = window->first, count = 0; first < window->end; first = ends[first])
        batches[count++] = (struct mode_range){first, ends[first]};
    free(starts);
    free(costs);
    free(ends);
    return batches;
}

bool correction_factor(const struct modal_task *task, struct mode_range batch, bool pivoting)
{
    NUMBER(shift, task->request->arithmetic->format.bits);
    shift_of(shift, task, batch);
    struct shift_trial trial = {
        .analysis = analysis_for(task, pivoting), .shift = shift, .keep = KEEP_INSTEAD};
    const struct arithmetic *previous = arithmetic_enter(task->request->arithmetic);
    const bool factored = task->window->space->kernels->factor(task->window->space, &trial);
    arithmetic_enter(previous);
    return factored;
}

/* With y the right-hand side above, the next z is w (z + (y - z) / centre) + (1 - w) times the one
 * before, where w follows Golub and Varga's recurrence. */
static void set_factors(const struct correction_block *block, size_t column,
                        struct interval interval)
{
    const long double square = interval.spread < 1 ? interval.spread * interval.spread : 0;
    long double weight = 1;
    for (size_t iteration = 0; iteration < block->iterations; iteration++) {
        mpfr_ptr factors = block->factors.re + 3 * (iteration * block->columns + column);
        mpfr_set_ld(factors, weight / interval.centre, MPFR_RNDN);
        mpfr_set_ld(factors + 2, 1 - weight, MPFR_RNDN);
        mpfr_ui_sub(factors + 1, 1, factors, MPFR_RNDN); /* the sum must be 1 in full width */
        mpfr_sub(factors + 1, factors + 1, factors + 2, MPFR_RNDN);
        weight = 1 / (1 - square * weight / (iteration ? 4 : 2));
    }
}

static void set_weights(const struct correction_block *block, size_t column,
                        const struct mode_window *window, size_t mode, struct mode_range cluster)
{
    const struct vector *eigenvalues = &window->eigenvalues;
    for (size_t other = 0; other < eigenvalues->count; other++) {
        mpfr_ptr weight = block->weights.re + column * eigenvalues->count + other;
        if (other >= cluster.first && other < cluster.end)
            continue;
        mpfr_sub(weight, eigenvalues->re + mode, eigenvalues->re + other, MPFR_RNDN);
        mpfr_ui_div(weight, 1, weight, MPFR_RNDN);
    }
}

/* to = 2^exponent D from */
static void scale_rows(const struct modal_task *task, const struct vector *to,
                       const struct vector *from, long exponent)
{
    for (size_t i = 0; i < from->count; i++) {
        number_scale(to->re + i, from->re + i, task->row_exponents[i] + exponent);
        if (from->im)
            number_scale(to->im + i, from->im + i, task->row_exponents[i] + exponent);
    }
}

/* Residuals are brought near 1, into the range of any arithmetic. */
static void take_results(const struct modal_task *task, const struct correction_block *block,
                         size_t column, struct mode_range cluster, long exponent,
                         struct correction *correction)
{
    const size_t order = correction->residual.count;
    const struct vector step = vector_part(&block->steps, column * order, order);
    const struct vector shares =
        vector_part(&block->shares, column * task->window->eigenvalues.count + cluster.first,
                    cluster.end - cluster.first);
    correction->step = vector_new(order, step.bits, step.im);
    scale_rows(task, &correction->step, &step, exponent);
    correction->drift = vector_new(shares.count, shares.bits, shares.im);
    vector_scale(&correction->drift, &shares, exponent + task->mass_exponent / 2);
    vector_negate(&correction->drift);
}

void correction_solve(const struct modal_task *task, struct mode_range batch, long gain,
                      struct correction *corrections)
{
    const struct mode_window *window = task->window;
    const mpfr_prec_t bits = task->request->arithmetic->format.bits;
    const size_t order = task->request->equations->pattern.order;
    const size_t columns = batch.end - batch.first;
    const size_t iterations = (size_t)iterations_for(task, batch, gain);
    const bool is_complex = modal_field(task) == FIELD_COMPLEX;
    struct correction_block block = {
        .columns = columns,
        .iterations = iterations,
        .residuals = vector_new(order * columns, bits, is_complex),
        .distances = vector_new(columns, bits, is_complex),
        .weights = vector_new(window->eigenvalues.count * columns, bits, is_complex),
        .factors = vector_new(3 * iterations * columns, bits, is_complex)};
    long *exponents = allocate(columns, sizeof *exponents);
    struct mode_range *clusters = allocate(columns, sizeof *clusters);
    NUMBER(shift, bits);
    shift_of(shift, task, batch);
    for (size_t j = 0, mode = batch.first; j < columns; j++, mode++) {
        const struct vector column = vector_part(&block.residuals, j * order, order);
        clusters[j] =
            j && mode < clusters[j - 1].end ? clusters[j - 1] : window_cluster(window, mode);
        exponents[j] = scaled_exponent(task, &corrections[j].residual, 1);
        scale_rows(task, &column, &corrections[j].residual, -exponents[j]);
        mpfr_sub(block.distances.re + j, window->eigenvalues.re + mode, shift, MPFR_RNDN);
        set_weights(&block, j, window, mode, clusters[j]);
        set_factors(&block, j, interval_of(window, mode, shift));
    }
    const struct arithmetic *previous = arithmetic_enter(task->request->arithmetic);
    window->space->kernels->correct(window->space, &block);
    arithmetic_enter(previous);
    for (size_t j = 0; j < columns; j++)
        take_results(task, &block, j, clusters[j], exponents[j], &corrections[j]);
    struct vector *const vectors[] = {&block.residuals, &block.distances, &block.weights,
                                      &block.factors,   &block.steps,     &block.shares};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        vector_free(vectors[i]);
    free(exponents);
    free(clusters);
}
