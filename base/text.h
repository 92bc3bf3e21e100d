/* Small things done to text: lists, whole numbers, and making users' text safe to show. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/memory.h"

struct text_list {
    const char **items;
    size_t count;
};

void text_list_add(struct pool *pool, struct text_list *list, const char *text);
/* Adds the pieces between separators, without the blanks around them. Empty pieces are kept. */
void text_list_split(struct pool *pool, struct text_list *list, const char *text, char separator);
/* The position of "text", or list->count. */
size_t text_list_find(const struct text_list *list, const char *text);
/* The position of "text", which is added if it is new. */
size_t text_list_intern(struct pool *pool, struct text_list *list, const char *text);
const char *text_list_join(struct pool *pool, const struct text_list *list, const char *separator);

/* Named texts, in the order in which they were added. */
struct settings {
    struct setting {
        const char *name, *value;
    } * items;
    size_t count;
};

void settings_add(struct pool *pool, struct settings *settings, const char *name,
                  const char *value);
/* The last value with this name, or NULL. */
const char *settings_find(const struct settings *settings, const char *name);

/* Equality in which NULL equals only NULL. */
bool text_equal(const char *a, const char *b);

/* True if all of "text" is a whole number from "least" to "most". */
bool text_to_whole(const char *text, uint64_t least, uint64_t most, uint64_t *value);

/* Valid UTF-8: each stray byte becomes '?'. Returns "text" itself when it is fine. */
const char *text_valid(struct pool *pool, const char *text);
/* The same with control characters made '?' too, so that a terminal only shows it. */
const char *text_printable(struct pool *pool, const char *text);
/* The number of characters in valid UTF-8. */
size_t text_width(const char *text);
/* One word for a POSIX shell. */
const char *text_shell_word(struct pool *pool, const char *text);
