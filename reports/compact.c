/* A quick reader for JSON without blanks. Each function gives NULL where it gives up. */
#include "reports/compact.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DEPTH = 16,
    LONGEST_KEY = 63,
    LONGEST_WHOLE = 18
};

static bool take(const char **at, const char *word)
{
    const size_t length = strlen(word);
    const bool found = strncmp(*at, word, length) == 0;
    *at += found ? length : 0;
    return found;
}

/* The number of printable ASCII characters before a quote or an escape. */
static size_t plain_length(const char *text)
{
    size_t length = 0;
    while (text[length] >= ' ' && text[length] <= '~' && text[length] != '"' &&
           text[length] != '\\')
        length++;
    return length;
}

static json_t *read_string(const char **at)
{
    const char *start = *at;
    const size_t length = plain_length(start + 1);
    const char *end = start + 1 + length;
    while (*end && *end != '"')
        end += *end == '\\' && end[1] ? 2 : 1;
    if (!*end)
        return NULL;
    *at = end + 1;
    return end == start + 1 + length
               ? json_stringn_nocheck(start + 1, length)
               : json_loadb(start, (size_t)(*at - start), JSON_DECODE_ANY, NULL);
}

static json_t *read_number(const char **at)
{
    const char *start = *at;
    const size_t whole = strspn(start + 1, "0123456789") + 1;
    const size_t length = strspn(start, "+-.0123456789eE");
    char *end = NULL;
    json_t *number = whole == length && length <= LONGEST_WHOLE
                         ? json_integer(strtoll(start, &end, 10))
                         : json_real(strtod(start, &end));
    *at = end;
    return number;
}

static json_t *read_value(const char **at, int depth);

static bool read_member(const char **at, json_t *object, int depth)
{
    char key[LONGEST_KEY + 1];
    if (!take(at, "\""))
        return false;
    const size_t length = plain_length(*at);
    if (length > LONGEST_KEY)
        return false;
    memcpy(key, *at, length);
    key[length] = 0;
    *at += length;
    return take(at, "\":") && json_object_set_new_nocheck(object, key, read_value(at, depth)) == 0;
}

static json_t *read_items(const char **at, json_t *container, const char *closing, int depth)
{
    if (take(at, closing))
        return container;
    bool good = depth < MOST_DEPTH;
    do
        good = good && (json_is_object(container)
                            ? read_member(at, container, depth + 1)
                            : json_array_append_new(container, read_value(at, depth + 1)) == 0);
    while (good && take(at, ","));
    if (good && take(at, closing))
        return container;
    json_decref(container);
    return NULL;
}

static json_t *read_value(const char **at, int depth)
{
    if (**at == '"')
        return read_string(at);
    if (isdigit((unsigned char)(*at)[**at == '-']))
        return read_number(at);
    if (take(at, "{"))
        return read_items(at, json_object(), "}", depth);
    if (take(at, "["))
        return read_items(at, json_array(), "]", depth);
    if (take(at, "null"))
        return json_null();
    if (take(at, "true"))
        return json_true();
    return take(at, "false") ? json_false() : NULL;
}

json_t *json_read_compact(const char *text)
{
    const char *at = text;
    json_t *value = text ? read_value(&at, 0) : NULL;
    if (value && !*at)
        return value;
    json_decref(value);
    return json_loads(text, 0, NULL);
}
