/* Ranges and ticks. */
#include "reports/svg/scale.h"

#include "reports/figures.h"

#define MARGIN 0.04L    /* of the range, at each end */
#define ZERO_SHARE 0.12 /* of a log axis, between its 0 and its least value */

enum {
    LONGEST_NAME = 24
};

void scale_include(struct scale *scale, long double value)
{
    scale->zero |= scale->axis->log && value == 0;
    value = scale->axis->log ? log10l(value) : value;
    if (!isfinite(value))
        return;
    scale->least = scale->any ? fminl(scale->least, value) : value;
    scale->most = scale->any ? fmaxl(scale->most, value) : value;
    scale->any = true;
}

/* 1, 2 or 5 times a power of ten. */
static long double round_step(long double least)
{
    const long double power = powl(10, floorl(log10l(least)));
    const long double ratio = least / power;
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

/* Ticks are alike: all in plain decimals if "largest" is short that way, or all with exponents. */
static const char *label_of(struct pool *pool, long double value, long double step,
                            long double largest)
{
    const int last_place = (int)floorl(log10l(step) + 1e-9L);
    if (value == 0)
        return "0";
    if (largest >= 0.99e-3L && largest < 0.99e6L)
        return pool_format(pool, "%.*Lf", last_place < 0 ? -last_place : 0, value);
    const int first_place = (int)floorl(log10l(fabsl(value)) + 1e-15L);
    return pool_format(pool, "%.*Lge%d",
                       first_place > last_place ? first_place - last_place + 1 : 1,
                       value / powl(10, first_place), first_place);
}

static void add_tick(struct pool *pool, struct scale *scale, long double value, const char *label)
{
    *POOL_APPEND(pool, scale->ticks, scale->tick_count) = (struct tick){value, label};
}

static void add_even_ticks(struct pool *pool, struct scale *scale, long double least,
                           long double most, size_t wanted)
{
    const long double step = fmaxl(round_step((most - least) / wanted), scale->axis->whole);
    const long double first = ceill(least / step);
    for (size_t i = 0; i <= wanted && (first + i) * step <= most; i++)
        add_tick(pool, scale, (first + i) * step,
                 label_of(pool, (first + i) * step, step, fmaxl(fabsl(least), fabsl(most))));
}

static void add_log_ticks(struct pool *pool, struct scale *scale, size_t wanted)
{
    static const int multiples[] = {1, 2, 5};
    const long double span = scale->most - scale->least;
    const int step = (int)fmaxl(round_step(span / wanted), 1);
    const bool plain = scale->least > -4 && scale->most < 6;
    for (int power = step * (int)floorl(scale->least / step); power <= scale->most; power += step)
        for (size_t i = 0; i < (span < 2.7L ? COUNT_OF(multiples) : 1); i++) {
            const long double value = multiples[i] * powl(10, power);
            if (log10l(value) >= scale->least && log10l(value) <= scale->most)
                add_tick(pool, scale, value,
                         power ? label_of(pool, value, powl(10, power), plain)
                               : pool_format(pool, "%d", multiples[i]));
        }
}

static const char *shortened(struct pool *pool, const char *name)
{
    if (text_width(name) <= LONGEST_NAME)
        return name;
    while (text_width(name) >= LONGEST_NAME || (*name & 0xc0) == 0x80)
        name++;
    return pool_format(pool, "…%s", name);
}

static void add_names(struct pool *pool, struct scale *scale, size_t wanted)
{
    const struct text_list *names = &scale->axis->names;
    scale->least = -0.5L;
    scale->most = (long double)names->count - 0.5L;
    for (size_t i = 0; i < names->count; i += (names->count + wanted - 1) / wanted)
        add_tick(pool, scale, (long double)i, shortened(pool, names->items[i]));
}

static void widen(struct scale *scale, bool tight)
{
    const long double size = fmaxl(fabsl(scale->least), fabsl(scale->most));
    long double margin = tight ? 0 : MARGIN * (scale->most - scale->least);
    if (scale->most - scale->least <= 1e-14L * size)
        margin = scale->axis->log || scale->axis->whole || size == 0 ? 1 : size / 10;
    scale->least -= margin;
    scale->most += margin;
}

void scale_finish(struct pool *pool, struct scale *scale, size_t wanted, bool tight)
{
    wanted = larger(wanted, 1);
    if (scale->axis->names.count) {
        add_names(pool, scale, wanted);
        return;
    }
    widen(scale, tight);
    if (scale->zero)
        add_tick(pool, scale, 0, "0");
    if (!scale->any)
        return;
    if (!scale->axis->log)
        add_even_ticks(pool, scale, scale->least, scale->most, wanted);
    else if (scale->most - scale->least < 0.9L)
        add_even_ticks(pool, scale, powl(10, scale->least), powl(10, scale->most), wanted);
    else
        add_log_ticks(pool, scale, wanted);
}

double scale_position(const struct scale *scale, long double value)
{
    const double length = scale->end - scale->start;
    if (scale->zero && value == 0)
        return scale->start + length * ZERO_SHARE / 4;
    value = scale->axis->log ? log10l(value) : value;
    if (!isfinite(value))
        return (double)NAN;
    const double share = (double)((value - scale->least) / (scale->most - scale->least));
    return scale->start + length * (scale->zero ? ZERO_SHARE + (1 - ZERO_SHARE) * share : share);
}

size_t scale_widest_label(const struct scale *scale)
{
    size_t widest = 0;
    for (size_t i = 0; i < scale->tick_count; i++)
        widest = larger(widest, text_width(scale->ticks[i].label));
    return widest;
}

const char *axis_title(struct pool *pool, const struct axis *axis)
{
    return with_unit(pool, axis->label ? axis->label : "", axis->unit);
}
