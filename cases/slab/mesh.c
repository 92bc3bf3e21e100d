/* The slab's spans, their division into elements, and the supports. */
#include <ctype.h>
#include <stdlib.h>

#include "cases/slab/slab.h"

enum {
    MAX_ELEMENTS_ALONG = 100000
};

static const char *const span_parameters[SLAB_AXES] = {"spans_x", "spans_y"};

static struct text_list split_spans(struct pool *pool, const char *text)
{
    struct text_list spans = {0};
    text_list_split(pool, &spans, text, '+');
    return spans;
}

/* Exactly, for a valid decimal above zero. */
static void decimal_to_rational(mpq_ptr value, const char *decimal)
{
    long exponent = 0;
    bool after_point = false;
    mpq_set_ui(value, 0, 1);
    for (; *decimal && tolower((unsigned char)*decimal) != 'e'; decimal++) {
        after_point |= *decimal == '.';
        if (!isdigit((unsigned char)*decimal))
            continue;
        mpz_mul_ui(mpq_numref(value), mpq_numref(value), 10);
        mpz_add_ui(mpq_numref(value), mpq_numref(value), (unsigned long)(*decimal - '0'));
        exponent -= after_point;
    }
    exponent += *decimal ? strtol(decimal + 1, NULL, 10) : 0;
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
}

/* Sets "span" too. A count beyond the limit comes out as the limit plus one. */
static size_t elements_in(mpq_ptr span, const char *text, const struct point *point, bool *whole)
{
    mpq_t ratio;
    mpq_init(ratio);
    decimal_to_rational(span, text);
    decimal_to_rational(ratio, point_text(point, "element"));
    mpq_div(ratio, span, ratio);
    *whole = mpz_cmp_ui(mpq_denref(ratio), 1) == 0;
    mpz_ptr count = mpq_numref(ratio);
    mpz_cdiv_q(count, count, mpq_denref(ratio));
    const size_t elements =
        mpz_cmp_ui(count, MAX_ELEMENTS_ALONG) > 0 ? MAX_ELEMENTS_ALONG + 1 : mpz_get_ui(count);
    mpq_clear(ratio);
    return elements;
}

static bool check_axis(struct pool *pool, const struct point *point, const char *name,
                       struct failure *failure)
{
    static const struct parameter length = {"a span", PARAMETER_DECIMAL, .least = "1e-3",
                                            .most = "1e4"};
    const struct text_list spans = split_spans(pool, point_text(point, name));
    for (size_t i = 0; i < spans.count; i++)
        if (!parameter_accept(pool, &length, spans.items[i], failure))
            return REFUSE(
                failure, "%s cannot be '%s'; it must be lengths joined by '+', as 3+3.6+3, each %s",
                name, point_text(point, name), parameter_domain(pool, &length));
    if (spans.count > SLAB_MAX_SPANS)
        return REFUSE(failure, "%s may have at most %d spans", name, SLAB_MAX_SPANS);
    mpq_t span;
    mpq_init(span);
    size_t elements = 0;
    for (size_t i = 0; i < spans.count; i++)
        elements += elements_in(span, spans.items[i], point, &(bool){0});
    mpq_clear(span);
    return elements <= MAX_ELEMENTS_ALONG ||
           REFUSE(failure, "element=%s is too small: %s may have at most %d elements",
                  point_text(point, "element"), name, MAX_ELEMENTS_ALONG);
}

bool slab_check(const struct point *point, struct failure *failure)
{
    struct pool pool = {0};
    const bool valid = check_axis(&pool, point, span_parameters[0], failure) &&
                       check_axis(&pool, point, span_parameters[1], failure);
    pool_clear(&pool);
    return valid;
}

bool slab_has_spans(const struct point *point, size_t axis, const char *spans)
{
    struct pool pool = {0};
    const struct text_list own = split_spans(&pool, point_text(point, span_parameters[axis]));
    const struct text_list other = split_spans(&pool, spans);
    bool same = own.count == other.count;
    for (size_t i = 0; same && i < own.count; i++)
        same = decimal_compare(own.items[i], other.items[i]) == 0;
    pool_clear(&pool);
    return same;
}

static void divide_axis(struct slab_mesh *mesh, const struct point *point, size_t index)
{
    const struct text_list spans =
        split_spans(&mesh->pool, point_text(point, span_parameters[index]));
    struct slab_axis *axis = &mesh->axes[index];
    axis->spans = spans.count;
    mpq_init(axis->start[0]);
    for (size_t i = 0; i < spans.count; i++) {
        mpq_ptr size = axis->size[i];
        mpq_inits(axis->start[i + 1], size, NULL);
        bool whole = false;
        const size_t elements = elements_in(size, spans.items[i], point, &whole);
        mesh->shortened |= !whole;
        axis->first[i + 1] = axis->first[i] + elements;
        mpq_add(axis->start[i + 1], axis->start[i], size);
        mpz_mul_ui(mpq_denref(size), mpq_denref(size), elements);
        mpq_canonicalize(size);
        while (!mpq_equal(axis->size[axis->alike[i]], size))
            axis->alike[i]++;
    }
}

static unsigned columns(const enum station at[AXES])
{
    return at[0] != STATION_INNER && at[1] != STATION_INNER ? 1U << SLAB_W : 0;
}

/* An edge that stays down has no slope along itself. */
static unsigned edges(const enum station at[AXES])
{
    return (station_is_end(at[0]) ? 1U << SLAB_W | 1U << SLAB_W_Y : 0) |
           (station_is_end(at[1]) ? 1U << SLAB_W | 1U << SLAB_W_X : 0);
}

struct slab_mesh *slab_mesh_new(const struct point *point)
{
    struct slab_mesh *mesh = allocate(1, sizeof *mesh);
    mesh->supports = point_is(point, "support", "edges") ? edges : columns;
    if (mesh->supports == columns && !point_is(point, "penalty", "none") &&
        !point_is(point, "penalty", "0"))
        mesh->penalty = point_text(point, "penalty");
    struct lattice_plan plan = {.components = SLAB_COMPONENTS,
                                .held = mesh->penalty ? NULL : mesh->supports};
    for (size_t i = 0; i < SLAB_AXES; i++) {
        const struct slab_axis *axis = &mesh->axes[i];
        divide_axis(mesh, point, i);
        plan.elements[i] = axis->first[axis->spans];
        plan.marks[i] = axis->first;
        plan.mark_counts[i] = axis->spans;
    }
    mesh->lattice = lattice_new(&mesh->pool, &plan);
    return mesh;
}

void slab_mesh_free(struct slab_mesh *mesh)
{
    for (struct slab_axis *axis = mesh->axes; axis < mesh->axes + SLAB_AXES; axis++) {
        for (size_t i = 0; i < axis->spans; i++)
            mpq_clears(axis->start[i + 1], axis->size[i], NULL);
        mpq_clear(axis->start[0]);
    }
    pool_clear(&mesh->pool);
    free(mesh);
}

size_t slab_span_at(const struct slab_axis *axis, size_t station)
{
    size_t span = axis->spans - 1;
    while (axis->first[span] > station)
        span--;
    return span;
}

void slab_coordinate(mpq_ptr coordinate, const struct slab_axis *axis, size_t station)
{
    const size_t span = slab_span_at(axis, station);
    mpq_set_ui(coordinate, station - axis->first[span], 1);
    mpq_mul(coordinate, coordinate, axis->size[span]);
    mpq_add(coordinate, coordinate, axis->start[span]);
}

size_t slab_panels(const struct slab_mesh *mesh)
{
    return mesh->axes[0].spans * mesh->axes[1].spans;
}

size_t slab_element_kind(const struct slab_mesh *mesh, struct place element)
{
    const struct slab_axis *x = &mesh->axes[0];
    const struct slab_axis *y = &mesh->axes[1];
    return x->alike[slab_span_at(x, element.at[0])] * y->spans +
           y->alike[slab_span_at(y, element.at[1])];
}

bool slab_is_supported(const struct slab_mesh *mesh, struct place node)
{
    enum station kinds[AXES];
    lattice_kinds(&mesh->lattice, node, kinds);
    return mesh->supports(kinds) >> SLAB_W & 1;
}
