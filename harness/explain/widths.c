/* Choosing widths. The error roughly halves with each bit, so one result predicts the answer. */
#include "harness/explain/widths.h"

#include "precision/arithmetic.h"

enum {
    FIRST_WIDTH = 53, /* double's */
    FIRST_MARGIN = 16,
    UPWARD_MARGIN = 4
};

/* The position after the widest failure. */
static size_t first_of_passes(const struct width_list *curve)
{
    size_t index = curve->count;
    while (index && curve->items[index - 1].passes)
        index--;
    return index;
}

size_t widths_answer(const struct width_list *curve)
{
    const size_t index = first_of_passes(curve);
    return index < curve->count ? curve->items[index].bits : 0;
}

bool widths_include(const struct width_list *curve, size_t bits)
{
    for (size_t i = 0; i < curve->count; i++)
        if (curve->items[i].bits == bits)
            return true;
    return false;
}

void widths_insert(struct pool *pool, struct width_list *curve, const struct width_record *width)
{
    struct width_record *place = POOL_APPEND(pool, curve->items, curve->count);
    for (; place > curve->items && place[-1].bits > width->bits; place--)
        place[0] = place[-1];
    *place = *width;
}

/* 0 if the width's result predicts nothing. */
static size_t predicted(const struct width_record *width, long double tolerance)
{
    const long double error = width->worst.error;
    if (!(error > 0 && error < 1))
        return 0;
    return (size_t)fmaxl(0, ceill(width->bits + log2l(error / tolerance)));
}

size_t widths_guess(long double tolerance)
{
    return (size_t)-log2l(tolerance) + FIRST_MARGIN;
}

/* When nothing passes. If one prediction has failed already, the error may not be falling. */
static size_t wider(const struct width_list *curve, long double tolerance)
{
    if (!curve->count)
        return larger(FIRST_WIDTH, widths_guess(tolerance));
    const struct width_record *last = &curve->items[curve->count - 1];
    const size_t guess = curve->count <= 2 ? predicted(last, tolerance) : 0;
    return guess ? guess + UPWARD_MARGIN : 2 * last->bits;
}

/* Strictly between a width that fails and one that passes. */
static size_t between(size_t failing, const struct width_record *passing, long double tolerance)
{
    const size_t guess = predicted(passing, tolerance);
    return guess > failing ? smaller(guess, passing->bits - 1) : (failing + passing->bits) / 2;
}

static void propose(struct width_batch *batch, const struct width_list *curve, size_t bits)
{
    if (!widths_include(curve, bits))
        batch->bits[batch->count++] = bits;
}

struct width_batch widths_next(const struct width_list *curve, long double tolerance, size_t widest)
{
    struct width_batch batch = {0};
    const size_t index = first_of_passes(curve);
    if (index == curve->count) {
        propose(&batch, curve, smaller(wider(curve, tolerance), widest));
        return batch;
    }
    const size_t failing = index ? curve->items[index - 1].bits : MIN_BITS - 1;
    const size_t passing = curve->items[index].bits;
    if (passing > failing + 1) {
        propose(&batch, curve, between(failing, &curve->items[index], tolerance));
        return batch;
    }
    for (size_t bits = passing; bits < passing + DENSE_RUN && bits <= widest; bits++)
        propose(&batch, curve, bits);
    if (batch.count)
        return batch;
    /* A few narrower ones, to show the curve. */
    for (size_t drop = 2; drop <= 16 && passing >= MIN_BITS + drop; drop *= 2)
        propose(&batch, curve, passing - drop);
    return batch;
}
