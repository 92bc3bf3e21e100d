/* Numbers as reports show them. */
#include "reports/figures.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "precision/numbers.h"

/* "1.5e-09" becomes "1.5e-9", and "12345." loses its point. */
static const char *tighten(struct pool *pool, const char *text)
{
    int length = (int)strcspn(text, "e");
    const char *exponent = text + length;
    length -= text[length - 1] == '.';
    if (!*exponent)
        return pool_format(pool, "%.*s", length, text);
    return pool_format(pool, "%.*se%ld", length, text, strtol(exponent + 1, NULL, 10));
}

const char *figure_value(struct pool *pool, const char *decimal, size_t digits)
{
    if (!decimal)
        return "-";
    NUMBER(value, 64 + 4 * (mpfr_prec_t)digits);
    mpfr_strtofr(value, decimal, NULL, 10, MPFR_RNDN);
    return tighten(pool, number_text(pool, value, digits));
}

const char *figure_error(struct pool *pool, long double error)
{
    if (isnan(error) || error == 0)
        return isnan(error) ? "-" : "0";
    if (fabsl(error) >= 0.0995L && fabsl(error) < 99.5L)
        return tighten(pool, pool_format(pool, "%#.2Lg", error));
    return tighten(pool, pool_format(pool, "%.1Le", error));
}

const char *figure_percent(struct pool *pool, long double error)
{
    if (!(error >= 1e-4L && error < 1000))
        return figure_error(pool, error);
    return pool_format(pool, error < 0.1L ? "%.2Lg %%" : "%.0Lf %%", 100 * error);
}

const char *figure_digits(struct pool *pool, long double digits)
{
    /* The nudge keeps a stored 8.2 from becoming 8.1. */
    return isnan(digits) ? "-" : pool_format(pool, "%.1Lf", floorl(10 * digits + 1e-6L) / 10);
}

const char *figure_seconds(struct pool *pool, long double seconds)
{
    return isnan(seconds) ? "-" : pool_format(pool, seconds < 1 ? "%.4Lf" : "%.2Lf", seconds);
}

const char *figure_count(struct pool *pool, size_t count, const char *noun)
{
    return pool_format(pool, "%zu %s%s", count, noun, count == 1 ? "" : "s");
}

void table_value(struct table *table, const char *value, const char *reference, size_t digits)
{
    struct cell *cell = table_text(table, figure_value(table->pool, value, digits));
    if (!value || !reference)
        return;
    const char *right = figure_value(table->pool, reference, digits);
    cell->wrong_to = strcspn(cell->text, "e");
    if (strcmp(cell->text + cell->wrong_to, strchrnul(right, 'e')) != 0 ||
        strcspn(cell->text, ".") != strcspn(right, "."))
        return;
    while (cell->wrong_from < cell->wrong_to &&
           cell->text[cell->wrong_from] == right[cell->wrong_from])
        cell->wrong_from++;
}
