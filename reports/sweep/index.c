/* A hash table with linear probing, kept at most half full. */
#include "reports/sweep/index.h"

#include <stdio.h>
#include <string.h>
#include <xxhash.h>

static size_t *slot_of(const struct text_index *index, const char *text)
{
    size_t at = XXH3_64bits(text, strlen(text)) % index->capacity;
    while (index->slots[at] && strcmp(index->list.items[index->slots[at] - 1], text) != 0)
        at = (at + 1) % index->capacity;
    return &index->slots[at];
}

size_t text_index_intern(struct pool *pool, struct text_index *index, const char *text)
{
    if (2 * index->list.count >= index->capacity) {
        index->capacity = larger(4 * index->list.count, 16);
        index->slots = pool_allocate(pool, index->capacity, sizeof *index->slots);
        for (size_t i = 0; i < index->list.count; i++)
            *slot_of(index, index->list.items[i]) = i + 1;
    }
    size_t *slot = slot_of(index, text);
    if (!*slot) {
        text_list_add(pool, &index->list, text);
        *slot = index->list.count;
    }
    return *slot - 1;
}

size_t address_index_intern(struct pool *pool, struct text_index *index, const void *address)
{
    char text[32];
    snprintf(text, sizeof text, "%p", address);
    return text_index_intern(pool, index, text);
}
