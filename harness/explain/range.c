/* Counting the entries that overflow or underflow. */
#include "harness/explain/range.h"

#include <math.h>

enum {
    NOISE_BITS = 64
};

static bool is_out_of_range(const struct format *format, mpfr_srcptr x, long noise)
{
    if (format->range == RANGE_UNBOUNDED || !mpfr_regular_p(x) || mpfr_get_exp(x) < noise)
        return false;
    return mpfr_get_exp(x) < format->min_exponent || mpfr_get_exp(x) > format->max_exponent;
}

size_t count_out_of_range(const struct format *format, const struct equations *equations)
{
    const struct vector *parts[] = {&equations->matrix, &equations->mass, &equations->load};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const struct vector *part = parts[i];
        int largest = 0;
        frexpl(vector_largest(part, NULL), &largest);
        const long noise = largest - part->bits + NOISE_BITS;
        for (size_t at = 0; at < part->count; at++)
            count += is_out_of_range(format, part->re + at, noise) ||
                     (part->im && is_out_of_range(format, part->im + at, noise));
    }
    return count;
}
