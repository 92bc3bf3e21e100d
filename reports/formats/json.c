/* JSON, with a list of numbers on one line. Jansson's own writer is too slow for a large sweep. */
#include <string.h>

#include "reports/numeral.h"
#include "reports/report.h"

/* ASCII only, so that no terminal acts on it. The text is valid UTF-8. */
static void write_string(FILE *stream, const char *text)
{
    const unsigned char *end = (const unsigned char *)text;
    while (*end >= ' ' && *end < 0x7f && *end != '"' && *end != '\\')
        end++;
    if (*end) {
        json_t *string = json_string_nocheck(text);
        json_dumpf(string, stream, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
        json_decref(string);
        return;
    }
    putc_unlocked('"', stream);
    fputs_unlocked(text, stream);
    putc_unlocked('"', stream);
}

static void write_real(FILE *stream, double number)
{
    char text[NUMERAL_SIZE];
    fwrite_unlocked(text, 1, numeral_write(text, (long double)number), stream);
    if (!strpbrk(text, ".e"))
        fputs_unlocked(".0", stream);
}

static void new_line(FILE *stream, size_t depth)
{
    putc_unlocked('\n', stream);
    while (depth--)
        putc_unlocked(' ', stream);
}

static void write_value(FILE *stream, json_t *value, size_t depth);

/* False if the report has none for this member. */
static bool write_items(FILE *stream, const struct report *report, const char *member)
{
    size_t count = 0;
    for (json_t *item = NULL; (item = report->json_item(report, member, count)); count++) {
        putc_unlocked(count ? ',' : '[', stream);
        new_line(stream, 2);
        write_value(stream, item, 2);
        json_decref(item);
    }
    fputs(count ? "\n ]" : "", stream);
    return count;
}

/* "report" is given for the outermost object only. */
static void write_object(FILE *stream, json_t *object, size_t depth, const struct report *report)
{
    char opening = '{';
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        putc_unlocked(opening, stream);
        new_line(stream, depth + 1);
        write_string(stream, json_object_iter_key(at));
        fputs_unlocked(": ", stream);
        if (!report || !report->json_item || !write_items(stream, report, json_object_iter_key(at)))
            write_value(stream, json_object_iter_value(at), depth + 1);
        opening = ',';
    }
    if (opening == ',')
        new_line(stream, depth);
    fputs_unlocked(opening == ',' ? "}" : "{}", stream);
}

static void write_array(FILE *stream, const json_t *array, size_t depth)
{
    const json_t *first = json_array_get(array, 0);
    const bool tall = json_is_object(first) || json_is_array(first);
    putc_unlocked('[', stream);
    for (size_t i = 0, count = json_array_size(array); i < count; i++) {
        fputs_unlocked(!i ? "" : tall ? "," : ", ", stream);
        if (tall)
            new_line(stream, depth + 1);
        write_value(stream, json_array_get(array, i), depth + 1);
    }
    if (tall)
        new_line(stream, depth);
    putc_unlocked(']', stream);
}

static void write_value(FILE *stream, json_t *value, size_t depth)
{
    if (json_is_object(value))
        write_object(stream, value, depth, NULL);
    else if (json_is_array(value))
        write_array(stream, value, depth);
    else if (json_is_string(value))
        write_string(stream, json_string_value(value));
    else if (json_is_real(value))
        write_real(stream, json_real_value(value));
    else if (json_is_integer(value))
        fprintf(stream, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    else
        fputs_unlocked(json_is_true(value)    ? "true"
                       : json_is_false(value) ? "false"
                                              : "null",
                       stream);
}

void write_json(const struct report *report, FILE *stream)
{
    json_t *object = report->json(report);
    write_object(stream, object, 0, report);
    fputc('\n', stream);
    json_decref(object);
}
