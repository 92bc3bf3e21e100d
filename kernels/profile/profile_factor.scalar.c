/* LDL^T and Cholesky factorisation by the recurrences of profile.h, one strip of rows at a time.
 *
 * Row i of w solves L w = a(i,:) with the rows of L above it, so a strip is a forward substitution,
 * from left to right. A tile first takes its updates from the columns to its left, and then those
 * from its own columns, which need the diagonal tile above it. No entry before a row's first
 * nonzero ever fills in, so the factor fits the matrix's profile.
 *
 * With unit roundoff u and rows of m entries, the computed factors are exact for a matrix that
 * differs from A by at most about (m + 2) u |L| |D| |L^T|, entry by entry. If A is positive
 * definite, entry (i,j) of that product is at most the root of a(i,i) a(j,j), and no pivoting is
 * needed. If not, a small pivot makes it large, and nothing here prevents that. */
#include <stdlib.h>

#include "kernels/factor/fault.h"
#include "kernels/factor/pivot.h"
#include "kernels/profile/profile.h"
#include "kernels/profile/rows.h"
#include "precision/shortcuts.h"
#include "precision/threads.h"

enum {
    LARGEST_GANG = 16
};

/* The strip that is being factored. "arrays.w" has its layout. Neighbours are other threads'. */
struct strip {
    _Alignas(CACHE_LINE) struct shortcut_strip arrays;
    size_t top, first;
    size_t next;    /* the first column of w that is not yet complete */
    bool is_quick;  /* it has taken only shortcuts */
    uint64_t draws; /* the counter of stochastic rounding before it */
};

/* Consecutive strips. Left of the first one's diagonal they need only earlier strips, so threads
 * take one each that far. */
struct gang {
    struct parallel_loop loop;
    const struct profile *profile;
    const struct working_matrix *matrix;
    const struct row_extent *extents;
    struct strip strips[LARGEST_GANG];
};

static scalar *work_column(const struct strip *strip, size_t column)
{
    return strip->arrays.w + (column - strip->first) * STRIP;
}

/* Returns the size of the largest strip. */
static size_t lay_out(struct profile *profile, const struct pattern *pattern,
                      const struct row_extent *extents)
{
    profile->order = pattern->order;
    profile->strips = (pattern->order + STRIP - 1) / STRIP;
    profile->first = allocate(profile->strips, sizeof(size_t));
    profile->start = allocate(profile->strips + 1, sizeof(size_t));
    size_t largest = 0;
    for (size_t s = 0; s < profile->strips; s++) {
        const size_t first = extents_first(extents + s * STRIP, STRIP);
        profile->first[s] = first - first % STRIP;
        const size_t size = ((s + 1) * STRIP - profile->first[s]) * STRIP;
        profile->start[s + 1] = profile->start[s] + size;
        largest = larger(largest, size);
    }
    profile->entries = scalars_unset(profile->start[profile->strips]);
    profile->reciprocals = scalars_new(profile->order);
    return largest;
}

static bool has_shortcuts(const struct profile *profile)
{
    return !profile->options.cholesky && !profile->options.hermitian;
}

/* The first column that both the strip and the rows from "column" have. */
static size_t first_shared(const struct profile *profile, const struct strip *strip, size_t column)
{
    return larger(strip->first, profile->first[column / STRIP]);
}

/* Gives the tile of w that starts at "column" its updates from all columns to its left. */
static void update_tile(const struct profile *profile, const struct strip *strip, size_t column)
{
    const size_t from = first_shared(profile, strip, column);
    const struct block_shape shape = {.rows = STRIP,
                                      .columns = STRIP,
                                      .depth = column - from,
                                      .c_column = STRIP,
                                      .a_depth = STRIP,
                                      .b_depth = STRIP,
                                      .b_column = 1,
                                      .lower_only = column == strip->top};
    block_update(&shape, work_column(strip, column), work_column(strip, from),
                 profile_entry(profile, column, from));
}

/* Stores l from w. In Cholesky's form w has been scaled already. */
static void store_multipliers(const struct profile *profile, const struct strip *strip,
                              size_t column, size_t columns)
{
    scalar *l = profile_entry(profile, strip->top, column);
    const scalar *w = work_column(strip, column);
    if (profile->options.cholesky)
        scalars_copy(l, w, STRIP * columns);
    else
        block_scale(STRIP, columns, l, w, profile->reciprocals + column);
    if (profile->options.hermitian)
        scalars_conjugate(l, STRIP * columns);
}

/* The diagonal of a Hermitian matrix is real, so an imaginary part is rounding error. */
static bool take_pivot(const struct profile *profile, size_t row, scalar *pivot, const scalar *w,
                       const scalar *one, struct ending *ending)
{
    if (profile->options.hermitian)
        scalar_from_real(pivot, scalar_part(w, 0));
    else
        scalar_set(pivot, w);
    if (profile->options.cholesky && scalar_is_finite(pivot)) {
        if (real_is_negative(scalar_part(pivot, 0)))
            return ending_set(ending, STATUS_BREAKDOWN, row,
                              "not positive definite: negative pivot");
        real_sqrt(scalar_part(pivot, 0), scalar_part(pivot, 0));
    }
    return pivot_invert(&profile->reciprocals[row], pivot, one, row, ending);
}

/* Works on whole columns, which fill vectors, and erases what lands above the diagonal. */
static bool factor_diagonal_tile(const struct profile *profile, const struct strip *strip,
                                 const scalar *one, struct ending *ending)
{
    const size_t rows = smaller(STRIP, profile->order - strip->top);
    scalar *l = profile_entry(profile, strip->top, strip->top);
    SCALAR(pivot);
    if (rows == STRIP && has_shortcuts(profile) &&
        shortcut_diagonal_tile(work_column(strip, strip->top), l, profile->reciprocals + strip->top,
                               one))
        return true;
    for (size_t j = 0; j < rows; j++) {
        const size_t column = strip->top + j;
        const struct block_shape shape = {
            .rows = STRIP, .columns = 1, .depth = j, .a_depth = STRIP, .b_depth = STRIP};
        scalar *w = work_column(strip, column);
        block_update(&shape, w, work_column(strip, strip->top), l + j);
        if (!take_pivot(profile, column, pivot, &w[j], one, ending))
            return false;
        scalars_clear(w, j + 1);
        if (profile->options.cholesky)
            block_scale(STRIP, 1, w, w, &profile->reciprocals[column]);
        store_multipliers(profile, strip, column, 1);
        scalar_set(&l[j * STRIP + j], pivot);
    }
    scalars_clear(l + rows * STRIP, (STRIP - rows) * STRIP);
    return true;
}

static void gather_rows(const struct gang *gang, const struct strip *strip)
{
    rows_into_strip(strip->arrays.w, gang->matrix, gang->extents + strip->top, strip->top,
                    strip->first);
}

/* Goes back to the strip's start, to take the long way. That draws the same random numbers. */
static void leave_shortcuts(const struct gang *gang, struct strip *strip)
{
    if (strip->next != strip->first)
        gather_rows(gang, strip);
    stochastic_rewind(strip->draws);
    strip->next = strip->first;
    strip->is_quick = false;
}

static void factor_left_tiles(const struct gang *gang, struct strip *strip, size_t end)
{
    const struct profile *profile = gang->profile;
    while (strip->next < end) {
        const size_t column = strip->next;
        const scalar *corner = profile_entry(profile, column, column);
        if (!strip->is_quick) {
            update_tile(profile, strip, column);
            block_triangle(work_column(strip, column), corner,
                           profile->options.cholesky ? profile->reciprocals + column : NULL);
        } else if (!shortcut_left_tile(&strip->arrays, column - strip->first, corner,
                                       column - first_shared(profile, strip, column))) {
            leave_shortcuts(gang, strip);
            continue;
        }
        strip->next += STRIP;
    }
}

static void begin_strip(const struct parallel_loop *loop, size_t index, size_t thread)
{
    (void)thread;
    struct gang *gang = (struct gang *)loop;
    struct strip *strip = &gang->strips[index];
    gather_rows(gang, strip);
    factor_left_tiles(gang, strip, strip->top - index * STRIP);
}

static bool finish_strip(const struct gang *gang, struct strip *strip, const scalar *one,
                         struct ending *ending)
{
    const struct profile *profile = gang->profile;
    const size_t s = strip->top / STRIP;
    factor_left_tiles(gang, strip, strip->top);
    if (strip->is_quick && !shortcut_close_strip(&strip->arrays, strip->top - strip->first)) {
        leave_shortcuts(gang, strip);
        factor_left_tiles(gang, strip, strip->top);
    }
    if (!strip->is_quick) {
        store_multipliers(profile, strip, strip->first, strip->top - strip->first);
        update_tile(profile, strip, strip->top);
    }
    const bool factored = factor_diagonal_tile(profile, strip, one, ending);
    fault_strike(profile->options.fault, s, profile->strips, profile->entries + profile->start[s],
                 profile->start[s + 1] - profile->start[s]);
    return factored;
}

/* The next strip's values are fetched in as many steps as this one's tiles have depths. */
static void start_strip(const struct gang *gang, struct strip *strip, size_t s)
{
    const struct profile *profile = gang->profile;
    const size_t *starts = gang->matrix->pattern->row_start;
    struct shortcut_strip *arrays = &strip->arrays;
    strip->top = s * STRIP;
    strip->first = strip->next = profile->first[s];
    strip->is_quick = has_shortcuts(profile);
    strip->draws = stochastic.counter;
    arrays->l = profile->entries + profile->start[s];
    arrays->reciprocals = profile->reciprocals + strip->first;
    arrays->upper_only =
        extents_first(gang->extents + strip->top + STRIP / 2, STRIP / 2) - strip->first;
    const size_t tiles = (strip->top - strip->first) / STRIP;
    const size_t start = starts[smaller(strip->top + STRIP, profile->order)];
    const size_t end = starts[smaller(strip->top + 2 * (size_t)STRIP, profile->order)];
    arrays->coming = (const char *)(gang->matrix->values + start);
    arrays->fetch_step = smaller(
        CACHE_LINE, (end - start) * sizeof(scalar) / ((tiles * tiles - tiles) * STRIP / 2 + 1) + 1);
}

/* From strip "s" on. A gang is kept small beside its tiles, as one thread does the last of those.
 */
static void form_gang(struct gang *gang, size_t s, size_t room)
{
    const struct profile *profile = gang->profile;
    const size_t width = s * STRIP - profile->first[s];
    const size_t most = smaller(smaller(LARGEST_GANG, profile->strips - s), width / STRIP / 4 + 1);
    gang->loop.steps = gang->loop.threads = smaller(most, threads_for(STRIP * width * width / 2));
    for (size_t i = 0; i < gang->loop.steps; i++) {
        struct strip *strip = &gang->strips[i];
        if (!strip->arrays.w) {
            strip->arrays.w = scalars_unset(room);
            strip->arrays.kept = allocate_unset(room / STRIP, sizeof(struct kept_column));
        }
        start_strip(gang, strip, s + i);
    }
}

bool profile_factor(struct profile *profile, const struct working_matrix *matrix,
                    struct profile_options options, struct ending *ending)
{
    *profile = (struct profile){.options = options};
    struct row_extent *extents = row_extents(matrix->pattern);
    const size_t room = lay_out(profile, matrix->pattern, extents);
    struct gang gang = {
        .loop.step = begin_strip, .profile = profile, .matrix = matrix, .extents = extents};
    SCALAR(one);
    real_from_long(scalar_part(one, 0), 1);
    bool factored = true;
    for (size_t s = 0; factored && s < profile->strips; s += gang.loop.steps) {
        form_gang(&gang, s, room);
        parallel_run(&gang.loop);
        for (size_t i = 0; factored && i < gang.loop.steps; i++)
            factored = finish_strip(&gang, &gang.strips[i], one, ending);
    }
    for (size_t i = 0; i < LARGEST_GANG; i++) {
        free(gang.strips[i].arrays.w);
        free(gang.strips[i].arrays.kept);
    }
    free(extents);
    return factored;
}

void profile_trace(const struct profile *profile, uint64_t *trace)
{
    for (size_t row = 0; row < profile->order; row++) {
        struct digest digest;
        digest_start(&digest);
        for (size_t column = profile->first[row / STRIP]; column <= row; column++)
            scalar_digest_entry(&digest, column, profile_entry(profile, row, column));
        trace[row] = digest_finish(&digest);
    }
}

void profile_free(struct profile *profile)
{
    free(profile->first);
    free(profile->start);
    release_for_reuse(profile->entries);
    free(profile->reciprocals);
}
