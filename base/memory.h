/* Allocation. Running out of memory ends the process with exit status 3, so nothing here returns
 * NULL; sizes that come from users are checked against the machine before they get this far. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* Zeroed memory, released with free. */
void *allocate(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
/* For large arrays of numbers: not zeroed, aligned for vectors, and in huge pages if possible. */
void *allocate_unset(size_t count, size_t size) __attribute__((returns_nonnull, malloc));
/* As free, but the latest large array is kept for an allocate_unset of its size. Fresh pages can
 * cost a factorisation a third of its time, and an eigensolver makes many of one size. */
void release_for_reuse(void *memory);
void *reallocate(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));

/* Page faults can take half of a short run's time. A process that forks workers keeps its arrays
 * out of its heap, so that they inherit no holes to copy, and each worker then takes huge pages. */
void heap_prepare_to_fork(void);
void heap_take_huge_pages(void);

/* Small things that die together. A zeroed pool is empty. */
struct pool {
    struct pool_block *newest;
};

void *pool_allocate(struct pool *pool, size_t count, size_t size) __attribute__((returns_nonnull));
char *pool_text(struct pool *pool, const char *text); /* NULL stays NULL */
char *pool_format(struct pool *pool, const char *format, ...) PRINTF_LIKE(2, 3);
char *pool_vformat(struct pool *pool, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void pool_clear(struct pool *pool);

/* Appends "item" to "list", with "separator" between them unless the list is NULL or empty. */
char *pool_join(struct pool *pool, const char *list, const char *separator, const char *item);

/* Adds a zeroed item to an array that has only ever grown this way, and points to it. */
#define POOL_APPEND(pool, items, count)                                                            \
    ((items) = pool_grow(pool, items, count, sizeof(__typeof__(*(items)))), &(items)[(count)++])
void *pool_grow(struct pool *pool, void *items, size_t count, size_t size);

enum {
    CACHE_LINE = 64 /* bytes */
};

/* Unless it is inlined, gcc drops a function that only prefetches, as having no effect. */
#define PREFETCHER static inline __attribute__((always_inline))

/* Asks the processor to bring an array into its cache. */
PREFETCHER void prefetch(const void *start, size_t count, size_t size)
{
#pragma GCC unroll 4
    for (size_t at = 0; at < count * size; at += CACHE_LINE)
        __builtin_prefetch((const char *)start + at);
    __builtin_prefetch((const char *)start + count * size);
}

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}
