/* Reading a matrix file, and showing what came of it. */
#include "tests/support/matrices.h"

#include <string.h>

#include "cases/readers/triangle.h"

static struct text_list notes;

const char *sample(const char *name)
{
    return source_path(pool_join(&test_pool, "tests/matrices", "/", name));
}

static const char *entry_text(const struct entry *entry)
{
    const char *text = pool_format(&test_pool, "%.18Lg", entry ? value_estimate(entry->re) : 0);
    return entry && entry->im
               ? pool_format(&test_pool, "%s%+.18Lgi", text, value_estimate(entry->im))
               : text;
}

const char *matrix_text(const char *address, struct reading reading)
{
    const struct matrix_address place = matrix_address_of(&test_pool, address);
    struct matrix_file file = {.pool = &test_pool, .reading = reading};
    struct failure failure = {0};
    file.reading.name = place.name;
    const struct matrix *found = matrix_file_read(&file, place.path, &failure)
                                     ? matrix_file_select(&file, place.name, &failure)
                                     : NULL;
    struct matrix matrix = found ? *found : (struct matrix){0};
    matrix_file_close(&file);
    notes = file.notes;
    if (!found || !matrix_take_triangle(&test_pool, &matrix, &reading, address, &failure)) {
        assert_int_equal(failure.status, EXIT_USAGE);
        return pool_text(&test_pool, failure.message);
    }
    const char *text = "";
    for (size_t i = 0; i < matrix.rows * matrix.columns; i++)
        text = pool_join(&test_pool, text, i % matrix.columns ? " " : "; ",
                         entry_text(matrix_find(&matrix, i / matrix.columns, i % matrix.columns)));
    return text;
}

const char *matrix_text_of(const char *text, struct reading reading)
{
    write_file("f", text);
    return matrix_text("f", reading);
}

const char *content_of(const char *target)
{
    return matrix_text(target, (struct reading){0});
}

const char *content_of_text(const char *text)
{
    return matrix_text_of(text, (struct reading){0});
}

const char *matrix_notes(void)
{
    return notes.count ? text_list_join(&test_pool, &notes, " ") : "";
}

/* The manifest's fields may be quoted, and then hold commas. */
const char *manifest_field(char **rest)
{
    const bool quoted = **rest == '"';
    *rest += quoted;
    const char *field = strsep(rest, quoted ? "\"" : ",");
    *rest += quoted;
    return field;
}
