/* A list of distinct texts in which finding one takes constant time. A zeroed index is empty. */
#pragma once

#include "base/text.h"

struct text_index {
    struct text_list list;
    size_t *slots; /* a position in the list plus one, or 0 */
    size_t capacity;
};

/* The position of "text", which is added if it is new. */
size_t text_index_intern(struct pool *pool, struct text_index *index, const char *text);
/* The same for an address. */
size_t address_index_intern(struct pool *pool, struct text_index *index, const void *address);
