/* Small things done to text. */
#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

void text_list_add(struct pool *pool, struct text_list *list, const char *text)
{
    *POOL_APPEND(pool, list->items, list->count) = pool_text(pool, text);
}

void text_list_split(struct pool *pool, struct text_list *list, const char *text, char separator)
{
    for (;;) {
        const char *next = strchrnul(text, separator);
        const char *end = next;
        while (text < end && isspace((unsigned char)*text))
            text++;
        while (end > text && isspace((unsigned char)end[-1]))
            end--;
        *POOL_APPEND(pool, list->items, list->count) =
            pool_format(pool, "%.*s", (int)(end - text), text);
        if (!*next)
            return;
        text = next + 1;
    }
}

size_t text_list_find(const struct text_list *list, const char *text)
{
    size_t i = 0;
    while (i < list->count && !text_equal(list->items[i], text))
        i++;
    return i;
}

size_t text_list_intern(struct pool *pool, struct text_list *list, const char *text)
{
    const size_t position = text_list_find(list, text);
    if (position == list->count)
        text_list_add(pool, list, text);
    return position;
}

const char *text_list_join(struct pool *pool, const struct text_list *list, const char *separator)
{
    size_t size = 1;
    for (size_t i = 0; i < list->count; i++)
        size += strlen(list->items[i]) + strlen(separator);
    char *joined = pool_allocate(pool, size, 1);
    char *end = joined;
    for (size_t i = 0; i < list->count; i++)
        end = stpcpy(stpcpy(end, i ? separator : ""), list->items[i]);
    return joined;
}

void settings_add(struct pool *pool, struct settings *settings, const char *name, const char *value)
{
    *POOL_APPEND(pool, settings->items, settings->count) =
        (struct setting){pool_text(pool, name), pool_text(pool, value)};
}

const char *settings_find(const struct settings *settings, const char *name)
{
    for (size_t i = settings->count; i-- > 0;)
        if (text_equal(settings->items[i].name, name))
            return settings->items[i].value;
    return NULL;
}

bool text_equal(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

bool text_to_whole(const char *text, uint64_t least, uint64_t most, uint64_t *value)
{
    char *end = NULL;
    errno = 0;
    *value = strtoull(text, &end, 10);
    return isdigit((unsigned char)*text) && !*end && !errno && *value >= least && *value <= most;
}

/* The length of the UTF-8 sequence at "text", or 0 if RFC 3629 does not allow it. */
static size_t sequence_length(const unsigned char *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = text[0];
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xc0 || text[0] >= 0xf8)
        return 0;
    const size_t length = 2U + (text[0] >= 0xe0) + (text[0] >= 0xf0);
    *code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3fU);
    }
    const bool surrogate = *code >= 0xd800 && *code < 0xe000;
    return *code < least[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

static const char *mend(struct pool *pool, const char *text, bool keep_controls)
{
    char *mended = NULL;
    for (size_t i = 0; text[i];) {
        uint32_t code = 0;
        const size_t length = sequence_length((const unsigned char *)text + i, &code);
        const bool control = code < 0x20 || (code >= 0x7f && code < 0xa0);
        if (!length || (control && !keep_controls)) {
            mended = mended ? mended : pool_text(pool, text);
            memset(mended + i, '?', larger(length, 1));
        }
        i += larger(length, 1);
    }
    return mended ? mended : text;
}

const char *text_valid(struct pool *pool, const char *text)
{
    return mend(pool, text, true);
}

const char *text_printable(struct pool *pool, const char *text)
{
    return mend(pool, text, false);
}

size_t text_width(const char *text)
{
    size_t width = 0;
    for (; *text; text++)
        width += (*text & 0xc0) != 0x80;
    return width;
}

const char *text_shell_word(struct pool *pool, const char *text)
{
    const char *plain = text;
    while (*plain && (isalnum((unsigned char)*plain) || strchr("+,-./:=@_", *plain)))
        plain++;
    if (*text && !*plain)
        return text;
    char *word = pool_allocate(pool, 4 * strlen(text) + 3, 1);
    char *end = stpcpy(word, "'");
    for (; *text; text++)
        end = stpcpy(end, *text == '\'' ? "'\\''" : (char[]){*text, 0});
    *end = '\'';
    return word;
}
