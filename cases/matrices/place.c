/* A vector gets limbs for one triangle of a symmetric matrix. They are handed out in order, so the
 * pages that repeated values leave over are never touched. */
#include "cases/matrices/place.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

enum {
    MOST_REMEMBERED = 1 << 14 /* so that the table stays in the cache */
};

struct known_value {
    uint64_t hash;
    const char *text;
    mpfr_srcptr number;
};

/* The real or the imaginary parts of a vector, as they are filled in. */
struct filling {
    const struct placement *placement;
    mpfr_ptr numbers;
    mp_limb_t *free_limbs;
    struct known_value *known; /* the latest of each hash; NULL if equal values may round apart */
    size_t known_count;        /* a power of two */
};

/* Zeros, in a block like that of numbers_new but with limbs for only "values" of them. */
static struct filling filling_new(const struct placement *placement, size_t values)
{
    const size_t count = pattern_entries(placement->pattern);
    const mpfr_prec_t bits = placement->format->bits;
    const size_t bytes = count * sizeof(mpfr_t) + values * number_limbs(bits) * sizeof(mp_limb_t);
    struct filling filling = {placement, allocate_unset(bytes, 1), .known_count = 1};
    filling.free_limbs = (mp_limb_t *)(filling.numbers + count);
    for (size_t at = 0; at < count; at++)
        number_place(filling.numbers + at, bits, filling.free_limbs);
    while (filling.known_count < smaller(values, MOST_REMEMBERED))
        filling.known_count *= 2;
    if (placement->format->rounding != ROUND_STOCHASTIC)
        filling.known = allocate(filling.known_count, sizeof *filling.known);
    return filling;
}

static void convert(struct filling *filling, mpfr_ptr number, const char *text)
{
    const struct placement *placement = filling->placement;
    NUMBER(cut, format_odd_bits(placement->format));
    value_cut(cut, text);
    mpfr_custom_move(number, filling->free_limbs);
    filling->free_limbs += number_limbs(mpfr_get_prec(number));
    placement->round(number, cut);
}

static void fill(struct filling *filling, size_t at, const char *text)
{
    if (!text)
        return;
    mpfr_ptr number = filling->numbers + at;
    if (!filling->known) {
        convert(filling, number, text);
        return;
    }
    const uint64_t hash = XXH3_64bits(text, strlen(text));
    struct known_value *known = &filling->known[hash & (filling->known_count - 1)];
    if (known->text && known->hash == hash && strcmp(known->text, text) == 0) {
        *number = *known->number;
    } else {
        convert(filling, number, text);
        *known = (struct known_value){hash, text, number};
    }
}

/* Copying also keeps the symmetry under stochastic rounding. */
static void mirror(const struct vector *values, size_t to, size_t from, bool conjugate)
{
    values->re[to] = values->re[from];
    if (!values->im)
        return;
    values->im[to] = values->im[from];
    if (conjugate && !mpfr_zero_p(values->im + to))
        mpfr_neg(values->im + to, values->im + to, MPFR_RNDN);
}

/* Unless the unknowns were renumbered, a row's entries come in order. "next" is for each row. */
static size_t position_of(const struct pattern *pattern, size_t *next, size_t row, size_t column)
{
    const bool follows =
        next[row] < pattern->row_start[row + 1] && pattern->column[next[row]] == column;
    const size_t at = follows ? next[row] : pattern_find(pattern, row, column);
    next[row] = at + 1;
    return at;
}

struct vector place_matrix(const struct placement *placement, const struct matrix *matrix)
{
    const struct pattern *pattern = placement->pattern;
    const size_t *new_of = placement->model->ordering.new_of;
    const bool by_lower = matrix->is_symmetric || matrix->is_hermitian;
    const size_t most = by_lower ? (matrix->count + pattern->order) / 2 : matrix->count;
    struct filling re = filling_new(placement, most);
    struct filling im = placement->is_complex ? filling_new(placement, most) : (struct filling){0};
    const struct vector values = {pattern_entries(pattern), placement->format->bits, re.numbers,
                                  im.numbers};
    size_t *next = allocate_unset(pattern->order, sizeof *next);
    memcpy(next, pattern->row_start, pattern->order * sizeof *next);
    for (size_t i = 0; i < matrix->count; i++) {
        const struct entry *entry = &matrix->entries[i];
        if (by_lower && entry->row < entry->column)
            continue;
        const size_t row = new_of[entry->row];
        const size_t column = new_of[entry->column];
        const size_t at = position_of(pattern, next, row, column);
        fill(&re, at, entry->re);
        if (values.im)
            fill(&im, at, entry->im);
        if (by_lower && row != column)
            mirror(&values, position_of(pattern, next, column, row), at, !matrix->is_symmetric);
    }
    free(next);
    free(re.known);
    free(im.known);
    return values;
}

struct vector place_identity(const struct placement *placement)
{
    const struct pattern *pattern = placement->pattern;
    struct filling re = filling_new(placement, 1);
    struct filling im = placement->is_complex ? filling_new(placement, 0) : (struct filling){0};
    for (size_t row = 0; row < pattern->order; row++) {
        mpfr_ptr one = re.numbers + pattern_find(pattern, row, row);
        mpfr_custom_move(one, re.free_limbs);
        mpfr_set_ui(one, 1, MPFR_RNDN);
    }
    free(re.known);
    free(im.known);
    return (struct vector){pattern_entries(pattern), placement->format->bits, re.numbers,
                           im.numbers};
}
