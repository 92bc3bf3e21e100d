/* Gradients by differences in MPFR, with bisection to find the unknowns that matter. */
#include "harness/explain/gradient.h"

#include <math.h>

#include "base/random.h"

enum {
    BITS = 256,
    STEP = -128,     /* log2, relative to the largest unknown: 128 bits of a difference are good */
    TIE_BREAK = -48, /* log2; a maximum that symmetry puts at two places has no gradient */
    LEAF = 4,        /* unknowns that are quicker to probe one by one */
    COARSE = 16,     /* a quantity may read at most this many stretches longer than this */
};

struct prober {
    struct pool *pool;
    const struct point *point;
    const struct reference *reference;
    struct vector base, values; /* the solution without ties, and its quantities */
    struct solution moved;
    struct vector moved_values;
    long exponent; /* of the step */
    uint64_t random;
    long double *slopes; /* of the latest probe: each quantity's relative change for a unit step */
    struct gradients found;
};

/* Unknowns, and the quantities that may read them. */
struct stretch {
    size_t first, end;
    bool *read_by;
};

/* From 1 to 2. */
static double random_weight(struct prober *prober)
{
    return 1 + ldexp((double)(random_next(&prober->random) >> 11), -53);
}

static void evaluate(struct prober *prober, struct vector *values)
{
    prober->point->definition->evaluate(prober->point, &prober->reference->equations,
                                        &prober->moved, values);
    prober->found.evaluations++;
}

static void shift(const struct prober *prober, mpfr_ptr part, double weight)
{
    NUMBER(step, 64);
    mpfr_set_d(step, weight, MPFR_RNDN);
    mpfr_mul_2si(step, step, prober->exponent, MPFR_RNDN);
    mpfr_add(part, part, step, MPFR_RNDN);
}

/* Evaluates what was shifted in these unknowns, and puts them back. */
static void measure(struct prober *prober, size_t first, size_t end)
{
    evaluate(prober, &prober->moved_values);
    NUMBER(slope, 64);
    for (size_t i = 0; i < prober->values.count; i++) {
        mpfr_sub(slope, prober->moved_values.re + i, prober->values.re + i, MPFR_RNDN);
        mpfr_div(slope, slope, prober->values.re + i, MPFR_RNDN);
        mpfr_mul_2si(slope, slope, -prober->exponent, MPFR_RNDN);
        prober->slopes[i] = mpfr_get_ld(slope, MPFR_RNDN);
    }
    for (size_t i = first; i < end; i++) {
        mpfr_set(prober->moved.values.re + i, prober->base.re + i, MPFR_RNDN);
        if (prober->base.im)
            mpfr_set(prober->moved.values.im + i, prober->base.im + i, MPFR_RNDN);
    }
}

/* Steps in a random direction, in which no gradient cancels, and returns x . direction. */
static long double probe_stretch(struct prober *prober, size_t first, size_t end, bool projected)
{
    long double projection = 0;
    for (size_t i = first; i < end; i++) {
        const double re = random_weight(prober);
        const double im = random_weight(prober);
        shift(prober, prober->moved.values.re + i, re);
        if (prober->base.im)
            shift(prober, prober->moved.values.im + i, im);
        const estimate x = projected ? estimate_of(&prober->base, i) : 0;
        projection += (long double)re * creall(x) + (long double)im * cimagl(x);
    }
    measure(prober, first, end);
    return projection;
}

static void probe_part(struct prober *prober, const struct stretch *stretch, size_t unknown,
                       bool imaginary)
{
    struct gradients *found = &prober->found;
    shift(prober, (imaginary ? prober->moved.values.im : prober->moved.values.re) + unknown, 1);
    measure(prober, unknown, unknown + 1);
    for (size_t i = 0; i < prober->values.count; i++)
        if (stretch->read_by[i] && prober->slopes[i] != 0)
            *POOL_APPEND(prober->pool, found->entries, found->count) = (struct gradient_entry){
                i, unknown, imaginary ? -prober->slopes[i] * (estimate)I : prober->slopes[i]};
}

static long double squared_length(const struct vector *x)
{
    long double sum = 0;
    for (size_t i = 0; i < x->count; i++)
        sum += vector_modulus(x, i) * vector_modulus(x, i);
    return sum;
}

/* Sorts the quantities into their kinds, and returns all unknowns with the sparse ones. */
static struct stretch classify(struct prober *prober)
{
    const size_t count = prober->values.count;
    const struct stretch all = {0, prober->base.count,
                                pool_allocate(prober->pool, count, sizeof(bool))};
    const long double radial =
        probe_stretch(prober, 0, all.end, true) / squared_length(&prober->base);
    for (size_t i = 0; i < count; i++) {
        if (reference_is_zero(prober->reference, i))
            continue;
        all.read_by[i] = !(fabsl(prober->slopes[i] - radial) < 1e-12L * fabsl(radial));
        prober->found.kinds[i] = all.read_by[i] ? GRADIENT_SPARSE : GRADIENT_RADIAL;
    }
    return all;
}

static bool is_read(const struct prober *prober, const struct stretch *stretch)
{
    bool read = false;
    for (size_t i = 0; i < prober->values.count; i++)
        read |= stretch->read_by[i] && prober->found.kinds[i] == GRADIENT_SPARSE;
    return read;
}

/* What a quantity does not read leaves it the same to the last bit. */
static struct stretch narrow(struct prober *prober, const struct stretch *whole, size_t first,
                             size_t end)
{
    const struct stretch part = {first, end,
                                 pool_allocate(prober->pool, prober->values.count, sizeof(bool))};
    probe_stretch(prober, first, end, false);
    for (size_t i = 0; i < prober->values.count; i++)
        part.read_by[i] = whole->read_by[i] && prober->slopes[i] != 0;
    return part;
}

static void give_up_the_dense(struct prober *prober, const struct stretch *level, size_t count)
{
    for (size_t quantity = 0; quantity < prober->values.count; quantity++) {
        size_t long_ones = 0;
        for (size_t i = 0; i < count; i++)
            long_ones += level[i].read_by[quantity] && level[i].end - level[i].first > COARSE;
        if (long_ones > COARSE)
            prober->found.kinds[quantity] = GRADIENT_NONE;
    }
}

/* Level by level, so that a dense gradient shows before much is spent on it. */
static void bisect(struct prober *prober, const struct stretch *level, size_t count)
{
    struct stretch *next = pool_allocate(prober->pool, 2 * count, sizeof *next);
    size_t next_count = 0;
    give_up_the_dense(prober, level, count);
    for (const struct stretch *stretch = level; stretch < level + count; stretch++) {
        if (!is_read(prober, stretch))
            continue;
        if (stretch->end - stretch->first > LEAF) {
            const size_t middle = (stretch->first + stretch->end) / 2;
            next[next_count++] = narrow(prober, stretch, stretch->first, middle);
            next[next_count++] = narrow(prober, stretch, middle, stretch->end);
            continue;
        }
        for (size_t unknown = stretch->first; unknown < stretch->end; unknown++) {
            probe_part(prober, stretch, unknown, false);
            if (prober->base.im)
                probe_part(prober, stretch, unknown, true);
        }
    }
    if (next_count)
        bisect(prober, next, next_count);
}

static void break_ties(struct prober *prober)
{
    NUMBER(factor, 128);
    for (size_t i = 0; i < prober->base.count; i++) {
        mpfr_set_d(factor, ldexp(random_weight(prober), TIE_BREAK), MPFR_RNDN);
        mpfr_add_ui(factor, factor, 1, MPFR_RNDN);
        mpfr_mul(prober->base.re + i, prober->base.re + i, factor, MPFR_RNDN);
        if (prober->base.im)
            mpfr_mul(prober->base.im + i, prober->base.im + i, factor, MPFR_RNDN);
    }
}

struct gradients gradients_find(struct pool *pool, const struct point *point,
                                const struct reference *reference)
{
    const size_t count = point->quantity_count;
    struct prober prober = {.pool = pool,
                            .point = point,
                            .reference = reference,
                            .base = vector_copy(&reference->solution.values, BITS),
                            .values = vector_new(count, BITS, false),
                            .moved_values = vector_new(count, BITS, false),
                            .slopes = pool_allocate(pool, count, sizeof(long double)),
                            .found.kinds = pool_allocate(pool, count, sizeof(enum gradient_kind))};
    int largest = 0;
    frexpl(vector_largest(&prober.base, NULL), &largest);
    prober.exponent = largest + STEP;
    break_ties(&prober);
    prober.moved.values = vector_copy(&prober.base, BITS);
    evaluate(&prober, &prober.values);
    const struct stretch all = classify(&prober);
    bisect(&prober, &all, 1);
    vector_free(&prober.base);
    vector_free(&prober.values);
    vector_free(&prober.moved_values);
    solution_free(&prober.moved);
    return prober.found;
}

void gradient_spell(const struct gradients *gradients, const struct reference *reference,
                    size_t quantity, estimate *g)
{
    const struct vector *x = &reference->solution.values;
    const bool radial = gradients->kinds[quantity] == GRADIENT_RADIAL;
    const long double length = radial ? squared_length(x) : 0;
    for (size_t i = 0; i < x->count; i++)
        g[i] = radial ? conjl(estimate_of(x, i)) / length : 0;
    for (size_t i = 0; i < gradients->count; i++)
        if (gradients->entries[i].quantity == quantity)
            g[gradients->entries[i].unknown] += gradients->entries[i].value;
}
